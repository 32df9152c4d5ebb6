"""The CPLEX LP format, as CPLEX, Gurobi, GLPK, HiGHS and PuLP write it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from reducer.formats.document import Document, ReadOptions
from reducer.formats.header import Header, comments
from reducer.formats.systems.lp_grammar import check_bounds, check_objective, row_starts
from reducer.formats.systems.lp_names import check_constants, check_names
from reducer.formats.systems.lp_tokens import OUTSIDE, Scanner
from reducer.formats.systems.names import BARE_NAMES
from reducer.formats.systems.objectives import SEVERAL, linear_objective, or_unread
from reducer.formats.systems.program import INFINITY, Columns, Comparisons, Limit, Program
from reducer.formats.systems.sums import Terms
from reducer.formats.systems.tokens import Operands, Tokens
from reducer.formats.systems.words import Mask
from reducer.formats.systems.written_rows import Inequality, inequalities
from reducer.formats.text import Text
from reducer.numerals import Rational, number_text
from reducer.problems import Indices, IntegerPoints, Points, Vertices
from reducer.problems.objectives import ProgramObjective

# CPLEX limits the length of a line, so a long sum is wrapped.
_TERMS_PER_LINE = 8


def read(text: Text, read_options: ReadOptions) -> Document:
    return _program(Scanner(text)).document()


def _program(scanner: Scanner) -> Program:
    """Hold each section to its grammar, and then read all the rows together and all the bounds together."""
    tokens = scanner.tokens
    starts: list[int] = []
    row_tokens = 0
    for section, span in scanner.spans():
        own = tokens[span]
        if section.kind == "rows":
            starts += [row_tokens + start for start in row_starts(own)]
            row_tokens += len(own)
        elif section.kind == "bounds":
            _mark_free(own)
            check_bounds(own)
        elif section.kind in ("binary", "integer"):
            own.words.refuse(~own.are("v"), "expected a variable, but found {}; " + BARE_NAMES)
        elif section.kind == "other" and len(own):
            message = f"the section {section.heading} is not read: only rows, bounds and integers are"
            raise tokens.words.text.error(section.line, message)
        else:
            own.words.refuse(own.are("r") | (section.kind == "end"), "{} " + OUTSIDE)

    mentions = np.flatnonzero(tokens.are("v"))
    first_mentions = mentions[tokens.words[mentions].distinct()[0]]
    check_names(scanner, first_mentions)
    columns = Columns(tokens.words[first_mentions])
    _read_bounds(scanner.under("bounds").without_signs(), columns)
    for kind, is_declared in (("integer", columns.is_integer), ("binary", columns.is_binary)):
        is_declared[columns.names.index_of(scanner.under(kind).words)] = True
    rows = scanner.under("rows").without_signs()
    program = _read_rows(rows, rows.places(starts), columns)
    return program._replace(objective=or_unread(partial(_read_objective, scanner, columns)))


def _read_objective(scanner: Scanner, columns: Columns) -> ProgramObjective | None:
    """Return the objective, if the file has that section. Raises InputError unless it is one linear sum."""
    goal, tokens = scanner.goal, scanner.under("objective")
    if goal is None:
        return None
    if goal.has_several:
        raise tokens.words.text.error(goal.line, SEVERAL)
    check_objective(tokens)
    operands = tokens.without_signs()
    starts = np.zeros(min(1, len(operands)), dtype=np.int32)
    terms, constants = _terms(operands, starts, operands.are("n"), columns)
    return linear_objective(terms, constants.get(0, 0), goal.is_maximised)


def _mark_free(bounds: Tokens) -> None:
    """Give the kind `f` to the word `free` after a variable. Elsewhere it is a name like any other."""
    places = np.flatnonzero(bounds.are("v") & bounds.are("v", -1) & ~bounds.are("r", 1))
    bounds.kinds[places[bounds.words[places].mapped(lambda word: word.lower() == "free")]] = ord("f")


def _read_bounds(bounds: Operands, columns: Columns) -> None:
    """Apply the section `Bounds` to the columns."""
    # Each relation has a variable on one side and a limit on the other.
    places = np.flatnonzero(bounds.are("r"))
    is_flipped = bounds.are("v", 1)[places]
    step = np.where(is_flipped, -1, 1)
    relations = _relations(bounds, places, is_flipped)
    limits, chosen = _limits(bounds, places + step)
    variables = places - step
    twice = (np.diff(variables, prepend=-1) == 0) & (
        (relations == np.roll(relations, 1)) | (relations == "=")
    )
    bounds.words[variables].refuse(twice, "{} has two bounds on one side; write them as in `0 <= x <= 1`")

    # `x free` is `x >= -inf` and `x <= inf`.
    freed = np.flatnonzero(bounds.are("f", 1))
    variables = np.concatenate([variables, freed, freed])
    relations = np.concatenate([relations, np.repeat([">", "<"], len(freed))])
    chosen = np.concatenate([chosen, np.repeat([len(limits), len(limits) + 1], len(freed))])
    order = np.argsort(variables, kind="stable")
    limits += [INFINITY.negated(), INFINITY]
    columns.bound(bounds.words[variables[order]], relations[order], limits, chosen[order])


def _read_rows(rows: Operands, starts: Indices, columns: Columns) -> Program:
    """Return the program of these rows. `starts` has the place of each row's first operand."""
    has_label = rows.are("l")[starts]
    labels = np.full(len(starts), "", dtype=object)
    labels[has_label] = [label[:-1] for label in rows.words[starts[has_label]].spelt()]

    # A relation that follows a row's first number has its limit on the left, and any other on the right.
    places = np.flatnonzero(rows.are("r"))
    sums = np.searchsorted(starts, places, side="right") - 1
    is_flipped = rows.are("ni", -1)[places] & (places == (starts + has_label)[sums] + 1)
    limit_places = np.where(is_flipped, places - 1, places + 1)
    limits, chosen = _limits(rows, limit_places)
    relations = _relations(rows, places, is_flipped)
    comparisons = Comparisons(sums, relations, limits, chosen, rows.words.lines[starts[sums]])

    is_number = rows.are("n")
    is_number[limit_places] = False
    terms, constants = _terms(rows, starts, is_number, columns)
    return Program(columns, terms, labels.tolist(), comparisons, constants, objective=None)


