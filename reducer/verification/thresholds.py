"""Every block size and threshold that changes how work is done, but must not change its result.

Tests shrink them all, so that tiny instances cross them.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

SMALL = {
    "counters.exact.automata._MACHINE_SUMS": 4,
    "counters.exact.frontier.counts._LIMB_BITS": 3,
    "counters.exact.frontier.counts._MACHINE_COUNTS": 128,
    "counters.tuning.BATCH_ENTRIES": 24,
    "counters.tuning.BRANCH_BOX_WORK": 300,
    "counters.tuning.BRANCH_LONG_WORK": 600,
    "counters.tuning.BRANCH_QUICK_WORK": 300,
    "counters.tuning.EXPANSION_BLOCK_ENTRIES": 64,
    "counters.tuning.EXPANSION_SAMPLE": 4,
    "counters.tuning.EXPANSION_SURROGATE_BITS": 4,
    "counters.tuning.FEW_COVER_STATES": 4,
    "counters.tuning.LEAD_SOLUTIONS": 3,
    "counters.tuning.MOST_LANES": 16,
    "counters.tuning.REMEMBERED_COVER_STEPS": 4,
    "counters.tuning.SEARCH_MODELS_PER_CUBE": 2,
    "counters.tuning.SEARCH_MOST_SWITCHES": 3,
    "counters.tuning.STATES_PER_LIMB_TO_JOIN": 1,
    "counters.tuning.STATES_PER_LIMB_TO_SPLIT": 2,
    "counters.tuning.LIFTING_BLOCK_ENTRIES": 24,
    "counters.tuning.WORD_BITS": 16,
    "counters.tuning.BYTES_WORTH_A_THREAD": 0,
    "counters.exact.permanent._BLOCK_ROWS": 2,
    "counters.exact.permanent._HUGE_TERM": 9.0,
    "counters.tuning.DENSE_ENTRIES": 4,
    "encodings.ragged.MACHINE_LIMIT": 200,
    "encodings.tuning.BATCH_BITS": 80,
    "encodings.tuning.BLOCK_LITERALS": 8,
    "encodings.tuning.COPIED_TERMS": 6,
    "encodings.tuning.MOST_TERMS_TO_ORDER": 12,
    "formats.graphs.edge_list._LONG_TEXT": 0,
    "formats.graphs.graphml._BLOCK_EDGES": 2,
    "formats.spelling._CHUNK": 4,
    "formats.systems.coefficients._MACHINE_INTEGERS": 64,
    "formats.systems.tuning.BLOCK_ITEMS": 64,
    "formats.systems.tuning.BLOCK_TERMS": 4,
    "formats.systems.tuning.FIRST_SLOT_BITS": 2,
    "formats.systems.tuning.MOST_LIMBS": 1,
    "formats.text._CHUNK": 64,
    "language.tuning.STEPS_PER_CHECK": 2,
    "polyhedra.tuning.BOUNDS_WORTH_A_SEARCH": 1,
    "polyhedra.integer_matrices._MACHINE_LIMIT": 16,
    "polyhedra.lattices.projections._COEFFICIENT_BITS": 3,
    "polyhedra.tuning.PAIRS_COMPARED_AT_ONCE": 8,
    "polyhedra.tuning.PAIRS_SCANNED_AT_ONCE": 16,
    "polyhedra.tuning.STEPS_BEFORE_AFFINE_HULL": 20_000,
    "polyhedra.tuning.WORDS_COMPARED_DIRECTLY": 8,
    "problems.linear._ROWS_TO_GROUP": 3,
    "reductions.rows_to_sat._BLOCK_EDGES": 2,
    "translation.tuning.MOST_BRANCH_CASES": 12,
    "translation.tuning.MOST_TABLE_STEPS": 60,
    "translation.tuning.SHARED_SUM_TERMS_PER_BIT": 0,
    "translation.tuning.VALUES_IN_ARITHMETIC": 3,
    "translation.tuning.VALUES_IN_EQUALITIES": 4,
    "translation.tuning.VALUES_PER_DIFFERENT_TERM": 1,
    "verification.tuning.BLOCK_CLAUSES": 16,
    "verification.tuning.FEWEST_COPIES": 1,
    "verification.tuning.NARROW_ROW": 3,
    "verification.tuning.POINTS_BEFORE_AN_ARGUMENT": 0,
    "verification.tuning.SHORT_ROW": 3,
    "verification.tuning.SUPPORT_BITS": 4,
    "widths.tuning.FEW_OPEN_ROWS": 1,
    "widths.tuning.FEW_VARIABLES": 2,
    "widths.tuning.NARROW_BITS": 1,
}


@contextmanager
def shrunk() -> Iterator[None]:
    """Within the block, shrink the thresholds. This holds for the whole process, so run nothing beside it."""
    places = [
        (import_module(f"reducer.{module}"), name)
        for module, _, name in (key.rpartition(".") for key in SMALL)
    ]
    before = [getattr(module, name) for module, name in places]
    try:
        for (module, name), value in zip(places, SMALL.values(), strict=True):
            setattr(module, name, value)
        yield
    finally:
        for (module, name), value in zip(places, before, strict=True):
            setattr(module, name, value)
