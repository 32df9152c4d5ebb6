"""A bench's results as a table, CSV, JSON and a cactus plot."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Context, Decimal
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from reducer.execution.output import write_file
from reducer.notes import note
from reducer.suites import terminal
from reducer.suites.contestants import UNREADABLE
from reducer.suites.manifest import write_csv

Runs = Sequence[dict[str, Any]]
Tallies = dict[str, dict[str, dict[str, int]]]
"""For each group of runs and each counter, how many had each verdict."""

VERDICTS = ("correct", "wrong", "time-out", "crash", "unchecked", UNREADABLE)
FAILURES = ("wrong", "crash", UNREADABLE)
"""The verdicts that are told one by one, from the gravest on."""
_COLUMNS = (
    "instance",
    "counter",
    "verdict",
    "seconds",
    "count",
    "expected",
    "precision",
    "bytes",
    "detail",
    "command",
)
# A count with more characters would not fit on a line of a terminal beside its words.
_LONGEST_SHOWN = 70
_IN_LEGEND = {
    "wrong": "WRONG",
    "time-out": "timed out",
    "crash": "crashed",
    "unchecked": "unchecked",
    UNREADABLE: UNREADABLE,
}


def write_results(runs: Runs, folder: Path, timeout: float) -> None:
    """Write results.csv and results.json, and cactus.png if matplotlib is installed."""
    write_csv(folder / "results.csv", [_COLUMNS, *([run[column] for column in _COLUMNS] for run in runs)])
    write_file(folder / "results.json", [json.dumps({"format": 1, "runs": runs}, indent=1).encode(), b"\n"])
    if find_spec("matplotlib"):
        from reducer.drawing.figures import save_figure

        save_figure(cactus_figure(runs, timeout), folder / "cactus.png")
    else:
        note("no plot was drawn; install the extra, polytope-reducer[plot]")


def grouped(runs: Runs, key: str) -> dict[str, list[dict[str, Any]]]:
    """Return the runs by their value of the key, in the order in which those first occur."""
    groups: dict[str, list[dict[str, Any]]] = {}
    for run in runs:
        groups.setdefault(run[key], []).append(run)
    return groups


def by_mutation(runs: Runs) -> dict[str, list[dict[str, Any]]]:
    """Return a hunt's runs under each mutation that their formula has had, or `none`. A bench has no such."""
    groups: dict[str, list[dict[str, Any]]] = {}
    for run in runs:
        if "mutations" in run:
            for name in run["mutations"] or ["none"]:
                groups.setdefault(name, []).append(run)
    return groups


def tallies(groups: Mapping[str, Runs]) -> Tallies:
    def verdicts(runs: Runs) -> dict[str, int]:
        return dict(Counter(run["verdict"] for run in runs))

    return {
        name: {counter: verdicts(own) for counter, own in grouped(groups[name], "counter").items()}
        for name in sorted(groups)
    }


def summary(counter: str, runs: Runs) -> dict[str, Any]:
    """Return how many of a counter's runs had each verdict, and their total time."""
    own = [run for run in runs if run["counter"] == counter]
    tally = {verdict: sum(run["verdict"] == verdict for run in own) for verdict in VERDICTS}
    return {"counter": counter, **tally, "seconds": round(sum(run["seconds"] for run in own), 3)}


def summaries(runs: Runs) -> list[dict[str, Any]]:
    return [summary(counter, runs) for counter in grouped(runs, "counter")]


def verdict_columns(rows: Sequence[dict[str, Any]]) -> list[str]:
    """Return the verdicts that a table of these summaries shows. Most have no unreadable output."""
    return [name for name in VERDICTS if name != UNREADABLE or any(row.get(name) for row in rows)]


def tally_text(tally: Mapping[str, int]) -> str:
    return ", ".join(f"{tally[name]} {name}" for name in VERDICTS if tally.get(name)) or "no runs"


def table_text(rows: Sequence[dict[str, Any]]) -> str:
    """Lay out the summaries of some counters as a table, or as sentences if the terminal is too narrow."""
    verdicts = verdict_columns(rows)
    width = max(len(name) for name in ["counter", *(row["counter"] for row in rows)])
    lines = [f"{'counter':<{width}}" + "".join(f"{title:>11}" for title in (*verdicts, "seconds"))]
    for row in rows:
        tally = "".join(f"{row[verdict]:>11}" for verdict in verdicts)
        lines.append(f"{row['counter']:<{width}}{tally}{row['seconds']:>11.2f}")
    if len(lines[0]) > terminal.width():
        sentences = [f"{row['counter']}: {tally_text(row)}; {row['seconds']:.2f} s" for row in rows]
        lines = [line for sentence in sentences for line in terminal.wrapped(sentence)]
    return "\n".join(lines)


def results_text(runs: Runs) -> str:
    """Return the table, and for each counter its smallest instance with each kind of failure."""
    lines = [table_text(summaries(runs))]
    for name, own in grouped(runs, "counter").items():
        for verdict in FAILURES:
            if failed := [run for run in own if run["verdict"] == verdict]:
                run = min(failed, key=lambda run: run["bytes"])
                heading = f"{verdict}: {name} on {run['instance']}, the smallest of {len(failed)}"
                lines += terminal.failure_lines(heading, [what_failed(run)], run["output"], run["command"])
    return "\n".join(lines)


def what_failed(run: dict[str, Any]) -> str:
    return run["detail"] or f"it printed {short(run['count'])}; the true count is {short(run['expected'])}"


def short(count: str) -> str:
    """Return a count's text, or only its two ends and its size if it is long."""
    if len(count) <= _LONGEST_SHOWN:
        return count
    top, _, bottom = count.partition("/")
    size = f"about {Context(7).divide(Decimal(top), Decimal(bottom)):e}" if bottom else f"{len(top)} digits"
    return f"{count[:30]}...{count[-30:]} ({size})"


def plain_tick(value: float) -> str:
    """Spell a number on an axis without an exponent."""
    return f"{value:,.0f}" if value >= 1 else f"{value:.6f}".rstrip("0").rstrip(".")


def cactus_figure(runs: Runs, timeout: float) -> Any:
    """Return a figure with a line for each counter: the times of its correct runs, from the quickest up."""
    from matplotlib.ticker import LogLocator, NullFormatter

    from reducer.drawing.figures import new_figure

    figure = new_figure(7, 4.5)
    axes = figure.subplots()
    lines, labels = [], []
    for row, own in zip(summaries(runs), grouped(runs, "counter").values(), strict=True):
        times = sorted(max(run["seconds"], 0.001) for run in own if run["verdict"] == "correct")
        lines += axes.plot(range(1, len(times) + 1), times, marker="o", markersize=4)
        others = "".join(f", {row[verdict]} {word}" for verdict, word in _IN_LEGEND.items() if row[verdict])
        name = row["counter"] if len(row["counter"]) <= 40 else f"...{row['counter'][-37:]}"
        labels.append(f"{name}: {len(times)} of {len(own)} correct{others}")
    lines.append(axes.axhline(timeout, color="grey", linestyle=":"))
    labels.append(f"time limit, {timeout:g} s")
    axes.set(title="Instances counted within a time", yscale="log", xlim=(0, None))
    axes.set(xlabel="instances counted correctly", ylabel="seconds for one instance")
    axes.xaxis.get_major_locator().set_params(integer=True)
    low, high = axes.get_ylim()
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 2000 * low else (1,)))
    axes.yaxis.set_major_formatter(lambda value, _: plain_tick(value))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
    figure.legend(
        lines, [label.replace("$", r"\$") for label in labels], loc="outside lower center", frameon=False
    )
    return figure
