"""The shapes that a FlatZinc constraint can have, and which of its variables each one defines."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from reducer.constraints.comparisons import Comparison
from reducer.constraints.logic import AllOf, Not, equivalent, implies
from reducer.constraints.sums import linear
from reducer.errors import InputError
from reducer.formats.minizinc import sets
from reducer.formats.minizinc.items import Argument, FlatVariable, Scalar, variables_in
from reducer.problems.expressions import Constant, Expression
from reducer.problems.value_sets import ValueSet

Term = Expression | sets.SetTerm
TermOf = Callable[[FlatVariable], Term]

_WANTED = {
    "b": "Boolean",
    "i": "integer",
    "s": "set",
    "n": "fixed integer",
    "v": "fixed set",
}
"""The letters of a signature. A capital stands for an array."""


class Definition(NamedTuple):
    """A constraint solved for a variable: it says that the variable is `term`, and the `provisos` hold."""

    term: Term
    provisos: Sequence[Expression] = ()


@dataclass
class Meaning(ABC):
    """What a predicate says about arguments that fit its signature."""

    signature: str

    @abstractmethod
    def condition(self, arguments: Sequence[Argument], term_of: TermOf) -> Expression:
        """Return the constraint as a condition, given a term for each of its variables."""

    def determined(self, arguments: Sequence[Argument]) -> list[FlatVariable]:
        """Return the variables that have at most one value, once all others have theirs."""
        return []

    def is_result(self, arguments: Sequence[Argument], variable: FlatVariable) -> bool:
        """Return whether the constraint reads as a definition of this one of the `determined`."""
        return False

    def definition(
        self, arguments: Sequence[Argument], variable: FlatVariable, term_of: TermOf
    ) -> Definition | None:
        """Solve for one of the `determined`, given the other variables' terms. None if that is no gain."""
        return None

    def check(self, predicate: str, arguments: Sequence[Argument]) -> None:
        """Raise InputError unless the arguments fit the signature."""
        if len(arguments) != len(self.signature):
            raise InputError(f"{predicate} takes {len(self.signature)} arguments, not {len(arguments)}")
        for number, (letter, argument) in enumerate(zip(self.signature, arguments, strict=True), 1):
            scalars = argument if isinstance(argument, list) else [argument]
            fits = all(_fits(letter.lower(), scalar) for scalar in scalars)
            if not fits or letter.isupper() != isinstance(argument, list):
                wanted = (
                    f"an array of {_WANTED[letter.lower()]}s"
                    if letter.isupper()
                    else f"one {_WANTED[letter]}"
                )
                raise InputError(f"argument {number} of {predicate} must be {wanted}")


@dataclass
class Relation(Meaning):
    """A condition that defines nothing."""

    build: Callable[..., Expression]

    def condition(self, arguments: Sequence[Argument], term_of: TermOf) -> Expression:
        return self.build(*_terms(self.signature, arguments, term_of))


@dataclass
class Function(Meaning):
    """One argument is a function of the others, wherever the proviso holds of those."""

    build: Callable[..., Term]
    proviso: Callable[..., Expression] | None = None
    result: int = -1
    """The position of that argument."""
    is_involution: bool = False
    """Whether each of its two arguments is this function of the other."""

    def condition(self, arguments: Sequence[Argument], term_of: TermOf) -> Expression:
        term, provisos = self._solved(arguments, self.result, term_of)
        (result,) = _terms(self.signature[self.result], [arguments[self.result]], term_of)
        equal = (
            Comparison(term, "==", result) if isinstance(term, Expression) else sets.are_equal(term, result)
        )
        return AllOf([*provisos, equal]) if provisos else equal

    def determined(self, arguments: Sequence[Argument]) -> list[FlatVariable]:
        results = variables_in(arguments if self.is_involution else [arguments[self.result]])
        everywhere = list(variables_in(arguments))
        return [variable for variable in results if everywhere.count(variable) == 1]

    def is_result(self, arguments: Sequence[Argument], variable: FlatVariable) -> bool:
        return self.is_involution or variable is arguments[self.result]

    def definition(
        self, arguments: Sequence[Argument], variable: FlatVariable, term_of: TermOf
    ) -> Definition | None:
        if not self.is_result(arguments, variable):
            return None
        return self._solved(arguments, arguments.index(variable), term_of)

    def _solved(self, arguments: Sequence[Argument], position: int, term_of: TermOf) -> Definition:
        letters, others = list(self.signature), list(arguments)
        del letters[position], others[position]
        operands = _terms(letters, others, term_of)
        return Definition(self.build(*operands), [self.proviso(*operands)] if self.proviso else [])


class Multiplication(Function):
    """first * second = product.

    That also determines a factor if the other is never 0, and a square root whose values have one sign.
    """

    def determined(self, arguments: Sequence[Argument]) -> list[FlatVariable]:
        first, second, product = arguments
        if first is second:
            factors = [first] if _has_one_sign(first) else []
        else:
            factors = [own for own, other in ((first, second), (second, first)) if _is_never_zero(other)]
        return [*super().determined(arguments), *(own for own in variables_in(factors) if own is not product)]


