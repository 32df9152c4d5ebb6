"""python -m benchmarks [PART...]: run those parts, or all, and rewrite their tables in docs/."""

import re
import sys
import tempfile
from pathlib import Path

from benchmarks import (
    compiling,
    coverage,
    degenerate,
    encodings,
    estimating,
    few_solutions,
    graphs,
    irregular,
    lattice_points,
    listing,
    minizinc_collection,
    minizinc_models,
    natural_models,
    normaliz_tests,
    planning,
    polytopes,
    reading,
    verifying,
)
from benchmarks.measure import ROOT
from benchmarks.page import draw, machine

PARTS = {
    "compiling": compiling,
    "irregular": irregular,
    "reading": reading,
    "verifying": verifying,
    "polytopes": polytopes,
    "degenerate": degenerate,
    "normaliz_tests": normaliz_tests,
    "planning": planning,
    "few_solutions": few_solutions,
    "listing": listing,
    "lattice_points": lattice_points,
    "graphs": graphs,
    "natural_models": natural_models,
    "minizinc_models": minizinc_models,
    "estimating": estimating,
    "coverage": coverage,
    "encodings": encodings,
    "minizinc_collection": minizinc_collection,
}
PAGE = ROOT / "docs" / "performance.md"


def rewrite(section: str, content: str) -> None:
    pattern = re.compile(rf"(<!-- {section} -->\n).*?(<!-- end -->)", re.DOTALL)
    PAGE.write_text(pattern.sub(lambda found: f"{found[1]}{content}\n{found[2]}", PAGE.read_text()))


def main() -> None:
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"there is no part {min(unknown)}; choose from {', '.join(PARTS)}")
    for name in sys.argv[1:] or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            results = PARTS[name].run(Path(scratch))
        rewrite(name, results.text())
        for what, ratio, goal in results.targets:
            print("met   " if ratio >= goal else "MISSED", f"{ratio:8.3g} for {goal:<6.3g}", what, flush=True)
    rewrite("machine", machine())
    draw(PAGE.read_text(), PAGE.with_suffix(".png"))


if __name__ == "__main__":
    main()
