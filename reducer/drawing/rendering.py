"""Nodes, lines and arrows on a pair of axes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from reducer.drawing.labels import Note, depth_in_box, make_room, place_notes

# More labelled nodes than those of an 8 x 8 grid would overlap.
_MOST_LABELLED = 64
# So many fit the circle of a node.
_FITTING_CHARACTERS = 3
_INK, _CURVED = "#333333", "#d95f02"
_COLOURS = ("#a6cee3", "#fdbf6f", "#b2df8a")

Pairs = Sequence[Sequence[int]]


@dataclass
class Picture:
    """What is to be drawn. Lines and arrows are pairs of nodes."""

    places: np.ndarray
    """The two coordinates of each node."""
    names: Sequence[str]
    """Of the first nodes. Any further nodes have none."""
    lines: Pairs = ()
    arrows: Pairs = ()
    curved_arrows: Pairs = ()
    notes: dict[str, Sequence[str]] = field(default_factory=dict)
    """For `lines`, `arrows` or `curved_arrows`, a text for each."""
    colours: Sequence[int] = ()
    """For each node, its place in `legend`."""
    legend: Sequence[str] = ()
    are_blocks: bool = False
    key: str = ""
    """A line under the title that says how to read the picture."""
    gaps: Pairs = ()
    """Dotted lines, which stand for what is left out."""


def render(axes: Any, picture: Picture) -> None:
    """Draw the picture on a pair of matplotlib's axes."""
    is_labelled = len(picture.names) <= _MOST_LABELLED
    axes.set_axis_off()
    axes.margins(0.22 if picture.curved_arrows else 0.08)
    _draw_lines(axes, picture, is_labelled)
    _draw_nodes(axes, picture, is_labelled)
    names = _draw_names(axes, picture) if is_labelled else []
    if names:
        make_room(axes, names)
    _draw_arrows(axes, picture, names)


def _draw_lines(axes: Any, picture: Picture, is_labelled: bool) -> None:
    """Draw the lines, the thinner the more of them there are, so that a dense graph is not all black."""
    from matplotlib.collections import LineCollection

    if picture.are_blocks and is_labelled:
        width = 4.0
    elif len(picture.lines) < 200:
        width = 1.0
    else:
        width = 0.5 if len(picture.places) > len(picture.lines) // 2 else 0.15
    segments = [picture.places[list(pair)] for pair in picture.lines]
    axes.add_collection(LineCollection(segments, colors=_INK, linewidths=width))
    gaps = [picture.places[list(pair)] for pair in picture.gaps]
    axes.add_collection(LineCollection(gaps, colors=_INK, linewidths=1.5, linestyles=":"))


def _draw_nodes(axes: Any, picture: Picture, is_labelled: bool) -> None:
    """Draw the nodes and their legend. A node with a label has room for it, and one with no name is a dot."""
    places = picture.places
    named_area = 14
    if is_labelled:
        named_area = 900 if picture.are_blocks else 330
    areas = np.where(np.arange(len(places)) < len(picture.names), named_area, 9)
    if is_labelled:
        # A box takes the place of the node.
        areas[[node for node, name in enumerate(picture.names) if _needs_box(name)]] = 0
    shades = np.array(picture.colours or [0] * len(places))
    for shade, colour in enumerate(_COLOURS):
        if (own := shades == shade).any():
            style = {
                "edgecolors": _INK,
                "linewidths": 0.6,
                # A gadget's new vertices lie under the old ones.
                "zorder": 2.5 if shade == 1 else 3,
                "marker": "s" if picture.are_blocks else "o",
            }
            axes.scatter(*places[own].T, s=areas[own], c=colour, **style)
            if picture.legend:
                axes.scatter([], [], s=60, c=colour, label=picture.legend[shade], **style)
    if picture.legend:
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False)


def _needs_box(name: str) -> bool:
    return len(name) > _FITTING_CHARACTERS


def _draw_names(axes: Any, picture: Picture) -> list[Any]:
    """Write the names, and return the texts. One that is too long for its node gets a box in its colour."""
    shades = picture.colours or [0] * len(picture.places)
    texts = []
    for name, place, shade in zip(picture.names, picture.places, shades, strict=False):
        text = "\n".join(line if line.isprintable() else repr(line) for line in name.split("\n"))
        box = None
        if _needs_box(name):
            style = "square,pad=0.6" if picture.are_blocks else "round,pad=0.6"
            box = {"boxstyle": style, "facecolor": _COLOURS[shade], "edgecolor": _INK, "linewidth": 0.6}
        texts.append(
            axes.text(
                *place, text, ha="center", va="center", fontsize=8, zorder=4, parse_math=False, bbox=box
            )
        )
    return texts


def _draw_arrows(axes: Any, picture: Picture, names: Sequence[Any]) -> None:
    """Draw the arrows, and all notes. Each further curved arrow between the same ends bends more.

    `names` has the text of each node. It is empty if the picture has no labels.
    """
    copies: Counter[tuple[int, int]] = Counter()
    placed: list[Note] = []
    if names and len(picture.lines) <= _MOST_LABELLED:
        for text, ends in zip(picture.notes.get("lines", ()), picture.lines, strict=False):
            placed.append(Note(text, picture.places[list(ends)], 0, _INK))
    for kind, colour in (("arrows", _INK), ("curved_arrows", _CURVED)):
        notes = picture.notes.get(kind) if names else None
        for index, (tail, head) in enumerate(getattr(picture, kind)):
            bend: float = 0
            if kind == "curved_arrows":
                copies[tail, head] += 1
                bend = 0.12 + 0.16 * copies[tail, head]
            arrow = {
                "arrowstyle": "-|>",
                "color": colour,
                "connectionstyle": f"arc3,rad={bend}",
                "shrinkA": 10,
                "shrinkB": 10,
            }
            note = Note(notes[index] if notes else "", picture.places[[tail, head]], bend, colour)
            if names and names[head].get_bbox_patch():
                arrow["shrinkB"] = depth_in_box(axes, note, names[head])
            axes.annotate("", picture.places[head], picture.places[tail], arrowprops=arrow)
            placed.append(note)
    if any(note.text for note in placed):
        place_notes(axes, placed, picture.places)
