"""The stored formulas whose lifts are pinned. Run as a script, it prints what they lift to now."""

import json
import sys
import tempfile
from pathlib import Path

from pysat.formula import CNF
from support import ROOT, all_models

import reducer

FIXTURES = ROOT / "tests/fixtures"

# For each formula: its source, what was asked about that, and for each model in sorted order its solution.
PINNED = json.loads((FIXTURES / "lifts-1/lifts.json").read_text())


def lifted(name):
    """The source's solution for each model of the formula, in the order of the models."""
    models = sorted(all_models(CNF(from_file=str(FIXTURES / name))))
    lines = [" ".join(str(v if x else -v) for v, x in enumerate(model, 1)) + " 0\n" for model in models]
    source = reducer.load(FIXTURES / PINNED[name]["source"], PINNED[name]["problem"])
    with tempfile.TemporaryDirectory() as folder:
        (printed := Path(folder, "models")).write_text("".join(lines))
        return list(map(list, reducer.decode_solutions(FIXTURES / name, printed, source)))


if __name__ == "__main__":
    print(json.dumps({name: lifted(name) for name in sys.argv[1:]}))
