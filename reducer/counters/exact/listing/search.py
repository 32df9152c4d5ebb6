"""List the solutions by a SAT solver, on the part's formula. It suits rows that are mostly logic."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from contextlib import closing

import numpy as np

from reducer.counters import tuning
from reducer.counters.exact.listing.blocks import Block, Blocks
from reducer.counters.exact.listing.programs import solution_lines
from reducer.counters.exact.listing.suitability import is_arithmetic, listing_run
from reducer.counters.method import Job, supporting
from reducer.counters.part import Part
from reducer.counters.schedule import Prediction
from reducer.encodings.rows import encode_rows
from reducer.presolve.matchings import is_choice
from reducer.problems import Bits, Formula, Measure, Models, Row, System
from reducer.problems.base import numbered
from reducer.problems.features import ANY_CONNECTIVITY, INTEGERS, NEGATIVE_WEIGHTS, PROJECTION, WEIGHTS
from reducer.problems.weighted import measure_of, measured, plain
from reducer.reductions import Chain, Options, route


@supporting(*ANY_CONNECTIVITY, INTEGERS, NEGATIVE_WEIGHTS, PROJECTION, WEIGHTS)
def predict(job: Job) -> list[Prediction]:
    """Predict a listing. Raises RouteError where that is not worth trying."""
    part = job.part
    suits_branching = is_arithmetic(part) and part.shown is None and not part.connectivity
    delay = tuning.SECOND_LISTING_DELAY_SECONDS if suits_branching else 0
    return [listing_run(job, solutions, delay, tuning.SEARCH_MOST_SOLUTIONS)]


def solutions(part: Part, most: float = math.inf) -> Blocks:
    """Yield the part's solutions. Raises TooManySolutions once they are more than `most`, or seem to be."""
    to_bits = to_bits_of(part)
    bits, shown = plain(to_bits.target), measure_of(to_bits.target).shown
    assert isinstance(bits, Bits)
    formula = formula_of(bits)
    keys = range(bits.dimension) if shown is None else shown
    arguments = {
        "clauses": list(formula.clauses()),
        "variables": formula.variables,
        "printed": bits.dimension,
        "keys": sorted(bit + 1 for bit in keys),
        "one_hot": [bit + 1 for bit in _one_hot(bits.rows, keys)],
        "per_cube": tuning.SEARCH_MODELS_PER_CUBE,
        "most_switches": tuning.SEARCH_MOST_SWITCHES,
        "first_estimate": tuning.SEARCH_FIRST_ESTIMATE,
        "most_halvings": None if most == math.inf else int(most).bit_length() + tuning.SEARCH_SPARE_HALVINGS,
    }
    with closing(solution_lines("sat_program.py", "search", arguments, most)) as batches:
        for lines in batches:
            digits = np.frombuffer(b"".join(lines), dtype=np.uint8).reshape(len(lines), bits.dimension)
            values = digits - np.uint8(ord("0"))
            if to_bits.steps:
                lifted = [to_bits.lift(tuple(own)) for own in values.tolist()]
                values = np.array(lifted, dtype=object)
            yield Block(values)


def to_bits_of(part: Part) -> Chain:
    """Return a parsimonious chain from the part, without its weights, to rows over 0/1 variables."""
    names, projection = numbered(len(part.sizes), "x"), Measure(shown=part.shown)
    if part.is_binary:
        return Chain(measured(Bits(names, part.rows, part.connectivity), projection))
    system = System(names, [(0, size - 1) for size in part.sizes], part.rows, part.connectivity)
    return route(measured(system, projection), [Bits])


def formula_of(bits: Bits) -> Formula:
    """Return a formula with a model for each solution, whose first variables are the bits."""
    if not bits.connectivity:
        # A route would regroup the rows. As they stand, the frontier has laid them out already.
        formula, _ = encode_rows(bits.dimension, bits.rows, "auto")
        return formula
    models = route(bits, [Models], Options(presolve=False)).target
    assert isinstance(models, Models)
    return models.formula


def _one_hot(rows: Sequence[Row], keys: Collection[int]) -> set[int]:
    """Return the variables of the rows which say that exactly one of some keys is 1."""
    choices = [row.variables for row in rows if is_choice(row)]
    return {variable for own in choices if all(map(keys.__contains__, own)) for variable in own}
