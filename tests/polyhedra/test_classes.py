"""Each class of 0/1 polytopes from bare rows, and the systems next to it, held to lrs."""

import os
import random
import re
import subprocess
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest
import support

import reducer
from benchmarks import systems
from reducer.counters.external.lrs import program
from reducer.polyhedra import tuning
from reducer.polyhedra.graphs import perfect_graphs
from reducer.polyhedra.promise import by_structure
from reducer.polyhedra.proving import findings
from reducer.verification.promises import check_certificate, require_proof

needs_lrs = pytest.mark.skipif(not program(), reason="needs lrs")
ROUNDS = int(os.environ.get("REDUCER_ROUNDS", 12))


@pytest.fixture
def bare(save):
    return lambda rows, seed=0: reducer.load(save("p.ine", systems.ine(rows, random.Random(seed))))


def listed_by_lrs(path):
    text = subprocess.run([program(), path], capture_output=True, text=True).stdout
    if re.search(r"rays=[1-9]|linearities=", text):
        return None
    return {tuple(line.split()) for line in re.findall(r"^ 1 (.*)", text, re.MULTILINE)}


def random_preferences(chance, complete):
    n = chance.randint(3, 4)
    pairs = [(a, b) for a in range(n) for b in range(n) if complete or chance.random() < 0.8]
    left = [[b for a, b in chance.sample(pairs, len(pairs)) if a == person] for person in range(n)]
    right = [[a for a, b in chance.sample(pairs, len(pairs)) if b == person] for person in range(n)]
    return left, [
        sorted(own, key=lambda a: -left[a].index(b) - 2 * chance.random()) for b, own in enumerate(right)
    ]


def graph(chance, order, edges):
    return nx.gnm_random_graph(order, edges, seed=chance.randrange(10**6))


def dilated(rows, chance):
    names = list(dict.fromkeys(name for terms, _, _ in rows for name in terms))
    shift, scale = (
        {name: chance.choice(values) for name in names} for values in ([0, 0, 3, -2], [1, 1, -1, 5])
    )
    return [
        (
            {n: c * scale[n] for n, c in terms.items()},
            relation,
            bound - sum(c * shift[n] for n, c in terms.items()),
        )
        for terms, relation, bound in rows
    ]


def sheared(rows, chance):
    for _ in range(4):
        a, b = chance.sample(list(dict.fromkeys(name for terms, _, _ in rows for name in terms)), 2)
        rows = [(terms | {b: terms.get(b, 0) + 2 * terms.get(a, 0)}, *rest) for terms, *rest in rows]
    return rows


def unimodular_rows(chance):
    matrix = systems.unimodular_matrix(2, 4, chance)[0][:7, :8].tolist()
    point = [chance.randint(0, 1) for _ in matrix[0]]
    rows = [(dict(enumerate(row)), "<=", sum(map(int.__mul__, row, point))) for row in matrix]
    return rows + [systems.total([v], *side) for v in range(len(point)) for side in ((">=", 0), ("<=", 1))]


DRAWS = {
    "packing": lambda c: systems.stable_sets(graph(c, 8, c.randint(8, 20))),
    "matchings": lambda c: systems.matchings(graph(c, 5, c.randint(6, 8))),
    "perfect matchings": lambda c: systems.matchings(graph(c, 6, 10), True, c.random() < 0.5),
    "forests": lambda c: systems.forests(graph(c, 5, 7), c.random() < 0.5),
    "stable": lambda c: systems.stable_matchings(*random_preferences(c, False)),
    "worse": lambda c: systems.stable_matchings(*random_preferences(c, True), True, c.random() < 0.7),
    "unimodular": unimodular_rows,
    "dilated": lambda c: dilated(systems.stable_sets(graph(c, 6, 8)), c),
    "sheared": lambda c: sheared(c.choice([systems.birkhoff(3), systems.alternating_sign(3)]), c),
    "product": lambda c: systems.side_by_side(systems.birkhoff(2, 3), systems.stable_sets(graph(c, 5, 5))),
}


