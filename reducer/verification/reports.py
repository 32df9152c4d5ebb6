"""Verdicts as text, JSON and JUnit XML."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from reducer.errors import CheckError, LimitError
from reducer.verification.results import Outcome, Verdict, overall


def verdict_text(verdict: Verdict) -> str:
    lines = [f"{verdict.outcome.upper():<9} {verdict.subject}"]
    lines += [f"  {check.outcome:<9} {check.name}: {check.how}" for check in verdict.checks]
    if verdict.counterexample:
        lines += ["  counterexample:", textwrap.indent(verdict.counterexample.rstrip(), "    ")]
    return "\n".join(lines)


def summary(verdicts: Sequence[Verdict]) -> str:
    tally = Counter(verdict.outcome for verdict in verdicts)
    unchecked = f", {tally[Outcome.UNCHECKED]} too large to check" if tally[Outcome.UNCHECKED] else ""
    return f"verified: {tally[Outcome.PASS]} right, {tally[Outcome.FAIL]} wrong{unchecked}"


def require_pass(verdicts: Sequence[Verdict]) -> None:
    if (outcome := overall(verdicts)) is not Outcome.PASS:
        first = next(verdict.subject for verdict in verdicts if verdict.outcome is outcome)
        if outcome is Outcome.FAIL:
            raise CheckError(f"verification failed at {first}")
        raise LimitError(f"{first} is too large to check within the limit", mend="{budget} raises it")


def as_json(verdicts: Sequence[Verdict]) -> dict[str, Any]:
    results = [
        {
            "subject": verdict.subject,
            "outcome": str(verdict.outcome),
            "checks": [{"name": c.name, "outcome": str(c.outcome), "how": c.how} for c in verdict.checks],
            "counterexample": verdict.counterexample,
        }
        for verdict in verdicts
    ]
    return {"outcome": str(overall(verdicts)), "results": results}


def as_junit(verdicts: Sequence[Verdict]) -> bytes:
    """Too large to check is a skipped test."""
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
        detail.text = _xml_safe(verdict_text(verdict))
        if verdict.outcome is not Outcome.PASS:
            detail.set("message", _xml_safe("; ".join(verdict.failures()) or "too large to check"))
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _xml_safe(text: str) -> str:
    return re.sub("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", lambda found: repr(found[0])[1:-1], text)
