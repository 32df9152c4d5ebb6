"""Check the step from the vertices of a network polytope to integers with a connectivity condition.

The polytope is a product of a 0/1 polytope and one whose matrix is that of a tree, with integer bounds. So
its vertices are integer points. Each row and each variable of the second factor is an arc. A point is a
vertex exactly if its loose arcs form a forest; or, for the transposed matrix, if its tight arcs connect the
nodes.

That is because a point is a vertex unless it can move while all that is tight stays so. Such a move is a
circulation on the loose arcs, which needs a cycle of them. For the transposed matrix it shifts the potentials
of some nodes against the rest, which needs a cut without a tight arc.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, product

from reducer.polyhedra.certificates.kind import require
from reducer.polyhedra.certificates.network import tree_matrix
from reducer.problems import Connectivity, Polytope, Row, Vertices
from reducer.problems.integers import Domain
from reducer.reductions import Step
from reducer.reductions.network_vertices import Arcs
from reducer.verification.derivations import Knowledge
from reducer.verification.integers import require_no_integer_point, require_within
from reducer.verification.promises import require_zero_one
from reducer.verification.results import Budget
from reducer.verification.systems import defined, require_prefix


def same_vertices(step: Step, budget: Budget) -> None:
    """Raise CheckError unless each vertex extends to one solution of the target, and nothing else does."""
    source, target, found = step.source, defined(step.target), step.evidence
    assert isinstance(source, Vertices)
    require_prefix(step)
    require(isinstance(found, Arcs), "the step does not say which arc each row is")
    rows, count = source.polytope.rows, source.dimension
    _require_factors(source.polytope, found)
    nodes = _require_matrix(found)
    if Knowledge(target.rows).is_empty:
        require_no_integer_point(rows, count)
        return
    require(set(target.domains[count:]) <= {(0, 1)}, "a new variable is no bit")
    require_within(rows, target.domains[:count])
    require(len(found.bits) == len(found.forms), "an arc has no bit")
    rows_of_arc, others = _by_arc(target.rows, found.bits, count, len(target.domains))
    Knowledge(rows).require(others, "the target has a row that the source lacks")
    Knowledge(target._replace(rows=others).all_rows()).require(rows, "a row of the source is lost")
    stops, ends = [*found.bits[1:], len(target.domains)], []
    for number, (form, (tail, head), bit) in enumerate(zip(found.forms, found.arcs, found.bits, strict=True)):
        # A loop connects nothing, and is a cycle by itself.
        must_be_tight = tail == head and not found.transposed
        bits = range(bit, stops[number])
        _require_bit(form, target.domains, bits, rows_of_arc[number], found.transposed, must_be_tight)
        if tail != head:
            ends.append((bit, tail, head))
    wanted = Connectivity(nodes, tuple(ends), connected=found.transposed, acyclic=not found.transposed)
    require(target.connectivity == (wanted,), "the connectivity is not that of the arcs")


def _require_factors(polytope: Polytope, found: Arcs) -> None:
    """Raise CheckError unless the polytope is the product of the forms' and of a 0/1 polytope."""
    on_arcs = {variable for form in found.forms for variable in form.variables}
    others = [row for row in polytope.rows if on_arcs.isdisjoint(row.variables)]
    Knowledge(polytope.rows).require(found.forms, "an arc has a bound that the source lacks")
    Knowledge([*found.forms, *others]).require(polytope.rows, "a row of the source is no arc")
    if rest := [variable for variable in range(len(polytope.names)) if variable not in on_arcs]:
        place = {variable: number for number, variable in enumerate(rest)}
        rows = [row.with_variables(place[v] for v in row.variables) for row in others if row.variables]
        require_zero_one(Polytope([polytope.names[variable] for variable in rest], rows))


def _require_matrix(found: Arcs) -> int:
    """Raise CheckError unless the forms are the rows of a tree's matrix, and then its variables.

    Returns the number of nodes.
    """
    variables = [form.variables[0] for form in found.forms if form.coefficients == (1,)]
    count = len(found.forms) - len(variables)
    require(
        len(set(variables)) == len(variables) and len(found.arcs) == len(found.forms),
        "a form has no arc of its own",
    )
    require(all(form.coefficients == (1,) for form in found.forms[count:]), "the variables do not come last")
    row_arcs, variable_arcs = list(found.arcs[:count]), list(found.arcs[count:])
    lines: list[dict[int, int]] = [{} for _ in range(count)]
    if found.transposed:
        for line, path in zip(lines, tree_matrix(variable_arcs, row_arcs), strict=True):
            line.update({variables[place]: sign for place, sign in path.items()})
    else:
        for variable, path in zip(variables, tree_matrix(row_arcs, variable_arcs), strict=True):
            for place, sign in path.items():
                lines[place][variable] = sign
    # A row may be negated, since that changes neither total unimodularity nor where the row is tight.
    for form, line in zip(found.forms, lines, strict=False):
        require(
            form.terms() in (line, {v: -sign for v, sign in line.items()}),
            "a row is not one of the tree's matrix",
        )
    bounds = (bound for form in found.forms for bound in form.bounds if bound is not None)
    require(all(bound.denominator == 1 for bound in bounds), "a bound is fractional")
    return 1 + len(variable_arcs if found.transposed else row_arcs)


