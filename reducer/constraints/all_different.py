"""No two of some terms are equal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from reducer.constraints.comparisons import require_nonzero
from reducer.problems.expressions import Expression
from reducer.translation import tuning
from reducer.translation.arithmetic import is_zero
from reducer.translation.forms import Flag, Form, total
from reducer.translation.operations import Condition
from reducer.translation.translation import Translation


class AllDifferent(Condition):
    """Each value is taken at most once. With large ranges, that is said of each pair of terms instead."""

    kind = "all_different"

    def __init__(self, terms: Iterable[Expression]) -> None:
        self.operands = tuple(terms)

    @property
    def most_values(self) -> int:
        return max(tuning.VALUES_IN_EQUALITIES, tuning.VALUES_PER_DIFFERENT_TERM * len(self.operands))

    def holds(self, operands: Sequence[int]) -> bool:
        return len(set(operands)) == len(operands)

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        takers = self._takers(translation, operands)
        if takers is None:
            clashes = [is_zero(translation, excess) for excess in _differences(translation, operands)]
        else:
            clashes = [translation.is_negative(1 - own) for own in takers]
        return 1 - translation.any_of(clashes)

    def require(self, translation: Translation, operands: Sequence[Form]) -> None:
        takers = self._takers(translation, operands)
        if takers is None:
            rows = translation.requirements[-1].rows
            for excess in _differences(translation, operands):
                before = len(rows)
                require_nonzero(translation, excess)
                translation.claim("nonzero_rows", (excess,), rows[before:])
        elif len(takers) < len(operands):
            # A solver would need exponential time to see that the pigeons do not fit.
            translation.require_flag(Form(0))
        else:
            for own in takers:
                translation.require(own, 1 if len(takers) == len(operands) else None, 1)

    def _takers(self, translation: Translation, operands: Sequence[Form]) -> list[Form] | None:
        """Return for each value the number of terms that have it, or None if a term has too many values."""
        has_few_values = all(translation.values(form, self.most_values) is not None for form in operands)
        if not translation.claim("is_by_values", (self,), has_few_values):
            return None
        flags_of: dict[int, list[Flag]] = {}
        for form in operands:
            cases = translation.cases(form, self.most_values)
            assert cases is not None
            for value, flag in cases.items():
                flags_of.setdefault(value, []).append(flag)
        return [total(flags_of[value]) for value in sorted(flags_of)]


def _differences(translation: Translation, forms: Sequence[Form]) -> Iterator[Form]:
    """Yield the difference of each pair of the forms."""
    forms = [translation.spelled(form) if translation.choice_count(form) > 1 else form for form in forms]
    translation.make_room(len(forms) * sum(len(form.terms) + 1 for form in forms))
    for first, second in combinations(forms, 2):
        yield first - second
