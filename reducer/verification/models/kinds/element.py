"""The item at an index: a selection by the flags for the values of the index."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.constraints.element import Element
from reducer.problems.value_sets import ValueSet
from reducer.translation.forms import Form
from reducer.verification.models.algebra import ZERO, negation
from reducer.verification.models.lemmas import Lemmas


def is_element(lemmas: Lemmas, node: Element, operands: Sequence[Form], result: Form) -> bool:
    flags, _ = _positions(lemmas, node, operands[0])
    return lemmas.is_selection(result, zip(flags, operands[1:], strict=True))


def element_defined(lemmas: Lemmas, node: Element, operands: Sequence[Form], defined: Sequence[Form]) -> Form:
    flags, is_outside = _positions(lemmas, node, operands[0])
    has_item = lemmas.select([*zip(flags, defined[1:], strict=True), (is_outside, ZERO)])
    return lemmas.all_of([defined[0], has_item])


def _positions(lemmas: Lemmas, node: Element, index: Form) -> tuple[list[Form], Form]:
    """Return for each item the flag that says that the index is its own, and the flag for none."""
    indices = range(node.first, node.first + len(node.operands) - 1)

    def is_right(claimed: tuple[list[Form], Form]) -> bool:
        flags, is_outside = claimed
        in_range = ValueSet.between(indices.start, indices.stop - 1)
        are_right = lemmas.are_value_flags(dict(zip(indices, flags, strict=True)), index)
        return are_right and lemmas.is_test(negation(is_outside), index, in_range)

    flags, is_outside = lemmas.proved(
        "positions", (index, indices, node.most_values), is_right, "an index's flag"
    )
    return flags, is_outside
