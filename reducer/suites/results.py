"""A bench's results as a table, CSV, JSON and a cactus plot."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from reducer.execution.output import write_file
from reducer.notes import note
from reducer.suites.manifest import write_csv

Runs = Sequence[dict[str, Any]]

VERDICTS = ("correct", "wrong", "time-out", "crash", "unchecked")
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
_LONGEST_SHOWN = 70


def write_results(runs: Runs, folder: Path, timeout: float) -> None:
    write_csv(folder / "results.csv", [_COLUMNS, *([run[column] for column in _COLUMNS] for run in runs)])
    write_file(folder / "results.json", [json.dumps({"format": 1, "runs": runs}, indent=1).encode(), b"\n"])
    if find_spec("matplotlib"):
        _draw_cactus(runs, folder / "cactus.png", timeout)
    else:
        note("no plot was drawn; install the extra, polytope-reducer[plot]")


def _by_counter(runs: Runs) -> dict[str, list[dict[str, Any]]]:
    grouped: dict[str, list[dict[str, Any]]] = {}
    for run in runs:
        grouped.setdefault(run["counter"], []).append(run)
    return grouped


def results_text(runs: Runs) -> str:
    """The table, and for each counter its smallest wrong and its smallest crashed instance."""
    grouped = _by_counter(runs)
    width = max(map(len, ["counter", *grouped]))
    lines = [f"{'counter':<{width}}" + "".join(f"{title:>11}" for title in (*VERDICTS, "seconds"))]
    for name, own in grouped.items():
        tally, seconds = Counter(run["verdict"] for run in own), sum(run["seconds"] for run in own)
        lines.append(
            f"{name:<{width}}"
            + "".join(f"{tally[verdict]:>11}" for verdict in VERDICTS)
            + f"{seconds:>11.2f}"
        )
    for name, own in grouped.items():
        for verdict in ("wrong", "crash"):
            if failed := [run for run in own if run["verdict"] == verdict]:
                run = min(failed, key=lambda run: run["bytes"])
                what = (
                    run["detail"]
                    or f"it printed {_short(run['count'])}; the true count is {_short(run['expected'])}"
                )
                lines += ["", f"{verdict}: {name} on {run['instance']}, the smallest of {len(failed)}"]
                lines += [f"  {what}", f"  reproduce: {run['command']}"]
    return "\n".join(lines)


def _short(count: str) -> str:
    return count if len(count) <= _LONGEST_SHOWN else f"{count[:30]}...{count[-30:]}"


def _draw_cactus(runs: Runs, path: Path, timeout: float) -> None:
    from reducer.drawing.figures import new_figure, save_figure

    figure = new_figure(7, 4.5)
    axes = figure.subplots()
    lines, labels = [], []
    for name, own in _by_counter(runs).items():
        times = sorted(max(run["seconds"], 0.001) for run in own if run["verdict"] == "correct")
        wrong = sum(run["verdict"] == "wrong" for run in own)
        lines += axes.plot(range(1, len(times) + 1), times, marker="o", markersize=4)
        labels.append(f"{name[:60]}: {len(times)} of {len(own)} correct" + f", {wrong} WRONG" * bool(wrong))
    axes.axhline(timeout, color="grey", linestyle=":")
    axes.set(
        xlabel="instances counted correctly", ylabel="seconds for one instance", yscale="log", xlim=(0, None)
    )
    axes.xaxis.get_major_locator().set_params(integer=True)
    axes.grid(alpha=0.3)
    figure.legend(
        lines, [label.replace("$", r"\$") for label in labels], loc="outside upper center", frameon=False
    )
    save_figure(figure, path)
