"""The optimal vertices of a polyhedron are the vertices of its optimal face."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from reducer.counters.method import DEFAULT_MEMORY
from reducer.errors import InputError
from reducer.execution.memory import room_for_tables
from reducer.numerals import Rational, simplest
from reducer.operations.optimal.relaxation import Relaxation
from reducer.operations.optimal.scores import UNBOUNDED, Score, sum_row, with_row
from reducer.operations.vertices import listed
from reducer.polyhedra.normal_form import FALSE_ROW, form_of, normal_form
from reducer.polyhedra.proving import is_proved
from reducer.problems import Polytope, Problem, Vertices


class VertexScore(Score):
    """A linear sum on the vertices of a polyhedron. Only its maximum cuts out a face, with no new vertex."""

    def __init__(self, problem: Vertices, terms: Mapping[int, int]) -> None:
        self._polytope, self._sum = problem.polytope, sum_row(terms)
        self._relaxation = Relaxation(normal_form(problem.polytope), terms)

    def best(self) -> Rational | None:
        """Return the maximum, or None if the polyhedron is empty. Raises InputError if it is unbounded."""
        relaxation = self._relaxation
        if relaxation.form.plainly_empty:
            return None
        if relaxation.is_unbounded():
            raise InputError(UNBOUNDED)
        near_top = self._polytope
        if (vertex := relaxation.program.optimal_vertex(relaxation.terms)) is not None:
            reached = simplest(self._sum.value(vertex))
            if relaxation.bound and relaxation.bound.value == reached:
                return reached
            near_top = with_row(near_top, self._sum._replace(lower=reached))
        elif relaxation.program.emptiness() is not None:
            return None
        # Floats were too coarse, so the vertices that could be better are listed.
        vertices = listed(Polytope(near_top.names, near_top.rows), room_for_tables(DEFAULT_MEMORY))
        return max((simplest(self._sum.value(vertex)) for vertex in vertices), default=None)

    def at_least(self, least: Rational | None) -> Problem:
        face = with_row(
            self._polytope, FALSE_ROW if least is None else self._sum._replace(lower=least, upper=least)
        )
        # The new row would hide the structure that proves the polytope 0/1.
        if least is not None and not face.theorem and is_proved(self._polytope):
            face = replace(face, theorem="a face of a 0/1 polytope is 0/1")
        return Vertices(face)

    def tightened(self, least: Rational) -> Problem:
        """Return the face as the polytope's own rows, some of them equations, which keeps their structure."""
        polytope, bound = self._polytope, self._relaxation.bound
        if bound is None or bound.value != least:
            return self.at_least(least)
        form = form_of(len(polytope.names), [*polytope.rows, *self._relaxation.nearly_tight(least)])
        return Vertices(replace(polytope, rows=form.all_rows(), places=None))
