"""What is counted: instances, the definition of a solution, and a naive enumerator."""

from reducer.problems.base import Indices, Problem, Solution
from reducer.problems.connected import (
    ConnectedSubgraphs,
    ConnectivityProblem,
    Cycles,
    Forests,
    HamiltonianCycles,
    HamiltonianPaths,
    PathOrCycle,
    PathProblem,
    Paths,
    SpanningTrees,
)
from reducer.problems.connectivity import Connectivity
from reducer.problems.covers import CycleCoverProblem, OddCycleCovers, P2MCovers
from reducer.problems.flows import FlowNetwork, Flows
from reducer.problems.formula import Formula, ImplicationModels, Models
from reducer.problems.graph import Graph, GraphProblem, Sides
from reducer.problems.independent_sets import BipartiteIndependentSets, IndependentSets
from reducer.problems.integers import Bits, Digits, IntegerPoints, System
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
from reducer.problems.model import Model
from reducer.problems.network import Network, NetworkVertices, TransposedVertices, TreeVertices
from reducer.problems.poset import Downsets, Poset
from reducer.problems.vertices import ProductVertices, Vertices
from reducer.problems.weighted import Measure, Weighted

__all__ = [
    "BEdgeCovers",
    "BMatchings",
    "BipartiteIndependentSets",
    "Bits",
    "ConnectedSubgraphs",
    "Connectivity",
    "ConnectivityProblem",
    "CycleCoverProblem",
    "Cycles",
    "DegreeProblem",
    "Digits",
    "Downsets",
    "FlowNetwork",
    "Flows",
    "Forests",
    "Formula",
    "Graph",
    "GraphProblem",
    "HamiltonianCycles",
    "HamiltonianPaths",
    "ImplicationModels",
    "IndependentSets",
    "Indices",
    "IntegerPoints",
    "LinearProblem",
    "Marriage",
    "Matchings",
    "Measure",
    "Model",
    "Models",
    "Network",
    "NetworkVertices",
    "OddCycleCovers",
    "P2MCovers",
    "PathOrCycle",
    "PathProblem",
    "Paths",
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
    "SpanningTrees",
    "StableMatchings",
    "System",
    "TransposedVertices",
    "TreeVertices",
    "Vertices",
    "Weighted",
]