def _by_arc(
    rows: Sequence[Row], first_bits: Sequence[int], count: int, dimension: int
) -> tuple[list[list[Row]], list[Row]]:
    """Return the rows that have each arc's bits, and those that have none."""
    starts = [*first_bits, dimension]
    require(starts[0] == count and all(a < b for a, b in pairwise(starts)), "a bit belongs to no arc")
    arc_of = {bit: arc for arc, (start, stop) in enumerate(pairwise(starts)) for bit in range(start, stop)}
    rows_of_arc: list[list[Row]] = [[] for _ in first_bits]
    others: list[Row] = []
    for row in rows:
        arcs = {arc_of[variable] for variable in row.variables if variable >= count}
        require(len(arcs) <= 1, "a row has the bits of two arcs")
        (rows_of_arc[arcs.pop()] if arcs else others).append(row)
    return rows_of_arc, others


def _require_bit(
    form: Row, domains: Sequence[Domain], bits: range, rows: list[Row], means_tight: bool, must_be_tight: bool
) -> None:
    """Raise CheckError unless each value of the form has one pattern of the bits, whose first is right.

    That bit is 1 exactly where the form is at a bound if it `means_tight`, and otherwise where it is not.
    """
    extremes = [sorted(c * end for end in domains[variable]) for variable, c in form.terms().items()]
    least, most = (sum(pair[side] for pair in extremes) for side in (0, 1))
    values = _narrowed(range(least, most + 1), form, 1, 0)
    tight = {int(bound) for bound in form.bounds if bound is not None and int(bound) in values}
    # Each row reads the source's variables only through the form. So under one pattern of bits the rows leave
    # an interval of the form's values, its span, and no value has to be tried by itself.
    multiples = [_multiple(row, form, bits) for row in rows]
    spans = []
    for pattern in product((0, 1), repeat=len(bits)):
        span = values
        for row, multiple in zip(rows, multiples, strict=True):
            constant = sum(c * pattern[v - bits.start] for v, c in row.terms().items() if v in bits)
            span = _narrowed(span, row, multiple, constant)
        if span:
            spans.append(span)
            # The bit is the same throughout the span, so all of the span's values must be tight, or none.
            says_tight, size = pattern[0] == means_tight, span.stop - span.start
            require(
                sum(value in span for value in tight) == (size if says_tight else 0),
                "a bit does not say where its bound is met",
            )
            require(says_tight or not must_be_tight, "a loop may be loose")
    spans.sort(key=lambda span: span.start)
    require(all(a.stop <= b.start for a, b in pairwise(spans)), "a value has two patterns of bits")
    # The spans are disjoint and hold only wanted values, so they hold them all if their sizes add up.
    wanted = len(tight) if must_be_tight else max(values.stop - values.start, 0)
    require(sum(span.stop - span.start for span in spans) == wanted, "a value has no pattern of bits")


def _multiple(row: Row, form: Row, bits: range) -> int:
    """Return the number of times that the row has the form, besides its bits."""
    terms = {variable: c for variable, c in row.terms().items() if variable not in bits}
    multiple = terms.get(form.variables[0], 0) // form.coefficients[0]
    require(
        terms == {v: multiple * c for v, c in form.terms().items() if multiple},
        "a bit is tied to another sum than its arc's",
    )
    return multiple


def _narrowed(values: range, row: Row, multiple: int, constant: int) -> range:
    """Return those of the values t for which multiple * t + constant is within the row's bounds."""
    if not multiple:
        return values if row.allows(constant) else range(0)
    ends = [None if bound is None else Fraction(bound - constant, multiple) for bound in row.bounds]
    least, most = ends if multiple > 0 else ends[::-1]
    return range(
        values.start if least is None else max(values.start, math.ceil(least)),
        values.stop if most is None else min(values.stop, math.floor(most) + 1),
    )
