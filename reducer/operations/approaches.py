"""Which task a count is: of vertices, of factors, an estimate, in parts, or exact and whole.

Each approach declares the features of a count that it needs and those that it supports. Its task gives either
the `Tally`, or a `Count` that is further along, as when a polytope has been proved 0/1.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from reducer.counters.answer import Answer
from reducer.counters.catalog import METHODS, methods_named
from reducer.counters.estimators.catalog import ESTIMATORS
from reducer.counters.external.commands import Command, best_exact
from reducer.counters.external.sat import by_command
from reducer.counters.method import DEFAULT_MEMORY, Job, Method
from reducer.counters.plan import COUNTABLE, Plan
from reducer.counters.runner import Task, carry_out
from reducer.errors import InputError, RouteError
from reducer.execution.memory import memory_limit, room_for_tables
from reducer.notes import note
from reducer.operations.request import Request, Tally
from reducer.problems import LinearProblem, Models, Problem, ProductVertices, Vertices, Weighted
from reducer.problems.features import ANY_CONNECTIVITY, CYCLE_COVERS, MEASURE, features_of, require_features
from reducer.problems.weighted import measure_of, plain
from reducer.reductions import Chain, route

if TYPE_CHECKING:
    from reducer.operations.vertices import Listing, Settled
    from reducer.polyhedra.promise import Certificate

VERTICES, PRODUCT, WEIGHTED, ESTIMATE, IN_PARTS = "vertices", "product", "weighted", "estimate", "in parts"


class Count(NamedTuple):
    """A count that is under way."""

    chain: Chain
    request: Request
    certificate: Certificate | None = None
    is_settled: bool = False
    """Whether a way on from a polytope's vertices has been found."""

    @property
    def features(self) -> set[str]:
        """Return the features of this count, by which its approach is chosen."""
        target = self.chain.target
        # A polytope that a reduction has built in a special form is known to be 0/1.
        is_polytope = type(target) is Vertices or (isinstance(target, Vertices) and not self.chain.steps)
        is_weighted_polytope = isinstance(target, Weighted) and isinstance(target.problem, Vertices)
        has_vertices = (is_polytope or is_weighted_polytope) and not self.is_settled
        holds = {
            VERTICES: has_vertices,
            PRODUCT: isinstance(target, ProductVertices) and not has_vertices,
            WEIGHTED: isinstance(target, Weighted),
            ESTIMATE: _is_estimate(self.request),
            IN_PARTS: self.request.split is not None,
        }
        return {feature for feature, is_there in holds.items() if is_there}

    def decoded(self, answer: Answer) -> Tally:
        """Return the source's count, from that of the chain's target."""
        count = answer.value
        # A weighted problem's reductions carry their laws in the weights.
        if not isinstance(self.chain.source, Weighted):
            count = self.chain.law.decode(int(count), f"the result of {answer.method}")
        return Tally(count, answer.method, self.chain, self.certificate)


class Approach(NamedTuple):
    task: Callable[[Count], Task]
    needs: set[str]
    supports: set[str]


def tally(problem: Problem, request: Request) -> Tally:
    """Count or estimate as the request says. Returns the count with how it was found."""
    require_features(features_of(problem), MEASURE | ANY_CONNECTIVITY | {CYCLE_COVERS}, "counting")
    # A misspelt counter is refused at once, and even where it would not have run.
    is_named_program = not _is_estimate(request) and all(own.is_outside for own in _exact_methods(request))
    # The default is a budget for our own choices. A counter that the user named may take what it needs.
    is_unlimited = is_named_program and request.memory == DEFAULT_MEMORY
    with nullcontext() if is_unlimited else memory_limit(request.memory):
        found: Count | Tally = Count(request.chain(problem), request)
        while isinstance(found, Count):
            found = carry_out(task_for(found))
    return found


def task_for(count: Count) -> Task:
    """Return the task of the one approach that fits the count's features."""
    features = count.features
    for approach in _APPROACHES:
        if approach.needs <= features <= approach.needs | approach.supports:
            return approach.task(count)
    raise InputError(
        "weights and a projection are counted exactly and whole", hint="leave {approx} and {split} out"
    )


def exact_plan(count: Count) -> tuple[Count, Plan]:
    """Go on to a problem that the exact methods read. Returns the count there, and the plan for it."""
    request, methods = count.request, _exact_methods(count.request)
    wanted = Models if all(method.is_outside for method in methods) else COUNTABLE
    chain = route(count.chain, [wanted], request.options)
    job = Job(chain.target, room_for_tables(request.memory), request.options, named=methods is not METHODS)
    return count._replace(chain=chain), Plan(job, methods)