def near_miss(rows, chance):
    rows = chance.sample(rows, len(rows))
    rows.sort(key=lambda row: len(row[0]) == 1 and chance.random() < 0.9)
    (terms, relation, bound), *rest = rows
    names = list(dict.fromkeys(name for own, _, _ in rows for name in own))
    added = {name: chance.choice([1, 1, 1, 2]) for name in chance.sample(names, min(3, len(names)))}
    return chance.choice(
        [
            rest,
            [*rest, (terms, "=", bound)],
            [*rest, (terms, relation, bound + chance.choice([-1, 1]))],
            [*rest, ({**terms, chance.choice(names): 1}, relation, bound)],
            [*rows, (added, chance.choice(["<=", "<=", ">=", "="]), chance.randint(1, 3))],
        ]
    )


@needs_lrs
@pytest.mark.parametrize("name", DRAWS)
def test_no_certificate_is_false(name, bare, tmp_path):
    chance, proved = random.Random(name), 0
    for number in range(ROUNDS):
        rows = DRAWS[name](chance)
        problem = bare(near_miss(rows, chance) if number % 3 else rows, number)
        vertices, found = listed_by_lrs(tmp_path / "p.ine"), by_structure(problem.polytope)
        if vertices is None:
            assert found is None
            continue
        is_zero_one = all(set(vertex) <= {"0", "1"} for vertex in vertices)
        if not number % 3 and name not in ("dilated", "product"):
            assert found or not (is_zero_one and vertices)
        if found and found.kind != "empty":
            proved += 1
            assert found.zero_one in (None, is_zero_one) or not vertices
            compiled = reducer.compile(problem)
            lifted = [compiled.lift(model) for model in support.all_models(compiled.to_pysat())]
            assert sorted(tuple(map(str, vertex)) for vertex in lifted) == sorted(vertices)
            if found.zero_one:
                assert check_certificate(problem.polytope).outcome == "pass"
        assert reducer.count(problem) == len(vertices)
    assert proved


@pytest.mark.parametrize(
    ("rows", "kind", "steps", "count"),
    [
        (systems.centred_cube(70), "transposed", ["rescale_variables"], 2**70),
        (systems.birkhoff(7, 10**25), "network", ["rescale_variables"], 5040),
        (systems.lifted_permutahedron(7), "network", ["drop_defined_variables"], 5040),
        (systems.alternating_sign(5), None, None, 429),
        (systems.paths(12), "network", [], 2**10),
        (systems.stable_matchings(*systems.xor_preferences(8)), "stable_matchings", [], 268),
        (systems.stable_matchings(*systems.xor_preferences(8), by_worse=True), "stable_matchings", [], 268),
        (systems.matchings(nx.complete_graph(7)), "matchings", [], 232),
        (systems.matchings(nx.complete_graph(8), True, True), "matchings", [], 105),
        (systems.forests(nx.complete_graph(6)), "forests", [], 2932),
        (systems.forests(nx.complete_graph(6), True), "forests", [], 6**4),
        (
            systems.side_by_side(systems.birkhoff(5), systems.stable_sets(nx.grid_graph([4, 4]))),
            "product",
            [],
            148080,
        ),
        ([*systems.birkhoff(5), ({(i, i): i + 1 for i in range(5)}, "<=", 0)], "network", [], 44),
    ],
    ids=lambda value: str(value) if isinstance(value, int) else "",
)
def test_polytopes_of_the_literature(rows, kind, steps, count, bare):
    problem = bare(rows)
    report = reducer.explain(problem)
    assert kind in (None, report["promise"]["certificate"])
    assert steps in (None, [step["reduction"] for step in report["steps"] if step["to"] == "polytope"])
    assert reducer.count(problem) == reducer.count(reducer.compile(problem).target) == count
    assert all(map(problem.is_solution, reducer.sample(problem, 3)))


def test_a_known_description_leads_to_its_problem(bare):
    marriage = bare(systems.stable_matchings(*systems.xor_preferences(4), by_worse=True))
    assert reducer.compile(marriage, "bis").route == ["polytope", "stable_matchings", "downsets", "bis"]
    assert reducer.verify(marriage, "downsets")
    assert reducer.count(bare(systems.matchings(nx.petersen_graph(), True)), "perfect_matchings") == 6
    with pytest.raises(reducer.RouteError, match="face"):
        reducer.compile(
            bare([*systems.matchings(nx.complete_graph(5)), systems.total([(0, 1)], "=", 0)]), "matchings"
        )


