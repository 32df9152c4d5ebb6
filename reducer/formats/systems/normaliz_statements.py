"""The statements of a Normaliz input file, in the new syntax or the old, gathered by what they describe."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from reducer.formats.systems.generators import Generators, Vector
from reducer.formats.systems.normaliz_scanner import Scanner
from reducer.formats.systems.normaliz_types import (
    INHOMOGENEOUS,
    NOT_READ,
    NUMBERED,
    PARAMETERS,
    SWITCHES,
    SYNONYMS,
    TYPES,
    VECTORS,
    WHOLE,
)
from reducer.formats.systems.typed_rows import RowGrammar, compared
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.numerals import Rational
from reducer.problems import Row
from reducer.problems.lattice import Congruence

_SYMBOLIC = RowGrammar(r"x\s*+\[\s*+(?P<index>[0-9]{1,18}+)\s*+\]", "x[1] - 2x[3] <= 1;")
_RELATION = re.compile(r"([<>]=|=[<>=]?|[<>~])")
_MODULUS = re.compile(r"(?P<rest>.*)\(\s*(?P<modulus>[^()\s]+)\s*\)\s*", re.DOTALL)

Terms = dict[int, Rational]


def has_numbered_type(text: Text) -> bool:
    """Return whether the file opens with two sizes, such a matrix, and a line with a type's number alone."""
    sizes = re.match(r"\s*([0-9]{1,9})\s+([0-9]{1,9})\s", text.content)
    if not sizes:
        return False
    words_left = 2 + int(sizes[1]) * int(sizes[2])
    for words in map(str.split, text.content.splitlines()):
        if words and words_left <= 0:
            return words_left == 0 and len(words) == 1 and words[0] in NUMBERED
        words_left -= len(words)
    return False


@dataclass
class Statements:
    """What a file states. Normaliz intersects the generators' polyhedron with the rows and the lattices."""

    dimension: int = 0
    words: set[str] = field(default_factory=set)
    """The types of input, the switches and the goals that occur."""
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    """The line of the file for each row."""
    congruences: list[Congruence] = field(default_factory=list)
    generators: Generators = field(default_factory=Generators)
    lattice: list[Vector] = field(default_factory=list)
    """The generators of a lattice, or with the word `saturation` those of a subspace."""
    vectors: dict[str, Vector] = field(default_factory=dict)
    """The grading, the dehomogenization and the offset, where they are given."""
    is_inhomogeneous: bool = False
    has_inequality: bool = False
    """Whether a type of inequalities occurs, even with no rows."""

    def add_rows(self, rows: Iterable[Row], line: int) -> None:
        self.rows += rows
        self.lines += [line] * (len(self.rows) - len(self.lines))


