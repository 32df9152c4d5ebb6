"""Small models for `verify --all`: one for each kind of term and condition, and seeded random ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reducer.constraints.acyclic import Acyclic
from reducer.constraints.all_different import AllDifferent
from reducer.constraints.circuit import Circuit
from reducer.constraints.comparisons import RELATIONS, Comparison
from reducer.constraints.connected import Connected, ConnectedNodes
from reducer.constraints.division import Quotient, Remainder
from reducer.constraints.element import Element
from reducer.constraints.extremes import Absolute, Maximum, Minimum
from reducer.constraints.inverse import Inverse
from reducer.constraints.logic import AllOf, AnyOf, Not, Odd
from reducer.constraints.membership import Member
from reducer.constraints.products import Power, Product
from reducer.constraints.regular import Regular
from reducer.constraints.simple_path import SimplePath
from reducer.constraints.sums import linear
from reducer.constraints.table import Table
from reducer.problems import Graph
from reducer.problems.base import numbered
from reducer.problems.expressions import Constant, Expression, Variable
from reducer.problems.model import Constraint, Model
from reducer.problems.value_sets import ValueSet
from reducer.randomness import Random

_DOMAINS = [
    ValueSet.between(0, 1),
    ValueSet.between(-2, 1),
    ValueSet.between(1, 3),
    ValueSet.between(2, 2),
    ValueSet.of([-3, 0, 2]),
]
_HUGE = ValueSet.between(2**70, 2**70 + 2)
_TRIANGLE, _PATH = Graph.of(3, [(0, 1), (0, 2), (1, 2)]), Graph.of(3, [(0, 1), (1, 2)])


def all_models() -> Iterator[Model]:
    """Yield the models without a constraint, and one for each kind of term, of condition and of negation."""
    yield _model([], [])
    yield from (_model([domain], []) for domain in [*_DOMAINS, _HUGE, ValueSet.of([])])
    x, y, z = map(Variable, range(3))
    conditions = _conditions(x, y, z)
    on_terms = [Comparison(term, "<=", z) for term in _terms(x, y, z)]
    for condition in [*conditions, *map(Not, conditions), *on_terms]:
        yield _model([_DOMAINS[1], _DOMAINS[1], _DOMAINS[2]], [condition])


def random_model(random: Random) -> Model:
    """Draw a model of up to three variables. One in four is linear, and the others have nested terms."""
    domains = [random.choice(_DOMAINS) for _ in range(random.between(2, 3))]
    terms: list[Expression] = [*map(Variable, range(len(domains))), Constant(random.between(-2, 2))]

    def operands() -> list[Expression]:
        return [random.choice(terms) for _ in range(3)]

    if not random.below(4):
        domains[0] = random.choice([domains[0], _HUGE])
        total = linear((random.between(-2, 2), term) for term in operands())
        return _model(domains, [Comparison(total, random.choice(list(RELATIONS)), random.choice(terms))])
    for _ in range(2):
        terms.append(random.choice(_terms(*operands())))
    return _model(domains, [random.choice(_conditions(*operands())) for _ in range(random.between(1, 2))])


def _terms(a: Expression, b: Expression, c: Expression) -> list[Expression]:
    """Return a term of each kind on these operands."""
    return [
        linear([(2, a), (-1, b), (1, c)], 1),
        Product(a, b),
        Power(a, linear([(3, Comparison(b, "<", c))], -1)),
        *(kind(a, b, towards_zero) for kind in (Quotient, Remainder) for towards_zero in (False, True)),
        Absolute(a),
        Minimum([a, b, c]),
        Maximum([a, b]),
        Element(a, [b, c, Constant(2)], -1),
        Comparison(a, "<", b),
    ]


def _conditions(a: Expression, b: Expression, c: Expression) -> list[Expression]:
    """Return a condition of each kind on these operands."""
    simple = [Comparison(a, "<", b), Comparison(b, "!=", c), Not(Comparison(a, "==", c))]
    return [
        *(Comparison(a, relation, b) for relation in RELATIONS),
        Member(a, ValueSet.between(0, 2)),
        Member(linear([(1, a), (1, b)]), ValueSet.of([-1, 1, 2])),
        AllDifferent([a, b, c]),
        Table([a, b, c], [(0, 0, 1), (0, 1, 2), (1, 0, 2), (1, 1, 1), (-2, 1, 3)]),
        Regular([a, b, c], [(1, 0, 1), (1, 1, 2), (2, 0, 1), (2, 1, 1), (1, 2, 2)], 1, [2]),
        Inverse([a, b], [b, a], 0, 0),
        Circuit([a, b, c], -1),
        ConnectedNodes(_PATH, [a, b, c]),
        Connected(_TRIANGLE, simple),
        Connected(_TRIANGLE, [a, b, c], [0, 1]),
        Acyclic(_TRIANGLE, simple),
        SimplePath(_TRIANGLE, simple, 0, 2),
        *(kind(simple) for kind in (AllOf, AnyOf, Odd)),
    ]


def _model(domains: Sequence[ValueSet], conditions: Sequence[Expression]) -> Model:
    return Model(numbered(len(domains), "x"), domains, [Constraint(condition) for condition in conditions])
