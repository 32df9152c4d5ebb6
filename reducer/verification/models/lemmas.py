"""The forms that the translation made on its way, each proved when an argument first asks for it.

The argument for a kind of constraint is written with these. A method whose name starts as a question judges a
form that it is given. Each other one returns a form with the stated meaning, or raises CheckError: if the
translation has none, or if the one that it recorded is not shown to be right.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from reducer.errors import CheckError
from reducer.limits import check_time
from reducer.polyhedra.certificates.kind import require
from reducer.problems.value_sets import ValueSet
from reducer.translation.claims import Claims
from reducer.translation.forms import Form
from reducer.verification.models.algebra import (
    ONE,
    binary_number,
    bit_form,
    combined,
    minus,
    negation,
    only,
    scaled,
)
from reducer.verification.models.choices import Part
from reducer.verification.models.circuit import Circuit
from reducer.verification.models.value_tests import ValueTests


class Lemmas:
    """The proved results of a translation's parts."""

    def __init__(self, circuit: Circuit, claims: Claims) -> None:
        self.circuit, self._claims = circuit, claims
        self._indexed: dict[str, dict[Hashable, Any]] = {}
        self._proved: set[tuple[str, int]] = set()
        self._tests: dict[Form, ValueTests] = {}

    def claim(self, name: str, *arguments: Any) -> Any:
        """Return what the translation says that a part gave for these arguments. It is not proved."""
        return self._entry(name, arguments)[1]

    def proved(
        self, name: str, arguments: tuple[Any, ...], is_right: Callable[[Any], bool], what: str
    ) -> Any:
        """Return a claimed result, once `is_right` has accepted it. `what` names it in a message."""
        number, result = self._entry(name, arguments)
        if (name, number) not in self._proved:
            check_time()
            require(is_right(result), f"{what} is wrong")
            self._proved.add((name, number))
        return result

    def _entry(self, name: str, arguments: tuple[Any, ...]) -> tuple[int, Any]:
        if name not in self._indexed:
            claims = enumerate(self._claims.get(name, ()))
            self._indexed[name] = {_frozen(given): (number, result) for number, (given, result) in claims}
        if (entry := self._indexed[name].get(_frozen(arguments))) is None:
            raise CheckError(f"the translation lacks a step `{name}` that its proof needs")
        return entry  # type: ignore[no-any-return]

    def tests(self, form: Form) -> ValueTests:
        if form not in self._tests:
            self._tests[form] = ValueTests(self.circuit, form)
        return self._tests[form]

    def is_test(self, flag: Form, form: Form, values: ValueSet) -> bool:
        """Return whether the flag is 1 just where the form has one of the values."""
        return self.tests(form).holds(self.circuit.event(flag), values)

    def are_value_flags(self, flags: Mapping[int, Form], form: Form) -> bool:
        """Return whether the flag for each value is 1 just where the form has it."""
        tests = self.tests(form)
        return all(tests.holds(self.circuit.event(flag), only(value)) for value, flag in flags.items())

    def is_conjunction(self, result: Form, flags: Iterable[Form]) -> bool:
        return self.circuit.is_conjunction(self.circuit.event(result), map(self.circuit.event, flags))

    def is_selection(self, result: Form, branches: Iterable[tuple[Form, Form]]) -> bool:
        """Return whether the result equals the form of each branch, wherever its flag is 1."""
        return self.circuit.is_selection(result, ((self.circuit.event(flag), own) for flag, own in branches))

    def is_choice_between(self, result: Form, flag: Form, then: Form, otherwise: Form) -> bool:
        return self.is_selection(result, [(flag, then), (negation(flag), otherwise)])

    def is_table(self, result: Form, function: Callable[[int, int], int], first: Form, second: Form) -> bool:
        """Return whether the result is a function of two forms of one choice each, value by value."""
        circuit = self.circuit
        firsts, seconds = circuit.function(first), circuit.function(second)
        if firsts is None or seconds is None:
            return False

        def line(value: int) -> Form:
            part: Part = {}
            for other, mask in seconds[1].items():
                entry = function(value, other)
                part[entry] = part.get(entry, 0) | mask
            return circuit.form_of(seconds[0], part)

        branches = ((circuit.event_at(firsts[0], mask), line(value)) for value, mask in firsts[1].items())
        return circuit.is_selection(result, branches)

    def all_of(self, flags: Iterable[Form]) -> Form:
        listed = list(flags)
        return self.form("all_of", (listed,), lambda own: self.is_conjunction(own, listed), "a conjunction")

    def any_of(self, flags: Iterable[Form]) -> Form:
        return negation(self.all_of(map(negation, flags)))

    def all_defined(self, flags: Iterable[Form]) -> Form:
        """Return the conjunction of the flags that say where some terms are defined."""
        partial = [flag for flag in flags if flag != ONE]
        return self.all_of(partial) if partial else ONE

    def negative_flag(self, form: Form) -> Form:
        def is_right(flag: Form) -> bool:
            return self.is_test(flag, form, ValueSet.between(self.tests(form).least, -1))

        return self.form("is_negative", (form,), is_right, "the flag for a sign")

    def zero_flag(self, form: Form) -> Form:
        return self.form("is_zero", (form,), lambda own: self.is_test(own, form, only(0)), "a test for 0")

    def value_flags(self, form: Form, values: Sequence[int]) -> list[Form]:
        """Return for each of the values the flag that says that the form has it."""
        flags = self.proved(
            "value_flags", (form, values), lambda own: self.are_value_flags(own, form), "the flag for a value"
        )
        return [flags[value] for value in values]

    def cases(self, form: Form, limit: int) -> Mapping[int, Form]:
        """Return a flag for each value that the form can have. `limit` is that of the translation's call."""

        def is_right(flags: Mapping[int, Form]) -> bool:
            if function := self.circuit.function(form):
                choice, masks = function
                events = {value: self.circuit.event_at(choice, mask) for value, mask in masks.items()}
                if events == {value: self.circuit.event(flag) for value, flag in flags.items()}:
                    return True
            tests = self.tests(form)
            return self.are_value_flags(flags, form) and tests.is_never_in(tests.outside(ValueSet.of(flags)))

        return dict(self.proved("cases", (form, limit), is_right, "the flag for a value"))

    def select(self, branches: list[tuple[Form, Form]]) -> Form:
        """Return a form that equals that of each branch, wherever its flag is 1."""
        return self.form("select", (branches,), lambda own: self.is_selection(own, branches), "a selection")

    def if_else(self, flag: Form, then: Form, otherwise: Form) -> Form:
        return self.select([(flag, then), (negation(flag), otherwise)])

    def spelled(self, form: Form) -> Form:
        """Return an equal form, which may have other bits."""
        return self.form(
            "spelled", (form,), lambda own: self.circuit.are_equal(own, form), "a copy in binary"
        )

    def digits(self, form: Form, count: int) -> list[Form]:
        """Return flags that are the binary digits of the form modulo 2^count."""

        def is_right(digits: list[Form]) -> bool:
            excess = minus(binary_number(digits), form)
            are_flags = len([self.circuit.event(digit) for digit in digits]) == count
            return are_flags and self.circuit.constant_value(excess, 2**count) == 0

        return list(self.proved("digits", (form, count), is_right, "a binary digit"))

    def product(self, first: Form, second: Form) -> Form:
        """Return the product of two forms, multiplied out: the product of two bits is their conjunction."""

        def is_right(result: Form) -> bool:
            if not first.terms or not second.terms:
                constant, other = (second, first) if first.terms else (first, second)
                return self.circuit.are_equal(result, scaled(other, constant.constant))
            left, right = self.spelled(first), self.spelled(second)
            multiples = [(left.constant, right), (right.constant, left)]
            for bit, coefficient in left.terms.items():
                for other_bit, factor in right.terms.items():
                    multiples.append((coefficient * factor, self.all_of(map(bit_form, (bit, other_bit)))))
            return self.circuit.are_equal(result, combined(multiples, -left.constant * right.constant))

        return self.form("product", (first, second), is_right, "a product")

    def divided(self, dividend: Form, divisor: Form) -> tuple[Form, Form]:
        """Return the quotient, rounded down, and the remainder, for a divisor that is at least 1."""
        if (definition := self.circuit.divisions.get((dividend, divisor))) is None:
            raise CheckError("the translation lacks the quotient that its proof needs")
        return definition.result, definition.remainder

    def form(
        self, name: str, arguments: tuple[Any, ...], is_right: Callable[[Form], bool], what: str
    ) -> Form:
        form: Form = self.proved(name, arguments, is_right, what)
        return form


def _frozen(arguments: tuple[Any, ...]) -> Hashable:
    return tuple(tuple(own) if isinstance(own, list) else own for own in arguments)
