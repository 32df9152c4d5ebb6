"""The arrows of the reduction graph. A new one takes one line here."""

from importlib import import_module

from reducer.problems import Vertices
from reducer.reductions.core import Reduction
from reducer.reductions.presolving import presolve
from reducer.reductions.simplification import simplifying

_MODULES = (
    "bipartite_to_network",
    "congruences",
    "covers_to_sat",
    "digits",
    "downsets_to_bis",
    "downsets_to_polytope",
    "edges_to_links",
    "flows_to_permanent",
    "flows_to_points",
    "hexagon_gadget",
    "hulls",
    "implications_and_downsets",
    "integers",
    "known_descriptions",
    "models",
    "network_to_flows",
    "network_vertices",
    "p2m_polytope",
    "paths_to_bits",
    "paths_to_cycle_covers",
    "polytope_to_points",
    "presolving",
    "recognition",
    "rotation_poset",
    "rows_to_sat",
    "simplification",
    "stable_polytope",
    "transposed_to_1p1n",
)

REDUCTIONS: list[Reduction] = [
    value
    for module in _MODULES
    for value in vars(import_module(f"reducer.reductions.{module}")).values()
    if isinstance(value, Reduction)
]

DETOURS = {Vertices: simplifying}
"""Where no route applies: steps within the same problem, after which routing tries again."""

PREPARATIONS = {"rows_to_sat": presolve}
"""Where the options ask for presolve: the step to try before a reduction."""