@dataclass
class Equation(Meaning):
    """A sum of multiples of integers and Booleans is 0."""

    multiples: Callable[..., Sequence[tuple[int, Any]]]
    """Gives the pairs (coefficient, variable or number) for the arguments as they are written."""

    def condition(self, arguments: Sequence[Argument], term_of: TermOf) -> Expression:
        return compared([(c, _term("i", own, term_of)) for c, own in self.multiples(*arguments)], "==")

    def determined(self, arguments: Sequence[Argument]) -> list[FlatVariable]:
        return [variable for variable, c in self._coefficients(arguments).items() if c]

    def definition(
        self, arguments: Sequence[Argument], variable: FlatVariable, term_of: TermOf
    ) -> Definition | None:
        sign = self._coefficients(arguments)[variable]
        if abs(sign) != 1:
            # The quotient would need a variable of its own anyway.
            return None
        others = [(c, own) for c, own in self.multiples(*arguments) if own is not variable]
        return Definition(linear((-sign * c, _term("i", own, term_of)) for c, own in others))

    def _coefficients(self, arguments: Sequence[Argument]) -> dict[FlatVariable, int]:
        coefficients: dict[FlatVariable, int] = {}
        for coefficient, own in self.multiples(*arguments):
            if isinstance(own, FlatVariable):
                coefficients[own] = coefficients.get(own, 0) + coefficient
        return coefficients


class Reified(Meaning):
    """The last argument says whether the inner constraint holds of the others.

    If it `is_half`, the last argument only implies that, and so is free where the inner constraint holds.
    """

    def __init__(self, inner: Meaning, is_half: bool = False) -> None:
        super().__init__(inner.signature + "b")
        self._inner, self._is_half = inner, is_half

    def condition(self, arguments: Sequence[Argument], term_of: TermOf) -> Expression:
        inner = self._inner.condition(arguments[:-1], term_of)
        (flag,) = _terms("b", arguments[-1:], term_of)
        if flag is sets.TRUE:
            return inner
        if self._is_half:
            return implies(flag, inner)
        return Not(inner) if flag is sets.FALSE else equivalent(flag, inner)

    def determined(self, arguments: Sequence[Argument]) -> list[FlatVariable]:
        if self._is_half:
            return []
        return [flag for flag in variables_in(arguments[-1:]) if flag not in variables_in(arguments[:-1])]

    def is_result(self, arguments: Sequence[Argument], variable: FlatVariable) -> bool:
        return True

    def definition(
        self, arguments: Sequence[Argument], variable: FlatVariable, term_of: TermOf
    ) -> Definition:
        return Definition(self._inner.condition(arguments[:-1], term_of))


def compared(multiples: Sequence[tuple[int, Expression]], relation: str) -> Expression:
    """Return the condition that a sum of multiples stands in the relation to 0.

    The negative terms go to the right, so that x - y == 0 is x == y, however the flattener wrote it.
    """
    constant = sum(c * term.number for c, term in multiples if isinstance(term, Constant))
    unknown = [(c, term) for c, term in multiples if c and not isinstance(term, Constant)]
    left = linear((c, term) for c, term in unknown if c > 0)
    return Comparison(left, relation, linear(((-c, term) for c, term in unknown if c < 0), -constant))


def _terms(letters: Sequence[str], arguments: Sequence[Argument], term_of: TermOf) -> list[Any]:
    """Return the arguments with a term for each variable. A number is a Constant, unless it must be fixed."""
    return [
        [_term(letter.lower(), own, term_of) for own in argument]
        if isinstance(argument, list)
        else _term(letter, argument, term_of)
        for letter, argument in zip(letters, arguments, strict=True)
    ]


def _term(letter: str, scalar: Scalar, term_of: TermOf) -> Any:
    if isinstance(scalar, FlatVariable):
        return term_of(scalar)
    return Constant(scalar) if isinstance(scalar, int) and letter != "n" else scalar


def _has_one_sign(argument: Argument) -> bool:
    if not isinstance(argument, FlatVariable) or argument.domain is None:
        return False
    least, most = argument.domain.hull
    return least >= 0 or most <= 0


def _is_never_zero(argument: Argument) -> bool:
    if isinstance(argument, FlatVariable):
        return argument.domain is not None and 0 not in argument.domain
    return argument != 0


def _fits(letter: str, scalar: Scalar) -> bool:
    if isinstance(scalar, FlatVariable):
        return letter in {"bool": "bi", "int": "i", "set": "s", "float": ""}[scalar.kind]
    if isinstance(scalar, int):
        return letter in "in" or (letter == "b" and scalar in (0, 1))
    return isinstance(scalar, ValueSet) and letter in "sv"
