"""A model's constraints, translated one by one into rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from reducer.errors import LimitError
from reducer.limits import TimeLimitError
from reducer.problems import Connectivity, Row
from reducer.problems.expressions import Constant, Expression, Variable, post_order
from reducer.problems.model import Constraint, Model
from reducer.translation import tuning
from reducer.translation.arithmetic import is_member, select
from reducer.translation.builder import Builder
from reducer.translation.codings import code_variables, scopes
from reducer.translation.forms import TRUE, Flag, Form, total
from reducer.translation.operations import Condition, Connective, Literal, Operation, Term, taken_apart
from reducer.translation.tables import Tables


@dataclass
class Requirement:
    """Rows that, given the definitions, hold just where a clause of conditions does."""

    constraint: Constraint | None
    """The constraint that the clause is a part of; None for the gaps in the domain of `variable`."""
    first_definition: int
    """The number of definitions that were made before it."""
    clause: Sequence[Literal] = ()
    variable: int | None = None
    pivot: int | None = None
    """The variable for each of whose values the clause has a row, if it was translated from tables."""
    rows: list[Row] = field(default_factory=list)
    connectivity: list[Connectivity] = field(default_factory=list)
    """The conditions on graphs that must hold beside the rows."""


class Translation(Builder):
    """The bits, definitions and requirements of a model.

    Its solutions are the points of `rows()` that meet `connectivity()`.
    """

    def __init__(self, model: Model) -> None:
        """Translate the model. Raises LimitError, with its place, for a constraint that is too large."""
        super().__init__()
        self.model = model
        self.requirements: list[Requirement] = []
        self.forms: dict[Expression, Form] = {}
        """The form of each expression that needed one. It has the expression's value wherever that has
        one."""
        self.defined_flags: dict[Expression, Flag] = {}
        """For each of those that may be undefined, the flag that is 1 where it has a value."""
        self.tabulated: set[Expression] = set()
        """The expressions whose forms come from their tables, and not from forms for their operands."""

        self._scope_of = scopes(model.nodes)
        self._uses = Counter(operand for node in model.nodes for operand in node.operands)
        self._wants_table = self._tabulated_nodes()
        self.codings = code_variables(self, model, self._scope_of)
        self.variables = [coding.result for coding in self.codings]
        self._tables = Tables(self, model.domains, self.variables, self._scope_of)

        for variable, domain in enumerate(model.domains):
            if len(domain.intervals) > 1 and self.choice_count(self.variables[variable]) > 1:
                self.requirements.append(Requirement(None, len(self.definitions), variable=variable))
                self.require_flag(is_member(self, self.variables[variable], domain))
        for constraint in model.constraints:
            try:
                self._require_constraint(constraint)
            except TimeLimitError:
                raise
            except LimitError as error:
                raise error.within(constraint.place) from None

    def rows(self) -> list[Row]:
        """Return the rows of all definitions and requirements. Those with the same terms become one."""
        merged: dict[object, Row] = {}
        for own in (*self.definitions, *self.requirements):
            for row in own.rows:  # type: ignore[attr-defined]
                key = row.variables, row.coefficients
                merged[key] = _both(merged[key], row) if key in merged else row
        return list(merged.values())

    def connectivity(self) -> list[Connectivity]:
        """Return the conditions of connectivity of all requirements, each once."""
        return list(dict.fromkeys(condition for own in self.requirements for condition in own.connectivity))

    def require(self, form: Form, lower: int | None, upper: int | None) -> None:
        """Keep a form within the bounds, as a part of the requirement that is being translated."""
        self.requirements[-1].rows += self.row(form, lower, upper)

    def require_flag(self, flag: Flag) -> None:
        self.require(flag, 1, None)

    def require_connectivity(self, condition: Connectivity) -> None:
        self.requirements[-1].connectivity.append(condition)

    def all_defined(self, expressions: Iterable[Expression]) -> Flag:
        """Return the flag that is 1 where all these translated expressions have a value."""
        flags = [self.defined_flags[own] for own in expressions if own in self.defined_flags]
        return self.all_of(flags) if flags else TRUE

    def form(self, expression: Expression) -> Form:
        """Return the form of an expression, after translating all that it needs."""
        for node in post_order([expression], lambda own: own in self.forms or self._tabulate(own)):
            self.forms[node] = self._translated(node)
        return self.forms[expression]

    def _translated(self, node: Expression) -> Form:
        """Return the form of a node whose operands have theirs."""
        if isinstance(node, Variable):
            return self.variables[node.index]
        if isinstance(node, Constant):
            return Form(node.number)
        assert isinstance(node, Operation)
        operands = [self.forms[operand] for operand in node.operands]
        form = self.claim("own_form", (node,), node.translate(self, operands))
        if not isinstance(node, Term):
            return self.all_of([self.all_defined(node.operands), form])
        if not (is_defined := node.is_defined(self, operands)).is_constant(1):
            self.defined_flags[node] = is_defined
        if self._uses[node] > 1 and self.choice_count(form) > 2:
            least, most = self.bounds(form)
            if self.choice_count(form) > tuning.SHARED_SUM_TERMS_PER_BIT * (most - least).bit_length():
                return self.spelled(form)
        return form

    def _tabulated_nodes(self) -> set[Expression]:
        """Return the expressions of at most two variables that hold an operation that is best tabulated."""
        found: set[Expression] = set()
        for node in self.model.nodes:
            scope = self._scope_of[node]
            if scope is None or not isinstance(node, Operation):
                continue
            # For two 0/1 variables, a gate says more to a solver than the table does.
            is_plain_gate = len(scope) == 2 and all(self.model.domains[own].size <= 2 for own in scope)
            if not is_plain_gate and (node.is_tabulated or not found.isdisjoint(node.operands)):
                found.add(node)
        return found

    def _tabulate(self, node: Expression) -> bool:
        """Give the node its form from its table if that is the better way, and return whether it is."""
        if node not in self._wants_table:
            return False
        scope = self._scope_of[node] or ()
        is_sum = isinstance(node, Term) and not node.is_tabulated
        if is_sum and len(scope) == 2 and all(len(self._scope_of[own] or ()) < 2 for own in node.operands):
            # As in x*x + y*y, its operands' forms add up without a new bit. Its table could need thousands.
            return False
        branches = self._tables.branches(node, scope[0] if len(scope) == 2 else None)
        if branches is None:
            return False
        self.forms[node] = select(self, branches)
        self.tabulated.add(node)
        return True

    def _require_constraint(self, constraint: Constraint) -> None:
        """Split the constraint into clauses of conditions, and require each."""
        pending = [[Literal(constraint.condition)]]
        seen: set[tuple[Literal, ...]] = set()
        while pending:
            clause = _flattened(pending.pop())
            if tuple(clause) in seen:
                continue
            seen.add(tuple(clause))
            if len(clause) == 1 and isinstance(only := clause[0].condition, Connective):
                pending += reversed(only.clauses(clause[0].is_positive))
            else:
                self.requirements.append(Requirement(constraint, len(self.definitions), clause))
                self._require_clause(clause)

    def _require_clause(self, clause: Sequence[Literal]) -> None:
        if self._require_by_tables(clause):
            return
        if len(clause) == 1 and clause[0].is_positive and isinstance(only := clause[0].condition, Condition):
            operands = [self.form(operand) for operand in only.operands]
            for operand in only.operands:
                self.require_flag(self.all_defined([operand]))
            only.require(self, operands)
        else:
            self.require(total(_signed(self.form(own.condition), own) for own in clause), 1, None)

    def _require_by_tables(self, clause: Sequence[Literal]) -> bool:
        """Require a clause whose conditions share a variable by a row for each value of that, if possible.

        So `exists j: x[j] == y` needs no new bit, and a counter need only remember which values it has seen.
        """
        own_scopes = [self._scope_of[literal.condition] for literal in clause]
        if None in own_scopes or (len(clause) == 1 and clause[0].condition not in self._wants_table):
            return False
        pairs = [set(scope) for scope in own_scopes if scope and len(scope) == 2]
        shared = set.intersection(*pairs) if pairs else set()
        if not shared:
            return False
        pivot = min(shared, key=lambda variable: (self.model.domains[variable].size, variable))
        columns = []
        for literal in clause:
            if (branches := self._tables.branches(literal.condition, pivot)) is None:
                return False
            columns.append([_signed(form, literal) for _, form in branches])
        self.requirements[-1].pivot = pivot
        for flag, *flags in zip(self._tables.cases(pivot).values(), *columns, strict=True):
            self.require(total(flags) - flag, 0, None)
        return True


def _flattened(clause: Sequence[Literal]) -> list[Literal]:
    """Return the same clause, with each literal that is itself one clause replaced by its literals."""
    return list(taken_apart(clause, lambda clauses: clauses[0] if len(clauses) == 1 else None))


def _signed(flag: Flag, literal: Literal) -> Flag:
    return flag if literal.is_positive else 1 - flag


def _both(first: Row, second: Row) -> Row:
    """Return the row that holds where two rows with the same terms both do."""
    lowers = [row.lower for row in (first, second) if row.lower is not None]
    uppers = [row.upper for row in (first, second) if row.upper is not None]
    return first._replace(lower=max(lowers, default=None), upper=min(uppers, default=None))
