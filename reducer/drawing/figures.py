"""Make a figure, and save it whole."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

from reducer.errors import InputError
from reducer.execution.output import write_file


def new_figure(width: float, height: float) -> Any:
    """Return an empty figure of this size in inches. Raises InputError if matplotlib is missing."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("pictures need matplotlib; install the extra, polytope-reducer[plot]") from None
    return Figure(figsize=(width, height), layout="constrained")


def picture_format(path: str | Path) -> str:
    """Return svg or png, by the name of the file. Raises InputError for any other name."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".svg", ".png"):
        raise InputError(f"cannot draw to {path}; give a name that ends in .svg or .png")
    return suffix[1:]


def save_figure(figure: Any, path: str | Path) -> None:
    write_file(path, [figure_bytes(figure, picture_format(path))])


def figure_bytes(figure: Any, kind: str, dpi: int = 130) -> bytes:
    """Return an svg or png file. With a fixed salt and no date, the same figure gives the same bytes."""
    import matplotlib

    buffer = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "reducer", "svg.fonttype": "none"}):
        figure.savefig(buffer, format=kind, dpi=dpi, metadata={"Date": None} if kind == "svg" else None)
    return buffer.getvalue()
