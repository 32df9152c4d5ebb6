"""The few ways to define new bits by rows. Every kind of constraint is translated with these alone."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeVar

from reducer.limits import check_terms, check_time
from reducer.numerals import number_text
from reducer.problems import Row
from reducer.translation.bits import BitTable, Choice
from reducer.translation.claims import Claims, claimed
from reducer.translation.definitions import Conjunction, Copy, Definition, Negative, Selected
from reducer.translation.forms import FALSE, TRUE, Cases, Flag, Form, in_binary, total

D = TypeVar("D", bound=Definition)
T = TypeVar("T")

_WORD_BITS = 64
"""A machine word of a coefficient counts as one term towards the size limit."""


class Builder(BitTable):
    """Bits with their definitions. To ask twice for the same thing gives the same bits."""

    def __init__(self) -> None:
        super().__init__()
        self.definitions: list[Definition] = []
        self.claims: Claims = {}
        self._known: dict[Hashable, Form] = {}
        self._terms = 0

    def row(self, form: Form, lower: int | None, upper: int | None) -> list[Row]:
        """Return the row that keeps a form within the bounds, or no row if nothing else can happen."""
        least, most = self.bounds(form)
        if (lower is None or lower <= least) and (upper is None or most <= upper):
            return []
        check_time()
        words = 1 + (most - least).bit_length() // _WORD_BITS
        self.make_room(len(form.terms) * words)
        self._terms += len(form.terms) * words
        lower, upper = (None if bound is None else bound - form.constant for bound in (lower, upper))
        return [Row.of(form.terms, lower, upper)]

    def make_room(self, terms: int) -> None:
        """Refuse now if this many more terms would pass the size limit."""
        check_terms(self._terms + terms, "terms")

    def defined(self, definition: D) -> D:
        self.definitions.append(definition)
        return definition

    def claim(self, name: str, arguments: tuple[Any, ...], result: T) -> T:
        """Record for `verify` what a part of the translation gave for these arguments, and return that."""
        self.claims.setdefault(name, []).append((arguments, result))
        return result

    def once(self, key: Hashable, make: Callable[[], Form]) -> Form:
        """Return what `make` gave for this key, calling it only the first time."""
        if key not in self._known:
            self._known[key] = make()
        return self._known[key]

    def new_digits(self, count: int, least: int = 0, name: str | None = None) -> tuple[Form, range]:
        """Add bits that spell a number in binary. Returns `least` plus that number, and the bits."""
        # The place values of k digits have k^2 / 2 bits together.
        self.make_room(count + count * count // (2 * _WORD_BITS))
        bits = self.new_bits(self._names(name, ":", range(count)))
        return in_binary([Form.of_bit(bit) for bit in bits], least), bits

    def new_choice(self, values: Sequence[int], name: str | None = None) -> tuple[Form, range, list[Row]]:
        """Add bits for a term with one of the ascending values. Returns the term, its bits and their row.

        Each value gets a bit, but two values share one.
        """
        if len(values) == 2:
            bits = self.new_bits(self._names(name, "=", values[1:]))
            return Form(values[0], {bits.start: values[1] - values[0]}), bits, []
        self.make_room(len(values))
        self._terms += len(values)
        bits = self.new_bits(self._names(name, "=", values), is_one_choice=True)
        steps = {bit: value - values[0] for bit, value in zip(bits[1:], values[1:], strict=True)}
        return Form(values[0], steps), bits, [Row(tuple(bits), (1,) * len(bits), 1, 1)]

    def all_of(self, flags: Iterable[Flag]) -> Flag:
        """Return the flag that is 1 if all of these are."""
        return self._conjunction(list(flags))

    @claimed("all_of")
    def _conjunction(self, flags: Sequence[Flag]) -> Flag:
        by_choice: dict[Choice | None, Flag] = {}
        for flag in flags:
            choice = self.only_choice(flag)
            # Flags of one choice are joined without a new bit.
            if choice in by_choice:
                flag = self.mapped(by_choice[choice] + flag, lambda both: both == 2)
            by_choice[choice] = flag
        if any(flag.is_constant(0) for flag in by_choice.values()):
            return FALSE
        left = [flag for flag in by_choice.values() if flag.terms]
        if len(left) <= 1:
            return left[0] if left else TRUE

        def make() -> Flag:
            gate, bits = self.new_digits(1)
            rows = self.defined(Conjunction(gate, bits, left)).rows
            for flag in left:
                rows += self.row(gate - flag, None, 0)
            rows += self.row(total(left) - gate, None, len(left) - 1)
            return gate

        return self.once((Conjunction, frozenset(left)), make)

    def any_of(self, flags: Iterable[Flag]) -> Flag:
        return 1 - self.all_of(1 - flag for flag in flags)

    @claimed("is_negative")
    def is_negative(self, form: Form) -> Flag:
        """Return the flag that is 1 if the form is below 0.

        It takes one row, and so one adder: with m large enough, 0 <= form + m * flag < m.
        """
        least, most = self.bounds(form)
        if most < 0 or least >= 0:
            return Form(int(most < 0))
        if self.choice_count(form) == 1:
            return self.mapped(form, lambda value: value < 0)
        if form.terms[min(form.terms)] < 0:
            # A comparison and its opposite share their bit.
            return 1 - self.is_negative(-1 - form)

        def make() -> Flag:
            sign, bits = self.new_digits(1)
            size = self.modulus(form)
            self.defined(Negative(sign, bits, form)).rows += self.row(form + sign * size, 0, size - 1)
            return sign

        return self.once((Negative, form), make)

    def modulus(self, form: Form) -> int:
        """Return the m of `is_negative`: the least number above the size of every value of the form."""
        return 1 + max(map(abs, self.bounds(form)))

    @claimed("digits")
    def digits(self, form: Form, count: int) -> list[Flag]:
        """Return the lowest binary digits of a form, in two's complement where it is negative."""
        if self.choice_count(form) <= 1:
            return [self.mapped(form, _digit_at(place)) for place in range(count)]
        # A multiple of 2^count changes none of these digits.
        least, most = self.bounds(form)
        start = least >> count << count
        number = form - start
        if not self._is_binary(number):
            number = self.once((Copy, number), lambda: self._copy_in_binary(number, most - start))
        bit_at = {place_value: bit for bit, place_value in number.terms.items()}
        return [Form.of_bit(bit_at[1 << k]) if 1 << k in bit_at else FALSE for k in range(count)]

    @claimed("spelled")
    def spelled(self, form: Form) -> Form:
        """Return an equal form that has no more terms than its range has binary digits."""
        least, most = self.bounds(form)
        count = (most - least).bit_length()
        return form if len(form.terms) <= count else in_binary(self.digits(form - least, count), least)

    @claimed("cases")
    def cases(self, form: Form, limit: int) -> Cases | None:
        """Return the cases of a form, or None if it would take new bits for more values than the limit."""
        if self.choice_count(form) <= 1:
            return self.own_cases(form)
        values = self.values(form, limit)
        if values is None:
            return None
        if len(values) == 1:
            return {values[0]: TRUE}
        moved = form - form.constant
        steps = [value - form.constant for value in values]
        return self.own_cases(
            self.once(("cases", moved), lambda: self._by_value(moved, steps)) + form.constant
        )

    def selected(self, branches: Sequence[tuple[Flag, Cases]]) -> Form:
        """Return the term with the cases of the branch whose flag is 1. Exactly one flag must be."""
        branches = [(flag, cases) for flag, cases in branches if not flag.is_constant(0)]
        values = sorted({value for _, cases in branches for value in cases})
        if len(values) == 1:
            return Form(values[0])
        self.make_room(3 * sum(len(cases) for _, cases in branches))

        def make() -> Form:
            result, bits, rows = self.new_choice(values)
            self.defined(Selected(result, bits, branches)).rows = rows
            has_value = self.own_cases(result)
            for flag, cases in branches:
                for value, case in cases.items():
                    rows += self.row(flag + case - has_value[value], None, 1)
            return result

        return self.once(
            (Selected, tuple((flag, frozenset(cases.items())) for flag, cases in branches)), make
        )

    def own_bit(self, flag: Flag) -> int:
        """Return a new bit that equals the flag, for a condition that must name a bit of its own."""
        copy, bits = self.new_digits(1)
        self.defined(Copy(copy, bits, flag)).rows += self.row(flag - copy, 0, 0)
        return bits.start

    def _by_value(self, form: Form, values: Sequence[int]) -> Form:
        """Return an equal form of one new choice, which has the given values."""
        first, *others = self.parts(form)
        if len(others) == 1:
            # Short rows for each pair of values tell a solver more than one row with large coefficients.
            second = self.own_cases(others[0])
            return self.selected(
                [
                    (flag, {value + other: case for other, case in second.items()})
                    for value, flag in self.own_cases(first).items()
                ]
            )
        copy, bits, rows = self.new_choice(values)
        self.defined(Copy(copy, bits, form)).rows += rows + self.row(form - copy, 0, 0)
        return copy

    def _copy_in_binary(self, form: Form, most: int) -> Form:
        copy, bits = self.new_digits(most.bit_length())
        self.defined(Copy(copy, bits, form)).rows += self.row(form - copy, 0, 0)
        return copy

    def _is_binary(self, form: Form) -> bool:
        """Return whether the form is a number in binary already, of whose digits some may be 0."""
        place_values = set(form.terms.values())
        are_powers = all(value > 0 and value & (value - 1) == 0 for value in place_values)
        return not form.constant and are_powers and len(place_values) == len(form.terms)

    def _names(self, name: str | None, mark: str, labels: Sequence[int]) -> list[str]:
        """Return names for new bits: after their variable if they have one, or else by their numbers."""
        if name is None:
            return [f"#{len(self.names) + place + 1}" for place in range(len(labels))]
        return [f"{name}{mark}{number_text(label)}" for label in labels]


def _digit_at(place: int) -> Callable[[int], int]:
    return lambda value: value >> place & 1
