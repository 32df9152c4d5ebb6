"""A script: sat_program.py FILE lists the models of a formula that differ on some variables, the keys.

The file holds the arguments of `print_models`, as `marshal` writes them. Each model is printed as a line of
0s and 1s, and the last line is `done` or `many`. It imports nothing of reducer, to start quickly.

A model that has been found is blocked by a clause. So that those clauses never pile up, the models are listed
one cube at a time, where a cube is a list of literals that are assumed. A cube that has given enough models
is split in two, and its clauses are dropped: each half blocks only its own share of them again.
"""

from __future__ import annotations

import marshal
import random
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from operator import neg
from typing import Any

Literals = list[int]

_DIGITS = bytes.maketrans(b"\0\1", b"01")


class Solver:
    """CaDiCaL on a formula, with further clauses that hold only while their switch is assumed."""

    def __init__(self, clauses: list[Literals], variables: int) -> None:
        self._clauses, self._variables = clauses, variables
        self._cadical: Any = None
        self.switches = 0
        self.restart()

    def restart(self) -> None:
        """Forget all but the formula."""
        from pysat.solvers import Cadical153

        if self._cadical is not None:
            self._cadical.delete()
        self._cadical, self.switches = Cadical153(), 0
        self._cadical.append_formula(self._clauses)

    def new_switch(self) -> int:
        self.switches += 1
        return self._variables + self.switches

    def forbid(self, literals: Literals, switch: int) -> None:
        """Let not all of the literals be true, while the switch is assumed."""
        self._cadical.add_clause([-switch, *map(neg, literals)])

    def drop(self, switch: int) -> None:
        self._cadical.add_clause([-switch])

    def model(self, switch: int, cube: Literals) -> Literals | None:
        """Return a model within the cube, with a literal for every variable in order, or None."""
        return self._cadical.get_model() if self._cadical.solve([switch, *cube]) else None


class Listing:
    """The models of a solver's formula that differ on the keys."""

    def __init__(self, solver: Solver, keys: Sequence[int], one_hot: Sequence[int]) -> None:
        """`one_hot` are those keys that belong to a set of keys of which exactly one is true."""
        self._solver = solver
        self._key_places = [key - 1 for key in keys]
        self._telling = {*keys, *map(neg, set(keys).difference(one_hot))}
        self._random = random.Random(0)

    def models(self, per_cube: int, most_switches: int) -> Iterator[Literals]:
        """Yield a model for each choice of the keys that has one."""
        solver = self._solver
        pending: list[tuple[Literals, list[Literals]]] = [([], [])]
        while pending:
            cube, found = pending.pop()
            if solver.switches >= most_switches:
                solver.restart()
            switch = solver.new_switch()
            for literals in found:
                solver.forbid(literals, switch)
            while len(found) < per_cube and (model := solver.model(switch, cube)):
                yield model
                found.append(self._identifying(model))
                solver.forbid(found[-1], switch)
            solver.drop(switch)
            if len(found) == per_cube:
                literal = _splitting_literal(found)
                with_it = [own for own in found if literal in own]
                without = [own for own in found if literal not in own]
                pending += [([*cube, -literal], without), ([*cube, literal], with_it)]

    def can_halve(self, model: Literals, times: int) -> bool:
        """Return whether a random descent from one of the models can split them that many times.

        Each step splits those that are left by a key on which two of them differ, and a coin chooses a side.
        If one model is left after d steps, then 2^d is an unbiased estimate of their number. So by Markov's
        inequality, the chance of a yes is at most their number over 2^times.
        """
        solver, cube = self._solver, list[int]()
        while len(cube) < times:
            switch = solver.new_switch()
            solver.forbid(self._identifying(model), switch)
            other = solver.model(switch, cube)
            solver.drop(switch)
            if other is None:
                return False
            place = self._random.choice([own for own in self._key_places if model[own] != other[own]])
            model = self._random.choice([model, other])
            cube.append(model[place])
        return True

    def _identifying(self, model: Literals) -> Literals:
        """Return literals of the model from which the values of all keys follow."""
        return list(filter(self._telling.__contains__, model))


def _splitting_literal(found: list[Literals]) -> int:
    """Return a literal that about half of the models have. There must be at least two models."""
    counts = Counter(chain.from_iterable(found))
    return min(counts, key=lambda literal: abs(2 * counts[literal] - len(found)))


def print_models(
    clauses: list[Literals],
    variables: int,
    printed: int,
    keys: list[int],
    one_hot: list[int],
    per_cube: int,
    most_switches: int,
    first_estimate: int,
    most_halvings: int | None,
) -> str:
    """Print the first `printed` variables of each model, and return the last line.

    After `first_estimate` models, and each time that they have doubled, it gives up if a descent can halve
    the models `most_halvings` times.
    """
    listing = Listing(Solver(clauses, variables), keys, one_hot)
    output, next_estimate = sys.stdout.buffer, first_estimate
    for amount, model in enumerate(listing.models(per_cube, most_switches), 1):
        are_true = bytes(map((0).__lt__, model[:printed]))
        output.write(are_true.translate(_DIGITS) + b"\n")
        output.flush()
        if amount == next_estimate and most_halvings is not None:
            if listing.can_halve(model, most_halvings):
                return "many"
            next_estimate *= 2
    return "done"


if __name__ == "__main__":
    with open(sys.argv[1], "rb") as file:
        arguments = marshal.loads(file.read())
    sys.stdout.buffer.write(print_models(**arguments).encode() + b"\n")
