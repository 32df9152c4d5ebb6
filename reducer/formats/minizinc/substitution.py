"""Replace each variable that a constraint defines by its term, so that few variables of a model are left.

The variables get their terms in an order. A constraint defines one if all its other variables have theirs, so
no definition is circular, and no annotation is trusted. When no constraint defines one, a variable stays a
variable: the declared ones first, so that none of those depends on a variable that is not declared.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from reducer.constraints.comparisons import Comparison
from reducer.constraints.logic import Not
from reducer.constraints.membership import Member
from reducer.errors import InputError, LimitError
from reducer.formats.minizinc import sets
from reducer.formats.minizinc.items import Call, FlatVariable, FlatZinc, Scalar, variables_in
from reducer.formats.minizinc.meanings import Meaning, Term
from reducer.formats.minizinc.predicates import ALL_DIFFERENT, meaning_of
from reducer.limits import check_terms, check_time
from reducer.problems.expressions import Expression, Variable
from reducer.problems.model import Constraint
from reducer.problems.value_sets import ValueSet

_ZERO_ONE = ValueSet.between(0, 1)


class Kept(NamedTuple):
    """A variable of the model: one of the FlatZinc, or one member of a set."""

    variable: FlatVariable
    member: int | None
    is_determined: bool
    """Whether one constraint determines it from earlier ones."""

    @property
    def domain(self) -> ValueSet | None:
        return self.variable.domain if self.member is None else _ZERO_ONE


class Substitution:
    """The variables that are kept, a term in those for every variable, and the constraints on them.

    The first `declared_count` of the `kept` are declared, or determined by declared ones. Each later one has
    `shift` added to its index, which gives a second copy of them for Padoa's test.
    """

    def __init__(self, flat: FlatZinc, shift: int = 0) -> None:
        self.kept: list[Kept] = []
        self.terms: dict[FlatVariable, Term] = {}
        self._shift = 0
        self._calls = flat.calls
        self._conditions: list[list[Expression]] = [[] for _ in flat.calls]
        self._meanings: list[Meaning] = []
        self._determined: list[set[FlatVariable]] = []
        self._open: list[set[FlatVariable]] = []
        """For each call, its variables that have no term yet."""
        self._calls_with: dict[FlatVariable, list[int]] = {variable: [] for variable in flat.variables}
        self._definers: deque[int] = deque()
        self._equations: deque[int] = deque()
        """Calls with one open variable. An equation that is not meant to define it is used last."""
        self._used: set[int] = set()
        self._bits: set[Expression] = {sets.FALSE, sets.TRUE}
        """The variables and constants that are 0 or 1."""

        self._index()
        for variable in _declared_variables(flat, only_printed=True):
            # A set without bounds has no members to keep, but its definition may give it some.
            if variable.kind != "set" or variable.domain is not None:
                self._keep(variable)
        self._settle(_declared_variables(flat, only_printed=False))
        self.declared_count, self._shift = len(self.kept), shift
        self._settle(flat.variables)
        for number, call in enumerate(flat.calls):
            if number not in self._used:
                with _working_on(call):
                    condition = self._meanings[number].condition(call.arguments, self.terms.__getitem__)
                self._conditions[number].append(condition)

    @property
    def constraints(self) -> list[Constraint]:
        """The constraints that are left, in the order of the calls that they come from."""
        return [
            Constraint(condition, call.file, call.line)
            for call, conditions in zip(self._calls, self._conditions, strict=True)
            for condition in conditions
        ]

    def _index(self) -> None:
        for number, call in enumerate(self._calls):
            with _working_on(call):
                self._meanings.append(meaning_of(call))
                self._determined.append(set(self._meanings[-1].determined(call.arguments)))
            self._open.append(set(variables_in(call.arguments)))
            for variable in self._open[-1]:
                self._calls_with[variable].append(number)
        for number, index in _positions(self._calls):
            self._determined[number].add(index)
        for number in range(len(self._calls)):
            self._offer(number)

    def _offer(self, number: int) -> None:
        """Queue a call if it determines its only open variable."""
        if len(self._open[number]) == 1 and self._open[number] <= self._determined[number]:
            is_meant = _is_meant(self._calls[number], self._meanings[number], *self._open[number])
            (self._definers if is_meant else self._equations).append(number)

    def _settle(self, variables: Sequence[FlatVariable]) -> None:
        """Give these variables their terms, and all others that follow from them."""
        self._define_all()
        # Keeping one that no constraint is meant to define may give the others their definitions.
        for variable in sorted(variables, key=self._has_definer):
            if variable not in self.terms:
                self._keep(variable)
                self._define_all()

    def _has_definer(self, variable: FlatVariable) -> bool:
        return any(
            variable in self._determined[number]
            and _is_meant(self._calls[number], self._meanings[number], variable)
            for number in self._calls_with[variable]
        )

    def _define_all(self) -> None:
        while self._definers or self._equations:
            number = (self._definers or self._equations).popleft()
            if not self._open[number]:
                continue
            call, (variable,) = self._calls[number], self._open[number]
            with _working_on(call):
                definition = self._meanings[number].definition(
                    call.arguments, variable, self.terms.__getitem__
                )
                if definition is None:
                    self._keep(variable, is_determined=True)
                else:
                    self._used.add(number)
                    self._conditions[number] = [
                        *definition.provisos,
                        *self._define(variable, definition.term),
                    ]

    def _define(self, variable: FlatVariable, term: Term) -> list[Expression]:
        """Give a variable this term, and return the conditions by which it lies in the variable's domain."""
        domain = variable.domain
        conditions: list[Expression] = []
        if domain is not None and isinstance(term, Expression):
            conditions.append(Member(term, domain))
            # Logic needs operands that are 0 or 1 even where that condition is broken.
            if variable.kind == "bool" and not term.is_condition and term not in self._bits:
                term = Comparison(term, "==", sets.TRUE)
        elif domain is not None and not isinstance(term, Expression):
            members = sets.members(term)
            conditions += [Not(has) for member, has in members.items() if member not in domain]
            term = {member: has for member, has in members.items() if member in domain}
        self._set_term(variable, term)
        return conditions

    def _keep(self, variable: FlatVariable, is_determined: bool = False) -> None:
        def new(member: int | None) -> Variable:
            self.kept.append(Kept(variable, member, is_determined))
            term = Variable(len(self.kept) - 1 + self._shift)
            if self.kept[-1].domain == _ZERO_ONE:
                self._bits.add(term)
            return term

        if variable.kind != "set":
            self._set_term(variable, new(None))
        elif variable.domain is None:
            raise InputError(
                f"{variable.place}: {variable.name} has no bounds on its members; declare it as in "
                "`var set of 1..9`"
            )
        else:
            check_terms(
                len(self.kept) + variable.domain.size, f"variables, with the members of {variable.name},"
            )
            self._set_term(variable, {member: new(member) for member in variable.domain})

    def _set_term(self, variable: FlatVariable, term: Term) -> None:
        self.terms[variable] = term
        for number in self._calls_with[variable]:
            self._open[number].remove(variable)
            self._offer(number)


