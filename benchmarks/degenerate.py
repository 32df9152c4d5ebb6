"""The vertices of degenerate polytopes, and the facets of hulls, beside Normaliz."""

from __future__ import annotations

import random
import re
from collections.abc import Iterable
from itertools import combinations, permutations, product
from pathlib import Path

from benchmarks.measure import Results, Run, agree, measure, program, reducer
from reducer.polyhedra.hulls import hull_rows

CAP = 40
SLOWER = 5
"""The target: at most this many times Normaliz's time, besides our start-up."""

Constraint = tuple[dict[int, int], str, int]
Points = list[tuple[int, ...]]


def _total(variables: Iterable[int], relation: str, bound: int) -> Constraint:
    return dict.fromkeys(variables, 1), relation, bound


def _nonnegative(count: int) -> list[Constraint]:
    return [_total([variable], ">=", 0) for variable in range(count)]


def colourings(order: int, forbidden: int) -> list[Constraint]:
    """Return the fractional edge colourings of a complete graph, with some choices forbidden."""
    edges, colours = list(combinations(range(order), 2)), order - 1
    pairs = list(product(edges, range(colours)))
    rows = [_total(range(start, start + colours), "=", 1) for start in range(0, len(pairs), colours)]
    for vertex, colour in product(range(order), range(colours)):
        rows.append(
            _total((v for v, (edge, own) in enumerate(pairs) if vertex in edge and own == colour), "=", 1)
        )
    rows.append(_total(random.Random(1).sample(range(len(pairs)), forbidden), "=", 0))
    return rows + _nonnegative(len(pairs))


def metrics(order: int) -> list[Constraint]:
    pairs, rows = list(combinations(range(order), 2)), []
    for triple in combinations(range(order), 3):
        sides = [pairs.index(pair) for pair in combinations(triple, 2)]
        rows.append(_total(sides, "<=", 2))
        rows += [(dict.fromkeys(sides, 1) | {long: -1}, ">=", 0) for long in sides]
    return rows


def subtours(order: int) -> list[Constraint]:
    """Return the relaxation of the travelling salesman's polytope in which every cut weighs at least 2."""
    edges = list(combinations(range(order), 2))
    rows = _nonnegative(len(edges))
    for size in range(1, order // 2 + 1):
        for side in combinations(range(order), size):
            cut = (number for number, (u, v) in enumerate(edges) if (u in side) != (v in side))
            rows.append(_total(cut, "=" if size == 1 else ">=", 2))
    return rows


def magic_squares(n: int) -> list[Constraint]:
    lines = [range(n * i, n * i + n) for i in range(n)] + [range(j, n * n, n) for j in range(n)]
    lines += [range(0, n * n, n + 1), range(n - 1, n * n - 1, n - 1)]
    return [_total(line, "=", 1) for line in lines] + _nonnegative(n * n)


def cross_polytope(dimension: int) -> list[Constraint]:
    return [(dict(enumerate(signs)), "<=", 1) for signs in product((1, -1), repeat=dimension)]


def margins(*shape: int) -> Points:
    """Return for each cell of a three-way table the two-way margins of the table with a single 1 there."""
    cells = list(product(*map(range, shape)))
    lines = [
        (a, b, i, j) for a, b in combinations(range(3), 2) for i in range(shape[a]) for j in range(shape[b])
    ]
    return [tuple(int((cell[a], cell[b]) == (i, j)) for a, b, i, j in lines) for cell in cells]


def _random_points(count: int, dimension: int) -> Points:
    chance = random.Random(1)
    return [tuple(chance.randint(0, 100) for _ in range(dimension)) for _ in range(count)]


POLYTOPES = {
    "edge colourings of K(6), 16 choices forbidden": lambda: colourings(6, 16),
    "metric polytope, 6 points": lambda: metrics(6),
    "cross-polytope, dimension 11": lambda: cross_polytope(11),
    "subtour relaxation, 7 cities": lambda: subtours(7),
    "magic squares, 5 x 5": lambda: magic_squares(5),
    "magic squares, 6 x 6": lambda: magic_squares(6),
}
HULLS = {
    "permutahedron, 6": lambda: list(permutations(range(6))),
    "100 random points, dimension 6": lambda: _random_points(100, 6),
    "margins of 4 x 4 x 3 tables": lambda: margins(4, 4, 3),
}


def _by_normaliz(path: Path, things: str) -> tuple[Run, str | None]:
    """Run Normaliz on one core, and return its run with its number of those things."""
    taken = measure(program("normaliz"), "-x=1", path, cap=CAP)
    count = None if taken.capped else re.search(rf"(\d+) {things}", path.with_suffix(".out").read_text())
    return taken, count and count[1]


def _compare(results: Results, what: str, ours: Run, theirs: Run, start_up: float) -> None:
    results.beside(what, ours, {"Normaliz": theirs})
    results.aim(what, (SLOWER * theirs.seconds + start_up) / ours.seconds, 1)


def run(scratch: Path) -> Results:
    results, path, written = Results(), scratch / "polytope.in", scratch / "facets.ine"
    path.write_text("amb_space 1\nconstraints 2\n1 >= 0\n2 <= 1\nVerticesOfPolyhedron\n")
    start_up = reducer("count", path).seconds
    for name, build in POLYTOPES.items():
        rows = build()
        dimension = 1 + max(max(terms) for terms, _, _ in rows)
        lines = [
            " ".join(map(str, [*(terms.get(variable, 0) for variable in range(dimension)), relation, bound]))
            for terms, relation, bound in rows
        ]
        path.write_text(
            "\n".join([f"amb_space {dimension}", f"constraints {len(rows)}", *lines, "VerticesOfPolyhedron"])
        )
        ours = measure(program("reducer"), "count", path, cap=2 * CAP)
        theirs, count = _by_normaliz(path, "vertices of polyhedron")
        agree(name, ours.output.strip() or None, count)
        _compare(results, f"vertices, {name}", ours, theirs, start_up)
    for name, build in HULLS.items():
        points = build()
        head = [f"amb_space {len(points[0]) + 1}", f"polytope {len(points)}"]
        path.write_text(
            "\n".join([*head, *(" ".join(map(str, point)) for point in points), "SupportHyperplanes"])
        )
        ours = reducer("compile", path, "-o", written, repeats=1)
        theirs, count = _by_normaliz(path, "support hyperplanes")
        agree(name, sum(row.upper is None for row in hull_rows(len(points[0]), points)), count)
        _compare(results, f"facets, {name}", ours, theirs, start_up)
    results.tables.append(f"Of each of our times, {start_up:.2f} s is that of the smallest such file.")
    return results
