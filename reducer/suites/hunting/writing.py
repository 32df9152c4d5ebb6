"""A hunt's folder: the shrunk formulas, findings.json and the report."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from reducer.execution.output import write_file
from reducer.numerals import number_text
from reducer.suites import terminal
from reducer.suites.contestants import Contestant
from reducer.suites.folders import set_aside
from reducer.suites.hunting.findings import Finding
from reducer.suites.hunting.judging import WRONG, Judge
from reducer.suites.report.page import Failure, write_report
from reducer.suites.results import (
    FAILURES,
    Runs,
    Tallies,
    by_mutation,
    short,
    summary,
    table_text,
    tallies,
    tally_text,
)
from reducer.version import __version__

FINDINGS_FORMAT = 1

_OWN_FILES = r"findings\.json|report\.html|smallest\.cnf|(wrong|crash|unreadable)-[0-9]+\.cnf"
# A longer formula would fill more than a screen of the report, which then only names its file.
_MOST_SHOWN_BYTES = 2000
# A formula has several mutations, so one fault shows under many. Those that cause it come first.
_MOST_SHOWN_MUTATIONS = 5


def write_hunt(
    folder: Path,
    settings: dict[str, Any],
    contestants: Sequence[Contestant],
    runs: Runs,
    findings: Sequence[tuple[Judge, Finding]],
) -> dict[str, Any]:
    """Write each finding's formula, findings.json and the report. Returns the content of findings.json."""
    set_aside(folder, _OWN_FILES)
    numbers: Counter[str] = Counter()
    entries, failures = [], []
    for judge, finding in sorted(findings, key=_rank):
        verdict, data = finding.shrunk.judgement.verdict, finding.shrunk.formula.dimacs()
        numbers[verdict] += 1
        name = "smallest" if (verdict, numbers[verdict]) == (WRONG, 1) else f"{verdict}-{numbers[verdict]}"
        write_file(path := folder / f"{name}.cnf", [data])
        entries.append(entry := _entry(judge, finding, path))
        text = data.decode() if len(data) <= _MOST_SHOWN_BYTES else ""
        story, output = _story(entry), entry["output"]
        failures.append(Failure(verdict, entry["counter"], path.name, story, entry["command"], text, output))
    content = {"format": FINDINGS_FORMAT, "reducer_version": __version__, **settings}
    content |= {
        "counters": [summary(contestant.name, runs) for contestant in contestants],
        "mutations": tallies(by_mutation(runs)),
        "findings": entries,
    }
    write_file(folder / "findings.json", [json.dumps(content, indent=1).encode(), b"\n"])
    facts = {"seed": settings["seed"], "tracks": ", ".join(settings["tracks"])}
    if settings["without"]:
        facts["without"] = ", ".join(settings["without"])
    write_report(folder / "report.html", "Hunt", facts, runs, failures, settings["timeout"])
    return content


def _rank(found: tuple[Judge, Finding]) -> tuple[int, ...]:
    """Sort by verdict, then ordinary formulas before degenerate ones, and then from the smallest up."""
    failure = found[1].shrunk
    return FAILURES.index(failure.judgement.verdict), failure.is_degenerate, *failure.formula.size


def _entry(judge: Judge, finding: Finding, path: Path) -> dict[str, Any]:
    """Return a finding as findings.json has it."""
    failure = finding.shrunk
    judgement, answer = failure.judgement, failure.judgement.attempt.answer
    evidence = judgement.evidence
    return {
        "verdict": judgement.verdict,
        "counter": judge.contestant.name,
        "file": path.name,
        "track": failure.formula.track,
        "variables": failure.formula.variables,
        "clauses": len(failure.formula.clauses),
        "count": answer and number_text(answer.value),
        "expected": None if failure.count is None else number_text(failure.count),
        "confirmed_by": list(finding.confirmed_by),
        "trials": evidence and {"missed": evidence.misses, "of": evidence.trials},
        "detail": judgement.attempt.failure,
        "output": judgement.attempt.unread,
        "traits": sorted(failure.traits),
        "minimal": not finding.caveat,
        "caveat": finding.caveat,
        "avoided": [sorted(traits) for traits in finding.avoided],
        "occurrences": finding.occurrences,
        "case": failure.draw.number,
        "origin": failure.draw.origin,
        "command": judge.contestant.command_line(path, judge.rules, judgement.seed, failure.formula.track),
    }


def _story(entry: dict[str, Any]) -> list[str]:
    """Return the lines that explain an entry of findings.json."""
    size = ", ".join(
        f"{entry[key]} {key[:-1] if entry[key] == 1 else key}" for key in ("variables", "clauses")
    )
    heading = f"{size}, track {entry['track']}"
    if entry["traits"]:
        heading += f", with {' and '.join(entry['traits'])}"
    if entry["occurrences"]:
        heading += f"; it stands for {entry['occurrences']} of the failed runs"
    lines = [heading, entry["detail"] or f"it printed {short(entry['count'])}"]
    if trials := entry["trials"]:
        lines.append(
            f"{trials['missed']} of {trials['of']} more estimates missed too, which delta does not allow"
        )
    if entry["expected"] is not None:
        lines.append(
            f"the true count is {short(entry['expected'])}, by {' and by '.join(entry['confirmed_by'])}"
        )
    if entry["caveat"]:
        lines.append(f"it may not be minimal: {entry['caveat']}")
    return lines


def hunt_text(content: dict[str, Any], folder: Path) -> str:
    """Return the content of findings.json in words, for the terminal."""
    lines = [table_text(content["counters"])]
    for own in content["counters"]:
        # If a counter is never right, no mutation is to blame.
        if own["correct"]:
            lines += _mutation_lines(own["counter"], content.get("mutations", {}))
    for entry in content["findings"]:
        heading = f"{entry['verdict']}: {entry['counter']} on {folder / entry['file']}"
        lines += terminal.failure_lines(heading, _story(entry), entry.get("output", ""), entry["command"])
    return "\n".join(lines)


def _mutation_lines(counter: str, mutations: Tallies) -> list[str]:
    """Return a line for each mutation after which the counter failed, from the greatest share of failures."""
    own = {name: by_counter[counter] for name, by_counter in mutations.items() if counter in by_counter}
    shares = {
        name: sum(tally.get(v, 0) for v in FAILURES) / sum(tally.values()) for name, tally in own.items()
    }
    failing = sorted(filter(shares.__getitem__, shares), key=lambda name: -shares[name])
    if not failing:
        return []
    lines = ["", *terminal.wrapped(f"by mutation, where {counter} failed:")]
    for name in failing[:_MOST_SHOWN_MUTATIONS]:
        lines += terminal.wrapped(f"{name}: {tally_text(own[name])}", "  ")
    if rest := failing[_MOST_SHOWN_MUTATIONS:]:
        lines.append(f"  and {len(rest)} more in the report")
    return lines
