"""Small instances of every problem: all the tiniest, then seeded random ones."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, count, permutations, product

import networkx

from reducer.errors import RouteError
from reducer.language.objects.orders import irving_leather
from reducer.problems import (
    BEdgeCovers,
    BipartiteIndependentSets,
    Bits,
    BMatchings,
    ConnectedSubgraphs,
    Cycles,
    Downsets,
    FlowNetwork,
    Flows,
    Forests,
    Formula,
    Graph,
    GraphProblem,
    HamiltonianCycles,
    HamiltonianPaths,
    ImplicationModels,
    IndependentSets,
    IntegerPoints,
    Marriage,
    Matchings,
    Models,
    Network,
    NetworkVertices,
    OddCycleCovers,
    P2MCovers,
    Paths,
    PerfectMatchings,
    Permanent,
    Points,
    Polytope,
    Poset,
    Problem,
    Row,
    SpanningTrees,
    StableMatchings,
    TransposedVertices,
    TreeVertices,
    Vertices,
)
from reducer.problems.base import numbered
from reducer.problems.bipartite import sides_of
from reducer.problems.linear import unit_cube
from reducer.randomness import Random
from reducer.reductions.edges_to_links import edges_to_links
from reducer.reductions.integers import bound_variables, integers_to_bits
from reducer.reductions.paths_to_bits import paths_to_bits
from reducer.reductions.stable_polytope import stable_polytope
from reducer.verification.small_hulls import all_hulls, hull_problems, random_hull
from reducer.verification.small_models import all_models, random_model

# Bounds of a row that make it false, tight, loose or one-sided.
_RANGES = [(None, -5), (None, 0), (1, 1), (0, 1), (1, None), (-1, 0)]


@lru_cache(maxsize=8)
def instances(kind: type[Problem], random_count: int, seed: int) -> list[Problem]:
    """Return problems of this class and its subclasses, smallest first, or none if it is not built in.

    Each source of instances gives all its tiny ones, and `random_count` random ones.
    """
    found: list[Problem] = []
    for tiny, draw, problems_of in _SOURCES:
        random = Random(seed, draw.__name__)
        for instance in [*tiny(), *(draw(random) for _ in range(random_count))]:
            found += [problem for problem in problems_of(instance) if isinstance(problem, kind)]
    return sorted(found, key=lambda problem: sum(problem.size().values()))


def graph_problems(graph: Graph) -> Iterator[GraphProblem]:
    """Yield every built-in problem that can be asked of this graph."""
    for kind in (
        IndependentSets,
        Matchings,
        PerfectMatchings,
        P2MCovers,
        OddCycleCovers,
        SpanningTrees,
        Forests,
        HamiltonianCycles,
        ConnectedSubgraphs,
        Cycles,
    ):
        yield kind(graph)
    b = len(graph.edges) % 3
    yield from (BMatchings(graph, 2 - b), BEdgeCovers(graph, b))
    for end in range(2, min(graph.order, 4) + 1):
        yield from (HamiltonianPaths(graph, 1, end), Paths(graph, 1, end))
    with suppress(RouteError):
        sides = sides_of(IndependentSets(graph))
        yield from (BipartiteIndependentSets(graph, sides), Permanent(graph, sides))


def _systems_with_connectivity(graph: Graph) -> Iterator[Problem]:
    """Yield systems over the graph's edges with each kind of connectivity, and one with two conditions."""
    trees, forests, tours = (
        edges_to_links(kind(graph)).target for kind in (SpanningTrees, Forests, HamiltonianCycles)
    )
    yield from (trees, forests, tours, paths_to_bits(Cycles(graph)).target)
    assert isinstance(forests, Bits)
    (acyclic,) = forests.connectivity
    joining = replace(acyclic, connected=True, acyclic=False, terminals=frozenset(range(0, graph.order, 2)))
    yield Bits(forests.names, [], [joining, acyclic])


def _all_graphs() -> Iterator[Graph]:
    """Yield each graph on at most five vertices, up to isomorphism."""
    for index in count():
        if len(graph := networkx.graph_atlas(index)) > 5:
            return
        yield Graph.of(len(graph), graph.edges)


def _random_graph(random: Random) -> Graph:
    order, bipartite = random.between(5, 7), random.below(2)
    pairs = [(u, v) for u, v in combinations(range(order), 2) if not bipartite or (u + v) % 2]
    return Graph.of(order, random.shuffled(pairs)[: random.between(4, 9)])


def _all_posets() -> Iterator[Poset]:
    for order in range(5):
        pairs = list(combinations(range(order), 2))
        yield from (Poset.of(order, chosen) for size in range(7) for chosen in combinations(pairs, size))


def _random_poset(random: Random) -> Poset:
    elements = random.shuffled(range(random.between(3, 6)))
    return Poset.of(len(elements), [pair for pair in combinations(elements, 2) if not random.below(3)])


