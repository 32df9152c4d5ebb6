import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from pysat.card import CardEnc, EncType
from samples import PARITY_CHAIN
from support import output, run

import reducer
from reducer import Law, Reduced, parse, testing
from reducer.problems import Formula, Graph, ImplicationModels, Models, Network, P2MCovers, TransposedVertices
from reducer.reductions import covers_to_sat, downsets_to_bis, hexagon_gadget, transposed_to_1p1n
from reducer.reductions.bipartite_to_network import bis_to_transposed
from reducer.reductions.flows_to_permanent import flows_to_permanent
from reducer.reductions.recognition import recognise_bis
from reducer.reductions.rows_to_sat import rows_to_sat
from reducer.verification.results import Budget
from reducer.verification.steps import check_step
from reducer.verification.trials import verify_reduction


def spoiled(reduction, change):
    return replace(reduction, build=lambda problem, options: change(reduction.build(problem, options)))


def with_clauses(change, extra_variables=0):
    def apply(reduced):
        formula = reduced.target.formula
        changed = Formula.of(formula.variables + extra_variables, change(list(formula.clauses())))
        return replace(reduced, target=Models(changed))

    return apply


def caught(reduction, check):
    verdict = verify_reduction(reduction, Budget(), 0)
    assert verdict.outcome == "fail"
    assert any(failure.startswith(check) for failure in verdict.failures()), verdict.failures()
    return parse(verdict.counterexample)


def test_a_dropped_clause():
    caught(spoiled(rows_to_sat, with_clauses(lambda clauses: clauses[1:])), "count")


def test_an_undefined_auxiliary_variable():
    caught(spoiled(rows_to_sat, with_clauses(lambda clauses: clauses, 1)), "defined")


def test_even_cycles_allowed(monkeypatch):
    monkeypatch.setattr(covers_to_sat, "forbid_even_cycles", lambda graph, variables: Formula(variables, []))
    assert caught(covers_to_sat.covers_to_sat, "equivalent").size() == {"vertices": 3, "edges": 3}
    square = check_step(covers_to_sat.covers_to_sat(parse("odd_cycle_covers(cycle(4))")), Budget())
    assert square.failures()[0].startswith("count: source 0")


def test_one_hexagon_too_few():
    def build(problem, options):
        right, order, edges = hexagon_gadget.hexagon_gadget.build(problem, options), problem.graph.order, []
        for u, v in problem.graph.pairs:
            for _ in range(2 * (len(problem.graph.edges) + 2) - 1):
                a, b, c, d, end = range(order, order + 5)
                edges += [(u, a), (u, b), (a, c), (b, d), (c, end), (d, end)]
                u, order = end, order + 5
            edges.append((u, v))
        return Reduced(P2MCovers(Graph.of(order, edges)), law=right.law)

    caught(replace(hexagon_gadget.hexagon_gadget, build=build), "gadget")


def test_blocks_one_too_small(monkeypatch):
    least = downsets_to_bis.block_size
    monkeypatch.setattr(downsets_to_bis, "block_size", lambda n: least(n) - 1)
    assert caught(downsets_to_bis.downsets_to_bis, "count").dimension == 3


def test_a_wrong_divisor():
    caught(
        spoiled(flows_to_permanent, lambda made: replace(made, law=made.law.then(Law.dividing_by(2)))),
        "count",
    )


@pytest.mark.parametrize(
    "wrong", [lambda values: (0,) * len(values), lambda values: values[::-1], lambda values: 1 / 0]
)
def test_a_wrong_lift_with_the_right_count(wrong):
    verdict = verify_reduction(
        spoiled(bis_to_transposed, lambda made: replace(made, lift=wrong)), Budget(), 0
    )
    assert [failure.split(":")[0] for failure in verdict.failures()] in (["lift"], ["rows"])


def test_the_papers_clauses_as_printed():
    def build(problem, options):
        network, n = problem.network, len(problem.network.tree)
        levels = range(-n + 1, n + 1)
        zeta = {(v, i): v * 2 * n + i + n for v in range(n + 1) for i in levels}
        clauses = [[-zeta[v, i + 1], zeta[v, i]] for v in range(n + 1) for i in levels[:-1]]
        for (u, v), (lower, upper) in [
            *zip(network.arcs, problem.ranges, strict=True),
            *((t, (0, 1)) for t in network.tree),
        ]:
            for a, b, c in [(u, v, upper), (v, u, None if lower is None else -lower)]:
                clauses += [
                    [-zeta[b, i + c], zeta[a, i]] for i in levels if c is not None and i + c in levels
                ]
        clauses += [[zeta[0, i] if i <= 0 else -zeta[0, i]] for i in levels]
        return Reduced(ImplicationModels(Formula.of(len(zeta), clauses)))

    printed = replace(transposed_to_1p1n.transposed_to_1p1n, build=build)
    assert reducer.count(caught(printed, "count")) == 0
    assert reducer.count(printed(TransposedVertices(Network([(0, 1)], [(0, 1)]), [(None, -5)])).target) == 2


def test_a_wrong_form():
    def one_side(made):
        return replace(
            made, target=type(made.target)(made.target.graph, np.zeros(made.target.graph.order, dtype=bool))
        )

    caught(spoiled(recognise_bis, one_side), "form")


