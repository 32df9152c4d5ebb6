"""Nodes, lines and arrows on a pair of axes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

_MOST_LABELLED = 64
_INK, _CURVED = "#333333", "#d95f02"
_COLOURS = ("#a6cee3", "#fdbf6f", "#b2df8a")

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
    colours: Sequence[int] = ()
    """For each node, its place in `legend`."""
    legend: Sequence[str] = ()
    are_blocks: bool = False
    key: str = ""


def render(axes: Any, picture: Picture) -> None:
    from matplotlib.collections import LineCollection

    places, named = picture.places, len(picture.names)
    labelled = named <= _MOST_LABELLED
    axes.set_axis_off()
    axes.margins(0.22 if picture.curved_arrows else 0.08)
    width = 1.0 if len(picture.lines) < 200 else 0.5 if len(places) > len(picture.lines) // 2 else 0.15
    segments = [places[list(pair)] for pair in picture.lines]
    axes.add_collection(
        LineCollection(segments, colors=_INK, linewidths=4 if picture.are_blocks and labelled else width)
    )
    kinds = np.array(picture.colours or [0] * len(places))
    sizes = np.where(
        np.arange(len(places)) < named, (900 if picture.are_blocks else 330) if labelled else 14, 9
    )
    for shade, colour in enumerate(_COLOURS):
        if (own := kinds == shade).any():
            style = {
                "edgecolors": _INK,
                "linewidths": 0.6,
                "zorder": 2.5 if shade == 1 else 3,
                "marker": "s" if picture.are_blocks else "o",
            }
            axes.scatter(*places[own].T, s=sizes[own], c=colour, **style)
            if picture.legend:
                axes.scatter([], [], s=60, c=colour, label=picture.legend[shade], **style)
    if picture.legend:
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False)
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
    for kind, colour in (("arrows", _INK), ("curved_arrows", _CURVED)):
        notes = picture.notes.get(kind) if labelled else None
        for index, (tail, head) in enumerate(getattr(picture, kind)):
            copies[tail, head] += kind == "curved_arrows"
            bend = 0.12 + 0.16 * copies[tail, head] if kind == "curved_arrows" else 0
            arrow = {
                "arrowstyle": "-|>",
                "color": colour,
                "connectionstyle": f"arc3,rad={bend}",
                "shrinkA": 10,
                "shrinkB": 10,
            }
            axes.annotate("", places[head], places[tail], arrowprops=arrow)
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
