"""The polytope that a cone stands for in Normaliz: its points of degree 1, under a grading given or found."""

from __future__ import annotations

from fractions import Fraction

from reducer.formats.systems.generators import Generators, Vector, divided
from reducer.formats.systems.normaliz_statements import Statements
from reducer.formats.systems.normaliz_types import UNDIVIDED_GRADING
from reducer.formats.systems.typed_rows import compared
from reducer.formats.text import Text
from reducer.notes import note
from reducer.numerals import number_text, simplest
from reducer.polyhedra.gradings import implicit_grading, least_degree, rays_and_lines, span_of_rows
from reducer.polyhedra.lattices.spans import Vectors, dot, equations_of_span, whole
from reducer.polyhedra.normal_form import FALSE_ROW
from reducer.problems import Row


def cut_cone(text: Text, stated: Statements, line: int) -> None:
    """Make a polytope of the cone: its points of degree 1, or those where the dehomogenization is 1."""
    form = stated.vectors.get("dehomogenization") or stated.vectors.get("grading")
    rays = [whole(ray) for ray in stated.generators.rays if any(ray)]
    if form and any(dot(form, ray) < 0 for ray in rays):
        raise text.error(None, "a generator has a negative degree, so the points of degree 1 are no polytope")
    # Where the generators are the whole story, the polytope is their hull, and needs no facets.
    is_uncut = bool(rays) and not stated.generators.lines
    is_uncut = is_uncut and all(row.holds(ray) for row in stated.rows for ray in rays)
    if is_uncut and form and all(dot(form, ray) for ray in rays):
        level = _given_level(text, stated, form, rays)
    elif is_uncut and not form and (found := implicit_grading(rays, stated.congruences)):
        level = _implicit_level(text, *found)
    else:
        facets = stated.generators.rows(stated.dimension) if stated.generators else []
        stated.add_rows(facets, line)
        stated.generators = Generators()
        level = _given_level(text, stated, form, None) if form else _level_of_rows(text, stated, facets)
    if stated.generators:
        scales = [Fraction(level.value(ray), level.lower or 1) for ray in rays]
        stated.generators = Generators(list(map(divided, rays, scales)))
    stated.add_rows([level], line)


def _given_level(text: Text, stated: Statements, form: Vector, rays: list[list[int]] | None) -> Row:
    """Return the row that gives the degree 1. `rays` generate the cone, or are None if its rows describe it.

    Normaliz divides a grading by the least degree that a lattice point in the cone's span has.
    """
    level = compared(dict(enumerate(form)), "=", 1)
    is_undivided = bool(stated.words & UNDIVIDED_GRADING) or "dehomogenization" in stated.words
    if is_undivided or ("NumberLatticePoints" in stated.words and "Deg1Elements" not in stated.words):
        return level
    span = equations_of_span(rays, stated.dimension) if rays else span_of_rows(stated.dimension, stated.rows)
    least = least_degree(whole(form), span, stated.congruences)
    if not least or least == level.lower:
        note("%s is a cone, read as its points of degree 1 under the grading as given", text.name)
        return level
    denominator = number_text(simplest(Fraction(least, level.lower or 1)))
    if _may_stay_undivided(stated, form):
        raise text.error(
            None,
            f"Normaliz may or may not rescale this grading by its denominator {denominator}, depending on "
            "its algorithm; add `HilbertBasis` to divide it, or `NoGradingDenom` to keep it",
        )
    note(
        "%s is a cone, read as its points of degree %s: as in Normaliz, the grading is divided by its "
        "denominator, unless the file says `NoGradingDenom`",
        text.name,
        denominator,
    )
    return level._replace(lower=least, upper=least)


def _may_stay_undivided(stated: Statements, grading: Vector) -> bool:
    """Return whether Normaliz may take a short cut on which it never looks for the grading's denominator.

    It does so for `Deg1Elements` alone, if every variable is nonnegative and has a positive degree.
    """
    signs = {row.variables for row in stated.rows if row[1:] == ((1,), 0, None)}
    is_positive = len(signs) == stated.dimension and min(grading) > 0
    needs_whole_cone = stated.words & {
        "HilbertBasis",
        "HilbertSeries",
        "PrimalMode",
        "DualMode",
        "DefaultMode",
    }
    by_rows = not stated.words & {"cone", "cone_and_lattice", "rees_algebra"}
    return "Deg1Elements" in stated.words and is_positive and by_rows and not needs_whole_cone


def _level_of_rows(text: Text, stated: Statements, facets: list[Row]) -> Row:
    """Return the row that gives the degree 1 to the rows' extreme rays. Raises InputError if none does.

    `facets` are those of the rows that come from the file's generators.
    """
    rays, lines = rays_and_lines(stated.dimension, stated.rows)
    if not rays:
        note("%s is a cone without an extreme ray, so it has no point of degree 1", text.name)
        return FALSE_ROW
    if lines:
        raise text.error(
            None,
            "this cone contains a line, so it is unbounded in every degree; Normaliz counts modulo its lines",
        )
    if not (found := implicit_grading(rays, stated.congruences)):
        raise text.error(
            None, "this is a cone, and no grading gives all of its extreme rays the degree 1; add a `grading`"
        )
    if facets and not _agrees_with_generators(stated, facets, rays, *found):
        raise text.error(
            None, "the cone suggests one grading before its rows cut it, and another after; add a `grading`"
        )
    return _implicit_level(text, *found)


def _agrees_with_generators(
    stated: Statements, facets: list[Row], rays: Vectors, grading: list[int], degree: int
) -> bool:
    """Return whether the rays keep their degrees under the generators' implicit grading, if any.

    Normaliz takes that grading, unless an equation cuts the generators' cone.
    """
    generators, lines = rays_and_lines(stated.dimension, facets)
    equations = [row for row in stated.rows if row.lower == row.upper]
    if lines or not all(row.holds(generator) for row in equations for generator in generators):
        return True
    other, other_degree = implicit_grading(generators, stated.congruences) or (grading, degree)
    return all(dot(grading, ray) * other_degree == dot(other, ray) * degree for ray in rays)


def _implicit_level(text: Text, grading: list[int], degree: int) -> Row:
    note(
        "%s is a cone without a grading, read as the polytope through its extreme rays' generators", text.name
    )
    return compared(dict(enumerate(grading)), "=", degree)