def _terms(
    rows: Operands, starts: Indices, is_number: Mask, columns: Columns
) -> tuple[Terms, dict[int, Rational]]:
    """Return the terms of the sums that start at these places, and the constant of each that has any.

    `is_number` marks the numbers that belong to a sum.
    """
    # A number is a coefficient if its variable follows, with no sign between them, and in the same row.
    is_joined = ~rows.signed
    is_joined[starts] = False
    is_coefficient = is_number & (rows.are("t", 1) | (rows.are("v", 1) & np.roll(is_joined, -1)))
    is_variable = rows.are("v")
    stands_alone = is_variable & ~np.roll(is_coefficient, 1) & ~rows.are("t", -1)
    variables = columns.names.index_of(rows.words[is_variable])
    terms = rows.terms(starts, np.flatnonzero(is_coefficient | stands_alone), variables)
    constants = np.flatnonzero(is_number & ~is_coefficient)
    check_constants(rows.words[constants], columns.names)
    return terms, rows.terms(starts, constants, np.zeros_like(constants)).totals()


def _relations(tokens: Operands, places: Indices, is_flipped: Mask) -> np.ndarray:
    """Return the relations at these places as `<`, `>` or `=`, as if each limit stood on the right."""
    # A direction is 1 for "at least", -1 for "at most", and 0 for an equation.
    directions = tokens.words[places].mapped(lambda word: (">" in word) - ("<" in word), int)
    return np.array(["<", "=", ">"]).take(1 + np.where(is_flipped, -directions, directions))


def _limits(tokens: Operands, places: Indices) -> tuple[list[Limit], Indices]:
    """Read the limits at these places. Returns a list of limits, and for each place an index into it."""
    limits, chosen = tokens.words[places].converted(partial(Limit.read, tokens.words.text))
    negatives = [limit.negated() for limit in limits]
    return limits + negatives, chosen + len(limits) * tokens.negated[places]


def write(problem: Vertices | Points | IntegerPoints, header: Header) -> Iterator[bytes]:
    """Yield the problem as an LP file, whose variables are binary, integer or continuous by its question."""
    is_binary, count = isinstance(problem, Points), problem.dimension
    yield comments(header, "\\").encode()
    # The objective names every variable, so that a reader numbers them in this order.
    yield f"Minimize\n obj:{_sum([(v, 0) for v in range(count or 1)])}\nSubject To\n".encode()
    sides = [side for side in inequalities(problem.polytope) if not (is_binary and side.holds_on_cube())]
    # GLPK needs a row, and a term in each.
    for number, side in enumerate(sides or [Inequality([], 0, equal=False)], 1):
        terms = _sum(side.terms or [(0, 0)])
        yield f" c{number}:{terms} {side.relation} {number_text(side.bound)}\n".encode()
    if not count:
        yield b"Bounds\n x1 = 0\n"
    elif is_binary:
        yield _section("Binaries", " x{}\n", count)
    else:
        yield _section("Bounds", " x{} free\n", count)
        if isinstance(problem, IntegerPoints):
            yield _section("Generals", " x{}\n", count)
    yield b"End\n"


def _section(heading: str, line: str, count: int) -> bytes:
    """Spell a section that has this line for each variable."""
    return f"{heading}\n{''.join(map(line.format, range(1, count + 1)))}".encode()


def _sum(terms: list[tuple[int, int]]) -> str:
    spelt = [f" {'-' if c < 0 else '+'} {number_text(abs(c))} x{v + 1}" for v, c in terms]
    lines = (spelt[start : start + _TERMS_PER_LINE] for start in range(0, len(spelt), _TERMS_PER_LINE))
    return "\n ".join(map("".join, lines))
