"""The pytest helper tells right encoders from wrong ones, however they number their variables."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st
from pysat.card import CardEnc, EncType
from pysat.formula import IDPool
from pysat.pb import PBEnc

import reducer
from reducer import testing
from reducer.problems import Polytope, Row
from reducer.problems.linear import unit_cube


def matchings(encoding, projected, most=1, longest=None):
    """An IDPool numbers each edge when it is first used, between the auxiliary variables."""

    @testing.encoder(reducer.Matchings, projected=projected)
    def encode(problem):
        pool, clauses = IDPool(), []
        for edges in reversed(problem.graph.incident):
            literals = [pool.id(problem.names[edge]) for edge in edges]
            clauses += CardEnc.atmost(literals[:longest], most, vpool=pool, encoding=encoding).clauses
        return clauses, pool

    return encode


test_its_own_numbering = testing.reduction_test(matchings(EncType.pairwise, False), examples=20)
test_right_under_projection = testing.reduction_test(matchings(EncType.seqcounter, True), examples=20)


@pytest.mark.parametrize(
    ("encoder", "message"),
    [
        (matchings(EncType.seqcounter, False), r"(?s)can take either value.* add `projected`"),
        (matchings(EncType.seqcounter, True, most=2), r"it breaks the row: .* <= 1\n# where .* the sum is 2"),
    ],
)
@pytest.mark.long
def test_the_two_kinds_of_fault_are_told_apart(encoder, message):
    with pytest.raises(AssertionError, match=message):
        testing.reduction_test(encoder, testing.graphs(4).map(reducer.Matchings), examples=30)()


@pytest.mark.long
def test_a_projected_encoder_that_is_wrong_only_on_wide_rows():
    with pytest.raises(AssertionError, match="a model is no solution"):
        testing.reduction_test(matchings(EncType.totalizer, True, longest=8), examples=40)()


@testing.encoder(reducer.Points, projected=True)
def pseudo_boolean(problem):
    clauses, top = [], problem.dimension
    for row in problem.rows:
        for sign, bound in ((1, row.upper), (-1, row.lower)):
            if bound is not None:
                assert type(bound) is int
                terms = [(v + 1, sign * c) for v, c in row.terms().items()]
                room = sign * bound - sum(c for _, c in terms if c < 0)
                if room < 0:
                    clauses.append([])
                elif room < sum(abs(c) for _, c in terms):
                    literals = [v if c > 0 else -v for v, c in terms]
                    cnf = PBEnc.leq(literals, [abs(c) for _, c in terms], room, top)
                    clauses, top = clauses + cnf.clauses, max(top, cnf.nv)
    return clauses


test_rows_with_coefficients = testing.reduction_test(pseudo_boolean, examples=30)


def test_fractional_bounds_are_rounded_inwards():
    row = Row((0, 1, 2), (1, 1, 1), Fraction(1, 2), Fraction(5, 2))
    problem = reducer.Points(Polytope("abc", [row, *unit_cube(3)]))
    testing.reduction_test(pseudo_boolean, st.just(problem))()


def test_a_partial_map_fails():
    @testing.encoder(reducer.Matchings)
    def forgetful(problem):
        return [], {}

    with pytest.raises(AssertionError, match="the map has no literal for"):
        testing.reduction_test(forgetful, examples=10)()


def test_only_an_encoder_that_keeps_the_count_is_a_reduction():
    problem = reducer.parse("matchings(complete(4))")
    assert reducer.count(matchings(EncType.pairwise, False)(problem).target) == reducer.count(problem)
    with pytest.raises(reducer.RouteError, match="only under projection"):
        matchings(EncType.seqcounter, True)(problem)
