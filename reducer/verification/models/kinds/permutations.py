"""`all_different`, by its values or by its pairs, and `inverse`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from reducer.constraints.all_different import AllDifferent
from reducer.constraints.inverse import Inverse
from reducer.limits import check_time
from reducer.problems import Row
from reducer.translation.forms import Form
from reducer.verification.models.algebra import ZERO, added, minus, negation
from reducer.verification.models.kinds.argument import Required
from reducer.verification.models.kinds.comparisons import say_nonzero
from reducer.verification.models.lemmas import Lemmas
from reducer.verification.models.statements import CONTRADICTION, Statement, are_equivalent, bounding


def is_all_different(lemmas: Lemmas, node: AllDifferent, operands: Sequence[Form], result: Form) -> bool:
    """No value is taken twice, or no pair has the difference 0."""
    if lemmas.claim("is_by_values", node):
        clashes = [lemmas.negative_flag(negation(own)) for own in _takers(lemmas, node, operands)]
    else:
        clashes = [lemmas.zero_flag(excess) for excess in _differences(lemmas, operands)]
    return lemmas.is_conjunction(result, map(negation, clashes))


def all_different_rows(
    lemmas: Lemmas, node: AllDifferent, operands: Sequence[Form], required: Required
) -> bool:
    circuit = lemmas.circuit
    if not lemmas.claim("is_by_values", node):
        rows: set[Row] = set()
        for excess in _differences(lemmas, operands):
            own = lemmas.claim("nonzero_rows", excess)
            if not say_nonzero(circuit, own, excess):
                return False
            rows.update(own)
        return rows == set(required.rows)
    takers = _takers(lemmas, node, operands)
    # Different terms need as many values as they are, and if there are no more, they take them all.
    if len(takers) < len(operands):
        return CONTRADICTION in required.statements
    least = 1 if len(takers) == len(operands) else None
    needed = {own for taker in takers for own in bounding(circuit, taker, least, 1)}
    return are_equivalent(circuit, required.statements, needed)


def _takers(lemmas: Lemmas, node: AllDifferent, operands: Sequence[Form]) -> list[Form]:
    """Return for each value that some term can have the number of the terms that have it."""
    flags_of: dict[int, list[Form]] = {}
    for form in operands:
        for value, flag in lemmas.cases(form, node.most_values).items():
            flags_of.setdefault(value, []).append(flag)
    return [added(flags) for flags in flags_of.values()]


def _differences(lemmas: Lemmas, operands: Sequence[Form]) -> Iterator[Form]:
    forms = [lemmas.spelled(own) if len(lemmas.circuit.choices_in(own)) > 1 else own for own in operands]
    for first, second in combinations(forms, 2):
        check_time()
        yield minus(first, second)


# Lists of different lengths are never inverse. For others it is enough that each f[i] is an index of g, and
# g[f[i]] = i: then f is one-to-one, so it is onto, and that fixes all of g.


def is_inverse(lemmas: Lemmas, node: Inverse, operands: Sequence[Form], result: Form) -> bool:
    if len(node.f_indices) != len(node.g_indices):
        return lemmas.circuit.are_equal(result, ZERO)
    returns = []
    for pairs in _opposed_flags(lemmas, node, operands):
        is_outside = negation(lemmas.any_of(by_f for by_f, _ in pairs))
        returns.append(lemmas.select([*pairs, (is_outside, ZERO)]))
    return lemmas.is_conjunction(result, returns)


def inverse_rows(lemmas: Lemmas, node: Inverse, operands: Sequence[Form], required: Required) -> bool:
    if len(node.f_indices) != len(node.g_indices):
        return False
    circuit, needed = lemmas.circuit, set[Statement]()
    for pairs in _opposed_flags(lemmas, node, operands):
        needed |= bounding(circuit, added(by_f for by_f, _ in pairs), 1, None)
        for by_f, by_g in pairs:
            needed |= bounding(circuit, minus(by_f, by_g), 0, 0)
    return are_equivalent(circuit, required.statements, needed)


def _opposed_flags(
    lemmas: Lemmas, node: Inverse, operands: Sequence[Form]
) -> Iterator[list[tuple[Form, Form]]]:
    """Yield for each i a pair for each j: the flag for f[i] = j, and that for g[j] = i."""
    length = len(node.f_indices)
    by_g = [lemmas.value_flags(form, node.f_indices) for form in operands[length:]]
    for place, form in enumerate(operands[:length]):
        yield list(zip(lemmas.value_flags(form, node.g_indices), [own[place] for own in by_g], strict=True))
