"""Test your own reduction or CNF encoder with pytest and Hypothesis. Needs the `testing` extra."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from reducer.errors import InputError
from reducer.problems import (
    Downsets,
    Formula,
    Graph,
    LinearProblem,
    Models,
    Network,
    NetworkVertices,
    Points,
    Polytope,
    Poset,
    Problem,
    Row,
    TransposedVertices,
    TreeVertices,
    Vertices,
)
from reducer.problems.base import numbered
from reducer.problems.linear import unit_cube
from reducer.reductions import Options, Reduced, Reduction
from reducer.reductions.lifts import first
from reducer.verification.instances import graph_problems, instances
from reducer.verification.results import Budget, Outcome
from reducer.verification.runs import check_instance, counterexample

__all__ = ["encoder", "graphs", "linear_systems", "networks", "posets", "problems", "reduction_test"]


@st.composite
def graphs(draw: st.DrawFn, max_vertices: int = 6, max_edges: int = 9, bipartite: bool = False) -> Graph:
    """Simple graphs, the empty one and those with isolated vertices among them."""
    vertex = st.integers(0, max_vertices - 1)
    pairs = [(u, v) for u, v in draw(st.lists(st.tuples(vertex, vertex), max_size=max_edges)) if u != v]
    pairs = [(u, v) for u, v in pairs if not bipartite or (u + v) % 2]
    place = {vertex: index for index, vertex in enumerate(sorted({end for pair in pairs for end in pair}))}
    order = len(place) + draw(st.integers(0, min(2, max_vertices - len(place))))
    return Graph.of(order, [sorted((place[u], place[v])) for u, v in pairs]).simplified()


def posets(max_elements: int = 6) -> st.SearchStrategy[Poset]:
    def oriented(graph: Graph, flips: list[int]) -> Poset:
        rank = sorted(range(graph.order), key=flips.__getitem__)
        return Poset.of(graph.order, [(rank[u], rank[v]) for u, v in graph.pairs])

    return st.builds(oriented, graphs(max_elements), st.permutations(range(max_elements)))


@st.composite
def networks(
    draw: st.DrawFn, max_nodes: int = 5, max_arcs: int = 5, transposed: bool = False
) -> TreeVertices:
    """The problem `vertices(N)` of a network, or of a transposed network."""
    order = draw(st.integers(1, max_nodes))
    tree = [(draw(st.integers(0, node - 1)), node) for node in range(1, order)]
    tree = [arc[::-1] if draw(st.booleans()) else arc for arc in tree]
    node = st.integers(0, order - 1)
    arcs = draw(st.lists(st.tuples(node, node), max_size=max_arcs))
    ranges = [
        draw(st.tuples(st.none() | st.integers(-2, 1), st.none() | st.integers(-1, 2)))
        for _ in (arcs if transposed else tree)
    ]
    return (TransposedVertices if transposed else NetworkVertices)(Network(tree, arcs), ranges)


@st.composite
def linear_systems(
    draw: st.DrawFn, max_variables: int = 6, max_rows: int = 3, max_coefficient: int = 5
) -> Polytope:
    """Rows with integer coefficients, inside the unit cube."""
    count, rows = draw(st.integers(0, max_variables)), []
    coefficients = st.lists(st.integers(-max_coefficient, max_coefficient), min_size=count, max_size=count)
    for values in draw(st.lists(coefficients, max_size=max_rows)):
        bound = st.none() | st.integers(
            sum(min(c, 0) for c in values) - 1, sum(max(c, 0) for c in values) + 1
        )
        rows.append(Row.of(dict(enumerate(values)), draw(bound), draw(bound)))
    return Polytope(numbered(count, "x"), rows + unit_cube(count))


_WIDTHS = st.integers(7, 20) | st.sampled_from([31, 33, 65, 70])


@st.composite
def _large_graphs(draw: st.DrawFn) -> Graph:
    """A vertex of high degree, whose other leaves are paired off, so that most problems have solutions."""
    width = draw(_WIDTHS)
    pairs = [(0, leaf) for leaf in range(1, width + 1)]
    pairs += [(leaf, leaf + width) for leaf in range(1, width + 1)] * (matched := draw(st.booleans()))
    pairs += [(leaf + width, 2 * width + 1) for leaf in range(1, width + 1)] * matched
    return Graph.of((width + 1) * (1 + matched), pairs)


@st.composite
def _wide_systems(draw: st.DrawFn) -> Polytope:
    width, largest = draw(_WIDTHS), draw(st.sampled_from([1, 1, 2]))
    values = draw(st.lists(st.integers(1, largest), min_size=width, max_size=width))
    row = Row.of(dict(enumerate(values)), draw(st.none() | st.integers(1, 2)), draw(st.integers(2, 4)))
    return Polytope(numbered(width, "x"), [row, *unit_cube(width)])


def problems(kind: type[Problem]) -> st.SearchStrategy[Problem]:
    """Small instances of a built-in problem class."""
    if issubclass(kind, TreeVertices):
        return networks(transposed=kind is TransposedVertices)
    if kind in (Points, Vertices):
        return linear_systems().map(Points if kind is Points else Vertices)
    if kind is Downsets:
        return posets().map(Downsets)

    on = partial(_problems_on, kind)
    if on(Graph.of(2, [(0, 1)])):
        return graphs().map(on).filter(bool).flatmap(st.sampled_from)
    if listed := instances(kind, 100, 0):
        return st.sampled_from(listed)
    raise InputError(f"there is no strategy for {kind.__name__}; pass your own")


def _problems_on(kind: type[Problem], graph: Graph) -> list[Problem]:
    return [problem for problem in graph_problems(graph) if isinstance(problem, kind)]


def _wide_problems(kind: type[Problem]) -> st.SearchStrategy[Problem] | None:
    """For 0/1 rows alone, which can be checked at any size."""
    if kind in (Points, LinearProblem):
        return _wide_systems().map(Points)
    if kind is Downsets:
        return _large_graphs().map(lambda graph: Downsets(Poset.of(graph.order, graph.edges)))
    if issubclass(kind, LinearProblem) and _problems_on(kind, Graph.of(2, [(0, 1)])):
        return _large_graphs().map(partial(_problems_on, kind)).flatmap(st.sampled_from)
    return None


def encoder(
    source: type[Problem], *, source_variables_first: bool = True
) -> Callable[[Callable[[Any], Any]], Reduction]:
    """Make a parsimonious reduction of a function from a problem to clauses, or to a `pysat.formula.CNF`.

    Variable i + 1 is the source's value i. If that is not so, say it, and only the count is checked.
    """

    def decorate(function: Callable[[Any], Any]) -> Reduction:
        def build(problem: Problem, options: Options) -> Reduced:
            made = function(problem)
            clauses = [list(clause) for clause in getattr(made, "clauses", made)]
            own = problem.dimension * source_variables_first
            variables = max(own, getattr(made, "nv", 0), *(abs(x) for clause in clauses for x in clause))
            return Reduced(
                Models(Formula.of(variables, clauses)), first(own) if source_variables_first else None
            )

        build.__doc__, build.__module__ = function.__doc__, function.__module__
        return Reduction(function.__name__, source, Models, build, parsimonious=True, cost=10)

    return decorate


def reduction_test(
    reduction: Reduction, strategy: st.SearchStrategy[Problem] | None = None, *, examples: int = 200
) -> Callable[[], None]:
    """A seeded pytest test. Its failure shows a minimal instance as .rdx source, with both counts.

    With no strategy given, small instances come first, and then large ones with wide rows.
    """

    def check(problem: Problem) -> None:
        verdict = check_instance(reduction, problem, Options(), Budget(), set(), with_file=False)
        if verdict is not None and verdict.outcome is Outcome.FAIL:
            raise AssertionError(
                f"{reduction.name} is wrong on\n\n{counterexample(problem, verdict, Options())}"
            )
        outcomes.append(verdict.outcome if verdict else None)

    def run(drawn: st.SearchStrategy[Problem], amount: int) -> None:
        seeded = settings(
            max_examples=amount,
            deadline=None,
            derandomize=True,
            database=None,
            report_multiple_bugs=False,
            suppress_health_check=[HealthCheck.too_slow, HealthCheck.filter_too_much],
        )
        seeded(given(problem=drawn)(check))()

    def test() -> None:
        outcomes.clear()
        run(problems(reduction.source) if strategy is None else strategy, examples)
        if Outcome.PASS not in outcomes:
            raise AssertionError(f"{reduction.name} applied to no instance that could be checked")
        if strategy is None and (wide := _wide_problems(reduction.source)) is not None:
            run(wide, 1 + examples // 10)

    outcomes: list[Outcome | None] = []
    return test
