"""Show that an event happens just where a form has one of some values."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property

from reducer.problems.value_sets import ValueSet
from reducer.translation.forms import Form
from reducer.verification import tuning
from reducer.verification.models.algebra import combined, inside, minus, outside, shifted
from reducer.verification.models.choices import ALWAYS, NEVER, NO_CHOICE, Event, Ladder
from reducer.verification.models.circuit import Axis, Circuit


class ValueTests:
    """The tests of one form. What they share is worked out once."""

    def __init__(self, circuit: Circuit, form: Form) -> None:
        self._circuit, self._form, self._split = circuit, form, circuit.split(form)
        self.least, self.most = self._split.least, self._split.most
        self._offsets: dict[tuple[Axis, int], int | None] = {}
        self._copies: dict[int, ValueTests | None] = {}

    def holds(self, event: Event, values: ValueSet) -> bool:
        """Return whether the event is shown to happen just where the form has one of the values."""
        choice = event[0]
        if len(self._split.parts) == 1:
            (own,) = self._split.parts
            if event == self._event(own, values, self.least):
                return True
        if choice == NO_CHOICE:
            excluded = self.outside(values) if event == ALWAYS else inside(values, self.least, self.most)
            return self._avoids(excluded) or self._by_pairs(event, values)
        return self._on_axis(event, values) or self._on_copy(event, values) or self._by_pairs(event, values)

    def is_never_in(self, values: ValueSet) -> bool:
        return self.holds(NEVER, values)

    def outside(self, values: ValueSet) -> ValueSet:
        """Return the other values within the form's bounds."""
        return outside(values, self.least, self.most)

    @cached_property
    def _ladders(self) -> dict[int, Ladder]:
        return {choice: Ladder(part) for choice, part in self._split.parts.items()}

    def _event(self, choice: int, values: ValueSet, offset: int) -> Event:
        """Return the event that the offset plus the part for this choice has one of the values."""
        return self._circuit.event_at(choice, self._ladders[choice].mask(values.intervals, offset))

    @cached_property
    def _values(self) -> list[int] | None:
        values = self._split.values(tuning.MOST_VALUES_OF_A_FORM)
        return None if values is None else sorted(values)

    def _avoids(self, excluded: ValueSet) -> bool:
        """Return whether the form is shown to have none of these values, which lie within its bounds."""
        if not excluded:
            return True
        if (own := self._values) is None:
            return False
        return all(own[bisect_left(own, low)] > high for low, high in excluded.intervals)

    def _on_axis(self, event: Event, values: ValueSet) -> bool:
        """Try the case that the event is made of comparisons of the form, or of a copy, with constants."""
        if (span := self._circuit.span(event)) is None:
            return False
        # Both directions can fit, if the form is a copy less what it copies.
        return any(self._on_directed_axis(*span, direction, values) for direction in (1, -1))

    def _on_directed_axis(self, axis: Axis, on_axis: ValueSet, direction: int, values: ValueSet) -> bool:
        """Try the case that the form is direction * axis + a constant, and that this maps set to set."""
        if (axis, direction) not in self._offsets:
            excess = combined([(1, self._form), (-direction, axis.form)])
            self._offsets[axis, direction] = self._circuit.constant_value(excess)
        if (offset := self._offsets[axis, direction]) is None:
            return False

        def moved(low: int, high: int) -> tuple[int, int]:
            return (offset + low, offset + high) if direction > 0 else (offset - high, offset - low)

        low, high = moved(axis.least, axis.most)
        bounds = max(low, self.least), min(high, self.most)
        found = ValueSet.union(moved(*interval) for interval in on_axis.intervals)
        return outside(found, *bounds) == outside(values, *bounds)

    def _on_copy(self, event: Event, values: ValueSet) -> bool:
        """Try the case that the event's choice is a copy of the form, but for a constant."""
        choice = event[0]
        if choice not in self._copies:
            copy = self._circuit.definition_of[choice].result
            is_whole = self._circuit.choices_in(copy) == {choice}
            offset = self._circuit.constant_value(minus(self._form, copy)) if is_whole else None
            self._copies[choice] = (
                None if offset is None else ValueTests(self._circuit, shifted(copy, offset))
            )
        if (tests := self._copies[choice]) is None:
            return False
        # A copy may have values past the form's bounds, which it never takes.
        ladder = tests._ladders[choice]
        possible = ladder.mask([(self.least, self.most)], tests.least)
        return event[1] & possible == ladder.mask(values.intervals, tests.least) & possible

    def _by_pairs(self, event: Event, values: ValueSet) -> bool:
        """Try the case that the form has two choices, and one selects a test of the other."""
        circuit, parts = self._circuit, self._split.parts
        if len(parts) != 2:
            return False
        for first, second in (parts, reversed(parts)):
            branches = (
                ((first, mask), circuit.flag_of(self._event(second, values, self.least + value)))
                for value, mask in parts[first].items()
            )
            if circuit.is_selection(circuit.flag_of(event), branches):
                return True
        return False
