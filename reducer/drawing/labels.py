"""Put each arrow's note where it covers no node and no other note."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

# The places along an arrow that are tried, from its middle outwards.
_SHARES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)
# The room that a node takes, in points.
_NODE_POINTS = 22


class Note(NamedTuple):
    text: str
    ends: np.ndarray
    bend: float
    """As matplotlib's `arc3` takes it, in the coordinates of the screen."""
    colour: str


def place_notes(axes: Any, notes: Sequence[Note], nodes: np.ndarray) -> None:
    """Write the notes on their arrows. This fixes the figure's layout, so all else must be drawn by now."""
    from matplotlib.transforms import Bbox

    figure = axes.figure
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    side = _NODE_POINTS * figure.dpi / 72
    taken = [Bbox([at - side / 2, at + side / 2]) for at in axes.transData.transform(nodes)]
    taken += [name.get_window_extent() for name in axes.texts if name.get_text()]
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    for note in notes:
        label = axes.text(0, 0, note.text, ha="center", va="center", fontsize=8, color=note.colour, bbox=box)
        label.set_parse_math(False)
        size = label.get_window_extent().padded(3).size
        spots = _spots(axes.transData.transform(note.ends), note.bend)
        rooms = [Bbox([spot - size / 2, spot + size / 2]) for spot in spots]
        best = int(np.argmin([room.count_overlaps(taken) for room in rooms]))
        label.set(position=axes.transData.inverted().transform(spots[best]), zorder=5)
        taken.append(rooms[best])


def _spots(ends: np.ndarray, bend: float) -> list[np.ndarray]:
    """Return some points of the arrow, which is a quadratic Bézier curve."""
    start, end = ends
    control = (start + end) / 2 + bend * np.array([end[1] - start[1], start[0] - end[0]])
    return [(1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end for t in _SHARES]
