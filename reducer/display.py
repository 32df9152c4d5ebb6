"""Tables and pictures in HTML, for notebooks. Every cell stays text."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Iterable, Sequence
from html import escape


def html_picture(png: bytes | None) -> str:
    """Return a route's picture in HTML, which is empty if there is none."""
    if not png:
        return ""
    return f'<img alt="a picture of the route" src="data:image/png;base64,{b64encode(png).decode()}">'


def html_table(caption: str, titles: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a table in HTML, with a line of titles above the rows."""
    body = "".join(_line("td", row) for row in rows)
    return f"<table><caption>{escape(caption)}</caption>{_line('th', titles)}{body}</table>"


def _line(tag: str, cells: Iterable[object]) -> str:
    tagged = (f'<{tag} style="text-align: left">{escape(str(cell))}</{tag}>' for cell in cells)
    return f"<tr>{''.join(tagged)}</tr>"
