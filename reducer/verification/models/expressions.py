"""Prove the form of each expression from those of its operands, and the rows of each required clause."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.polyhedra.certificates.kind import require
from reducer.problems.expressions import Constant, Expression, Variable, post_order
from reducer.translation.forms import Form
from reducer.translation.translation import Requirement, Translation
from reducer.verification import tuning
from reducer.verification.models.algebra import ONE
from reducer.verification.models.exhaustion import Exhaustion, Translated
from reducer.verification.models.kinds.argument import Argument, Required
from reducer.verification.models.kinds.catalog import ARGUMENTS
from reducer.verification.models.lemmas import Lemmas
from reducer.verification.models.statements import (
    are_equivalent,
    demanding,
    forbidding,
    of_rows,
    single_event,
)
from reducer.verification.models.tables import Tables
from reducer.verification.results import Budget


class Expressions:
    """Each method raises CheckError on a fault, and BudgetError where a kind has no argument for its size."""

    def __init__(
        self, translation: Translation, lemmas: Lemmas, variables: Sequence[Form], budget: Budget
    ) -> None:
        self._translation, self._lemmas, self._variables = translation, lemmas, variables
        self._circuit, self._budget = lemmas.circuit, budget
        self._exhaustion, self._tables = Exhaustion(self._circuit), Tables(self._circuit, variables)
        self._proved: dict[Expression, Translated] = {}

    def prove_requirement(self, requirement: Requirement) -> None:
        """Prove that, given the definitions, a requirement holds just where its clause does."""
        circuit, clause = self._circuit, requirement.clause
        is_one_condition = len(clause) == 1 and clause[0].is_positive and clause[0].condition.is_condition
        if requirement.pivot is not None:
            needed = self._tables.clause_statements(clause, requirement.pivot)
        elif is_one_condition:
            self._prove_required(clause[0].condition, requirement)
            return
        else:
            failures = []
            for condition, is_positive in clause:
                form, defined = self._translated(condition)
                require(defined == ONE, "a term that may be undefined stands for a condition")
                failures.append(circuit.opposite(circuit.event(form)) if is_positive else circuit.event(form))
            needed = forbidding(circuit, [failures])
        is_right = are_equivalent(circuit, of_rows(circuit, requirement.rows), needed)
        require(is_right and not requirement.connectivity, "its rows do not say what it does")

    def _translated(self, expression: Expression) -> Translated:
        """Return the form of an expression, after proving it and all that it rests on."""
        for node in post_order([expression], lambda own: own in self._proved or self._prove_table(own)):
            check_time()
            if isinstance(node, Variable):
                self._proved[node] = Translated(self._variables[node.index])
            elif isinstance(node, Constant):
                self._proved[node] = Translated(Form(node.number))
            else:
                result = Translated(
                    self._translation.forms[node], self._translation.defined_flags.get(node, ONE)
                )
                self._prove_form(node, result)
                self._proved[node] = result
        return self._proved[expression]

    def _prove_table(self, node: Expression) -> bool:
        """Prove the node's form if it comes from a table, and return whether it does."""
        if node not in self._translation.tabulated:
            return False
        form = self._translation.forms[node]
        require(self._tables.is_form_of(node, form), f"the table of `{node.kind}` does not have its values")
        self._proved[node] = Translated(form)
        return True

    def _prove_form(self, node: Expression, result: Translated) -> None:
        lemmas, operands = self._lemmas, [self._proved[operand] for operand in node.operands]
        defined = self._circuit.event(result.defined)
        if self._exhaustion.proves_form(node, operands, result, self._most_points(node)):
            return
        argument, own = self._argument(node), lemmas.claim("own_form", node)
        forms, flags = [operand.form for operand in operands], [operand.defined for operand in operands]
        require(argument.form(lemmas, node, forms, own), f"the form of `{node.kind}` does not have its value")
        if node.is_condition:
            is_right = result.defined == ONE and lemmas.is_conjunction(
                result.form, [lemmas.all_defined(flags), own]
            )
            require(is_right, f"the flag of `{node.kind}` is not 1 just where it is defined and holds")
        else:
            require(self._circuit.are_equal(result.form, own), f"the copy of `{node.kind}` has another value")
            wanted = self._circuit.event(argument.defined(lemmas, node, forms, flags))
            require(defined == wanted, f"`{node.kind}` is not defined just where it should be")

    def _prove_required(self, node: Expression, requirement: Requirement) -> None:
        """Prove a requirement for one condition, whose rows need no flag for it."""
        circuit, lemmas = self._circuit, self._lemmas
        operands = [self._translated(operand) for operand in node.operands]
        limit = 0 if requirement.connectivity else self._most_points(node)
        if self._exhaustion.proves_rows(node, operands, requirement.rows, limit):
            return
        # Each operand must be defined, by a row of its own. The other rows are those of the kind.
        wanted = Counter(own for operand in operands for own in demanding(circuit, [operand.defined]))
        rows = list(requirement.rows)
        found = Counter(own for row in rows[: wanted.total()] for own in of_rows(circuit, [row]))
        require(found == wanted, f"the rows of `{node.kind}` do not demand that its operands are defined")
        del rows[: wanted.total()]
        argument, forms = self._argument(node), [operand.form for operand in operands]
        required = Required(rows, of_rows(circuit, rows), requirement.connectivity)
        is_right = argument.reads_connectivity or not requirement.connectivity
        if not argument.rows or not argument.rows(lemmas, node, forms, required):
            event = None if requirement.connectivity else single_event(circuit, required.statements)
            is_right = event is not None and argument.form(lemmas, node, forms, circuit.flag_of(event))
        require(is_right, f"the rows of `{node.kind}` do not say what it does")

    def _most_points(self, node: Expression) -> int:
        """Return the most points at which the node is held to its meaning."""
        if type(node) in ARGUMENTS:
            return tuning.POINTS_BEFORE_AN_ARGUMENT
        return self._budget.times(tuning.POINTS_WITHOUT_AN_ARGUMENT)

    def _argument(self, node: Expression) -> Argument:
        if type(node) not in ARGUMENTS:
            raise BudgetError(f"`{node.kind}` has no argument, and its operands have too many values to try")
        return ARGUMENTS[type(node)]
