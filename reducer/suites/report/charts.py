"""The geometry of the report's charts. The template draws them, and so escapes every name."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

from reducer.suites.results import FAILURES, Runs, grouped, plain_tick

# The margins around the axes, in pixels, with room for the ticks and the titles.
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 30, 10, 42
# Times are recorded to the millisecond, and a logarithmic axis has no place for 0.
_LEAST_SECONDS = 0.001
# More labels would crowd an axis.
_MOST_TICKS = 7
# These are all the pairs of four counters.
_MOST_PAIRS = 6
ANSWERED = ("correct", "unchecked")


@dataclass(frozen=True)
class Axis:
    """An axis that runs from its first tick to its last."""

    title: str
    ticks: Sequence[float]
    is_logarithmic: bool

    @classmethod
    def logarithmic(cls, title: str, values: Sequence[float]) -> Axis:
        """Return an axis with a tick at each power of ten around the values, which are positive."""
        low = math.floor(math.log10(min(values)))
        high = max(low + 1, math.ceil(math.log10(max(values))))
        return cls(title, [10.0**power for power in range(low, high + 1)], True)

    @classmethod
    def counting(cls, title: str, most: int) -> Axis:
        """Return an axis from 0 to at least `most`, with round whole ticks."""
        steps = (digit * 10**power for power in range(12) for digit in (1, 2, 5))
        step = next(step for step in steps if most <= step * _MOST_TICKS)
        return cls(title, range(0, max(most, 1) + step, step), False)

    def share(self, value: float) -> float:
        """Return how far along the axis a value lies, from 0 to 1."""
        low, high = self.ticks[0], self.ticks[-1]
        return math.log(value / low, high / low) if self.is_logarithmic else (value - low) / (high - low)


@dataclass(frozen=True)
class Mark:
    """A point at these pixels. `series` is the number of its counter, or -1 if it belongs to two."""

    x: float
    y: float
    series: int
    verdict: str
    label: str


@dataclass
class Chart:
    """The marks, lines and guides of one chart, in pixels."""

    title: str
    across: Axis
    up: Axis
    width: int
    height: int
    marks: dict[tuple[int, int, int, str], Mark] = field(default_factory=dict)
    """One for each pixel, since a long hunt has far more runs than a chart has room."""
    lines: list[tuple[int, str]] = field(default_factory=list)
    guides: list[str] = field(default_factory=list)

    def x(self, value: float) -> float:
        return round(_LEFT + self.across.share(value) * (self.width - _LEFT - _RIGHT), 1)

    def y(self, value: float) -> float:
        return round(self.height - _BOTTOM - self.up.share(value) * (self.height - _TOP - _BOTTOM), 1)

    def x_ticks(self) -> list[tuple[float, str]]:
        return [(self.x(tick), plain_tick(tick)) for tick in self.across.ticks]

    def y_ticks(self) -> list[tuple[float, str]]:
        return [(self.y(tick), plain_tick(tick)) for tick in self.up.ticks]

    def mark(self, across: float, up: float, series: int, verdict: str, label: str) -> None:
        x, y = self.x(across), self.y(up)
        self.marks.setdefault((round(x), round(y), series, verdict), Mark(x, y, series, verdict, label))

    def path(self, points: Sequence[tuple[float, float]]) -> str:
        """Return the points of an SVG polyline through these values."""
        return " ".join(dict.fromkeys(f"{self.x(across)},{self.y(up)}" for across, up in points))

    def rule(self, up: float) -> None:
        """Add a horizontal guide at this value."""
        self.guides.append(self.path([(self.across.ticks[0], up), (self.across.ticks[-1], up)]))


def _seconds(run: dict[str, float], timeout: float) -> float:
    return min(max(run["seconds"], _LEAST_SECONDS), timeout)


def _time_axis(title: str, runs: Runs, timeout: float) -> Axis:
    return Axis.logarithmic(title, [timeout, *(_seconds(run, timeout) for run in runs)])


def cactus(runs: Runs, timeout: float) -> Chart:
    """Return the chart with a line for each counter: the times of its correct runs, from the quickest up."""
    solved = [
        sorted((run for run in own if run["verdict"] == "correct"), key=lambda run: run["seconds"])
        for own in grouped(runs, "counter").values()
    ]
    across = Axis.counting("instances counted correctly", max(map(len, solved), default=0))
    chart = Chart("Cactus plot", across, _time_axis("seconds for one instance", runs, timeout), 720, 340)
    chart.rule(timeout)
    for series, own in enumerate(solved):
        points = [(rank, _seconds(run, timeout)) for rank, run in enumerate(own, 1)]
        chart.lines.append((series, chart.path(points)))
        for point, run in zip(points, own, strict=True):
            chart.mark(*point, series, "correct", f"{run['instance']}: {run['seconds']} s")
    return chart


def growth(runs: Runs, timeout: float) -> list[Chart]:
    """Return a chart of time against clauses for each family."""
    series, up = list(grouped(runs, "counter")), _time_axis("seconds", runs, timeout)
    charts = []
    for family, own in sorted(grouped(runs, "family").items()):
        chart = Chart(
            family, Axis.logarithmic("clauses", [max(1, run["clauses"]) for run in own]), up, 330, 220
        )
        chart.rule(timeout)
        for run in own:
            label = f"{run['instance']}: {run['verdict']}, {run['seconds']} s"
            place = max(1, run["clauses"]), _seconds(run, timeout)
            chart.mark(*place, series.index(run["counter"]), run["verdict"], label)
        charts.append(chart)
    return charts


def duels(runs: Runs, timeout: float) -> list[Chart]:
    """Return a chart for each pair of counters, with both times on each instance that both ran.

    A run without a right answer lies at the time limit.
    """
    counters = [{run["instance"]: run for run in own} for own in grouped(runs, "counter").values()]
    charts = []
    for (i, first), (j, second) in list(combinations(enumerate(counters, 1), 2))[:_MOST_PAIRS]:
        across, up = (_time_axis(f"seconds of counter {number}", runs, timeout) for number in (i, j))
        chart = Chart(f"Counter {i} against counter {j}", across, up, 400, 376)
        chart.guides.append(chart.path([(tick, tick) for tick in up.ticks]))
        for name in (name for name in first if name in second):
            pair = first[name], second[name]
            x, y = (_seconds(run, timeout) if run["verdict"] in ANSWERED else timeout for run in pair)
            verdicts = [run["verdict"] for run in pair]
            worst = next((verdict for verdict in (*FAILURES, "time-out") if verdict in verdicts), "correct")
            chart.mark(x, y, -1, worst, f"{name}: {' and '.join(verdicts)}")
        charts.append(chart)
    return charts