def test_a_wrongly_written_file(monkeypatch):
    from reducer.formats.formulas import cnf

    monkeypatch.setattr(
        cnf, "safe_for_counters", lambda formula: Formula(formula.variables + 1, formula.blocks)
    )
    assert reducer.verify(parse("matchings(path(3))")).outcome == "fail"


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        (with_clauses(lambda clauses: clauses), []),
        (with_clauses(lambda clauses: clauses, 1), ["defined"]),
        (with_clauses(lambda clauses: clauses[:-1]), ["equivalent"]),
        (with_clauses(lambda clauses: [*clauses, [-1, -400]]), ["equivalent"]),
    ],
)
def test_proofs_where_nothing_can_be_counted(change, failed, monkeypatch):
    monkeypatch.setattr("reducer.verification.steps.truth", lambda *_: None)
    verdict = check_step(spoiled(rows_to_sat, change)(parse("b_matchings(complete(30), 2)")), Budget())
    assert [
        check.name for check in verdict.checks if check.outcome == "fail" and check.name != "lift"
    ] == failed
    assert verdict.outcome == ("fail" if failed else "pass")


def test_too_large_is_not_a_pass(tmp_path, save):
    """No check knows a user's own reduction, so only counting can settle it."""
    junit, plugin = tmp_path / "r.xml", save("mine.py", PLUGIN.replace("EXTRA", "0"))
    route = ["-e", "matchings(complete(40))", "--to", "independent_sets", "--plugin", plugin]
    done = run("verify", *route, "--budget", "0.01", "--json", "--junit", junit)
    assert (done.returncode, json.loads(done.stdout)["outcome"]) == (3, "too large")
    assert ElementTree.parse(junit).find(".//skipped") is not None


def test_verify_names_each_step():
    text = output("verify", "-e", "independent_sets(path(3))", "--via", "downsets", "--to", "bis")
    assert all(step in text for step in ("bis -> transposed", "1p1n -> downsets", "written bis file"))


def at_most_one(encoding):
    @testing.encoder(reducer.Matchings)
    def encode(problem):
        clauses, top = [], problem.dimension
        for edges in problem.graph.incident:
            cnf = CardEnc.atmost([edge + 1 for edge in edges], 1, top_id=top, encoding=encoding)
            clauses, top = clauses + cnf.clauses, max(top, cnf.nv)
        return clauses

    return encode


test_a_right_encoder_passes = testing.reduction_test(at_most_one(EncType.pairwise))


@pytest.mark.long
def test_a_wrong_encoder_shrinks_to_a_minimal_source():
    with pytest.raises(AssertionError, match=r"source 4 by .* target \d+ by") as failure:
        testing.reduction_test(at_most_one(EncType.seqcounter))()
    assert parse(str(failure.value).partition("\n")[2]).size() == {"vertices": 4, "edges": 3}


@pytest.mark.parametrize(
    "name",
    ["downsets_to_1p1n", "network_to_flows", "transposed_to_1p1n", "rotation_poset", "polytope_to_points"],
)
def test_the_strategies_feed_our_own_reductions(name):
    from reducer.reductions.catalog import REDUCTIONS

    testing.reduction_test(next(r for r in REDUCTIONS if r.name == name), examples=40)()


def test_against_another_tools_file(save):
    source = ["-e", "independent_sets(path(3))"]
    assert run("verify", *source, "--against", save("a.cnf", "p cnf 3 2\n-3 -1 0\n-1 -2 0\n")).returncode == 0
    done = run("verify", *source, "--against", save("b.cnf", "p cnf 4 2\n-1 -2 0\n-2 -3 0\n"))
    assert (done.returncode, "variable 4 can take either value" in done.stdout) == (1, True)


PLUGIN = """
import networkx, reducer

@reducer.register
@reducer.reduction(reducer.Matchings, reducer.IndependentSets)
def line_graph(problem, options):
    graph = networkx.line_graph(problem.graph.to_networkx())
    graph.add_nodes_from(range(EXTRA))
    return reducer.Reduced(reducer.IndependentSets(graph))
"""


@pytest.mark.parametrize(("extra", "status"), [("0", 0), ("1", 1)])
def test_a_users_reduction_joins_the_graph(extra, status, save):
    plugin = save("mine.py", PLUGIN.replace("EXTRA", extra))
    done = run("verify", "-e", "matchings(cycle(5))", "--via", "independent_sets", "--plugin", plugin)
    assert (done.returncode, "(line_graph)" in done.stdout) == (status, True)


def test_a_file_is_not_passed_on_an_unchecked_promise(tmp_path):
    problem = parse(PARITY_CHAIN.replace("var", "promise zero_one; var"), {"k": 70})
    reducer.compile(problem).write(tmp_path / "f.cnf")
    assert reducer.verify(problem, against=tmp_path / "f.cnf", budget=0.1).outcome == "too large"


def test_a_file_is_held_to_the_sources_expect(save):
    theirs = save("a.cnf", "p cnf 2 1\n-1 -2 0\n")
    assert (
        reducer.verify(parse("count independent_sets(path(2)); expect 4"), against=theirs).outcome == "fail"
    )


def test_a_redundant_fractional_row_spoils_no_certificate():
    rows = "var x[1..40] in [0, 1]; forall i in 1..39: x[i] + x[i + 1] <= 1; x[1] + x[2] <= 3/2"
    verification = reducer.verify(parse(f"polytope P {{ {rows} }}; count vertices(P)"), "points", budget=0.1)
    assert verification
    assert "pass      certificate" in str(verification)
