"""A reduction compiler: polytopes and graphs in, #SAT and #BIS instances with exact count laws out.

The names here, and those of `reducer.testing`, are the public API; docs/api.md describes them. Each is
imported on first use, so that the command starts without numpy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from reducer.version import __version__ as __version__

if TYPE_CHECKING:
    from reducer.errors import CheckError, CounterError, InputError, LimitError, ReducerError, RouteError
    from reducer.formats.systems.arrays import polytope
    from reducer.limits import size_limit
    from reducer.operations.compiling import Compiled, compile
    from reducer.operations.counting import count
    from reducer.operations.decoding import decode, decode_solutions
    from reducer.operations.estimating import estimate
    from reducer.operations.explaining import explain
    from reducer.operations.loading import load, parse
    from reducer.operations.sampling import sample
    from reducer.problems import (
        BEdgeCovers,
        BMatchings,
        Downsets,
        HamiltonianPaths,
        IndependentSets,
        Matchings,
        Models,
        OddCycleCovers,
        P2MCovers,
        PerfectMatchings,
        Points,
        Problem,
        StableMatchings,
        Vertices,
    )
    from reducer.reductions import Law, Reduced, reduction, register
    from reducer.suites.benching import bench
    from reducer.suites.generating import generate, generate_suite
    from reducer.verification.runs import verify

_HOMES = {
    "errors": ("CheckError", "CounterError", "InputError", "LimitError", "ReducerError", "RouteError"),
    "limits": ("size_limit",),
    "formats.systems.arrays": ("polytope",),
    "operations.loading": ("load", "parse"),
    "operations.compiling": ("Compiled", "compile"),
    "operations.counting": ("count",),
    "operations.estimating": ("estimate",),
    "operations.sampling": ("sample",),
    "operations.decoding": ("decode", "decode_solutions"),
    "operations.explaining": ("explain",),
    "problems": (
        "BEdgeCovers",
        "BMatchings",
        "Downsets",
        "HamiltonianPaths",
        "IndependentSets",
        "Matchings",
        "Models",
        "OddCycleCovers",
        "P2MCovers",
        "PerfectMatchings",
        "Points",
        "Problem",
        "StableMatchings",
        "Vertices",
    ),
    "reductions": ("Law", "Reduced", "reduction", "register"),
    "verification.runs": ("verify",),
    "suites.generating": ("generate", "generate_suite"),
    "suites.benching": ("bench",),
}
__all__ = [
    "BEdgeCovers",
    "BMatchings",
    "CheckError",
    "Compiled",
    "CounterError",
    "Downsets",
    "HamiltonianPaths",
    "IndependentSets",
    "InputError",
    "Law",
    "LimitError",
    "Matchings",
    "Models",
    "OddCycleCovers",
    "P2MCovers",
    "PerfectMatchings",
    "Points",
    "Problem",
    "Reduced",
    "ReducerError",
    "RouteError",
    "StableMatchings",
    "Vertices",
    "bench",
    "compile",
    "count",
    "decode",
    "decode_solutions",
    "estimate",
    "explain",
    "generate",
    "generate_suite",
    "load",
    "parse",
    "polytope",
    "reduction",
    "register",
    "sample",
    "size_limit",
    "verify",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"reducer.{module}"), name)
    raise AttributeError(f"module 'reducer' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
