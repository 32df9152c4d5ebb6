"""MPS, free or fixed, with no spaces inside names."""

from __future__ import annotations

import re
from functools import partial

import numpy as np

from reducer.formats.document import Document, ReadOptions
from reducer.formats.systems.coefficients import fractions
from reducer.formats.systems.mps_lines import Lines, sections
from reducer.formats.systems.mps_objective import read_objective
from reducer.formats.systems.objectives import or_unread
from reducer.formats.systems.program import INFINITY, Columns, Comparisons, Limit, Program
from reducer.formats.systems.sums import Terms
from reducer.formats.systems.words import Mask, Words
from reducer.formats.text import Text, quoted
from reducer.notes import note
from reducer.numerals import Rational, simplest
from reducer.problems import Indices

_RELATIONS = {"L": "<", "G": ">", "E": "=", "N": ""}
_VALUED_BOUNDS = ("UP", "UI", "LO", "LI", "FX")
_BARE_BOUNDS = ("FR", "MI", "PL", "BV")
_PAIRS = "expected one or two pairs of a row and a number; names hold no spaces"


def read(text: Text, read_options: ReadOptions) -> Document:
    return _program(sections(text)).document()


def _program(under: dict[str, Lines]) -> Program:
    """Return the program of these sections, without the terms of rows that have no relation."""
    labels, relations = _rows(under["ROWS"])
    columns, terms = _columns(under["COLUMNS"], labels)
    _read_bounds(under["BOUNDS"], columns)
    sides, chosen = _all_right_sides(under["RHS"], labels)
    is_compared = relations != ""
    objective = or_unread(partial(read_objective, under, ~is_compared, terms, lambda row: sides[chosen[row]]))
    comparisons = _comparisons(under["RANGES"], labels, relations, sides, chosen)
    return Program(
        columns, terms.selected(is_compared[terms.sums]), labels.spelt(), comparisons, {}, objective
    )


def _all_right_sides(lines: Lines, labels: Words) -> tuple[list[Limit], Indices]:
    """Return a list of right sides, and for each row an index into it. A row that is given none has 0."""
    rows, limits, given = _right_sides(lines, "RHS", labels)
    chosen = np.full(len(labels), len(limits))
    chosen[rows] = given
    return [*limits, Limit(0)], chosen


def _comparisons(
    ranges: Lines, labels: Words, relations: np.ndarray, limits: list[Limit], chosen: Indices
) -> Comparisons:
    """Compare each row but the objectives with its right side. The other ends of ranges join the limits."""
    sums = np.flatnonzero(relations != "")

    # A row with a range is compared twice. Only in an equation does the range's sign say on which side it is.
    ranged, spans, given = _right_sides(ranges, "RANGES", labels)
    is_kept = relations[ranged] != ""
    sums = np.sort(np.concatenate([sums, ranged[is_kept]]))
    relations, chosen = relations[sums], chosen[sums]
    for place, index in zip(
        sums.searchsorted(ranged[is_kept]).tolist(), given[is_kept].tolist(), strict=True
    ):
        side, span = limits[chosen[place]], spans[index]
        is_upwards = relations[place] == ">" or (relations[place] == "=" and span.value >= 0)
        width = span if (span.value >= 0) == is_upwards else span.negated()
        relations[place], relations[place + 1] = (">", "<") if is_upwards else ("<", ">")
        chosen[place + 1] = len(limits)
        limits.append(
            width if span.is_infinite() else width._replace(value=simplest(side.value + width.value))
        )
    return Comparisons(sums, relations, limits, chosen, labels.lines[sums])


def _rows(lines: Lines) -> tuple[Words, np.ndarray]:
    """Return each row's label and its relation, which for an objective is empty."""
    kinds = lines.field(0)
    relations = kinds.mapped(lambda kind: _RELATIONS.get(kind.upper(), "?"), object)
    # One of several objectives also has a priority, a weight and two tolerances.
    fits = (lines.lengths == 2) | ((lines.lengths == 6) & (relations == ""))
    kinds.refuse(~fits | (relations == "?"), "expected N, L, G or E, and a name without spaces")
    labels = lines.field(1)
    labels.refuse(_is_repeat(labels.ids), "the row {} is declared twice")
    return labels, relations


def _columns(lines: Lines, labels: Words) -> tuple[Columns, Terms]:
    """Read the section COLUMNS. Return the variables, and their terms in the rows that `labels` names."""
    lines, is_marked, is_after_marker = _without_markers(lines)
    # In the fixed format, a blank name continues the line above.
    has_name = lines.lengths % 2 == 1
    lines.field(0).refuse(~has_name & is_after_marker, _PAIRS)
    names = lines.field(0)[has_name]
    firsts, variables = names.distinct()
    columns = Columns(names[firsts])
    columns.is_integer[:] = is_marked[has_name][firsts]
    names.refuse(
        columns.is_integer[variables] != is_marked[has_name],
        "{} stands both inside and outside the integer markers; move its lines together",
    )

    owners, rows, numbers = _entries(lines, labels)
    variables = variables[np.cumsum(has_name) - 1][owners]
    if (is_repeat := _is_repeat(variables.astype(np.int64) * len(labels) + rows)).any():
        place = int(is_repeat.argmax())
        raise numbers.error(
            place, f"{quoted(columns.names.spelling(variables[place]))} has two entries in one row"
        )
    return columns, Terms(rows, variables, *fractions(numbers, partial(_coefficient, numbers.text)))


