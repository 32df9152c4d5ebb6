"""Count by a #SAT counter: encode the problem, and run the counter on that formula.

Weights become numbers of models, so that any exact counter gives an exact weighted count.
"""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial
from importlib.util import find_spec

from reducer.counters import tuning
from reducer.counters.external.commands import BUILT_IN, Command
from reducer.counters.method import Job, Method, Predictor
from reducer.counters.part import Part
from reducer.counters.schedule import Kind, Prediction
from reducer.encodings.comparison import with_weights
from reducer.errors import RouteError
from reducer.numerals import Rational, simplest
from reducer.problems import Models
from reducer.problems.features import ANY_CONNECTIVITY, CYCLE_COVERS, FACTOR, INTEGERS, PROJECTION, WEIGHTS
from reducer.problems.weighted import measure_of, plain
from reducer.reductions import route

_ENCODED = ANY_CONNECTIVITY | {CYCLE_COVERS, FACTOR, INTEGERS, WEIGHTS}
"""What a formula can express for any counter. A negative weight is no number of models."""

_BUILT_IN_FEATURES = {
    # Its binding does not project.
    "d4": _ENCODED,
    "ganak": _ENCODED | {PROJECTION},
    # Its version 0.1.2 loses a factor of 2 on some projections.
    "tididi": _ENCODED,
    "enumerate": _ENCODED | {PROJECTION},
}
"""The built-in exact counters, in order of preference."""


def by_command(command: Command) -> Method:
    """Return the method that runs the user's own counter."""
    predictor = Predictor(partial(_predict, command), _ENCODED | {PROJECTION})
    return Method(command.name, lambda: predictor, is_outside=True)


def _built_in(name: str) -> Method:
    predictor = Predictor(partial(_predict_built_in, name), _BUILT_IN_FEATURES[name])
    return Method(name, lambda: predictor, tuning.COUNTER_PREDICTING_SECONDS, is_outside=True)


def _predict_built_in(name: str, job: Job) -> list[Prediction]:
    """Predict a built-in counter's run. Unless it is named, enumeration is the last resort."""
    if not job.named and not find_spec(BUILT_IN[name][0]):
        raise RouteError(f"{BUILT_IN[name][1]} is not installed")
    if not job.named and name == "enumerate":
        able = [other for other, own in _BUILT_IN_FEATURES.items() if other != name and job.features <= own]
        if any(find_spec(BUILT_IN[other][0]) for other in able):
            raise RouteError("a counter that does not list the models is installed")
    return _predict(Command.built_in(name), job)


def _predict(command: Command, job: Job) -> list[Prediction]:
    return [Prediction(lambda memory: _count(command, job), kind=Kind.OUTSIDE)]


def _count(command: Command, job: Job) -> Rational:
    """Return the job's exact count, from one run of the command on a formula without weights."""
    problem, factor = job.problem.as_problem() if isinstance(job.problem, Part) else (job.problem, 1)
    target = route(problem, [Models], replace(job.options, presolve=False)).target
    inner, measure = plain(target), measure_of(target)
    assert isinstance(inner, Models)
    # Scale each variable's two weights to whole numbers, which extra variables then turn into models.
    units = {v: math.lcm(at_0.denominator, at_1.denominator) for v, (at_0, at_1) in measure.weights.items()}
    whole = {v + 1: (int(a * units[v]), int(b * units[v])) for v, (a, b) in measure.weights.items()}
    formula, weight_bits = with_weights(inner.formula, whole) if whole else (inner.formula, [])
    shown = measure.shown
    if shown is not None:
        # Some counters take an empty projection for none, so one more variable is shown, and doubles
        # the count.
        formula = replace(formula, variables=formula.variables + 1)
        shown = shown.union([bit - 1 for bit in weight_bits], [formula.variables - 1])
        factor = Fraction(factor, 2)
    models = command.count(formula, shown).exact_count(formula.variables)
    return simplest(Fraction(factor * measure.factor * models, math.prod(units.values())))


METHODS = [_built_in(name) for name in _BUILT_IN_FEATURES]
