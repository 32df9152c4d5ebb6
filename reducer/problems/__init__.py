"""What is counted: instances, the definition of a solution, and a naive enumerator."""

from reducer.problems.base import Indices, Problem, Solution
from reducer.problems.covers import CycleCoverProblem, HamiltonianPaths, OddCycleCovers, P2MCovers
from reducer.problems.flows import FlowNetwork, Flows
from reducer.problems.formula import Formula, ImplicationModels, Models
from reducer.problems.graph import Graph, GraphProblem, Sides
from reducer.problems.independent_sets import BipartiteIndependentSets, IndependentSets
from reducer.problems.linear import LinearProblem, Points, Polytope, Row
from reducer.problems.marriage import Marriage, StableMatchings
from reducer.problems.matchings import (
    BEdgeCovers,
    BMatchings,
    DegreeProblem,
    Matchings,
    PerfectMatchings,
    Permanent,
)
from reducer.problems.network import Network, NetworkVertices, TransposedVertices, TreeVertices
from reducer.problems.poset import Downsets, Poset
from reducer.problems.vertices import ProductVertices, Vertices

__all__ = [
    "BEdgeCovers",
    "BMatchings",
    "BipartiteIndependentSets",
    "CycleCoverProblem",
    "DegreeProblem",
    "Downsets",
    "FlowNetwork",
    "Flows",
    "Formula",
    "Graph",
    "GraphProblem",
    "HamiltonianPaths",
    "ImplicationModels",
    "IndependentSets",
    "Indices",
    "LinearProblem",
    "Marriage",
    "Matchings",
    "Models",
    "Network",
    "NetworkVertices",
    "OddCycleCovers",
    "P2MCovers",
    "PerfectMatchings",
    "Permanent",
    "Points",
    "Polytope",
    "Poset",
    "Problem",
    "ProductVertices",
    "Row",
    "Sides",
    "Solution",
    "StableMatchings",
    "TransposedVertices",
    "TreeVertices",
    "Vertices",
]