def _all_networks() -> Iterator[TreeVertices]:
    """Yield the empty networks, and those of one arc on a tree of up to two arcs."""
    yield from (kind(Network([], []), []) for kind in (NetworkVertices, TransposedVertices))
    for tree in ([(0, 1)], [(0, 1), (1, 2)], [(0, 1), (2, 1)]):
        nodes = range(len(tree) + 1)
        for arc, bounds in product(product(nodes, nodes), _RANGES):
            yield TransposedVertices(Network(tree, [arc]), [bounds])
            yield NetworkVertices(Network(tree, [arc]), [bounds] * len(tree))


def _random_network(random: Random) -> TreeVertices:
    """Draw a small network or transposed network, with ranges that usually leave a solution."""
    order = random.between(2, 6)
    tree = [(random.below(node), node) for node in range(1, order)]
    tree = [arc if random.below(2) else arc[::-1] for arc in tree]
    network = Network(tree, [(random.below(order), random.below(order)) for _ in range(random.between(1, 6))])
    kind = random.choice([NetworkVertices, TransposedVertices])
    # Ranges around a planted point, since most random ones leave nothing.
    point = [random.below(2) for _ in (tree if kind.transposed else network.arcs)]
    matrix = network.columns() if kind.transposed else network.rows()
    values = [sum(sign * point[v] for v, sign in row.items()) for row in matrix]
    # One range in twelve is moved, so that some instances lose that point.
    values = [value if random.below(12) else value + 1 for value in values]
    return kind(
        network,
        [(value - random.below(2), random.choice([value, value, value + 1, None])) for value in values],
    )


def _network_problems(problem: TreeVertices) -> Iterator[Problem]:
    yield problem
    yield Vertices(Polytope(problem.names, problem.polytope.rows[::-1]))


def _all_systems() -> Iterator[Polytope]:
    """Yield the tiniest cubes, single rows of two variables, and the degree equations of tiny graphs."""
    for dimension in range(3):
        yield Polytope(numbered(dimension, "x"), unit_cube(dimension))
    for a, b, bounds in product((-2, 0, 1), (-1, 1, 2), _RANGES):
        yield Polytope(["x1", "x2"], [Row.of({0: a, 1: b}, *bounds), *unit_cube(2)])
    for graph, degree in product(_all_graphs(), (1, 2)):
        rows = [Row(edges, (1,) * len(edges), degree, degree) for edges in graph.incident]
        rows += [Row((edge,), (1,), 0, None) for edge in range(len(graph.edges))]
        yield Polytope(numbered(len(graph.edges), "x"), rows)


def _random_system(random: Random) -> Polytope:
    """Draw up to three rows in the unit cube. Some have huge coefficients or fractional bounds."""
    dimension, rows = random.between(3, 7), []
    for _ in range(random.between(1, 3)):
        size = random.choice([1, 1, 3, 9, 2**70])
        terms = {v: random.between(-size, size) or 1 for v in range(dimension) if random.below(5)}
        middle = sum(c for c in terms.values() if random.below(2))
        upper = middle + Fraction(random.below(2 * size + 1), 2)
        rows.append(
            Row.of(terms, random.choice([None, middle, middle - size]), random.choice([None, middle, upper]))
        )
    return Polytope(numbered(dimension, "x"), rows + unit_cube(dimension))


def _all_boxes() -> Iterator[Polytope]:
    yield Polytope([], [])
    for lower, upper in product((Fraction(-1), Fraction(1, 2)), (0, 3, 5)):
        yield Polytope(["x", "y"], [Row((0,), (1,), lower, upper), Row((0, 1), (1, -1), -1, 1)])


def _random_box(random: Random) -> Polytope:
    """Return a small polytope with ranges beyond 0/1, whose matrix is often a network or its transpose."""
    dimension, size = random.between(2, 3), random.choice([1, 1, 3])
    rows = [Row((v,), (1,), -random.below(2), random.between(1, 5)) for v in range(dimension)]
    for _ in range(random.between(1, 2)):
        terms = {v: random.between(-size, size) for v in range(dimension)}
        rows.append(Row.of(terms, random.choice([None, -1, 1]), random.between(1, 4)))
    return Polytope(numbered(dimension, "x"), rows)


def _integer_problems(polytope: Polytope) -> Iterator[Problem]:
    system = bound_variables(IntegerPoints(polytope)).target
    yield from (IntegerPoints(polytope), Vertices(polytope), system, integers_to_bits(system).target)


