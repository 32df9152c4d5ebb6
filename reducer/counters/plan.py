"""An exact count as a task: presolve, split into components, and make each a task of its own."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial

from reducer.counters import tuning
from reducer.counters.answer import Answer
from reducer.counters.catalog import methods_named
from reducer.counters.method import Job, Method
from reducer.counters.part import Part
from reducer.counters.runner import Candidate, Survey, Task, carry_out
from reducer.counters.schedule import Kind, Prediction, Terms, sure_seconds
from reducer.errors import BudgetError, CounterError, LimitError, MissingExtraError, ReducerError, RouteError
from reducer.execution.racing import cores
from reducer.limits import TimeLimitError
from reducer.numerals import Rational, product, simplest
from reducer.problems import CycleCoverProblem, LinearProblem, Problem, System
from reducer.problems.weighted import plain
from reducer.progress import activity, track
from reducer.reductions import route

COUNTABLE = (LinearProblem, CycleCoverProblem, System)
"""The problems that the methods read."""


class Component:
    """One of a problem's distinct components. It keeps its methods' predictions until it has its count."""

    def __init__(self, job: Job, copies: int, methods: Sequence[Method]) -> None:
        self.job, self.copies, self._methods = job, copies, methods
        if job.named and isinstance(job.problem, Part) and self.variables <= 1:
            # A method for graphs would refuse the single variables that presolve leaves over.
            frontier = methods_named("frontier")
            self._methods = frontier if job.problem.is_binary else list(dict.fromkeys([*methods, *frontier]))
        self._predictions: dict[Method, list[Prediction]] = {}
        self._answer: Answer | None = None

    @property
    def variables(self) -> int:
        problem = self.job.problem
        return len(problem.sizes) if isinstance(problem, Part) else problem.dimension

    def task(self, terms: Terms) -> Task:
        """Return the task of counting this component, with each method as a candidate."""
        candidates = [
            Candidate(method.name, partial(self._predict, method), method.predicting_seconds)
            for method in self._methods
        ]
        return Task(candidates, terms, Answer, partial(_reworded, background=terms.background))

    def count(self, terms: Terms) -> Answer:
        if self._answer is None:
            self._answer = carry_out(self.task(terms))
            self._predictions.clear()
        return self._answer

    def predicted_seconds(self) -> float:
        """Return the time of the quickest method whose prediction is sure, or infinity if there is none."""
        if self._answer is not None:
            return 0
        return sure_seconds(Survey(self.task(Terms(self.job.memory)).candidates).next_round())

    def _predict(self, method: Method, to_beat: float) -> list[Prediction]:
        if method not in self._predictions:
            self._predictions[method] = list(method.predict(self.job._replace(to_beat=to_beat)))
        return self._predictions[method]


class Plan:
    """The exact count of a job's problem by the given methods."""

    def __init__(self, job: Job, methods: Sequence[Method]) -> None:
        self._job, self._methods = job, methods
        self._background = _background_counter(job, methods)
        self._components: list[Component] | None = None
        self._factor: Rational = 1

    def task(self) -> Task:
        """Count by components, beside a #SAT counter that has the whole problem. The result is an Answer."""
        by_components = Prediction(lambda memory: self._by_components(), kind=Kind.UNSURE)
        candidates = [Candidate.of("components", by_components)]
        if self._background:
            candidates.insert(0, self._background)
        return Task(candidates, Terms(self._job.memory))

    def count(self) -> Answer:
        """Return the exact count. Raises BudgetError if every method gives up."""
        answer: Answer = carry_out(self.task())
        return answer

    def count_within(self, seconds: float) -> Answer:
        """Count by trial runs and by methods that are sure to take no longer in all, or raise BudgetError.

        Whatever components it does count stay counted.
        """
        components = self.components()
        terms = Terms(self._job.memory, may_race=False, patience=seconds / max(1, len(components)))
        answers = []
        for component in components:
            with suppress(BudgetError):
                answers.append(component.count(terms))
                if not answers[-1].value:
                    return answers[-1]
        if len(answers) < len(components):
            raise BudgetError("no exact method is quick")
        return self._multiplied(answers)

    def predicted_seconds(self) -> float:
        return sum(component.predicted_seconds() for component in self.components())

    def components(self) -> list[Component]:
        """Return the distinct components after presolve, smallest first."""
        if self._components is None:
            with activity("presolve"):
                parts, self._factor = _split(self._job, self._methods)
            self._components = [
                Component(self._job._replace(problem=part), copies, self._methods) for part, copies in parts
            ]
        return self._components

    def terms_for(self, component: Component) -> Terms:
        """Return the terms on which this component is scheduled.

        Only the last, largest component can tell when the counter in the background has lost.
        """
        is_last = component is self.components()[-1]
        background = self._background.name if self._background and is_last else None
        return Terms(self._job.memory, cores(), background=background)

    def _by_components(self) -> Answer:
        """Count the components in turn, and multiply. One without a solution ends the count early."""
        components: Iterable[Component] = self.components()
        if (amount := len(self.components())) > 1:
            components = track(components, amount, "components")
        answers = []
        for component in components:
            answers.append(component.count(self.terms_for(component)))
            if not answers[-1].value:
                break
        return self._multiplied(answers)

    def _multiplied(self, answers: list[Answer]) -> Answer:
        """Return the count, from the answers of all components or of those up to one that has no solution."""
        counts = [answer.value**own.copies for answer, own in zip(answers, self.components(), strict=False)]
        whole = product([count for count in counts if isinstance(count, int)])
        total = self._factor * whole * math.prod(count for count in counts if not isinstance(count, int))
        used = " and ".join(dict.fromkeys(answer.method for answer in answers))
        return Answer(simplest(total), used or (self._methods[0].name if self._job.named else "presolve"))


