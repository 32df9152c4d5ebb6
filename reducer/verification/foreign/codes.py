"""Renumber another's formula so that its first variables, the inputs, spell the source's values.

Two things make a comparison over the inputs say the truth about the source. Each input is a variable of its
own, so a literal that the map gives twice gets a copy. And each value of a variable's range has exactly one
pattern of inputs, so a value that the map cannot spell gets an input that is always false. Either way the
formula keeps its models, and a solution that the map leaves out is found to be lost.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reducer.errors import InputError
from reducer.execution.sat_solver import Clause
from reducer.limits import check_terms
from reducer.notes import note
from reducer.problems import Formula, Row, Solution
from reducer.problems.integers import Domain
from reducer.verification.foreign.name_maps import Kind, Literal, Spelling
from reducer.verification.systems import clauses_of

_WORD_BITS = 64
"""A machine word of a bit's place value counts as one term towards the size limit."""

Linear = tuple[int, Mapping[int, int]]
"""A constant, and the coefficients of some inputs."""


@dataclass(frozen=True)
class Code:
    """A variable's value is `offset` plus the weights of its true inputs, if those keep the `rules`."""

    offset: int
    weights: dict[int, int]
    """By input, counted from 0."""
    rules: list[Row]
    kind: Kind = Kind.BITS

    def value(self, point: Solution) -> int | None:
        """Return the value that a point of the inputs spells, or None if it spells none."""
        if all(rule.holds(point) for rule in self.rules):
            return self.offset + sum(weight for place, weight in self.weights.items() if point[place])
        return None

    @property
    def has_indicators(self) -> bool:
        """Whether "it has this value" is linear in the inputs."""
        return self.kind is not Kind.BITS or len(self.weights) <= 1

    def indicator(self, value: int) -> Linear:
        """Return the function that is 1 at the value, and 0 at the others. The code must have indicators."""
        if (literals := self.pattern(value)) is None:
            return 0, {}
        # Under the rules, at most one of the negated inputs is true, and then so is the other input.
        return int(all(own < 0 for own in literals)), {abs(own) - 1: 1 if own > 0 else -1 for own in literals}

    def pattern(self, value: int) -> list[int] | None:
        """Return literals, from 1, that are all true just where inputs that keep the rules spell the value.

        Returns None if they cannot spell it.
        """
        places, step = self._places, value - self.offset
        if self.kind is Kind.VALUES:
            if step in self._place_of:
                return [self._place_of[step] + 1]
            return None if step else [-place - 1 for place in places]
        if self.kind is Kind.BITS:
            literals = [place + 1 if step >> digit & 1 else -place - 1 for digit, place in enumerate(places)]
            return literals if sum(self.weights[own - 1] for own in literals if own > 0) == step else None
        reached = step if self.kind is Kind.AT_LEAST else -step
        if not 0 <= reached <= len(places):
            return None
        last_true, first_false = places[max(reached - 1, 0) : reached], places[reached : reached + 1]
        return [*(place + 1 for place in last_true), *(-place - 1 for place in first_false)]

    @cached_property
    def _places(self) -> list[int]:
        return list(self.weights)

    @cached_property
    def _place_of(self) -> dict[int, int]:
        return {weight: place for place, weight in self.weights.items()}

    def within(self, domain: Domain) -> list[Row]:
        """Return rows that hold just where the inputs spell a value of the domain."""
        least = self.offset + sum(min(weight, 0) for weight in self.weights.values())
        most = self.offset + sum(max(weight, 0) for weight in self.weights.values())
        if domain[0] <= least and most <= domain[1]:
            return self.rules
        return [*self.rules, Row.of(self.weights, domain[0] - self.offset, domain[1] - self.offset)]


class Aligned(NamedTuple):
    """A formula with its inputs first."""

    clauses: list[Clause]
    inputs: int
    codes: dict[int, Code]
    """By variable of the source."""
    origins: list[Literal]
    """For each variable, counted from 0, the literal of the given formula that it equals."""
    ties: list[Clause]
    """The last of the clauses, which make an input a constant or a copy."""

    @property
    def variables(self) -> int:
        return len(self.origins)

    def over_inputs(self, row: Row) -> Row:
        """Return a row of the source, with each variable replaced by its code."""
        terms, offset = {}, 0
        for variable, coefficient in zip(row.variables, row.coefficients, strict=True):
            code = self.codes[variable]
            offset += coefficient * code.offset
            for place, weight in code.weights.items():
                terms[place] = coefficient * weight
        # An input of weight 0 stays, so that the row holds all the clauses over its integers.
        return Row(tuple(terms), tuple(terms.values()), *row.shifted(-offset).bounds)

    def given_literals(self, literals: Clause) -> list[int]:
        """Return these literals in the given formula's numbers, leaving out those that it lacks."""
        origins = ((self.origins[abs(literal) - 1], literal) for literal in literals)
        return list(dict.fromkeys(own if x > 0 else -own for own, x in origins if not isinstance(own, bool)))


