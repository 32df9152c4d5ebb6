"""From a recipe to a file's bytes and its entry in the manifest."""

from __future__ import annotations

import hashlib
from contextlib import suppress
from fractions import Fraction
from typing import Any

from reducer.counters.exact.frontier import Sweep
from reducer.counters.plan import COUNTABLE, frontier_count
from reducer.errors import BudgetError, RouteError
from reducer.formats.formulas.cnf import formula_chunks
from reducer.numerals import Rational, number_text
from reducer.operations.compiling import compiled_chain, provenance
from reducer.operations.loading import parse
from reducer.problems import LinearProblem, Models
from reducer.randomness import Random
from reducer.reductions import Chain, Options, route
from reducer.reductions.shuffle import new_places
from reducer.suites.families import Instance, instance_of
from reducer.suites.families.gadget_counts import target_count
from reducer.suites.recipes import Recipe
from reducer.widths.ordering import overall_order

Entry = dict[str, Any]

UNKNOWN = "unknown: too wide for the frontier counter, and there is no formula"
# A fixed budget, so that whether a count is known does not depend on the machine.
_MEMORY = 1 << 28


class TrackError(RouteError):
    """The route leaves no source variables to weight or to show."""


def build(recipe: Recipe) -> tuple[Entry, bytes]:
    instance = instance_of(recipe.family, recipe.parameters, recipe.seed)
    options = Options(encoding=recipe.encoding)
    chain = compiled_chain(parse(instance.source), "sat", recipe.via or instance.via, options, recipe.shuffle)
    assert isinstance(chain.target, Models)
    header, directives = provenance(chain, options), list[str]()
    source_count: int | None = None
    count: Rational | None = None
    with suppress(BudgetError):
        if recipe.track == "mc":
            source_count = instance.formula() if instance.formula else _by_frontier(chain)
            count = target_count(chain, source_count, _MEMORY)
        else:
            header["track"] = recipe.track
            count = _other_track(recipe, chain, directives)
    known_by = _known_by(recipe, instance, chain) if count is not None else UNKNOWN
    entry = {
        "file": recipe.file_name,
        "family": recipe.family,
        "parameters": {key: number_text(value) for key, value in recipe.parameters.items()},
        "seed": str(recipe.seed),
        "shuffle": recipe.shuffle,
        "track": recipe.track,
        "source": instance.source,
        "route": chain.route,
        "encoding": recipe.encoding,
        "law": str(chain.law),
        "source_count": None if source_count is None else number_text(source_count),
        "count": None if count is None else number_text(count),
        "known_by": known_by,
    }
    header = {
        "problem": "models",
        **header,
        "true-count": str(entry["count"] or "unknown"),
        "known-by": known_by,
    }
    data = b"".join(formula_chunks(chain.target.formula, header, recipe.track, directives))
    variables, clauses = map(int, data[data.index(b"\np cnf ") :][:60].split()[2:4])
    size = {"variables": variables, "clauses": clauses, "bytes": len(data)}
    return entry | {"size": size, "sha256": hashlib.sha256(data).hexdigest()}, data


def _known_by(recipe: Recipe, instance: Instance, chain: Chain) -> str:
    if recipe.track != "mc":
        return "the frontier counter"
    gadget = "the law" if chain.law.exact else "the gadget's exact count"
    return instance.known_by + ("" if chain.law.parsimonious else f", and {gadget}")


def _by_frontier(chain: Chain) -> int:
    countable = route(chain.source, [COUNTABLE])
    return countable.law.decode(frontier_count(countable.target, _MEMORY))


def _other_track(recipe: Recipe, chain: Chain, directives: list[str]) -> Rational:
    """Add the track's lines, on the variables of the system that was encoded, and count that system."""
    steps = [step for step in chain.steps if step.reduction.name != "shuffle"]
    system = steps[-1].source
    if not isinstance(system, LinearProblem) or not system.dimension:
        raise TrackError(f"the track {recipe.track} needs a 0/1 system, but this route encodes {system.node}")
    names = range(1, system.dimension + 1)
    if recipe.shuffle is not None:
        names = (new_places(recipe.shuffle, chain.target.dimension) + 1).tolist()
    rows = [row for row in system.rows if row.variables]
    possible = all(row.allows(0) for row in system.rows if not row.variables)
    sweep = Sweep(overall_order(system.dimension, rows), rows, _MEMORY)
    if recipe.track == "pmc":
        shown = sweep.order[: (system.dimension + 1) // 2]
        directives.append("show " + " ".join(map(str, sorted(names[variable] for variable in shown))))
        return possible * sweep.count_prefixes(len(shown))
    random = Random(recipe.seed, "weights")
    tenths = [random.between(1, 9) for _ in range(system.dimension)]
    for name, weight in zip(names, tenths, strict=False):
        directives += [f"weight {name} 0.{weight}", f"weight -{name} 0.{10 - weight}"]
    return possible * Fraction(
        sweep.count([(10 - weight, weight) for weight in tenths]), 10**system.dimension
    )
