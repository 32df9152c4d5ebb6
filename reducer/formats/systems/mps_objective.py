"""The objective of an MPS file: the row that OBJNAME names, or else the first of type N."""

from __future__ import annotations

import re
from collections.abc import Callable

from reducer.formats.systems.mps_lines import Lines
from reducer.formats.systems.objectives import QUADRATIC, SEVERAL, linear_objective
from reducer.formats.systems.program import Limit
from reducer.formats.systems.sums import Terms
from reducer.formats.systems.words import Mask
from reducer.problems.objectives import ProgramObjective

_MAXIMISE = re.compile(r"max(?:imi[sz]e|imum)?|-1", re.IGNORECASE)
_MINIMISE = re.compile(r"min(?:imi[sz]e|imum)?|\+?1", re.IGNORECASE)
# PuLP gives the sense only in this comment, on the first line.
_PULP_SENSE = re.compile(r"\s*+\*SENSE:(?P<sense>Max|Min)imize\b")


def read_objective(
    under: dict[str, Lines], is_free: Mask, terms: Terms, right_side: Callable[[int], Limit]
) -> ProgramObjective | None:
    """Return the objective, or None if no row is free, which is of type N. Raises InputError.

    `under` has the file's sections, `terms` those of all rows, and `right_side` gives that of a row.
    """
    for section in ("QUADOBJ", "QMATRIX"):
        if len(under[section]):
            raise under[section].field(0).error(0, f"{section} makes the objective quadratic; {QUADRATIC}")
    rows = under["ROWS"]
    labels = rows.field(1)
    # Only one of several objectives has more than a type and a label.
    labels.refuse(rows.lengths > 2, SEVERAL)
    names = under["OBJNAME"].field(0)
    if len(names) > 1:
        raise names.error(1, SEVERAL)
    if len(names):
        is_free = is_free & (labels.ids == names.ids[0])
        if not is_free.any():
            raise names.error(0, "OBJNAME names no row of type N")
    if not is_free.any():
        return None
    row = int(is_free.argmax())
    side = right_side(row)
    if side.is_inf:
        raise labels.error(row, "the right side of the objective is infinite")
    # As in CPLEX, the right side is the constant with the opposite sign.
    return linear_objective(terms.selected(terms.sums == row), -side.value, _is_maximised(under))


def _is_maximised(under: dict[str, Lines]) -> bool:
    """Return whether the file says to maximise. Raises InputError if it says both, or something unknown."""
    text = under["ROWS"].words.text
    senses = set()
    if comment := _PULP_SENSE.match(text.content):
        senses.add(comment["sense"] == "Max")
    for section in ("OBJSENSE", "OBJSENCE"):
        words = under[section].field(0)
        for place, word in enumerate(words.spelt()):
            if not (_MAXIMISE.fullmatch(word) or _MINIMISE.fullmatch(word)):
                raise words.error(place, f"expected MIN or MAX under {section}")
            senses.add(bool(_MAXIMISE.fullmatch(word)))
            if len(senses) > 1:
                raise words.error(place, "the file says both to minimise and to maximise; keep one")
    return True in senses
