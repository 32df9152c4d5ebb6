"""The Ehrhart quasi-polynomial of a rational polytope P, whose value at t counts the integer points of t P.

It is fixed by some consecutive values, which are taken around 0 to keep the polytopes small. By Ehrhart's
reciprocity, its value at -t is (-1)^dimension times the count of the relative interior of t P.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import count

from reducer.counters.method import DEFAULT_MEMORY
from reducer.errors import CounterError, InputError
from reducer.limits import time_limit
from reducer.numerals import Rational
from reducer.operations.approaches import tally
from reducer.operations.request import Request, Tally
from reducer.operations.vertices import listed
from reducer.polyhedra.double_description import UNBOUNDED
from reducer.polyhedra.hulls import hull_rows
from reducer.polyhedra.lattices.quasi_polynomials import QuasiPolynomial, Recurrence
from reducer.polyhedra.linear.echelon import Echelon
from reducer.polyhedra.linear.simplex import Simplex, inequalities, rounded
from reducer.polyhedra.normal_form import form_of, normal_form
from reducer.polyhedra.promise import by_structure
from reducer.problems import IntegerPoints, Points, Polytope, Problem, Row, System, Vertices, Weighted
from reducer.problems.base import require_problem
from reducer.problems.hull import HullProblem
from reducer.problems.lattice import Congruence, LatticePoints, LatticePolytope
from reducer.progress import track
from reducer.reductions import Chain
from reducer.reductions.congruences import congruences_to_equations


def ehrhart(
    problem: Problem | Polytope,
    *,
    counter: str | None = None,
    timeout: float | None = None,
    memory: int = DEFAULT_MEMORY,
) -> QuasiPolynomial:
    """Return the Ehrhart quasi-polynomial of a polytope, or of the one that a problem asks about.

    It is exact, has its least period, and is confirmed by a further count. An empty polytope has the
    polynomial 0. Raises InputError for an unbounded polyhedron.
    """
    with time_limit(timeout):
        asked = IntegerPoints(problem) if isinstance(problem, Polytope) else problem
        return quasi_polynomial(asked, Request(counter=counter, memory=memory))


def quasi_polynomial(problem: Problem, request: Request) -> QuasiPolynomial:
    """Return the quasi-polynomial, and check its value at 1 against an `expect` of integer points."""
    if request.approx:
        raise InputError("a quasi-polynomial is found from exact counts", hint="leave {approx} out")
    polytope = _polytope_of(problem)
    sides = inequalities(normal_form(polytope).all_rows())
    simplex = Simplex(sides)
    found = QuasiPolynomial(((0,),))
    if not simplex.contradiction:
        found = _Dilations(polytope, sides, simplex, request).quasi_polynomial()
    if problem.question == IntegerPoints.question:
        Tally(found(1), "", Chain(problem)).check_expectation()
    return found


def _polytope_of(problem: Problem) -> Polytope:
    """Return the polytope that a problem asks about."""
    require_problem(problem)
    if isinstance(problem, Weighted):
        raise InputError("the Ehrhart quasi-polynomial has no weights and no projection; leave them out")
    if isinstance(problem, HullProblem):
        hull = problem.instance
        return _in_lattice(Polytope(hull.names, hull_rows(problem.dimension, hull.points)), hull.congruences)
    if isinstance(problem, LatticePoints):
        return _in_lattice(problem.instance.polytope, problem.instance.congruences)
    if isinstance(problem, Vertices) and problem.unused_congruences:
        return _in_lattice(problem.polytope, problem.unused_congruences)
    if not isinstance(problem, IntegerPoints | Vertices | Points):
        raise InputError(
            f"only a polytope can be dilated, but this asks for {problem.question}; state it as a `polytope`"
        )
    return problem.polytope


def _in_lattice(polytope: Polytope, congruences: Sequence[Congruence]) -> Polytope:
    """Return a polytope whose multiples have as many integer points as this one's have in its lattice."""
    if any(congruence.residue for congruence in congruences):
        raise InputError(
            "the lattice misses the origin, so it is not clear whether it is dilated with the polytope; "
            "to dilate it, state each congruence as an equation with one more variable"
        )
    target = congruences_to_equations(LatticePoints(LatticePolytope(polytope, congruences))).target
    assert isinstance(target, IntegerPoints)
    return target.polytope


class _Dilations:
    """The multiples of a polytope that has a point. The simplex is that of its sides."""

    def __init__(self, polytope: Polytope, sides: Sequence[Row], simplex: Simplex, request: Request) -> None:
        self._polytope, self._sides, self._request = polytope, sides, request
        self._box = [
            (-_most(simplex, {variable: -1}), _most(simplex, {variable: 1}))
            for variable in range(len(polytope.names))
        ]
        self._tight = {side for side in sides if _most(simplex, side.terms()) == side.lower}
        """The sides that hold with equality throughout, and so give the affine hull."""
        equations = Echelon()
        rank = sum(equations.add(side.terms()) is not None for side in self._tight)
        self._dimension = len(polytope.names) - rank

    def quasi_polynomial(self) -> QuasiPolynomial:
        """Find it from as many values as its recurrence needs. Raises CounterError if one more disagrees."""
        recurrence = Recurrence(self._dimension, self._denominators())
        # An interior has fewer points than its polytope, so the odd one out is taken on that side.
        start = -(recurrence.order // 2)
        factors = range(start, start + recurrence.order)
        found = recurrence.solution(
            start, [self._value(t) for t in track(factors, len(factors), "dilations")]
        )
        # A multiple that misses the lattice altogether would confirm little.
        further = next(t for t in count(factors.stop) if found(t))
        if self._value(further) != found(further):
            raise CounterError(f"the count of the dilation by {further} contradicts those before it")
        return found

    def _denominators(self) -> list[int]:
        """Return the common denominator of each vertex, or of enough of them if all are known to be 1."""
        certificate = by_structure(self._polytope)
        if certificate and certificate.zero_one:
            return [1] * (self._dimension + 1)
        vertices = listed(self._polytope, self._request.memory)
        return [math.lcm(*(value.denominator for value in vertex)) for vertex in vertices]

    def _value(self, t: int) -> int:
        """Return the value at t, by counting the multiple or, for a negative t, its relative interior."""
        if t == 0:
            return 1
        rows = [Row((v,), (1,), abs(t) * least, abs(t) * most) for v, (least, most) in enumerate(self._box)]
        for side in self._sides:
            bound = abs(t) * (side.lower or 0)
            is_strict = t < 0 and side not in self._tight
            rows.append(side._replace(lower=math.floor(bound) + 1 if is_strict else bound))
        form = form_of(len(self._box), map(rounded, rows))
        if form.plainly_empty:
            return 0
        domains = [(int(a or 0), int(b or 0)) for a, b in zip(form.lower, form.upper, strict=True)]
        points: int = tally(System(self._polytope.names, domains, form.rows), self._request).count
        return -points if t < 0 and self._dimension % 2 else points


def _most(simplex: Simplex, form: dict[int, int]) -> Rational:
    least = simplex.minimum({variable: -coefficient for variable, coefficient in form.items()})
    if least is None:
        raise InputError(UNBOUNDED)
    return -least.value
