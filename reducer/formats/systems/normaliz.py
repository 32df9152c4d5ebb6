"""Normaliz's input: rows, generators and lattices, of which it takes the intersection.

Inhomogeneous input is a polyhedron. Homogeneous input is a cone, and stands for its points of degree 1.
"""

from __future__ import annotations

import numpy as np

from reducer.formats.document import Document, ReadOptions
from reducer.formats.systems.generators import Generators
from reducer.formats.systems.latte import COUNTS_VERTICES
from reducer.formats.systems.normaliz_cones import cut_cone
from reducer.formats.systems.normaliz_scanner import Scanner
from reducer.formats.systems.normaliz_statements import StatementReader, Statements
from reducer.formats.systems.normaliz_types import EXCLUSIVE
from reducer.formats.systems.typed_rows import compared
from reducer.formats.text import Text
from reducer.notes import note
from reducer.polyhedra.lattices.spans import congruences_of_lattice, dot, equations_of_span, whole
from reducer.problems import Polytope, Row
from reducer.problems.base import numbered
from reducer.problems.hull import Hull
from reducer.problems.lattice import Congruence, LatticePolytope


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read the polytope and its lattice. The file's goals say which question is asked."""
    scanner = Scanner(text)
    stated = StatementReader(scanner).read()
    _check_combination(text, stated)
    _add_lattice(stated, scanner.line)
    counts_points = bool(stated.words & {"LatticePoints", "NumberLatticePoints"})
    if _is_cone(stated):
        counts_points |= "Deg1Elements" in stated.words
        if "polytope" in stated.words:
            _drop_last_coordinate(stated)
        else:
            cut_cone(text, stated, scanner.line)
    document = _document(stated, scanner.line)
    if counts_points:
        return document._replace(question="integer_points")
    return document if "VerticesOfPolyhedron" in stated.words else document._replace(remark=COUNTS_VERTICES)


def _check_combination(text: Text, stated: Statements) -> None:
    """Refuse the types of input that Normaliz does not combine, and give a note for those without effect."""
    for kinds in EXCLUSIVE:
        if len(given := sorted(kinds & stated.words)) > 1:
            raise text.error(None, f"`{given[0]}` and `{given[1]}` cannot be combined; keep one")
    for kind in ("polytope", "rees_algebra", "dehomogenization"):
        if kind in stated.words and stated.is_inhomogeneous:
            raise text.error(None, f"`{kind}` is homogeneous, and cannot be combined with input that is not")
    if "polytope" in stated.words and not stated.generators:
        raise text.error(None, "`polytope` needs at least one point")
    if stated.words & {"excluded_faces", "inhom_excluded_faces"}:
        note("%s: as in Normaliz's count of lattice points, those of the excluded faces count too", text.name)
    if "polynomial" in stated.words:
        note("%s: its `polynomial` is passed over, so each point counts once", text.name)


def _is_cone(stated: Statements) -> bool:
    """Return whether the file states a cone. Bare `constraints` stand as they are, even with no constant."""
    is_bare = not (stated.vectors or stated.generators or stated.lattice or stated.congruences)
    return not (stated.is_inhomogeneous or (is_bare and "constraints" in stated.words))


def _add_lattice(stated: Statements, line: int) -> None:
    """Add the equations and congruences of the lattice that the file's generators and offset give."""
    if not stated.lattice and "offset" not in stated.vectors:
        return
    lattice = stated.lattice + (stated.generators.lines if "cone_and_lattice" in stated.words else [])
    origin = list(map(int, stated.vectors.get("offset", [0] * stated.dimension)))
    for equation in equations_of_span(list(map(whole, lattice)), stated.dimension):
        stated.add_rows([compared(dict(enumerate(equation)), "=", dot(equation, origin))], line)
    if "saturation" not in stated.words:
        # Normaliz clears the denominators of a subspace's generators, and keeps integers as they are.
        integral = [row if all(x.denominator == 1 for x in row) else whole(row) for row in lattice]
        stated.congruences += congruences_of_lattice([list(map(int, row)) for row in integral], origin)


def _drop_last_coordinate(stated: Statements) -> None:
    """Go back to the coordinates of the type `polytope`, whose points all lack the space's last one, a 1."""
    last = stated.dimension = stated.dimension - 1
    stated.generators = Generators([ray[:last] for ray in stated.generators.rays])
    for place, row in enumerate(stated.rows):
        terms = row.terms()
        constant = terms.pop(last, 0)
        stated.rows[place] = Row.of(terms, *row.shifted(-constant).bounds)
    for place, congruence in enumerate(stated.congruences):
        terms = congruence.terms()
        constant = terms.pop(last, 0)
        stated.congruences[place] = Congruence.of(terms, -constant, congruence.modulus)


def _document(stated: Statements, line: int) -> Document:
    """Return the polyhedron: as a hull if it is one that the rows do not cut, and else by its rows."""
    names, generators = numbered(stated.dimension, "x"), stated.generators
    congruences = [own for own in stated.congruences if not own.is_trivial]
    if generators:
        points = generators.points_or_apex(stated.dimension)
        if generators.is_bounded and all(row.holds(point) for row in stated.rows for point in points):
            return Document(Hull.of(names, points, congruences), "vertices")
        stated.add_rows(generators.rows(stated.dimension), line)
    polytope = Polytope(names, stated.rows)
    if congruences:
        return Document(LatticePolytope(polytope, congruences), "vertices")
    return Document(polytope, "vertices", row_lines=np.array(stated.lines, dtype=np.int32))