class StatementReader:
    """Reads one file, statement by statement."""

    def __init__(self, scanner: Scanner) -> None:
        self._scanner = scanner
        self._dimension: int | None = None
        self._stated = Statements()

    def read(self) -> Statements:
        """Read the whole file. Without generators or inequalities, its variables are nonnegative."""
        scanner, stated = self._scanner, self._stated
        if scanner.peek().isdigit():
            while scanner.peek():
                self._old_statement()
        else:
            scanner.need("amb_space")
            self._dimension = None if scanner.take("auto") else scanner.whole()
            while scanner.peek():
                self._statement(scanner.word())
        if all(word[0].isupper() for word in stated.words):
            raise scanner.error("the file states no matrix; is it truncated?")
        if not (stated.has_inequality or stated.generators or "no_pos_orth_def" in stated.words):
            self._statement("nonnegative")
        stated.dimension = self._known_dimension()
        return stated

    def _statement(self, word: str) -> None:
        """Read the statement that this word opens."""
        scanner, kind = self._scanner, SYNONYMS.get(word, word)
        self._stated.words.add(kind)
        if kind in TYPES:
            self._add(kind, [self._vector()] if kind in VECTORS else self._matrix(TYPES[kind]))
        elif word in ("nonnegative", "total_degree"):
            ones: Vector = [1] * len(scanner.zeros(self._known_dimension()))
            self._add("signs" if word == "nonnegative" else "grading", [ones])
        elif word in ("constraints", "hom_constraints"):
            self._constraints(is_homogenised=word == "hom_constraints")
        elif word in PARAMETERS:
            scanner.number()
        elif word == "polynomial":
            scanner.up_to_semicolon()
            scanner.need(";")
        elif word not in SWITCHES:
            self._check_goal(word)

    def _old_statement(self) -> None:
        """Read a matrix in the form before Normaliz 3: its two sizes, its entries, and then its type."""
        scanner = self._scanner
        if not scanner.peek().isdigit():
            self._statement(scanner.word())
            return
        height, width = scanner.whole(), scanner.whole()
        check_terms(height * (width + 1), f"entries in {scanner.text.name}")
        rows = [scanner.dense(width) for _ in range(height)]
        word = scanner.word()
        if word in NUMBERED:
            raise scanner.error(
                f"the number {word} stands for a type, as in Normaliz's oldest form, which is not read; "
                f"write `{NUMBERED[word]}` in its place"
            )
        kind = SYNONYMS.get(word, word)
        if kind not in TYPES:
            raise self._not_read(word)
        if kind in VECTORS and height != 1:
            raise scanner.error(f"{kind} takes one row")
        if self._dimension is None and width:
            self._dimension = max(0, width - TYPES[kind])
        self._stated.words.add(kind)
        self._add(kind, rows)

    def _check_goal(self, word: str) -> None:
        """Accept a word that is a goal, and refuse any other.

        A word with a capital says what to compute, unless it is a type of input that is misspelt.
        """
        known = (*TYPES, *SYNONYMS, *SWITCHES, "constraints", "nonnegative", "total_degree")
        if word.lower() in known:
            raise self._scanner.error(f"write {quoted(word)} in lower case")
        if not re.fullmatch(r"[A-Z][A-Za-z0-9]*", word):
            raise self._not_read(word)

    def _not_read(self, word: str) -> Exception:
        """Return the error for a type of input that is not read."""
        if word in NOT_READ:
            return self._scanner.error(f"`{word}` is not read: {NOT_READ[word]}")
        return self._scanner.error(f"{quoted(word)} is not read, since it is no type of input that is known")

    def _matrix(self, more_columns: int) -> list[Vector]:
        """Read a dense, sparse, bracketed or unit matrix, which may be transposed, and return its rows."""
        scanner = self._scanner
        is_transposed = scanner.take("transpose")
        if scanner.peek() == "[":
            rows = scanner.bracketed_matrix()
        elif scanner.take("unit_matrix"):
            width = self._known_dimension() + more_columns
            rows = [scanner.unit_vector(place, width) for place in range(width)]
        else:
            height, width = scanner.whole(), self._known_dimension() + more_columns
            check_terms(height * (abs(width) + 1), f"entries in {scanner.text.name}")
            if is_transposed:
                height, width = width, height
            read_row = scanner.sparse if scanner.take("sparse") else scanner.dense
            rows = [read_row(width) for _ in range(height)]
        if is_transposed and len(set(map(len, rows))) > 1:
            raise scanner.error("the rows of this matrix differ in length")
        return list(map(list, zip(*rows, strict=True))) if is_transposed else rows

    def _vector(self) -> Vector:
        """Read one vector, which may be bracketed, a unit vector, sparse or dense."""
        scanner = self._scanner
        if scanner.peek() == "[":
            return scanner.bracketed_vector()
        width = self._known_dimension()
        if scanner.take("unit_vector"):
            return scanner.unit_vector(scanner.index(scanner.word(), width), width)
        return scanner.sparse(width) if scanner.take("sparse") else scanner.dense(width)

    def _add(self, kind: str, matrix: list[Vector]) -> None:
        """Take in a matrix of this type of input."""
        scanner, stated = self._scanner, self._stated
        if self._dimension is None and matrix:
            self._dimension = max(0, len(matrix[0]) - TYPES[kind])
        if any(len(row) != self._known_dimension() + TYPES[kind] for row in matrix):
            raise scanner.error(f"each row needs {self._known_dimension() + TYPES[kind]} entries")
        if kind in WHOLE and any(entry.denominator != 1 for row in matrix for entry in row):
            raise scanner.error(f"the entries of `{kind}` must be integers")
        stated.is_inhomogeneous |= kind in INHOMOGENEOUS
        stated.has_inequality |= kind.endswith(("inequalities", "signs"))
        if kind in ("grading", "dehomogenization", "offset"):
            if stated.vectors.setdefault(kind, matrix[0]) != matrix[0]:
                raise scanner.error(f"this is a second {kind}; keep one")
        elif kind in ("signs", "strict_signs"):
            least = int(kind == "strict_signs")
            if least and not set(matrix[0]) <= {-1, 0, 1}:
                raise scanner.error("a sign is -1, 0 or 1")
            rows = (Row.of({variable: sign}, least, None) for variable, sign in enumerate(matrix[0]) if sign)
            stated.add_rows(rows, scanner.line)
        elif kind.endswith(("inequalities", "excluded_faces", "equations", "congruences")):
            for row in matrix:
                self._add_matrix_row(kind, row)
        else:
            self._add_generators(kind, matrix)

    def _add_matrix_row(self, kind: str, row: Vector) -> None:
        """Take in a row of coefficients, which a constant and then a modulus may follow."""
        modulus = row.pop() if kind.endswith("congruences") else None
        bound = -row.pop() if kind.startswith("inhom") else int(kind == "strict_inequalities")
        relation = "~" if modulus is not None else "=" if kind.endswith("equations") else ">="
        self._add_constraint(dict(enumerate(row)), relation, bound, modulus)

    def _add_generators(self, kind: str, matrix: list[Vector]) -> None:
        """Take in the generators of a polyhedron, of a lattice, or of both."""
        scanner, generators = self._scanner, self._stated.generators
        if kind in ("vertices", "polyhedron"):
            for *entries, scale in matrix:
                if kind == "vertices" and scale <= 0:
                    raise scanner.error("the last entry of a vertex is its denominator, and must be positive")
                generators.add(scanner.text, scanner.line, entries, scale)
        elif kind in ("polytope", "rees_algebra"):
            generators.rays += [[*row, 1] for row in matrix]
        elif kind in ("cone", "cone_and_lattice"):
            generators.rays += matrix
        elif kind == "subspace":
            generators.lines += matrix
        if kind == "rees_algebra" and matrix:
            width = self._known_dimension()
            generators.rays += [scanner.unit_vector(place, width) for place in range(width - 1)]
        if kind in ("lattice", "saturation", "cone_and_lattice"):
            self._stated.lattice += matrix

    def _constraints(self, is_homogenised: bool) -> None:
        """Read rows with their relations. If they are homogenised, the last variable stands for their 1."""
        scanner = self._scanner
        count, width = scanner.whole(), self._known_dimension() - is_homogenised
        read_row = self._symbolic if scanner.take("symbolic") else self._tabular
        for _ in range(count):
            terms, relation, bound, modulus = read_row(width)
            if relation in ("<", ">"):
                if is_homogenised or any(number.denominator != 1 for number in (*terms.values(), bound)):
                    raise scanner.error("a strict inequality needs integers, and cannot be homogenised")
                self._stated.is_inhomogeneous = True
                relation, bound = f"{relation}=", bound + (1 if relation == ">" else -1)
            if is_homogenised:
                terms, bound = terms | {width: -bound}, 0
            self._stated.is_inhomogeneous |= bound != 0
            self._add_constraint(terms, relation, bound, modulus)

    def _tabular(self, width: int) -> tuple[Terms, str, Rational, Rational | None]:
        """Read coefficients, a relation, a number, and after `~` a modulus in parentheses."""
        scanner = self._scanner
        terms = dict(enumerate(scanner.dense(width)))
        relation = scanner.word()
        if relation not in ("<=", ">=", "=", "<", ">", "~"):
            raise scanner.error(f"expected <=, >=, =, <, > or ~, but found {quoted(relation)}")
        if relation != "~":
            return terms, relation, scanner.number(), None
        residue, modulus = self._split_modulus(scanner.through_parenthesis())
        return terms, relation, scanner.text.number(scanner.line, residue.strip()), modulus

    def _symbolic(self, width: int) -> tuple[Terms, str, Rational, Rational | None]:
        """Read the same, written with variables, up to its semicolon."""
        scanner = self._scanner
        written = scanner.up_to_semicolon()
        left, relation, right = _SYMBOLIC.sides(scanner.text, scanner.line, written, _RELATION)
        right, modulus = self._split_modulus(right) if relation == "~" else (right, None)
        terms, bound = _SYMBOLIC.collected(scanner.text, scanner.line, left, right, width)
        scanner.need(";")
        return terms, relation, bound, modulus

    def _split_modulus(self, written: str) -> tuple[str, Rational]:
        """Return what stands before a modulus in parentheses, and that modulus."""
        if not (found := _MODULUS.fullmatch(written)):
            raise self._scanner.error("a congruence ends with its modulus in parentheses, as in `~ 1 (2)`")
        return found["rest"], self._scanner.text.number(self._scanner.line, found["modulus"])

    def _add_constraint(self, terms: Terms, relation: str, bound: Rational, modulus: Rational | None) -> None:
        """Take in a row, or with a modulus a congruence."""
        if modulus is None:
            row = compared(terms, relation, bound)
            self._stated.has_inequality |= row.lower != row.upper
            self._stated.add_rows([row], self._scanner.line)
            return
        if not modulus or any(number.denominator != 1 for number in (*terms.values(), bound, modulus)):
            raise self._scanner.error("a congruence needs integers, and a modulus other than 0")
        whole_terms = {variable: int(c) for variable, c in terms.items()}
        self._stated.congruences.append(Congruence.of(whole_terms, int(bound), int(modulus)))

    def _known_dimension(self) -> int:
        if self._dimension is None:
            raise self._scanner.error("the dimension is not known here; give it after amb_space")
        check_terms(self._dimension, f"variables in {self._scanner.text.name}")
        return self._dimension
