"""Nodes, lines and arrows on a pair of axes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

_MOST_LABELLED = 64
_INK, _BLUE, _ORANGE = "#333333", "#a6cee3", "#fdbf6f"

Pairs = Sequence[Sequence[int]]


@dataclass
class Picture:
    places: np.ndarray
    names: Sequence[str]
    lines: Pairs = ()
    arrows: Pairs = ()
    curved_arrows: Pairs = ()
    notes: dict[str, Sequence[str]] = field(default_factory=dict)
    """For `arrows` or `curved_arrows`, a text for each."""
    second_colour: Sequence[bool] = ()
    key: str = ""


def render(axes: Any, picture: Picture) -> None:
    from matplotlib.collections import LineCollection

    places, named = picture.places, len(picture.names)
    labelled = named <= _MOST_LABELLED
    axes.set_axis_off()
    axes.margins(0.22 if picture.curved_arrows else 0.08)
    width = 1.0 if len(picture.lines) < 200 else 0.5 if len(places) > len(picture.lines) // 2 else 0.15
    axes.add_collection(
        LineCollection([places[list(pair)] for pair in picture.lines], colors=_INK, linewidths=width)
    )
    colours = [_ORANGE if second else _BLUE for second in picture.second_colour] or _BLUE
    axes.scatter(
        *places[:named].T, s=330 if labelled else 14, c=colours, edgecolors=_INK, linewidths=0.6, zorder=3
    )
    for name, place in zip(picture.names if labelled else (), places, strict=False):
        axes.text(
            *place,
            name if name.isprintable() else repr(name),
            ha="center",
            va="center",
            fontsize=8,
            zorder=4,
            parse_math=False,
        )
    copies: Counter[tuple[int, int]] = Counter()
    for kind, colour in (("arrows", _INK), ("curved_arrows", "#d95f02")):
        notes = picture.notes.get(kind) if labelled else None
        for index, (tail, head) in enumerate(getattr(picture, kind)):
            copies[tail, head] += kind == "curved_arrows"
            bend = 0.12 + 0.16 * copies[tail, head] if kind == "curved_arrows" else 0
            style = {
                "arrowstyle": "-|>",
                "color": colour,
                "connectionstyle": f"arc3,rad={bend}",
                "shrinkA": 10,
                "shrinkB": 10,
            }
            axes.annotate("", places[head], places[tail], arrowprops=style)
            if notes and notes[index]:
                _note(axes, notes[index], places[[tail, head]], bend, colour)


def _note(axes: Any, text: str, ends: np.ndarray, bend: float, colour: str) -> None:
    """At the middle of the curve, which bends in screen coordinates."""

    def middle(_: object) -> Any:
        from matplotlib.transforms import Affine2D

        start, end = axes.transData.transform(ends)
        return Affine2D().translate(
            *((start + end) / 2 + bend / 2 * np.array([end[1] - start[1], start[0] - end[0]]))
        )

    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.annotate(
        text, (0, 0), xycoords=middle, ha="center", va="center", fontsize=8, color=colour, bbox=box, zorder=5
    )
