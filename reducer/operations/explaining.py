"""What was found in a source, and what each step of its route does."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from reducer.errors import InputError, RouteError
from reducer.operations.compiling import Via, compiled_chain
from reducer.polyhedra.promise import certify, what_was_tried
from reducer.problems import GraphProblem, Problem, Vertices
from reducer.problems.base import require_problem, size_text
from reducer.problems.bipartite import sides_of
from reducer.reductions import Chain, Law, Options

Report = dict[str, Any]


def explain(
    problem: Problem,
    to: str | None = None,
    via: Via = None,
    *,
    encoding: str = "auto",
    hexagons: int | None = None,
    draw: str | Path | None = None,
    step: int | None = None,
) -> Report:
    """What `reducer explain --json` prints. `draw` names a picture of the problem after `step` steps."""
    require_problem(problem)
    report: Report = {"problem": problem.node, "size": problem.size()}
    if isinstance(problem, GraphProblem):
        report["structure"] = _bipartiteness(problem)
    if isinstance(problem, Vertices):
        known = certify(problem.polytope)
        if known.zero_one is False and known.kind == "enumeration":
            known = replace(known, tried=what_was_tried(problem.polytope))
        report["promise"] = known.report()
    try:
        chain = compiled_chain(problem, to or "sat", via, Options(encoding=encoding, hexagons=hexagons))
        report |= chain_report(chain)
    except RouteError as refusal:
        if to or via:
            raise
        chain, report["refused"] = Chain(problem), refusal.cause
    if draw is not None:
        from reducer.drawing.problems import draw_chain

        draw_chain(chain, step, draw)
    elif step is not None:
        raise InputError("a step is chosen only for a picture", mend="add {draw}")
    return report


def law_report(law: Law) -> Report:
    return {"law": str(law), "parsimonious": law.parsimonious}


def chain_report(chain: Chain) -> Report:
    steps = [
        {
            "reduction": step.reduction.name,
            "from": step.source.node,
            "to": step.target.node,
            "summary": step.reduction.summary,
            "size": step.target.size(),
            **law_report(step.law),
            "facts": dict(step.facts),
        }
        for step in chain.steps
    ]
    return {"route": chain.route, **law_report(chain.law), "steps": steps}


def report_text(report: Report) -> str:
    lines = [f"source     {report['problem']}: {size_text(report['size'])}"]
    if "structure" in report:
        lines.append(f"structure  {report['structure']}")
    if promise := report.get("promise"):
        lines.append(f"promise    [{promise['certificate']}] {promise['reason']}")
        lines += [f"vertices   {promise['vertices']}"] if "vertices" in promise else []
        lines += [f"tried      {line}" for line in promise.get("tried", ())]
    if "refused" in report:
        return "\n".join([*lines, f"route      none: {report['refused']}"])
    lines += [f"route      {' -> '.join(report['route'])}", f"law        {_law_text(report)}"]
    for number, step in enumerate(report["steps"], 1):
        lines += ["", f"{number}. {step['from']} -> {step['to']}: {step['summary']}"]
        details = {"size": size_text(step["size"]), "law": _law_text(step), **step["facts"]}
        lines += [f"   {key:<7} {value}" for key, value in details.items()]
    return "\n".join(lines)


def _law_text(report: Report) -> str:
    return f"{report['law']}{' (parsimonious)' * report['parsimonious']}"


def _bipartiteness(problem: GraphProblem) -> str:
    try:
        right = int(sides_of(problem).sum())
    except RouteError as refusal:
        return str(refusal)
    return f"bipartite, with sides of {problem.graph.order - right:,} and {right:,} vertices"
