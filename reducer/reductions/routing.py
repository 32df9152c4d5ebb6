"""Find a route in the reduction graph, and follow it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from typing import Any

from reducer.errors import InputError, RouteError, suggestion
from reducer.problems import Models, Problem, ProductVertices
from reducer.problems.weighted import plain
from reducer.reductions.core import Chain, Options, Reduction

Path = tuple[Reduction, ...]
Goal = type[Problem] | tuple[type[Problem], ...]


def _catalog() -> Any:
    """The constructions are imported on first use, since most counts need none."""
    return import_module("reducer.reductions.catalog")


def register(reduction: Reduction) -> Reduction:
    """Add a reduction to the graph, for routing and for `verify --all`. It replaces one of the same name."""
    _catalog().REDUCTIONS[:] = [known for known in _catalog().REDUCTIONS if known.name != reduction.name] + [
        reduction
    ]
    return reduction


def nodes() -> dict[str, type[Problem]]:
    """Every problem with a name of its own that some reduction starts from or leads to."""
    classes = [end for known in _catalog().REDUCTIONS for end in (known.source, known.target)]
    for known in classes:
        classes += known.__subclasses__()
    return {known.node: known for known in classes if "node" in vars(known)}


def node_named(name: str) -> type[Problem]:
    known = nodes()
    aliases = {vars(problem).get("question"): problem for problem in known.values()}
    if found := known.get(name) or aliases.get(name):
        return found
    raise InputError(f"there is no problem {name} in the reduction graph{suggestion(name, known)}")


def route(start: Problem | Chain, stops: Sequence[str | Goal], options: Options | None = None) -> Chain:
    """Reduce a problem, or go on from a chain, to each of the stops in turn."""
    chain = start if isinstance(start, Chain) else Chain(start)
    for goal in [node_named(stop) if isinstance(stop, str) else stop for stop in stops]:
        chain = chain.extended(*_leg(chain.target, goal, options or Options()).steps)
    return chain


def _leg(problem: Problem, goal: Goal, options: Options) -> Chain:
    """By the best path that applies; where none does, after a detour within the problem."""
    refusals: list[tuple[bool, RouteError]] = []
    chain = Chain(problem)
    if found := _best(chain, goal, options, refusals):
        return found
    detour = _catalog().DETOURS.get(type(plain(problem))) if refusals else None
    for reduction in detour(plain(problem)) if detour else ():
        chain = chain.extended(reduction(chain.target, options))
    if chain.steps and (found := _best(chain, goal, options, [])):
        return found
    wanted = getattr(goal, "node", "anything that can be counted")
    if refusals:
        attempt = "count this" if isinstance(goal, tuple) else f"reduce {problem.node} to {wanted}"
        raise min(refusals, key=lambda pair: pair[0])[1].within(f"cannot {attempt}")
    reachable = [name for name, node in nodes().items() if any(_paths(type(plain(problem)), node, ()))]
    raise RouteError(
        f"no route leads from {problem.node} to {wanted}; it leads to {', '.join(sorted(reachable))}"
    )


def _best(
    start: Chain, goal: Goal, options: Options, refusals: list[tuple[bool, RouteError]]
) -> Chain | None:
    """Try the paths from the best on. Whether one applies shows only when it is followed."""
    tried: dict[Path, Chain | None] = {(): start}
    for path in sorted(_paths(type(plain(start.target)), goal, ()), key=_preference):
        chain = tried[()]
        for length, reduction in enumerate(path, 1):
            if chain is not None and path[:length] not in tried:
                if options.presolve and (before := _catalog().PREPARATIONS.get(reduction.name)):
                    with suppress(RouteError):
                        chain = chain.extended(before(chain.target, options))
                try:
                    tried[path[:length]] = chain.extended(reduction(chain.target, options))
                except RouteError as refusal:
                    tried[path[:length]] = None
                    refusals.append((reduction.opens_only, refusal))
            chain = tried.get(path[:length])
        if chain is not None:
            return chain
    return None


def _preference(path: Path) -> tuple[int, int]:
    return sum(not step.parsimonious for step in path), sum(step.cost for step in path)


def _paths(start: type[Problem], goal: Goal, visited: tuple[type[Problem], ...]) -> Iterator[Path]:
    if issubclass(start, goal):
        yield ()
        return
    # A general formula has lost the source's structure, and a product has none that its polytope lacked.
    if start in (Models, ProductVertices) and visited:
        return
    visited = (*visited, start)
    for reduction in _catalog().REDUCTIONS:
        if reduction.opens_only and visited != (reduction.source,):
            continue
        if issubclass(start, reduction.source) and not any(issubclass(v, reduction.target) for v in visited):
            yield from ((reduction, *rest) for rest in _paths(reduction.target, goal, visited))