def _background_counter(job: Job, methods: Sequence[Method]) -> Candidate | None:
    """Return the first #SAT counter that applies. It may be done before a large problem is even planned."""
    if job.named:
        return None
    # To list the models is too slow to be worth a core.
    for method in [method for method in methods if method.is_outside and method.name != "enumerate"]:
        with suppress(RouteError):
            (prediction,) = method.predict(job)
            run = partial(_answer_by, prediction, method.name)
            delay = tuning.BACKGROUND_COUNTER_DELAY_SECONDS
            return Candidate.of(method.name, Prediction(run, delay, Kind.BACKGROUND))
    return None


def _answer_by(prediction: Prediction, name: str, memory: int) -> Answer:
    return Answer(prediction.run(memory), name)


def _split(job: Job, methods: Sequence[Method]) -> tuple[list[tuple[Problem | Part, int]], Rational]:
    """Return each distinct component with how often it occurs, and the factor that their product lacks."""
    problem = job.problem
    assert isinstance(problem, Problem)
    if all(method.is_outside for method in methods) or isinstance(plain(problem), CycleCoverProblem):
        return [(problem, 1)], 1
    whole, factor = Part.of(problem)
    # The frontier counter is the others' oracle, so on request it gets the rows as they are.
    if not (job.named and methods[0].name == "frontier"):
        whole = whole.presolved().without_copies()
    if 0 in whole.sizes or not all(row.allows(0) for row in whole.rows if not row.variables):
        return [], 0
    alike: dict[object, list[Part]] = {}
    for _, part in whole.split():
        alike.setdefault(part.key(), []).append(part)
    ordered = sorted(alike.values(), key=lambda parts: len(parts[0].sizes))
    return [(parts[0], len(parts)) for parts in ordered], factor


def _reworded(error: ReducerError, survey: Survey, background: str | None) -> ReducerError:
    """Say what was tried on a component, and what else might do."""
    tried = list(dict.fromkeys([background, *survey.tried] if background else survey.tried))
    if isinstance(error, TimeLimitError):
        return _timed_out(error, survey, tried) if tried else error
    if isinstance(error, CounterError) and len(survey.predictions) <= 1:
        return error
    if not survey.predictions:
        name, refusal = list(survey.refusals.items())[-1]
        return refusal.within(f"the counter {name} does not apply")
    return BudgetError(
        f"{' and '.join(tried)} gave up: {error.cause}", hint="raise {memory}, or choose another {counter}"
    )


def _timed_out(error: TimeLimitError, survey: Survey, tried: list[str]) -> LimitError:
    """Return the time-out's error, with what was tried and what else the user could try."""
    cause = f"{error.cause}, by {' or '.join(tried)}"
    if (seconds := sure_seconds(survey.predictions)) < math.inf:
        cause += f"; a sure method needs about {seconds:.2g} s"
    ranked = sorted(survey.predictions, key=lambda prediction: prediction.cost)
    untried = [name for name in dict.fromkeys(own.method for own in ranked) if name not in tried]
    hints = [error.hint, "and {approx} estimates the count"]
    hints += [f"or try {{counter={name}}}" for name in untried[:2]]
    hints += [f"or {own.hint}" for own in survey.refusals.values() if isinstance(own, MissingExtraError)]
    return TimeLimitError(cause, hint=", ".join(hints))


def frontier_count(problem: Problem, memory: int) -> int:
    """Count by the frontier counter alone, which shares no code with the encodings. Raises BudgetError."""
    return int(count_by("frontier", problem, memory))


def count_by(name: str, problem: Problem, memory: int) -> Rational:
    """Count any problem by the exact method of that name."""
    chain = route(problem, [COUNTABLE])
    count = Plan(Job(chain.target, memory, named=True), methods_named(name)).count().value
    return count if chain.law.parsimonious else chain.law.decode(int(count))
