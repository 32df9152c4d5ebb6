"""Fill the template with the runs of a bench or of a hunt."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from reducer.execution.output import write_file
from reducer.suites.report import charts
from reducer.suites.results import Runs, by_mutation, grouped, summaries, tallies, verdict_columns
from reducer.suites.terminal import shell_words
from reducer.version import __version__

# The seconds at which the axes end, where the time limit is greater or infinite.
_LONGEST_DRAWN = 1e6


@dataclass(frozen=True)
class Failure:
    """A run that failed, as the report tells it. `story` has its lines of explanation."""

    verdict: str
    counter: str
    file: str
    story: Sequence[str]
    command: str
    formula: str = ""
    output: str = ""


def par2(runs: Runs, timeout: float) -> float:
    """Return the mean time, where a time-out, a crash or a wrong count takes twice the limit."""
    times: list[float] = [
        run["seconds"] if run["verdict"] in charts.ANSWERED else 2 * timeout for run in runs
    ]
    return sum(times) / len(times)


def write_report(
    path: Path, title: str, facts: Mapping[str, str], runs: Runs, failures: Sequence[Failure], timeout: float
) -> None:
    """Write the report as one HTML file. `facts` are the settings that its head lists."""
    import jinja2

    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    ceiling = min(timeout, _LONGEST_DRAWN)
    by_counter = grouped(runs, "counter")
    page = environment.from_string(Path(__file__).with_name("page.html").read_text(encoding="utf-8")).render(
        title=title,
        facts={**facts, "time limit": f"{timeout:g} s", "reducer": __version__},
        verdicts=verdict_columns(summaries(runs)),
        shell_words=shell_words,
        counters=[row | {"par2": par2(by_counter[row["counter"]], timeout)} for row in summaries(runs)],
        families=tallies(grouped(runs, "family")),
        mutations=tallies(by_mutation(runs)),
        failures=failures,
        cactus=charts.cactus(runs, ceiling),
        growth=charts.growth(runs, ceiling),
        duels=charts.duels(runs, ceiling),
    )
    write_file(path, [page.encode(errors="backslashreplace")])
