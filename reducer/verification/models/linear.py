"""Prove that a system has the domains of a linear model, and one row for each of its comparisons."""

from __future__ import annotations

from reducer.constraints.comparisons import Comparison
from reducer.constraints.membership import Member
from reducer.constraints.sums import Sum
from reducer.errors import CheckError
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Model, Row, System
from reducer.problems.expressions import Constant, Expression, Variable, post_order
from reducer.reductions import Step
from reducer.verification.definitions import collected
from reducer.verification.derivations import Knowledge
from reducer.verification.models.kinds.comparisons import signs_that_hold
from reducer.verification.models.proof import at
from reducer.verification.models.splitting import Clause, clauses_of
from reducer.verification.results import Budget
from reducer.verification.systems import require_prefix


def same_rows(step: Step, budget: Budget) -> None:
    """Raise CheckError, with the place of the fault, unless both sides have the same solutions."""
    model, target = step.source, step.target
    assert isinstance(model, Model) and isinstance(target, System)
    require_prefix(step)
    require(target.dimension == model.dimension, "the variables differ")
    if not all(model.domains):
        is_false = any(not row.variables and not row.allows(0) for row in target.rows)
        require(is_false, "a domain is empty, but the target is not shown to be")
        return
    for name, domain, found in zip(model.names, model.domains, target.domains, strict=True):
        require(domain.intervals == (tuple(found),), f"the variable {name}: its domain differs")
    rows, wanted = collected(target.rows), []
    known = Knowledge(rows)
    for constraint in model.constraints:
        with at(constraint.place):
            own = [_row(clause) for clause in clauses_of(constraint.condition)]
            known.require(own, "the target loses or changes its row")
        wanted += own
    stated = Knowledge(wanted)
    for row in rows:
        if not stated.implies(row):
            raise CheckError(f"{_place_of(model, row)}the target has a row that the model lacks")


def _place_of(model: Model, row: Row) -> str:
    """Return the place of a constraint that bounds the same sum as the row, as the start of a message."""
    for constraint in model.constraints:
        if any(_row(clause)[:2] == row[:2] for clause in clauses_of(constraint.condition)):
            return f"{constraint.place}: "
    return ""


def _row(clause: Clause) -> Row:
    """Return the row that says what a clause does. Raises CheckError if there is none."""
    require(len(clause) == 1, "it is no linear row")
    ((condition, is_positive),) = clause
    bounds: tuple[int | None, int | None]
    if is_positive and type(condition) is Member and len(condition.values.intervals) == 1:
        factors, bounds = [1], condition.values.intervals[0]
    elif is_positive and type(condition) is Comparison and (signs := signs_that_hold(condition)) != [-1, 1]:
        factors, bounds = [1, -1], (None if -1 in signs else min(signs), None if 1 in signs else max(signs))
    else:
        raise CheckError("it is no linear row")
    terms, constant = _multiplied_out(condition, factors)
    return Row.of(terms, *(None if bound is None else bound - constant for bound in bounds))


def _multiplied_out(condition: Expression, factors: list[int]) -> tuple[dict[int, int], int]:
    """Return the coefficient of each variable, and the constant, in a weighted sum of the operands."""
    weights = dict.fromkeys(post_order([condition]), 0)
    terms, constant = {}, 0
    # All that use a node come before it, so its weight is whole when it is reached.
    for node in reversed(weights):
        passed: list[int] = []
        if node is condition:
            passed = factors
        elif type(node) is Sum:
            constant += weights[node] * node.constant
            passed = [weights[node] * coefficient for coefficient in node.coefficients]
        elif isinstance(node, Constant):
            constant += weights[node] * node.number
        elif isinstance(node, Variable):
            terms[node.index] = weights[node]
        else:
            raise CheckError(f"a term of the kind `{node.kind}` is not linear")
        for operand, weight in zip(node.operands, passed, strict=True):
            weights[operand] += weight
    return terms, constant
