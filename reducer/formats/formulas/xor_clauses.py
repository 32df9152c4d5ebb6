"""CryptoMiniSat's XOR clauses. The line `x1 -2 3 0` says that an odd number of its literals hold."""

from __future__ import annotations

import re

from reducer.formats.nonlinear import ZeroOneModel
from reducer.formats.text import Text
from reducer.limits import check_terms
from reducer.problems import Indices, Model
from reducer.problems.base import numbered

_CLAUSE_LINE = re.compile(r"[-+0-9x]")


def xor_model(text: Text, variables: int, literals: Indices) -> Model:
    """Return the model of a file that has XOR clauses.

    The file has been checked, and `literals` has all its clauses of both kinds, each ended by 0.
    """
    check_terms(variables + len(literals), f"variables and literals in {text.name}")
    model = ZeroOneModel(text.name, numbered(variables))
    # The lines are walked only to learn where each clause starts, and whether an `x` stands there.
    unread = iter(literals.tolist())
    clause: list[int] = []
    first_line, is_xor = 0, False
    for number, line in text.lines():
        if not _CLAUSE_LINE.match(line):
            continue
        if line[0] == "x":
            if clause:
                raise text.error(number, "the clause above this XOR clause lacks its 0")
            is_xor = True
        # SATLIB's closing 0 is no literal, so the words may outlast the literals.
        for _, literal in zip(line.removeprefix("x").split(), unread, strict=False):
            if not clause:
                first_line = number
            if literal:
                clause.append(literal)
                continue
            if not is_xor:
                model.add_clause(tuple(clause), first_line)
            elif clause:
                model.add_parity(tuple(clause), True, first_line)
            else:
                raise text.error(number, "an XOR clause needs a literal; for one that fails, write `0` alone")
            clause, is_xor = [], False
    return model.model()
