"""Give a value to a local variable without bounds whose equation stands inside a condition.

MiniZinc's `product` declares its partial products in a `let`. Inside a disjunction, they are free wherever
their branch fails, and so have no bounds. But if y stands only in the conjunction `y = e and ...`, and it
never hurts that this holds, then y = e may be required outright. Where y had another value, the conjunction
was false, so giving it e can only make that true. The declared variables therefore keep all their solutions.
"""

from __future__ import annotations

from collections.abc import Hashable

from reducer.formats.minizinc.items import Argument, Call, FlatVariable, FlatZinc, variables_in
from reducer.limits import check_time


def require_guarded_equations(flat: FlatZinc) -> None:
    """Replace each such reified equation among the calls by the equation itself."""
    unbounded = [own for own in flat.variables if own.kind == "int" and own.domain is None]
    if not unbounded:
        return
    uses = _Uses(flat)
    for variable in unbounded:
        if uses.is_unrestricted(variable):
            check_time()
            equations = [own for own in uses.calls_with[variable] if _solves_for(flat.calls[own], variable)]
            if equations and uses.is_confined(variable, equations[0]):
                call = flat.calls[equations[0]]
                *sides, flag = call.arguments
                predicate = call.predicate.removesuffix("_reif")
                flat.calls[equations[0]] = call._replace(
                    predicate=predicate, arguments=sides, defines=variable
                )
                flat.calls.append(call._replace(predicate="bool_eq", arguments=[1, flag], defines=None))


class _Uses:
    """The calls in which each variable stands, by their numbers."""

    def __init__(self, flat: FlatZinc) -> None:
        self._calls = flat.calls
        self.calls_with: dict[FlatVariable, list[int]] = {variable: [] for variable in flat.variables}
        for number, call in enumerate(flat.calls):
            for variable in set(variables_in(call.arguments)):
                self.calls_with[variable].append(number)
        parts = [part for own in flat.declared for part in (own.value, own.occurs)]
        self._observed = set(variables_in([*parts, flat.objective or 0]))

    def is_unrestricted(self, variable: Argument) -> bool:
        """Return whether this is a variable that may take any value of its kind without anyone seeing it."""
        if not isinstance(variable, FlatVariable) or variable in self._observed:
            return False
        return variable.kind == "bool" or variable.domain is None

    def is_confined(self, variable: FlatVariable, equation: int) -> bool:
        """Return whether all that depends on the variable ends in the conjunction of this equation."""
        definer = {variable: -1}
        pending = [variable]
        conjunctions: dict[FlatVariable, set[Hashable]] = {}
        while pending:
            dependent = pending.pop()
            for number in self.calls_with[dependent]:
                call = self._calls[number]
                if number == definer[dependent]:
                    continue
                if dependent.kind == "bool":
                    conjunctions.setdefault(dependent, set()).add(self._conjunction(number, dependent))
                    continue
                result = _total_result(call)
                if result is None or not self.is_unrestricted(result):
                    return False
                if result not in definer:
                    definer[result] = number
                    pending.append(result)
                elif definer[result] != number:
                    return False
        *sides, flag = self._calls[equation].arguments
        is_circular = any(own in definer and own is not variable for own in variables_in(sides))
        everywhere = set().union(*conjunctions.values())
        is_in_one = len(everywhere) == 1 and None not in everywhere
        return is_in_one and isinstance(flag, FlatVariable) and flag in conjunctions and not is_circular

    def _conjunction(self, number: int, flag: FlatVariable) -> Hashable:
        """Return a key for the conjunction in which a call puts the flag, or None if that might hurt.

        Clauses that have the same other literals are one conjunction.
        """
        call = self._calls[number]
        if not self._only_helps(call, flag):
            return None
        if call.predicate == "array_bool_and":
            return number
        if call.predicate == "array_bool_or" and call.arguments[1] != 1:
            return None
        positive, negative = (own if isinstance(own, list) else [] for own in call.arguments)
        return frozenset(positive) - {flag}, frozenset(negative)

    def _only_helps(self, call: Call, flag: FlatVariable) -> bool:
        """Return whether a call, and all that reads its result, still hold if the flag is made true."""
        pending, seen = [(call, flag)], set()
        while pending:
            call, flag = pending.pop()
            is_connective = call.predicate in ("bool_clause", "array_bool_and", "array_bool_or")
            if not is_connective or len(call.arguments) != 2 or flag in variables_in(call.arguments[1:]):
                return False
            result = call.arguments[1]
            if call.predicate == "bool_clause" or result == 1:
                continue
            if not isinstance(result, FlatVariable) or not self.is_unrestricted(result):
                return False
            readers = [self._calls[own] for own in self.calls_with[result] if self._calls[own] is not call]
            if result not in seen:
                seen.add(result)
                pending += [(reader, result) for reader in readers]
        return True


def _solves_for(call: Call, variable: FlatVariable) -> bool:
    """Return whether the call is a reified equation that some value of the variable always meets."""
    return call.predicate in ("int_eq_reif", "int_lin_eq_reif") and _has_unit_coefficient(call, variable)


def _total_result(call: Call) -> FlatVariable | None:
    """Return the variable that the call defines for all values of its others, if there is one."""
    result: Argument | None = None
    if call.predicate == "int_times" or call.predicate.endswith("_reif"):
        result = call.arguments[-1] if call.arguments else None
    elif call.predicate == "int_lin_eq" and call.defines and _has_unit_coefficient(call, call.defines):
        result = call.defines
    if isinstance(result, FlatVariable) and list(variables_in(call.arguments)).count(result) == 1:
        return result
    return None


def _has_unit_coefficient(call: Call, variable: FlatVariable) -> bool:
    """Return whether an equation has the variable once, with the coefficient 1 or -1."""
    if len(call.arguments) < 3 or list(variables_in(call.arguments)).count(variable) != 1:
        return False
    if not call.predicate.startswith("int_lin"):
        return True
    coefficients, values = (own if isinstance(own, list) else [] for own in call.arguments[:2])
    return any(own is variable and c in (1, -1) for c, own in zip(coefficients, values, strict=False))
