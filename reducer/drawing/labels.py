"""Make room for the names, and put each arrow's note where it covers nothing else."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

# The places along an arrow that are tried, from its middle outwards.
_SHARES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)
# The room that a node takes, in points.
_NODE_POINTS = 22
# The room around a name, in points, which holds its box and a gap.
_NAME_MARGIN = 6
# A figure grows at most so many times, since a larger one is no longer taken in at a glance.
_MOST_GROWTH = 3
# A judgement: to cover a label is as bad as to lie on so many other arrows.
_ARROWS_PER_LABEL = 10


class Note(NamedTuple):
    text: str
    ends: np.ndarray
    bend: float
    """As matplotlib's `arc3` takes it, in the coordinates of the screen."""
    colour: str


def make_room(axes: Any, names: Sequence[Any]) -> None:
    """Enlarge the figure until these texts no longer overlap, or as far as it may grow."""
    figure = axes.figure
    figure.draw_without_rendering()
    boxes = [name.get_window_extent().padded(_NAME_MARGIN * figure.dpi / 72) for name in names]
    growth = np.ones(2)
    for first, second in combinations(boxes, 2):
        apart = abs(first.min + first.max - second.min - second.max) / 2
        needed = (first.size + second.size) / 2 / np.maximum(apart, 1)
        # Two boxes part as soon as they do along one axis.
        if (needed > growth).all():
            growth[needed.argmin()] = needed.min()
    figure.set_size_inches(figure.get_size_inches() * np.minimum(growth, _MOST_GROWTH))


def depth_in_box(axes: Any, arrow: Note, name: Any) -> float:
    """Return how far from its head, in points, an arrow enters the box of the name there."""
    dots_per_point = axes.figure.dpi / 72
    box = name.get_window_extent().padded(_NAME_MARGIN * dots_per_point)
    points = _points(axes, arrow, np.linspace(0.5, 1, 200))
    entry = next((point for point in points if box.contains(*point)), points[-1])
    return float(np.linalg.norm(points[-1] - entry) / dots_per_point)


def place_notes(axes: Any, notes: Sequence[Note], nodes: np.ndarray) -> None:
    """Write the notes on their arrows. This fixes the figure's layout, so all else must be drawn by now.

    An arrow whose note is empty is only kept clear of the others' notes.
    """
    from matplotlib.transforms import Bbox

    figure = axes.figure
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    side = _NODE_POINTS * figure.dpi / 72
    taken = [Bbox([at - side / 2, at + side / 2]) for at in axes.transData.transform(nodes)]
    taken += [name.get_window_extent() for name in axes.texts if name.get_text()]
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    curves = np.array([_points(axes, note, np.linspace(0, 1, 60)) for note in notes])
    for note in notes:
        if not note.text:
            continue
        label = axes.text(0, 0, note.text, ha="center", va="center", fontsize=8, color=note.colour, bbox=box)
        label.set_parse_math(False)
        size = label.get_window_extent().padded(3).size
        spots = _points(axes, note, np.array(_SHARES))
        rooms = [Bbox([spot - size / 2, spot + size / 2]) for spot in spots]
        covered = np.array([room.count_overlaps(taken) for room in rooms])
        # A note on a crossing could belong to either arrow.
        crossed = [(abs(curves - spot) < size / 2).all(axis=2).any(axis=1).sum() for spot in spots]
        best = int(np.argmin(_ARROWS_PER_LABEL * covered + crossed))
        label.set(position=axes.transData.inverted().transform(spots[best]), zorder=5)
        taken.append(rooms[best])


def _points(axes: Any, note: Note, shares: np.ndarray) -> np.ndarray:
    """Return the points on the screen that lie so far along the note's arrow, a quadratic Bézier curve."""
    start, end = axes.transData.transform(note.ends)
    control = (start + end) / 2 + note.bend * np.array([end[1] - start[1], start[0] - end[0]])
    t = shares[:, None]
    return np.asarray((1 - t) ** 2 * start + 2 * t * (1 - t) * control + t**2 * end)
