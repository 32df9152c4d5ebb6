"""What the page of results has besides its tables: the machine, and the plot."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

from benchmarks.measure import BESIDE, table
from reducer.drawing.figures import new_figure, save_figure

PACKAGES = [
    "numpy",
    "highspy",
    "d4solver",
    "pyganak",
    "python-sat",
    "pindakaas",
    "cnfgen",
    "graphillion",
    "thewalrus",
    "pyscipopt",
    "ortools",
    "passagemath-latte-4ti2",
]


def machine() -> str:
    cpu = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu.read_text()) if cpu.exists() else None
    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    cores = f"{os.cpu_count()} cores of {model[1] if model else platform.machine()}"
    return f"Measured on {cores}, {platform.system()}, Python {platform.python_version()}, with {packages}."


def draw(page: str, path: Path) -> None:
    """Our time and the best peer's, for each row of the page that has both."""
    blocks = [block.partition("\n\n")[0] for block in page.split(table(BESIDE, []))[1:]]
    rows = [line[2:].split(" | ") for block in blocks for line in block.splitlines() if line[:1] == "|"]
    figure = new_figure(10, 0.27 * len(rows) + 1.2)
    axes = figure.subplots()
    for place, (_, ours, peers, ratio) in enumerate(rows):
        mine, theirs = (min(map(float, re.findall(r"([\d.]+) s\b", cell))) for cell in (ours, peers))
        axes.plot([mine, theirs], [place, place], color="#bbbbbb", zorder=1)
        axes.scatter(theirs, place, color="#e66101", marker=">" if ratio.startswith("over") else "o")
        axes.scatter(mine, place, color="#1f78b4")
    for label, colour, marker in [
        ("reducer", "#1f78b4", "o"),
        ("the best peer", "#e66101", "o"),
        ("stopped there", "#e66101", ">"),
    ]:
        axes.scatter([], [], color=colour, marker=marker, label=label)
    axes.set_yticks(range(len(rows)), [row[0].replace("`", "") for row in rows], fontsize=9)
    axes.set(xscale="log", xlabel="seconds, whole process", ylim=(len(rows), -1))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    save_figure(figure, path)
