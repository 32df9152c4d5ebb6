"""Count by a #SAT counter: encode the problem, and run the counter on that formula."""

from __future__ import annotations

from functools import partial

from reducer.counters.external.commands import Command, best_exact
from reducer.counters.method import Bid, Job, Method
from reducer.errors import RouteError
from reducer.problems import Models
from reducer.reductions import route

_GUESSED_SECONDS = 1000.0


def by_command(command: Command) -> Method:
    return Method(command.name, lambda job: Bid(_GUESSED_SECONDS, partial(_count, command, job)), whole=True)


def _bid(name: str, job: Job) -> Bid:
    if not job.named and name != best_exact().name:
        raise RouteError("another #SAT counter is preferred")
    return by_command(Command.built_in(name)).bid(job)


def _count(command: Command, job: Job) -> int:
    target = route(job.problem, [Models], job.options).target
    assert isinstance(target, Models)
    return command.count(target.formula).exact_count(target.formula.variables)


METHODS = [Method(name, partial(_bid, name), whole=True) for name in ("d4", "ganak", "enumerate")]
