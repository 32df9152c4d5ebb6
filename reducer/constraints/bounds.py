"""Bounds on expressions, and on the variables that a source leaves without."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence

from reducer.constraints.linear import conjuncts, multiplied_out
from reducer.constraints.products import Product
from reducer.limits import check_time
from reducer.problems import Polytope, Row
from reducer.problems.expressions import Constant, Expression, Variable, post_order
from reducer.problems.value_sets import Interval, ValueSet
from reducer.translation.operations import Condition, Operation, Term

OpenRange = tuple[int | None, int | None]
"""A lower and an upper bound, of which None is absent."""


def expression_bounds(
    roots: Iterable[Expression], ranges: Sequence[Interval | None]
) -> dict[Expression, Interval | None]:
    """Return bounds on the roots and all below them, where they are defined, or None where none follow.

    `ranges` has the bounds of each variable, or None.
    """
    found: dict[Expression, Interval | None] = {}
    for node in post_order(roots):
        if isinstance(node, Variable):
            found[node] = ranges[node.index]
        elif isinstance(node, Constant):
            found[node] = (node.number, node.number)
        elif node.is_condition:
            found[node] = (0, 1)
        else:
            assert isinstance(node, Operation)
            operands = [own for operand in node.operands if (own := found[operand])]
            found[node] = node.bounds(operands) if len(operands) == len(node.operands) else None
    return found


def inferred_domains(
    names: Sequence[str], declared: Sequence[ValueSet | OpenRange], conditions: Sequence[Expression]
) -> list[ValueSet]:
    """Return a domain for each variable, with no solution of the conditions outside them.

    A missing bound comes from the comparisons, memberships and tables that must hold: first from one at a
    time, and then by a linear program. Raises InputError, which names a variable, if none follows.
    """
    ranges = [list(own.hull if isinstance(own, ValueSet) else own) for own in declared]
    if any(None in own for own in ranges):
        system = _Relaxation(len(names), conditions)
        while system.pass_on(ranges):
            check_time()
        if any(None in own for own in ranges):
            ranges = system.solved(names, ranges)
    return [
        own if isinstance(own, ValueSet) else ValueSet.between(least or 0, most or 0)
        for own, (least, most) in zip(declared, ranges, strict=True)
    ]


class _Relaxation:
    """Rows that follow from the conditions. Each term that is not linear is one more unknown."""

    def __init__(self, dimension: int, conditions: Sequence[Expression]) -> None:
        self._dimension = dimension
        self._unknown: dict[Expression, int] = {}
        self._rows: list[Row] = []
        required = [own for own, is_positive in conjuncts(conditions) if is_positive]
        limits = deque(limit for own in required if isinstance(own, Condition) for limit in own.limits())
        while limits:
            term, lower, upper = limits.popleft()
            factors, constant = multiplied_out(term)
            for own, factor in factors.items():
                # A term in a comparison that holds has a value, so its limits hold too. A condition may be 0.
                if factor and isinstance(own, Term) and own not in self._unknown:
                    limits.extend(own.limits())
            terms = {self._number(own): factor for own, factor in factors.items() if factor}
            row = Row(tuple(terms), tuple(terms.values()), lower, upper)
            self._rows.append(row.shifted(-constant))
        self._term_ranges: list[list[int | None]] = [[None, None] for _ in self._unknown]

    def pass_on(self, ranges: list[list[int | None]]) -> bool:
        """Fill in each missing bound that one row or one product gives, and return whether there was one."""
        known = [*ranges, *self._ranges_of_terms(ranges)]
        has_gained = False
        for row in self._rows:
            for sign, bound in ((1, row.upper), (-1, row.lower)):
                if bound is not None:
                    terms = {variable: sign * c for variable, c in row.terms().items()}
                    has_gained |= self._bound_by(terms, int(sign * bound), known)
        for term, (least, most) in zip(self._unknown, self._term_ranges, strict=True):
            if isinstance(term, Product) and least is not None and most is not None:
                has_gained |= _bound_factors(term, (least, most), ranges)
        return has_gained

    def solved(self, names: Sequence[str], ranges: list[list[int | None]]) -> list[list[int | None]]:
        """Return the ranges with all bounds, from linear programs. Raises InputError if one has none."""
        from reducer.polyhedra.linear.domains import integer_domains

        known = [*ranges, *self._ranges_of_terms(ranges)]
        # A term that is still without bounds could have any value, so its rows say nothing for certain.
        free = {number for number in self._unknown.values() if None in known[number]}
        rows = [Row.of(row.terms(), *row.bounds) for row in self._rows if free.isdisjoint(row.variables)]
        rows += [Row((v,), (1,), *((0, 0) if v in free else own)) for v, own in enumerate(known)]
        polytope = Polytope([*names, *(["a term"] * len(self._unknown))], rows)
        domains = integer_domains(polytope, is_relaxation=True)
        return [list(domains[v]) if domains else [1, 0] for v in range(self._dimension)]

    def _number(self, expression: Expression) -> int:
        if isinstance(expression, Variable):
            return expression.index
        return self._unknown.setdefault(expression, self._dimension + len(self._unknown))

    def _ranges_of_terms(self, ranges: list[list[int | None]]) -> list[list[int | None]]:
        """Return the terms' ranges, after narrowing them to the bounds that their variables give."""
        # An empty range has no solution, so any bounds are true of it.
        closed = [None if low is None or high is None else (low, max(low, high)) for low, high in ranges]
        bounds = expression_bounds(self._unknown, closed)
        for term, own in zip(self._unknown, self._term_ranges, strict=True):
            if found := bounds[term]:
                own[0] = found[0] if own[0] is None else max(own[0], found[0])
                own[1] = found[1] if own[1] is None else min(own[1], found[1])
        return self._term_ranges

    def _bound_by(self, terms: dict[int, int], most: int, known: list[list[int | None]]) -> bool:
        """Fill in the missing bounds that sum(terms) <= most gives, and return whether there was one."""
        # The least of c * x is at the lower bound of x if c is positive, and else at the upper one.
        ends = {variable: known[variable][c < 0] for variable, c in terms.items()}
        unbounded = [variable for variable, end in ends.items() if end is None]
        if len(unbounded) > 1:
            return False
        least = sum(terms[variable] * end for variable, end in ends.items() if end is not None)
        has_gained = False
        for variable in unbounded or terms:
            c = terms[variable]
            if known[variable][c > 0] is None:
                room = most - least + c * (ends[variable] or 0)
                known[variable][c > 0] = room // c if c > 0 else -(room // -c)
                has_gained = True
        return has_gained


def _bound_factors(product: Product, bounds: Interval, ranges: list[list[int | None]]) -> bool:
    """Fill in the missing bounds of a product's factors, and return whether there was one.

    No factor is larger in size than the product, unless another factor is 0.
    """
    factors = {own for node in _nested_products(product) for own in node.operands}
    factors = {own for own in factors if not isinstance(own, Product)}
    may_be_zero = {own for own in factors if not isinstance(own, Variable) or _has_zero(ranges[own.index])}
    size, has_gained = max(map(abs, bounds)), False
    for factor in factors:
        if isinstance(factor, Variable) and (not _has_zero(bounds) or may_be_zero <= {factor}):
            for end, bound in enumerate((-size, size)):
                if ranges[factor.index][end] is None:
                    ranges[factor.index][end], has_gained = bound, True
    return has_gained


def _nested_products(product: Product) -> set[Product]:
    """Return a product, those among its factors, those among theirs, and so on."""
    found, pending = {product}, [product]
    while pending:
        inner = {own for own in pending.pop().operands if isinstance(own, Product)} - found
        found |= inner
        pending += inner
    return found


def _has_zero(ends: Sequence[int | None]) -> bool:
    least, most = ends
    return (least is None or least <= 0) and (most is None or most >= 0)