def aligned(
    formula: Formula, spellings: Mapping[int, Spelling], names: Sequence[str], domains: Sequence[Domain]
) -> Aligned:
    """Return the formula renumbered so that its inputs come first, with the code of each variable.

    An input that the map gives as a constant, or as a literal already in use, is tied to that by new clauses.
    """
    origins: list[Literal] = []
    codes, owners = {}, dict[int, int]()
    for variable, spelling in spellings.items():
        for literal in spelling.literals.values():
            if isinstance(literal, bool):
                continue
            if abs(literal) > formula.variables:
                raise InputError(
                    f"the map gives {names[variable]} the literal {literal}, but the formula has "
                    f"{formula.variables} variables; correct the map, or the line `p cnf`"
                )
            if (owner := owners.setdefault(abs(literal), variable)) != variable:
                note(
                    "the map gives %s and %s the same variable, %s",
                    names[owner],
                    names[variable],
                    abs(literal),
                )
        codes[variable], literals = _code(spelling, names[variable], domains[variable], len(origins))
        origins += literals
    inputs = len(origins)
    new = np.zeros(formula.variables + 1, dtype=np.int64)
    ties: list[Clause] = []
    for own, origin in enumerate(origins, 1):
        if isinstance(origin, bool):
            ties.append([own if origin else -own])
        elif first := int(new[abs(origin)]):
            equal = first if origin > 0 else -first
            ties += [[own, -equal], [-own, equal]]
        else:
            new[abs(origin)] = own if origin > 0 else -own
    auxiliary = np.flatnonzero(new == 0)[1:]
    new[auxiliary] = inputs + 1 + np.arange(len(auxiliary))
    flat = formula.flat()
    clauses = [*clauses_of(new[np.abs(flat)] * np.sign(flat)), *ties]
    return Aligned(clauses, inputs, codes, origins + auxiliary.tolist(), ties)


def _code(spelling: Spelling, name: str, domain: Domain, start: int) -> tuple[Code, list[Literal]]:
    """Return a code that spells every value of the domain, and the literals of its inputs from `start` on."""
    if spelling.kind is Kind.BITS:
        return _by_bits(spelling, name, domain, start)
    numbers = [*domain, *spelling.literals]
    check_terms(max(numbers) - min(numbers), f"values of {name}")
    if spelling.kind is Kind.VALUES:
        return _by_values(spelling.literals, domain, start)
    if spelling.kind is Kind.AT_LEAST:
        return _by_thresholds(spelling.literals, domain, start)
    # x <= k says that -x >= -k.
    mirrored = {-bound: literal for bound, literal in spelling.literals.items()}
    code, literals = _by_thresholds(mirrored, (-domain[1], -domain[0]), start)
    return Code(-code.offset, dict.fromkeys(code.weights, -1), code.rules, Kind.AT_MOST), literals


def _by_bits(spelling: Spelling, name: str, domain: Domain, start: int) -> tuple[Code, list[Literal]]:
    """Return a variable's binary code on the inputs from `start`, and the literal for each bit."""
    given, offset = spelling.literals, spelling.offset
    if (gap := next((place for place in range(len(given)) if place not in given), None)) is not None:
        raise InputError(f"the map has no literal for {name}:{gap}, though it has a higher bit")
    if len(given) == 1 and not offset and not 0 <= domain[0] <= domain[1] <= 1:
        raise InputError(
            f"{name} lies between {domain[0]} and {domain[1]}, so one literal cannot stand for it; "
            f"map its values as `{name}={domain[1]}`, its thresholds as `{name}>={domain[1]}`, or its bits"
        )
    length = max(
        len(given),
        (domain[1] - offset).bit_length(),
        (offset - domain[0]).bit_length() if offset > domain[0] else 0,
    )
    check_terms(length * length // _WORD_BITS, f"words for the bits of {name}")
    weights = [1 << place for place in range(length)]
    if domain[0] < offset:
        # A sign bit, as in two's complement, spells the values below the offset.
        weights.append(-(1 << length))
    return Code(offset, dict(enumerate(weights, start)), []), [
        given.get(p, False) for p in range(len(weights))
    ]


def _by_values(given: dict[int, Literal], domain: Domain, start: int) -> tuple[Code, list[Literal]]:
    """Return a variable's one-hot code on the inputs from `start`, and the literal for each value."""
    lacking = [value for value in range(domain[0], domain[1] + 1) if value not in given]
    # A single value without a literal is the one that holds when no literal does.
    has_default = len(lacking) == 1
    values = sorted(given) if has_default else sorted([*given, *lacking])
    offset = lacking[0] if has_default else values[0]
    weights = {place: value - offset for place, value in enumerate(values, start)}
    rule = Row(tuple(weights), (1,) * len(weights), None if has_default else 1, 1)
    return Code(offset, weights, [rule], Kind.VALUES), [given.get(value, False) for value in values]


def _by_thresholds(given: dict[int, Literal], domain: Domain, start: int) -> tuple[Code, list[Literal]]:
    """Return a variable's order code on the inputs from `start`, and the literal for each.

    The value is the greatest threshold that holds, so one without a literal equals the next above it.
    """
    least = min([domain[0], *(threshold - 1 for threshold in given)])
    literals: list[Literal] = []
    above: Literal = False
    for threshold in range(max([domain[1], *given]), least, -1):
        above = given.get(threshold, above)
        literals.append(above)
    places = range(start, start + len(literals))
    rules = [Row(pair, (1, -1), 0, None) for pair in pairwise(places)]
    return Code(least, dict.fromkeys(places, 1), rules, Kind.AT_LEAST), literals[::-1]