def _exact(count: Count) -> Task:
    routed, plan = exact_plan(count)
    return plan.task()._replace(conclude=lambda answer, method: routed.decoded(answer))


def _vertices(count: Count) -> Task:
    """Return the task that lists a polytope's vertices, or proves enough about it to count on."""
    from reducer.operations.vertices import Listing, vertex_task

    def conclude(settled: Settled, method: str) -> Count | Tally:
        found, certificate = settled
        if isinstance(found, Listing):
            if certificate and certificate.zero_one is False:
                note("counted by exact vertex enumeration: %s", certificate.text)
            listed = count.chain.law.decode(found.count, "the number of vertices")
            return Tally(listed, "vertex enumeration", count.chain, certificate)
        if certificate and certificate.kind == "assumed":
            note("the count is of 0/1 points: %s", certificate.text)
        return Count(found, request, certificate, is_settled=True)

    request = count.request
    wants_formula = bool(_is_estimate(request) or request.split or request.counter or request.command)
    task = vertex_task(count.chain, room_for_tables(request.memory), keep=False, wants_formula=wants_formula)
    return task._replace(conclude=conclude)


def _weighted_vertices(count: Count) -> Task:
    """Return the task that takes a route which carries the weights, or else weighs each vertex."""
    with suppress(RouteError):
        return _exact(count._replace(chain=route(count.chain, [COUNTABLE], count.request.options)))
    from reducer.operations.vertices import all_vertices, listing_task

    problem, measure = plain(count.chain.target), measure_of(count.chain.target)
    assert isinstance(problem, Vertices)

    def conclude(settled: tuple[Listing, object], method: str) -> Tally:
        return Tally(measure.total(all_vertices(settled[0])), "vertex enumeration", count.chain)

    return listing_task(problem.polytope, room_for_tables(count.request.memory))._replace(conclude=conclude)


def _factors(count: Count) -> Task:
    """Return the task that counts each factor of a product by itself, and multiplies."""
    from reducer.operations.factors import count_by_factors
    from reducer.polyhedra.promise import Certificate

    problem, request = count.chain.target, count.request
    assert isinstance(problem, ProductVertices)
    if request.counter in ESTIMATORS:
        note("{counter} has no effect, since the factors of a product are counted exactly")
    known = Certificate("product", f"a product of {len(problem.factors):,} factors, each counted alone", None)
    decoded = count._replace(certificate=known).decoded
    return Task.only("factors", lambda: decoded(count_by_factors(problem, request, tally)), request.memory)


def _estimate(count: Count) -> Task:
    from reducer.operations.estimating import approximate

    task = Task.only("estimate", partial(approximate, count.chain, count.request), count.request.memory)
    return task._replace(conclude=lambda found, method: replace(found, certificate=count.certificate))


def _in_parts(count: Count) -> Task:
    """Return the task that routes the problem to 0/1 rows, and counts those in parts."""
    from reducer.operations.splitting import count_in_parts

    request = count.request
    routed = count._replace(chain=route(count.chain, [LinearProblem], request.options))
    system = routed.chain.target
    assert isinstance(system, LinearProblem)
    return Task.only("parts", lambda: routed.decoded(count_in_parts(system, request, tally)), request.memory)


_APPROACHES = [
    Approach(_exact, needs=set(), supports={WEIGHTED}),
    Approach(_vertices, needs={VERTICES}, supports={ESTIMATE, IN_PARTS}),
    Approach(_weighted_vertices, needs={VERTICES, WEIGHTED}, supports=set()),
    Approach(_factors, needs={PRODUCT}, supports={ESTIMATE, IN_PARTS}),
    Approach(_estimate, needs={ESTIMATE}, supports=set()),
    Approach(_in_parts, needs={IN_PARTS}, supports=set()),
]


def _is_estimate(request: Request) -> bool:
    return request.approx and request.counter in (None, "auto", *ESTIMATORS)


def _exact_methods(request: Request) -> list[Method]:
    """Return the exact methods that the request allows."""
    if request.command is not None:
        return [by_command(Command.parse(request.command))]
    if request.counter in ESTIMATORS:
        raise InputError(
            f"{request.counter} gives an estimate, not the count", hint="use {approx} to accept one"
        )
    if request.counter not in (None, "auto"):
        return methods_named(str(request.counter))
    # An encoding has an effect only on a formula.
    return METHODS if request.options.encoding == "auto" else methods_named(best_exact().name)
