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
    """Return the module that lists the reductions. It is imported late, since most counts need none."""
    return import_module("reducer.reductions.catalog")


def register(reduction: Reduction) -> Reduction:
    """Add a reduction to the graph, for routing and for `verify --all`. It replaces one of the same name."""
    listed = _catalog().REDUCTIONS
    listed[:] = [known for known in listed if known.name != reduction.name]
    listed.append(reduction)
    return reduction


def nodes() -> dict[str, type[Problem]]:
    """Return by their names the problems that some reduction starts from or leads to."""
    classes = [end for known in _catalog().REDUCTIONS for end in (known.source, known.target)]
    for known in classes:
        classes += known.__subclasses__()
    return {known.node: known for known in classes if "node" in vars(known)}


def node_named(name: str) -> type[Problem]:
    """Return the problem of this name, in the graph or in the language. Raises InputError."""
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
    """Reduce a problem to the goal by the best path that applies. Raises RouteError.

    Where none applies, a detour within the same problem, such as simplifying a polytope, is taken first.
    """
    refusals: list[tuple[bool, RouteError]] = []
    chain = Chain(problem)
    if found := _best(chain, goal, options, refusals):
        return found
    detour = _catalog().DETOURS.get(type(plain(problem))) if refusals else None
    if detour:
        for reduction in detour(problem):
            chain = chain.extended(reduction(chain.target, options))
    if chain.steps and (found := _best(chain, goal, options, [])):
        return found
    wanted = getattr(goal, "node", "anything that can be counted")
    if refusals:
        attempt = "count this" if isinstance(goal, tuple) else f"reduce {problem.node} to {wanted}"
        # The first refusal is that of the best path. That of an opening is the last resort.
        _, refusal = min(refusals, key=lambda pair: pair[0])
        raise refusal.within(f"cannot {attempt}")
    reachable = [name for name, node in nodes().items() if any(_paths(type(plain(problem)), node, ()))]
    raise RouteError(
        f"no route leads from {problem.node} to {wanted}; it leads to {', '.join(sorted(reachable))}"
    )


def _best(
    start: Chain, goal: Goal, options: Options, refusals: list[tuple[bool, RouteError]]
) -> Chain | None:
    """Follow the paths to the goal from the best on, and return the first that applies, or None.

    Whether a path applies shows only when it is followed, so a start that paths share is followed once. Each
    refusal is added to `refusals`, with whether its reduction is an opening.
    """
    tried: dict[Path, Chain | None] = {(): start}
    for path in sorted(_paths(type(plain(start.target)), goal, ()), key=_preference):
        chain = tried[()]
        for length, reduction in enumerate(path, 1):
            is_new = path[:length] not in tried
            if chain is not None and is_new and _is_passed_over(reduction, chain.target, goal, options):
                tried[path[:length]] = None
            elif chain is not None and is_new:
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


def _is_passed_over(reduction: Reduction, problem: Problem, goal: Goal, options: Options) -> bool:
    """Return whether the reduction is optional, and neither asked for nor worthwhile on the way to the goal.

    A goal that its target is only a special case of asks for the general construction.
    """
    if reduction.is_worthwhile is None or reduction.target is goal:
        return False
    return issubclass(reduction.target, goal) or not reduction.is_worthwhile(plain(problem), options)


def _preference(path: Path) -> tuple[int, int]:
    """Return a key that is least for the path with the fewest divisors, and then the least cost."""
    return sum(not step.parsimonious for step in path), sum(step.cost for step in path)


def _paths(start: type[Problem], goal: Goal, visited: tuple[type[Problem], ...]) -> Iterator[Path]:
    """Yield each path in the graph from a class of problems to the goal that visits no class twice."""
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