def _without_markers(lines: Lines) -> tuple[Lines, Mask, Mask]:
    """Take the markers out of the lines under COLUMNS.

    Returns the other lines, and for each whether it stands between integer markers, and whether it is the
    first of all or the first after a marker.
    """
    is_marker = lines.lengths == 3
    is_marker[is_marker] = lines[is_marker].field(1).mapped(lambda word: word.upper() == "'MARKER'")
    kinds = lines[is_marker].field(2)
    is_known = kinds.mapped(lambda word: word.upper() in ("'INTORG'", "'INTEND'"))
    kinds.refuse(~is_known, "the marker {} is not read: only 'INTORG' and 'INTEND' are")
    opens = np.concatenate([[False], kinds.mapped(lambda word: word.upper() == "'INTORG'")])
    markers_above = np.cumsum(is_marker, dtype=np.int32)[~is_marker]
    return lines[~is_marker], opens[markers_above], np.diff(markers_above, prepend=-1) > 0


def _entries(lines: Lines, labels: Words) -> tuple[Indices, Indices, Words]:
    """Read the pairs of a row and a number that end each line.

    Returns for each pair the index of its line, the index of its row, and its number.
    """
    pairs = lines.lengths // 2
    lines.field(0).refuse((pairs < 1) | (pairs > 2), _PAIRS)
    owners = np.repeat(np.arange(len(lines), dtype=np.int32), pairs)
    places = (lines.starts + lines.lengths % 2)[owners]
    places[1:] += 2 * (owners[1:] == owners[:-1])
    names = lines.words[places]
    rows = labels.index_of(names)
    names.refuse(rows < 0, "the row {} is not declared under ROWS")
    return owners, rows, lines.words[places + 1]


def _right_sides(lines: Lines, section: str, labels: Words) -> tuple[Indices, list[Limit], Indices]:
    """Read the lines under RHS or RANGES.

    Returns the rows that have a value, a list of values, and for each of those rows an index into it.
    """
    _, rows, numbers = _entries(lines, labels)
    _check_one_set(lines[lines.lengths % 2 == 1].field(0), section)
    numbers.refuse(_is_repeat(rows), f"a row has two {section} values")
    return rows, *_limits(numbers)


def _read_bounds(lines: Lines, columns: Columns) -> None:
    """Read lines of a type, perhaps the name of a set, a variable, and perhaps a value."""
    spellings, kinds = lines.field(0).converted(lambda _, word: word.upper())

    def has_type(*types: str) -> Mask:
        return np.isin(spellings, types)[kinds]

    is_valued = has_type(*_VALUED_BOUNDS)
    lines.field(0).refuse(~is_valued & ~has_type(*_BARE_BOUNDS), "the bound type {} is not read")
    fits = (lines.lengths >= 2 + is_valued) & (lines.lengths <= 4)
    lines.field(0).refuse(~fits, "expected a bound's type, set, variable and value")
    # Some writers give a value to a type that needs none, as in `BV x 1`.
    last = lines.field(lines.lengths - 1)
    has_value = is_valued | (lines.lengths == 4) | ((lines.lengths == 3) & (columns.names.index_of(last) < 0))
    name_fields = lines.lengths - 1 - has_value
    names = lines.field(name_fields)
    variables = columns.names.index_of(names)
    names.refuse(variables < 0, "the variable {} is not under COLUMNS")
    _check_one_set(lines[name_fields == 2].field(1), "BOUNDS")

    limits, given = _limits(last[has_value])
    limits += [INFINITY.negated(), INFINITY]
    chosen = np.zeros(len(lines), dtype=np.int32)
    chosen[has_value] = given
    # A line sets its variable's lower bound, its upper bound, or both.
    sets_lower, sets_upper = has_type("LO", "LI", "FX", "FR", "MI"), has_type("UP", "UI", "FX", "FR", "PL")
    for relation, is_set, infinite in (
        (">", sets_lower, len(limits) - 2),
        ("<", sets_upper, len(limits) - 1),
    ):
        own = np.where(is_valued, chosen, infinite)[is_set]
        columns.bound(names[is_set], np.full(len(own), relation), limits, own)

    has_lower = np.isin(variables, variables[sets_lower])
    is_negative = np.array([limit.value < 0 for limit in limits])[chosen]
    names.refuse(
        has_type("UP", "UI") & is_negative & ~has_lower,
        "solvers disagree on a negative upper bound alone; add LO or MI",
    )
    columns.is_integer[variables[has_type("UI", "LI")]] = True
    columns.is_binary[variables[has_type("BV")]] = True
    is_unbounded = columns.is_integer & ~columns.is_binary
    is_unbounded[variables] = False
    if is_unbounded.any():
        note(
            "%s: an integer without bounds, such as %s, is binary, as in CPLEX, Gurobi and GLPK; "
            "the bound `PL` lets it be larger",
            names.text.name,
            quoted(columns.names.spelling(int(is_unbounded.argmax()))),
        )
        columns.is_binary |= is_unbounded


def _check_one_set(names: Words, section: str) -> None:
    names.refuse(names.ids != names.ids[:1], f"a second {section} set; keep only the one meant")


def _limits(numbers: Words) -> tuple[list[Limit], Indices]:
    return numbers.converted(partial(_limit, numbers.text))


def _limit(text: Text, line: int, word: str) -> Limit:
    if "d" in word or "D" in word:
        # Fortran writes an exponent with a D.
        word = re.sub(r"(?<=[0-9.])[dD]", "e", word)
    return Limit.read(text, line, word)


def _coefficient(text: Text, line: int, word: str) -> Rational:
    limit = _limit(text, line, word)
    if limit.is_inf:
        raise text.error(line, "a coefficient cannot be infinite")
    return limit.value


def _is_repeat(keys: Indices) -> Mask:
    """Return for each key whether an earlier one equals it."""
    order = np.argsort(keys, kind="stable")
    is_repeat = np.zeros(len(keys), dtype=bool)
    is_repeat[order[1:]] = np.diff(keys[order]) == 0
    return is_repeat
