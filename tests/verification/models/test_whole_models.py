"""Models along their whole route, deep ones, and kinds that the proof does not know."""

import pytest

import reducer
from reducer.constraints.comparisons import Comparison
from reducer.constraints.logic import AllOf, AnyOf
from reducer.constraints.sums import linear
from reducer.problems import Bits, Row
from reducer.problems.expressions import Constant, Variable
from reducer.problems.model import Constraint, Model
from reducer.problems.value_sets import ValueSet
from reducer.reductions.models import model_to_bits
from reducer.translation.operations import Term
from reducer.verification.results import Budget, Outcome
from reducer.verification.steps import check_step
from reducer.verification.structure import check_structure

QUEENS = "var q[1..30] in 1..30; all_different(q); all_different(i in 1..30) q[i] + i"


def proof_of(step, budget=1):
    (check,) = check_structure(step, Budget(budget))
    return check


def model_of(domains, *conditions):
    constraints = [Constraint(own, "m.rdx", line) for line, own in enumerate(conditions, 1)]
    return Model(
        [f"x{v}" for v in range(len(domains))], [ValueSet.between(*own) for own in domains], constraints
    )


@pytest.mark.parametrize(
    "more",
    ["weight q[1] = 2/3; weight q[2] = -2", "show q[1], q[7]", "var p binary; probability p = 0.9; show p"],
)
def test_weights_and_projection_are_proved_without_counting(more):
    step = model_to_bits(reducer.parse(f"model M {{ {QUEENS}; {more} }}; solutions(M)"))
    verdict = check_step(step, Budget())
    assert verdict.outcome is Outcome.PASS
    assert [check.name for check in verdict.checks] == ["translation", "measure"]


def test_a_row_that_no_constraint_gives_is_a_fault():
    step = model_to_bits(reducer.parse(f"model M {{ {QUEENS} }}; solutions(M)"))
    target = Bits(step.target.names, [*step.target.rows, Row((0, 95), (1, 1), None, 1)])
    assert proof_of(step._replace(target=target)).how == "the target has a row that no constraint gives"


def test_a_deep_model_needs_no_recursion():
    condition, total = Variable(0), Variable(0)
    for level in range(1, 700):
        condition = AnyOf([AllOf([condition, Variable(level % 9)]), Variable(level * 2 % 9)])
        total = linear([(1, total), (1, Variable(level % 9))], 1)
        total = linear([(1, total)], 1)
    model = model_of([(0, 1)] * 9, condition, Comparison(total, "<=", Constant(1600)))
    assert proof_of(model_to_bits(model)).outcome is Outcome.PASS


class Double(Term):
    """A kind that has no argument. Its translation adds `error`."""

    kind = "double"
    is_tabulated = False

    def __init__(self, term, error=0):
        self.operands, self.error = (term,), error

    @property
    def parameters(self):
        return (self.error,)

    def of(self, operands):
        return 2 * operands[0]

    def bounds(self, operands):
        return tuple(2 * end for end in operands[0])

    def translate(self, translation, operands):
        return operands[0] * 2 + self.error


def doubled(variable, error=0):
    return Comparison(Double(Variable(variable), error), "<=", Constant(77))


def test_a_kind_without_an_argument_is_proved_only_where_all_values_are_tried():
    step = model_to_bits(model_of([(0, 1000)], doubled(0)))
    assert proof_of(step).outcome is Outcome.PASS
    check = proof_of(step, budget=0.01)
    assert check.outcome is Outcome.UNCHECKED and check.how.startswith("m.rdx:1: `double` has no argument")


def test_a_fault_is_found_after_a_constraint_that_is_too_large():
    check = proof_of(model_to_bits(model_of([(0, 2**40), (0, 1000)], doubled(0), doubled(1, error=1))))
    assert check.outcome is Outcome.FAIL
    assert check.how == "m.rdx:2: `double` of (0) is 0, but its translation gives 1"
