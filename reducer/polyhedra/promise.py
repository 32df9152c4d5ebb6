"""The 0/1 promise. A polytope's 0/1 points are all of its vertices only if every vertex is 0/1."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from reducer.errors import BudgetError, InputError, RouteError
from reducer.limits import check_time
from reducer.numerals import number_text
from reducer.polyhedra.cube import beyond_zero_one
from reducer.polyhedra.double_description import DEFAULT_BUDGET, UNBOUNDED, enumerate_vertices
from reducer.polyhedra.linear_programs import LinearProgram
from reducer.polyhedra.network_matrix import UnimodularCandidate
from reducer.polyhedra.normal_form import NormalForm, normal_form
from reducer.polyhedra.p2m_system import find_p2m_system
from reducer.problems import Polytope, Solution
from reducer.randomness import Random

_RANDOM_OBJECTIVES = 30
# Nearly equal coefficients reach the fractional vertices of packing and covering polytopes.
_COEFFICIENT_RANGES = ((1000, 1001), (-1001, -1000), (-1000, 1000), (500, 1000), (-1000, -500))
_QUICK_TERMS = 5000
_LONGEST_SHOWN = 12


@dataclass(frozen=True)
class Certificate:
    """What is known about a polytope's vertices."""

    kind: str
    """theorem, network, transposed, p2m, empty, enumeration or assumed; or else refuted or unknown."""
    text: str
    zero_one: bool = True
    vertices: Sequence[Solution] | None = None
    mend: str = ""

    def report(self) -> dict[str, object]:
        zero_one = None if self.kind in ("unknown", "p2m") else self.zero_one
        listed = {} if self.vertices is None else {"vertices": str(len(self.vertices))}
        return {"certificate": self.kind, "zero_one": zero_one, "reason": self.text, **listed}


_known: WeakKeyDictionary[Polytope, Certificate] = WeakKeyDictionary()


def certify(polytope: Polytope) -> Certificate:
    """The first certificate that holds. Raises InputError if the polyhedron is unbounded."""
    if polytope.theorem:
        return Certificate("theorem", f"0/1 by theorem: {polytope.theorem}")
    if polytope not in _known:
        found = _search(polytope)
        if polytope.assumed_zero_one and found.zero_one and found.kind != "assumed":
            found = replace(found, text=f"assumed on the user's word, and confirmed: {found.text}")
        _known[polytope] = found
    return _known[polytope]


def _search(polytope: Polytope) -> Certificate:
    form = normal_form(polytope)
    empty = Certificate("empty", "the polytope is empty", vertices=[])
    if form.plainly_empty:
        return empty
    try:
        return _unimodular(UnimodularCandidate(polytope, form))
    except RouteError as refusal:
        obstacle = str(refusal)
    with suppress(RouteError):
        return Certificate("p2m", find_p2m_system(form).text, zero_one=False)
    with suppress(BudgetError):
        # The user's word is there to save work, so it is only given a quick chance to be wrong.
        vertices = enumerate_vertices(form, DEFAULT_BUDGET // (10 if polytope.assumed_zero_one else 1))
        return _enumerated(polytope, vertices) if vertices else empty
    if not (polytope.assumed_zero_one and sum(len(row.variables) for row in form.rows) > _QUICK_TERMS):
        program = LinearProgram(form)
        if program.proved_empty():
            return empty
        if witness := _other_vertex(program, form):
            return Certificate(
                "refuted", _not_zero_one(polytope, witness), zero_one=False, mend=_points_hint(polytope)
            )
    if polytope.assumed_zero_one:
        return Certificate("assumed", "assumed 0/1 on the user's word, not proved")
    text = f"nothing proves that the polytope is 0/1: {obstacle}, and it is too large to enumerate"
    mend = "if you know that it is, say so with {assume_01=True} or `promise zero_one`"
    return Certificate("unknown", text, zero_one=False, mend=mend)


def _unimodular(candidate: UnimodularCandidate) -> Certificate:
    attempts = [
        ("network", "network", candidate.as_network),
        ("transposed", "transposed network", candidate.as_transposed),
    ]
    if all(len(row.variables) == 2 for row in candidate.rows):
        attempts.reverse()
    reasons = []
    for kind, name, recognise in attempts:
        try:
            recognise()
        except RouteError as refusal:
            reasons.append(str(refusal))
        else:
            return Certificate(kind, f"0/1: a {name} matrix with integer bounds, inside the unit cube")
    raise RouteError(", ".join(dict.fromkeys(reasons)))


def _enumerated(polytope: Polytope, vertices: list[Solution]) -> Certificate:
    witness = next((vertex for vertex in vertices if not set(vertex) <= {0, 1}), None)
    if witness is None:
        return Certificate(
            "enumeration", f"0/1: exact enumeration of all {len(vertices):,} vertices", True, vertices
        )
    return Certificate(
        "enumeration", _not_zero_one(polytope, witness), False, vertices, _points_hint(polytope)
    )


def _other_vertex(program: LinearProgram, form: NormalForm) -> Solution | None:
    random = Random(0, "objectives")
    for attempt in range(_RANDOM_OBJECTIVES):
        check_time()
        low, high = _COEFFICIENT_RANGES[attempt % len(_COEFFICIENT_RANGES)]
        objective = {variable: random.between(low, high) for variable in range(len(form.lower))}
        if program.proved_unbounded(objective):
            raise InputError(UNBOUNDED)
        if vertex := program.proved_other_vertex(objective):
            return vertex
    return None


def _not_zero_one(polytope: Polytope, vertex: Solution) -> str:
    named = list(zip(polytope.names, vertex, strict=True))
    rest = ""
    if len(named) > _LONGEST_SHOWN:
        named = sorted((pair for pair in named if pair[1]), key=lambda pair: pair[1] == 1)
        rest = ", ..." if len(named) > _LONGEST_SHOWN else ", all else 0"
    shown = ", ".join(f"{name} = {number_text(value)}" for name, value in named[:_LONGEST_SHOWN])
    verdict = "the promise is false: the" if polytope.assumed_zero_one else "the"
    return f"{verdict} polytope is not 0/1, since ({shown}{rest}) is a vertex"


def _points_hint(polytope: Polytope) -> str:
    return "" if beyond_zero_one(polytope) else "to count its 0/1 points, ask for {problem=points}"
