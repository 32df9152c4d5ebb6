"""Read a MiniZinc model, by flattening it."""

from __future__ import annotations

import re

from reducer.errors import InputError
from reducer.formats.document import Document, ReadOptions
from reducer.formats.minizinc.flattening import flatten
from reducer.formats.minizinc.flatzinc import document_of
from reducer.formats.minizinc.names import resolved
from reducer.formats.text import Text
from reducer.notes import note

_IGNORE_SYMMETRY = "mzn_ignore_symmetry_breaking_constraints"


def read(text: Text, read_options: ReadOptions) -> Document:
    parameters, data = read_options.parameters or {}, read_options.data or ()
    flattened = flatten(text, parameters, data)
    breaks_symmetry = re.search(r"^[^%\n]*\bsymmetry_breaking_constraint\b", text.content, re.MULTILINE)
    if breaks_symmetry and _IGNORE_SYMMETRY not in parameters:
        note(
            "%s has a symmetry_breaking_constraint, and only the solutions that meet it count; "
            f"for all, set {_IGNORE_SYMMETRY}=true with {{parameters}}",
            text.name,
        )
    try:
        return document_of(resolved(flattened, is_flattened=True), text.name)
    except InputError:
        # Places make the FlatZinc many times longer, so only a refusal pays for them.
        placed = flatten(text, parameters, data, with_places=True)
    return document_of(resolved(placed, is_flattened=True), text.name)