@contextmanager
def _working_on(call: Call) -> Iterator[None]:
    """Put the call's place in front of an error in the block."""
    check_time()
    try:
        yield
    except (InputError, LimitError) as error:
        raise error.within(call.place) from None


def _is_meant(call: Call, meaning: Meaning, variable: FlatVariable) -> bool:
    """Return whether a call that determines a variable is its natural definition, and no mere constraint."""
    return call.defines is variable if call.defines else meaning.is_result(call.arguments, variable)


def _positions(calls: Sequence[Call]) -> Iterator[tuple[int, FlatVariable]]:
    """Yield each call that looks a value up among items that all differ, and the index that it determines."""
    groups_with: dict[Scalar, list[set[Scalar]]] = {}
    for call in calls:
        if call.predicate in ALL_DIFFERENT and isinstance(items := call.arguments[0], list):
            group = set(items)
            for variable in variables_in(items):
                groups_with.setdefault(variable, []).append(group)
    for number, call in enumerate(calls):
        if call.predicate in ("array_int_element", "array_var_int_element"):
            index, items, value = call.arguments
            assert isinstance(items, list)
            distinct = set(items)
            if isinstance(index, FlatVariable) and index is not value and index not in distinct:
                first = next(variables_in(items), None)
                differ = first is None or any(distinct <= group for group in groups_with.get(first, ()))
                if differ and len(distinct) == len(items):
                    yield number, index


def _declared_variables(flat: FlatZinc, only_printed: bool) -> list[FlatVariable]:
    cells = [own for own in flat.declared if own.is_printed or not only_printed]
    return list(dict.fromkeys(variables_in(part for own in cells for part in (own.occurs, own.value))))
