"""Tables and pictures for notebooks. Every cell stays text."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape
from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reducer.problems import Problem
    from reducer.reductions import Step


def picture(source: Problem, steps: Sequence[Step] = ()) -> bytes | None:
    """Return a PNG of the last small graph, tree or poset on a route. None without one, or matplotlib."""
    if not find_spec("matplotlib"):
        return None
    from reducer.drawing.problems import small_picture
    from reducer.reductions import Chain

    return small_picture(Chain(source, tuple(steps)))


def html_picture(source: Problem, steps: Sequence[Step]) -> str:
    """Return that picture in HTML, which is empty if there is none."""
    png = picture(source, steps)
    return (
        f'<img alt="a picture of the route" src="data:image/png;base64,{b64encode(png).decode()}">'
        if png
        else ""
    )


def html_table(caption: str, titles: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a table in HTML, with a line of titles above the rows."""
    body = "".join(_line("td", row) for row in rows)
    return f"<table><caption>{escape(caption)}</caption>{_line('th', titles)}{body}</table>"


def _line(tag: str, cells: Iterable[object]) -> str:
    tagged = (f'<{tag} style="text-align: left">{escape(str(cell))}</{tag}>' for cell in cells)
    return f"<tr>{''.join(tagged)}</tr>"