def _all_descriptions() -> Iterator[Polytope]:
    """Yield Edmonds' four polytopes of K4, and one that is proved 0/1 only once it is simplified."""
    stars, triangles = (
        [(0, 1, 2), (0, 3, 4), (1, 3, 5), (2, 4, 5)],
        [(0, 1, 3), (0, 2, 4), (1, 2, 5), (3, 4, 5)],
    )
    systems: tuple[list[tuple[tuple[int, ...], int | None, int]], ...] = (
        [*((star, None, 1) for star in stars), *((own, None, 1) for own in triangles)],
        [(star, 1, 1) for star in stars],
        *([(tuple(range(6)), least, 3), *((own, None, 2) for own in triangles)] for least in (None, 3)),
    )
    for groups in systems:
        rows = [Row(own, (1,) * len(own), lower, upper) for own, lower, upper in groups]
        yield Polytope(numbered(6, "x"), rows + unit_cube(6))
    yield Polytope(
        ["x", "y", "z"], [Row((0, 1, 2), (1, 2, -1), 0, 0), Row((0, 2), (1, 1), None, 9), *unit_cube(2)]
    )


def _random_description(random: Random) -> Polytope:
    target = stable_polytope(StableMatchings(_random_marriage(random))).target
    assert isinstance(target, Vertices)
    return Polytope(target.names, random.shuffled(target.polytope.rows))


def _all_formulas() -> Iterator[Formula]:
    yield from (Formula.of(0, []), Formula.of(0, [[]]))
    clauses = [[1], [-1], [2], [-2], [1, -2], [-1, 2], [1, 2]]
    yield from (Formula.of(2, chosen) for size in range(4) for chosen in combinations(clauses, size))


def _random_formula(random: Random) -> Formula:
    """Draw a small formula of implications and a few unit clauses."""
    variables = random.between(3, 6)
    pairs = [
        [random.between(1, variables), -random.between(1, variables)] for _ in range(random.between(1, 7))
    ]
    return Formula.of(variables, [pair if random.below(8) else [random.choice(pair)] for pair in pairs])


def formula_problems(formula: Formula) -> Iterator[Models]:
    yield Models(formula)
    if all(len({literal > 0 for literal in clause}) == len(clause) for clause in formula.clauses()):
        yield ImplicationModels(formula)


def _all_marriages() -> Iterator[Marriage]:
    yield from (Marriage.of([], []), Marriage.of([[]], []), irving_leather(4))
    lists = [(0,), *permutations(range(2))]
    yield from (Marriage.of(chosen[:2], chosen[2:]) for chosen in product(lists, repeat=4))


def _random_marriage(random: Random) -> Marriage:
    """Return lists in which the right prefers whoever ranks it low, which gives many stable matchings."""
    on_left, on_right = random.between(3, 4), random.between(3, 4)
    left = [random.shuffled(range(on_right)) for _ in range(on_left)]
    right = [
        sorted(random.shuffled(range(on_left)), key=lambda a: -left[a].index(b)) for b in range(on_right)
    ]
    return Marriage.of([[b for b in choices if random.below(10)] for choices in left], right)


def _all_flows() -> Iterator[FlowNetwork]:
    """Yield the empty network, and those of two arcs on two nodes, with several ranges."""
    yield FlowNetwork([], [], [])
    for first, second in product([(0, 0), (0, 1), (1, 2), (-1, 1), (1, 0)], repeat=2):
        yield from (
            FlowNetwork(["a", "b"], [(0, 1), arc], [first, second]) for arc in ((1, 0), (0, 1), (1, 1))
        )


def _random_flows(random: Random) -> FlowNetwork:
    """Draw a network of up to four nodes and six arcs, most of which have the range 0 .. 1."""
    order = random.between(2, 4)
    arcs = [(random.below(order), random.below(order)) for _ in range(random.between(2, 6))]
    lowers = [random.choice([0, 0, 0, -1, 1]) for _ in arcs]
    return FlowNetwork(
        numbered(order), arcs, [(lower, lower + random.choice([1, 1, 1, 2, 4])) for lower in lowers]
    )


# For each kind of instance: all the tiny ones, a random one, and the problems that can be asked of one.
_SOURCES: list[
    tuple[Callable[..., Iterator[object]], Callable[..., object], Callable[..., Iterator[Problem]]]
] = [
    (_all_graphs, _random_graph, graph_problems),
    (_all_graphs, _random_graph, _systems_with_connectivity),
    (_all_posets, _random_poset, lambda poset: iter([Downsets(poset)])),
    (_all_networks, _random_network, _network_problems),
    (_all_systems, _random_system, lambda polytope: iter([Points(polytope), Vertices(polytope)])),
    (_all_boxes, _random_box, _integer_problems),
    (_all_descriptions, _random_description, lambda polytope: iter([Vertices(polytope)])),
    (all_hulls, random_hull, hull_problems),
    (_all_formulas, _random_formula, formula_problems),
    (_all_marriages, _random_marriage, lambda marriage: iter([StableMatchings(marriage)])),
    (_all_flows, _random_flows, lambda network: iter([Flows(network)])),
    (all_models, random_model, lambda model: iter([model])),
]
