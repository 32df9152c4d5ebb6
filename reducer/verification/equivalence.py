"""Prove a formula equivalent to some rows in nearly linear time: row by row, and once for each shape.

The clauses fall into pieces: a clause over inputs alone, or all those that auxiliary variables tie together.
A piece is accounted for by a row that has its inputs, if each point of the row extends to it, and in one way.
A row is enforced if its pieces imply it. Only what is left over goes to a solver with the whole formula.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.problems import Row, Solution
from reducer.verification.proofs import Clause, breaking, undefined, unextendable
from reducer.verification.results import Budget

Local = tuple[tuple[tuple[int, ...], ...], int, Row]
"""Clauses, their number of variables, and the row over the first of them."""

_MOST_CLAUSES = 400_000


@dataclass
class Comparison:
    """Three counterexamples, each None if there is none."""

    extra: Solution | None = None
    """A model that is no solution."""
    missing: Solution | None = None
    """A solution that has no model."""
    twice: tuple[int, Solution] | None = None
    """A variable that can take either value, and where."""
    unknown: str | None = None
    shapes: int = 0

    @property
    def is_proof(self) -> bool:
        return (self.extra, self.missing, self.twice, self.unknown) == (None,) * 4


def compared(
    clauses: Sequence[Clause],
    variables: int,
    inputs: int,
    rows: Sequence[Row],
    budget: Budget,
    unique: bool = True,
    enforced: Container[Row] = (),
) -> Comparison:
    """Without `unique`, a solution may have several models, as under a projection.

    Other clauses have `enforced` some rows already.
    """

    @cache
    def extends(local: Local) -> bool:
        arguments = (local[0], local[1], len(local[2].variables), [local[2]], budget)
        return unextendable(*arguments) is None and (not unique or undefined(*arguments) is None)

    @cache
    def enforces(local: Local) -> bool:
        return breaking(local[0], local[1], len(local[2].variables), [local[2]], budget) is None

    found, index = Comparison(), _Index(rows, inputs)
    own: dict[int, list[Clause]] = {}
    left_over: list[list[Clause]] = []
    try:
        for piece in _pieces(clauses, inputs):
            touched = {abs(literal) - 1 for clause in piece for literal in clause}
            is_plain = max(touched, default=-1) < inputs
            holders = [
                number
                for number in index.holding(touched if is_plain else {v for v in touched if v < inputs})
                if (index.implies(number, piece[0]) if is_plain else extends(_local(piece, rows[number])))
            ]
            for number in holders:
                own.setdefault(number, []).extend(piece)
            left_over += [] if holders else [piece]
        loose = [
            row
            for number, row in enumerate(rows)
            if row not in enforced and not enforces(_local(own.get(number, []), row))
        ]
        found.shapes = enforces.cache_info().currsize
        unused = variables - inputs - len({abs(x) for clause in clauses for x in clause if abs(x) > inputs})
        if (loose or left_over or unused) and len(clauses) > budget.times(_MOST_CLAUSES):
            loose, left_over = loose[:1], left_over[:1]
            found.unknown = (
                f"some rows or clauses have no counterpart, and {len(clauses):,} clauses are past the budget"
            )
        found.extra = breaking(clauses, variables, inputs, loose, budget)
        if any(abs(literal) > inputs for piece in left_over for clause in piece for literal in clause):
            found.twice = undefined(clauses, variables, inputs, [], budget) if unique else None
            found.missing = unextendable(clauses, variables, inputs, rows, budget)
        else:
            found.twice = undefined(clauses, variables, inputs, [], budget) if unique and unused else None
            accounted = [clause for pieces in own.values() for clause in pieces]
            broken = [_as_row(piece[0]) for piece in left_over]
            found.missing = breaking(
                accounted,
                variables,
                inputs,
                broken,
                budget,
                rows if found.unknown else [*loose, *(r for r in rows if r in enforced)],
            )
    except BudgetError as error:
        found.unknown = error.cause
    return found


def _as_row(clause: Clause) -> Row:
    signs = tuple(1 if literal > 0 else -1 for literal in clause)
    return Row(tuple(abs(literal) - 1 for literal in clause), signs, 1 - signs.count(-1), None)


def _pieces(clauses: Sequence[Clause], inputs: int) -> Iterator[list[Clause]]:
    leader: dict[int, int] = {}

    def find(variable: int) -> int:
        while (above := leader.setdefault(variable, variable)) != variable:
            leader[variable] = variable = leader[above]
        return variable

    tied = []
    for number, clause in enumerate(clauses):
        if not number % 4096:
            check_time()
        if auxiliary := [abs(literal) for literal in clause if abs(literal) > inputs]:
            tied.append((auxiliary[0], clause))
            for other in auxiliary[1:]:
                leader[find(other)] = find(auxiliary[0])
        else:
            yield [clause]
    groups: dict[int, list[Clause]] = {}
    for variable, clause in tied:
        groups.setdefault(find(variable), []).append(clause)
    yield from groups.values()


def _local(clauses: Sequence[Clause], row: Row) -> Local:
    """Inputs are numbered as they appear, and auxiliary variables in their order, so that
    copies look alike.
    """
    terms = {variable + 1: c for variable, c in zip(row.variables, row.coefficients, strict=True)}
    seen = dict.fromkeys([abs(literal) for clause in clauses for literal in clause]) | terms
    inputs = [variable for variable in seen if variable in terms]
    order = inputs + sorted(variable for variable in seen if variable not in terms)
    new = {sign * old: sign * number for number, old in enumerate(order, 1) for sign in (1, -1)}
    renamed = tuple([tuple([new[literal] for literal in clause]) for clause in clauses])
    return (
        renamed,
        len(order),
        Row(tuple(range(len(inputs))), tuple([terms[v] for v in inputs]), row.lower, row.upper),
    )


class _Index:
    def __init__(self, rows: Sequence[Row], inputs: int) -> None:
        self._rows = rows
        self._exactly: dict[frozenset[int], list[int]] = {}
        self._of: list[set[int]] = [set() for _ in range(inputs)]
        self._extremes: dict[int, tuple[dict[int, int], int, int]] = {}
        for number, row in enumerate(rows):
            self._exactly.setdefault(frozenset(row.variables), []).append(number)
            for variable in row.variables if len(row.variables) > 1 else ():
                self._of[variable].add(number)

    def holding(self, variables: set[int]) -> Sequence[int]:
        exact = self._exactly.get(frozenset(variables), [])
        if len(variables) > 1 and exact:
            return exact
        return [*exact, *set.intersection(*sorted((self._of[v] for v in variables), key=len) or [set()])]

    def implies(self, number: int, clause: Clause) -> bool:
        """Whether the row is out of reach once the clause is false."""
        row = self._rows[number]
        if (known := self._extremes.get(number)) is None:
            least = sum([c for c in row.coefficients if c < 0])
            known = (
                dict(zip(row.variables, row.coefficients, strict=True)),
                least,
                sum(row.coefficients) - least,
            )
            self._extremes.update({number: known} if len(row.variables) > 2 else {})
        terms, least, most = known
        for literal in clause:
            c = terms[abs(literal) - 1]
            least, most = least - min(c, 0) + c * (literal < 0), most - max(c, 0) + c * (literal < 0)
        return (row.upper is not None and least > row.upper) or (row.lower is not None and most < row.lower)
