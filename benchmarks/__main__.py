"""python -m benchmarks [PART...]: with no part named, run all and rewrite docs/performance.md."""

from __future__ import annotations

import os
import platform
import re
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from benchmarks import compiling, encodings, planning, polytopes, reading
from benchmarks.measure import ROOT, Bar, table
from reducer.drawing.figures import new_figure, save_figure

PARTS = {
    "compiling": compiling,
    "encodings": encodings,
    "polytopes": polytopes,
    "planning": planning,
    "reading": reading,
}


def bars_table(bars: list[Bar]) -> str:
    rows = [
        [
            bar.what,
            bar.ours,
            bar.peer,
            f"{bar.ratio:.3g}",
            f"{bar.goal:.2g}",
            "met" if bar.ratio >= bar.goal else "**missed**",
        ]
        for bar in bars
    ]
    return table(["what", "reducer", "peer", "ratio", "bar", "verdict"], rows)


def machine() -> str:
    cpu = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu.read_text()) if cpu.exists() else None
    packages = ", ".join(
        f"{name} {version(name)}" for name in ("numpy", "d4solver", "pyganak", "python-sat", "cnfgen")
    )
    cores = f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}"
    return f"Measured on {cores}, {platform.system()}, Python {platform.python_version()}, with {packages}."


def draw(bars: list[Bar], path: Path) -> None:
    figure = new_figure(9, 0.32 * len(bars) + 1)
    axes = figure.subplots()
    margins = [bar.ratio / bar.goal for bar in bars]
    colours = ["#1f78b4" if margin >= 1 else "#e66101" for margin in margins]
    axes.barh([bar.what for bar in bars], [margin - 1 for margin in margins], left=1, color=colours)
    axes.axvline(1, color="black", linewidth=1)
    axes.set(xscale="log", xlabel="measured ratio / bar: left of the line is missed")
    axes.invert_yaxis()
    save_figure(figure, path)


def main() -> None:
    bars, sections = [], {}
    for name in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            found, sections[name] = PARTS[name].run(Path(scratch))
        bars += found
        print(bars_table(found) if found else "", sections[name], sep="\n\n", flush=True)
    if not sys.argv[1:]:
        page = ROOT / "docs" / "performance.md"
        text = page.read_text()
        for name, content in {**sections, "bars": f"{machine()}\n\n{bars_table(bars)}"}.items():
            text = re.sub(
                rf"(<!-- {name} -->\n).*?(<!-- end -->)", rf"\g<1>{content}\n\2", text, flags=re.DOTALL
            )
        page.write_text(text)
        draw(bars, page.with_suffix(".png"))


if __name__ == "__main__":
    main()
