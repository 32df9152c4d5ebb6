"""Two lists of terms that are permutations, each the inverse of the other."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from reducer.problems.expressions import Expression
from reducer.translation import tuning
from reducer.translation.arithmetic import select
from reducer.translation.automata import value_flags
from reducer.translation.forms import FALSE, Flag, Form, total
from reducer.translation.operations import Condition, Limit
from reducer.translation.translation import Translation

Matrix = list[list[Flag]]


class Inverse(Condition):
    """f[i] = j just where g[j] = i, and the values of each list are indices of the other.

    The indices of f start at `f_first`, and those of g at `g_first`.
    """

    kind = "inverse"

    def __init__(
        self, f: Iterable[Expression], g: Iterable[Expression], f_first: int = 1, g_first: int = 1
    ) -> None:
        f, g = tuple(f), tuple(g)
        self.operands = (*f, *g)
        self.f_indices, self.g_indices = range(f_first, f_first + len(f)), range(g_first, g_first + len(g))

    @property
    def parameters(self) -> tuple[int, int, int]:
        return len(self.f_indices), self.f_indices.start, self.g_indices.start

    @property
    def most_values(self) -> int:
        return max(tuning.VALUES_IN_EQUALITIES, len(self.operands))

    def holds(self, operands: Sequence[int]) -> bool:
        length = len(self.f_indices)
        pairs = set(zip(self.f_indices, operands[:length], strict=True))
        return pairs == set(zip(operands[length:], self.g_indices, strict=True))

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        if len(self.f_indices) != len(self.g_indices):
            return FALSE
        # If g[f[i]] = i for each i, then f is one-to-one, so it is onto as well, and that fixes all of g.
        returns = []
        for by_f, by_g in zip(*self._matrices(translation, operands), strict=True):
            is_outside = 1 - translation.any_of(by_f)
            returns.append(select(translation, [*zip(by_f, by_g, strict=True), (is_outside, FALSE)]))
        return translation.all_of(returns)

    def require(self, translation: Translation, operands: Sequence[Form]) -> None:
        if len(self.f_indices) != len(self.g_indices):
            translation.require_flag(FALSE)
            return
        for by_f, by_g in zip(*self._matrices(translation, operands), strict=True):
            translation.require_flag(total(by_f))
            for one, other in zip(by_f, by_g, strict=True):
                translation.require(one - other, 0, 0)

    def limits(self) -> Iterator[Limit]:
        for place, term in enumerate(self.operands):
            indices = self.g_indices if place < len(self.f_indices) else self.f_indices
            yield Limit(term, indices.start, indices.stop - 1)

    def _matrices(self, translation: Translation, operands: Sequence[Form]) -> tuple[Matrix, Matrix]:
        """Return the flags for f[i] = j and those for g[j] = i, each with a row for each i."""
        length = len(self.f_indices)
        translation.make_room(2 * length * length)
        by_f = [value_flags(translation, form, self.g_indices) for form in operands[:length]]
        by_g = [value_flags(translation, form, self.f_indices) for form in operands[length:]]
        return [list(row.values()) for row in by_f], [[own[i] for own in by_g] for i in self.f_indices]
