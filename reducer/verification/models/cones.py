"""Run the definitions between some choices and some forms, on all points of those choices at once.

A set of points is the mask of their numbers, so one operation on integers runs a gate on all of them.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property

from reducer.translation.definitions import Coding, Conjunction, Copy, Definition, Divided, Negative, Selected
from reducer.translation.forms import Form
from reducer.verification.models.choices import WHEN_SET, positions
from reducer.verification.models.circuit import Circuit

Classes = dict[int, int]
"""For each value of a form, the points at which it has it."""


class Cone:
    """The definitions on which some forms rest, down to the choices of a cut or of the model's variables."""

    def __init__(self, circuit: Circuit, forms: Iterable[Form], cut: set[int]) -> None:
        self._circuit, self._forms = circuit, list(forms)
        free, found, seen = set(), dict[Definition, None](), set[int]()
        pending = [choice for form in self._forms for choice in circuit.choices_in(form)]
        while pending:
            if (choice := pending.pop()) in seen:
                continue
            seen.add(choice)
            definition = circuit.definition_of[choice]
            if choice in cut or isinstance(definition, Coding):
                free.add(choice)
            elif definition not in found:
                found[definition] = None
                pending += [own for form in inputs(definition) for own in circuit.choices_in(form)]
        self.free = sorted(free)
        """The choices that take all their positions."""
        self._definitions = sorted(found, key=lambda definition: definition.bits.start)

    @property
    def size(self) -> int:
        """The number of its points."""
        return point_count(self._circuit, self.free)

    @cached_property
    def everywhere(self) -> int:
        return (1 << self.size) - 1

    def shape(self) -> tuple[object, ...]:
        """Return a key that is equal for cones that differ only in the numbers of their bits."""
        groups = [self._circuit.bits_of[choice] for choice in self.free]
        number: dict[int, int] = {}
        for bits in [*groups, *(definition.bits for definition in self._definitions)]:
            for bit in bits:
                number.setdefault(bit, len(number))

        def renumbered(forms: Iterable[Form]) -> Hashable:
            return tuple(
                (form.constant, tuple(map(number.__getitem__, form.terms)), tuple(form.terms.values()))
                for form in forms
            )

        definitions = tuple(
            (type(own), self._layout(own), renumbered([*_outputs(own), *inputs(own)]), _case_values(own))
            for own in self._definitions
        )
        return tuple(map(len, groups)), definitions, renumbered(self._forms)

    def _layout(self, definition: Definition) -> tuple[int, int]:
        """Return the number of a definition's bits, and that of the bits in its first choice."""
        return len(definition.bits), len(self._circuit.bits_of[definition.bits.start])

    def run(self) -> None:
        """Work out the points at which each bit is 1."""
        self._ones: dict[int, int] = {}
        period = 1
        for choice in self.free:
            bits, count = self._circuit.bits_of[choice], self._circuit.full[choice].bit_count()
            # The choice stays at each position for `period` points, and then starts again.
            at_first = self.everywhere // (2 ** (period * count) - 1) * (2**period - 1)
            for position, bit in enumerate(bits, count - len(bits)):
                self._ones[bit] = at_first << position * period
            period *= count
        for definition in self._definitions:
            for output, classes in zip(_outputs(definition), self._results(definition), strict=True):
                self._spell(output, classes)

    def classes(self, form: Form) -> Classes:
        """Return the values of a form whose bits have been worked out."""
        least, parts = self._circuit.split(form)
        found = {least: self.everywhere}
        for choice, part in parts.items():
            steps = [(step, self._points(choice, mask)) for step, mask in part.items()]
            earlier, found = found, {}
            for value, points in earlier.items():
                for step, own in steps:
                    _include(found, value + step, points & own)
        return found

    def _points(self, choice: int, mask: int) -> int:
        """Return the points at which a choice is at one of the positions."""
        if len(self._circuit.bits_of[choice]) == 1:
            return self._ones[choice] if mask == WHEN_SET else self.everywhere ^ self._ones[choice]
        points = 0
        for position in positions(mask):
            points |= self._ones[choice + position]
        return points

    def _where(self, flag: Form) -> int:
        return self.classes(flag).get(1, 0)

    def _results(self, definition: Definition) -> list[Classes]:
        """Return the values that a definition gives to each of its outputs."""
        found: Classes = {}
        if isinstance(definition, Conjunction):
            found[1] = self.everywhere
            for flag in definition.flags:
                found[1] &= self._where(flag)
        elif isinstance(definition, Negative):
            for value, points in self.classes(definition.form).items():
                _include(found, int(value < 0), points)
        elif isinstance(definition, Copy):
            found = self.classes(definition.form)
        elif isinstance(definition, Selected):
            for flag, cases in definition.branches:
                taken = self._where(flag)
                for value, case in cases.items():
                    _include(found, value, taken & self._where(case))
        else:
            assert isinstance(definition, Divided)
            remainders: Classes = {}
            divisors = self.classes(definition.divisor).items()
            for dividend, points in self.classes(definition.dividend).items():
                for divisor, own in divisors:
                    _include(found, dividend // divisor, points & own)
                    _include(remainders, dividend % divisor, points & own)
            return [found, remainders]
        return [found]

    def _spell(self, output: Form, classes: Mapping[int, int]) -> None:
        """Set the bits of a definition's output to its values, but for those of the cut."""
        ones: dict[int, int] = {}
        if (function := self._circuit.function(output)) is None:
            for bit, place_value in output.terms.items():
                ones[bit] = sum(own for v, own in classes.items() if (v - output.constant) & place_value)
        elif output.terms:
            choice, part = function
            bits = self._circuit.bits_of[choice]
            for value, mask in part.items():
                if len(bits) > 1 or mask == WHEN_SET:
                    ones[bits[mask.bit_length() - 1] if len(bits) > 1 else choice] = classes.get(value, 0)
        for bit, points in ones.items():
            self._ones.setdefault(bit, points)


def point_count(circuit: Circuit, choices: Iterable[int]) -> int:
    return math.prod(circuit.full[choice].bit_count() for choice in choices)


def inputs(definition: Definition) -> list[Form]:
    """Return the forms that a definition reads."""
    if isinstance(definition, Conjunction):
        return list(definition.flags)
    if isinstance(definition, Negative | Copy):
        return [definition.form]
    if isinstance(definition, Selected):
        return [own for flag, cases in definition.branches for own in (flag, *cases.values())]
    return [definition.dividend, definition.divisor] if isinstance(definition, Divided) else []


def _outputs(definition: Definition) -> list[Form]:
    return (
        [definition.result, definition.remainder] if isinstance(definition, Divided) else [definition.result]
    )


def _case_values(definition: Definition) -> Hashable:
    return tuple(tuple(cases) for _, cases in definition.branches) if isinstance(definition, Selected) else ()


def _include(classes: Classes, value: int, points: int) -> None:
    if points:
        classes[value] = classes.get(value, 0) | points
