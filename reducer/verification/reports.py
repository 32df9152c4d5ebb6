"""Verdicts as text, JSON and JUnit XML."""

from __future__ import annotations

import json
import re
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from reducer.errors import CheckError, LimitError
from reducer.numerals import Rational, number_text
from reducer.verification.results import Check, Outcome, Verdict, Witness, overall


def verdict_text(verdict: Verdict) -> str:
    """Return the outcome and the subject, and under them a line for each check."""
    lines = [f"{verdict.outcome.upper():<9} {verdict.subject}"]
    for check in verdict.checks:
        lines.append(f"  {check.outcome:<9} {check.name}: {check.how}")
        lines += [f"  {'':<9}   {detail}" for detail in check.details]
    if verdict.counterexample:
        lines += ["  counterexample:", textwrap.indent(verdict.counterexample.rstrip(), "    ")]
    return "\n".join(lines)


def summary(verdicts: Sequence[Verdict]) -> str:
    tally = Counter(verdict.outcome for verdict in verdicts)
    unchecked = f", {tally[Outcome.UNCHECKED]} too large to check" if tally[Outcome.UNCHECKED] else ""
    return f"verified: {tally[Outcome.PASS]} right, {tally[Outcome.FAIL]} wrong{unchecked}"


def require_pass(verdicts: Sequence[Verdict]) -> None:
    """Raise CheckError if a verdict failed, or else LimitError if one was too large to check."""
    if (outcome := overall(verdicts)) is not Outcome.PASS:
        first = next(verdict.subject for verdict in verdicts if verdict.outcome is outcome)
        if outcome is Outcome.FAIL:
            raise CheckError(f"verification failed at {first}")
        raise LimitError(f"{first} is too large to check within the limit", hint="{budget} raises it")


def as_json(verdicts: Sequence[Verdict]) -> dict[str, Any]:
    """Return the overall outcome and each verdict, as data for JSON."""
    results = [
        {
            "subject": verdict.subject,
            "outcome": str(verdict.outcome),
            "checks": list(map(_check_json, verdict.checks)),
            "counterexample": verdict.counterexample,
        }
        for verdict in verdicts
    ]
    return {"outcome": str(overall(verdicts)), "results": results}


def _check_json(check: Check) -> dict[str, Any]:
    fields: dict[str, Any] = {"name": check.name, "outcome": str(check.outcome), "how": check.how}
    if check.witness:
        fields |= {"details": list(check.details), "witness": _witness_json(check.witness)}
    return fields


def _witness_json(witness: Witness) -> dict[str, Any]:
    """Return a witness as data for JSON.

    The source's numbers are strings, as counts are, since they may be large or fractional.
    """

    def text(number: Rational | None) -> str | None:
        return None if number is None else number_text(number)

    row = None
    if own := witness.row:
        terms = [
            {"name": t.name, "coefficient": text(t.coefficient), "value": text(t.value)} for t in own.terms
        ]
        row = {
            "place": own.place,
            "terms": terms,
            "lower": text(own.lower),
            "upper": text(own.upper),
            "sum": text(own.total),
        }
    values = {name: text(value) for name, value in witness.values.items()}
    fields = {"kind": witness.kind, "values": values, "literals": list(witness.literals), "row": row}
    return fields | {"constraint": witness.constraint} if witness.constraint else fields


def as_junit(verdicts: Sequence[Verdict]) -> bytes:
    """Return JUnit XML with a test for each verdict. One that is too large to check is a skipped test."""
    tally = Counter(verdict.outcome for verdict in verdicts)
    totals = {
        "tests": len(verdicts),
        "failures": tally[Outcome.FAIL],
        "skipped": tally[Outcome.UNCHECKED],
        "errors": 0,
    }
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root, "testsuite", {"name": "reducer verify"} | {k: str(n) for k, n in totals.items()}
    )
    for verdict in verdicts:
        case = ElementTree.SubElement(
            suite, "testcase", classname="reducer.verify", name=_xml_safe(verdict.subject)
        )
        tag = {Outcome.FAIL: "failure", Outcome.UNCHECKED: "skipped", Outcome.PASS: "system-out"}[
            verdict.outcome
        ]
        detail = ElementTree.SubElement(case, tag)
        witnesses = [
            json.dumps(_witness_json(check.witness), ensure_ascii=False)
            for check in verdict.checks
            if check.witness
        ]
        detail.text = _xml_safe("\nwitness: ".join([verdict_text(verdict), *witnesses]))
        if verdict.outcome is not Outcome.PASS:
            detail.set("message", _xml_safe("; ".join(verdict.failures()) or "too large to check"))
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _xml_safe(text: str) -> str:
    """Escape, as Python would, the characters that XML cannot hold."""
    return re.sub("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", lambda found: repr(found[0])[1:-1], text)