def is_perfect(drawn):
    subsets = (chosen for size in range(5, len(drawn) + 1, 2) for chosen in combinations(drawn, size))
    return not any(
        {degree for _, degree in part.degree} == {2} and nx.is_connected(part)
        for chosen in subsets
        for part in (drawn.subgraph(chosen), nx.complement(drawn.subgraph(chosen)))
    )


def test_perfection_by_its_definition(monkeypatch):
    chance, verdicts = random.Random(4), set()
    for number in range(40):
        drawn = graph(chance, 8, chance.randint(9, 20))
        if number == 20:
            monkeypatch.setattr(tuning, "COMPLEMENTED_VERTICES", 0)
            monkeypatch.setattr(perfect_graphs, "_transitive_orientation", lambda *_: None)
        found = perfect_graphs.decompose([sum(1 << v for v in drawn[u]) for u in drawn])
        verdicts.add(expected := is_perfect(drawn))
        assert isinstance(found, list) == expected
    assert verdicts == {False, True}


@pytest.mark.parametrize(
    "hidden", [nx.cycle_graph(11), nx.complement(nx.cycle_graph(7))], ids=["hole", "antihole"]
)
@pytest.mark.long
def test_an_odd_hole_hidden_in_a_perfect_graph_gives_a_fractional_vertex(hidden, bare):
    host = nx.disjoint_union(systems.chordal_graph(60, random.Random(5)), hidden)
    host.add_edges_from([(3, 60), (3, 61 + (len(hidden) == 7))])
    with pytest.raises(reducer.RouteError, match=r"not 0/1.* = 1/[23]"):
        reducer.compile(bare(systems.stable_sets(host)))


def test_a_search_past_its_budget_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(tuning, "ODD_HOLE_STEPS", 1)
    drawn = nx.cycle_graph(9)
    drawn.add_edge(0, 3)
    with pytest.raises(reducer.LimitError):
        perfect_graphs.decompose([sum(1 << v for v in nx.complement(drawn)[u]) for u in drawn])


@pytest.mark.parametrize(
    "rows",
    [
        systems.birkhoff(3),
        systems.stable_sets(nx.complement(nx.cycle_graph(8))),
        systems.matchings(nx.complete_graph(5)),
        systems.forests(nx.complete_graph(4)),
        systems.stable_matchings(*systems.xor_preferences(4)),
    ],
    ids=["network", "packing", "matchings", "forests", "stable"],
)
def test_a_proof_fails_on_other_rows(rows, bare):
    polytope = bare(rows).polytope
    ((own, finding),) = findings(polytope)
    proof, given = finding.proof, list(polytope.rows)
    require_proof(len(own), given, proof)
    cut = given[0]._replace(variables=(0, 1), coefficients=(2, 2), lower=None, upper=1)
    claimed = proof.claim.rows
    halved = [claimed[0]._replace(coefficients=(2, *claimed[0].coefficients[1:])), *claimed[1:]]
    for other, attempt in [
        ([*given, cut], proof),
        ([row for row in given if len(row.variables) > 1], proof),
        (given, replace(proof, claim=replace(proof.claim, rows=halved))),
    ]:
        with pytest.raises(reducer.CheckError):
            require_proof(len(own), other, attempt)
    if proof.kind.name not in ("network", "transposed"):
        longest = max(claimed, key=lambda row: len(row.variables))
        with pytest.raises(reducer.CheckError):
            proof.kind.check(len(own), [row for row in claimed if row != longest], proof.claim.evidence)


@needs_lrs
def test_what_nothing_proves_is_listed(bare):
    problem = bare(systems.side_by_side(systems.permutahedron(7), systems.birkhoff(8)))
    assert reducer.count(problem) == 5040 * 40320
    assert all(map(problem.is_solution, reducer.sample(problem, 2)))
    with pytest.raises(reducer.LimitError, match="listing"):
        reducer.count(bare(systems.stable_sets(nx.cycle_graph(61))), timeout=0.5)
