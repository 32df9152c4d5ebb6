from fractions import Fraction
from itertools import product
from math import prod
from random import Random

import pytest

import reducer


def plane_partitions(a, b, c):
    return prod(Fraction(i + j + c + 1, i + j + 1) for i in range(a) for j in range(b))


@pytest.mark.parametrize(("most", "bits"), [(3, 3), (63, 63), (64, 7)])
def test_differences_take_the_order_coding_up_to_64_values(most, bits):
    source = f"""polytope P {{ var x[1..2, 1..2] in [0, {most}]
      forall i in 1..2: {{ x[i, 1] <= x[i, 2]; x[1, i] <= x[2, i] }} }}; integer_points(P)"""
    compiled = reducer.compile(reducer.parse(source), "points", via="bits")
    assert compiled.target.dimension == 4 * bits
    assert reducer.count(compiled.target) == plane_partitions(2, 2, most)


@pytest.mark.parametrize("encoding", ["auto", "unary", "adder"])
def test_bounded_differences_keep_their_points(encoding):
    chance = Random(1)
    for _ in range(25):
        ranges = [sorted(chance.choices(range(-3, 4), k=2)) for _ in range(3)]
        rows = [(*chance.sample(range(3), 2), *sorted(chance.choices(range(-4, 5), k=2))) for _ in range(2)]
        lines = [f"var x{v} in [{low}, {high}]" for v, (low, high) in enumerate(ranges)]
        lines += [f"x{u} - x{v} >= {low}; x{u} - x{v} <= {high}" for u, v, low, high in rows]
        problem = reducer.parse("polytope P { " + "; ".join(lines) + " }; integer_points(P)")
        box = product(*(range(low, high + 1) for low, high in ranges))
        points = [x for x in box if all(low <= x[u] - x[v] <= high for u, v, low, high in rows)]
        compiled = reducer.compile(problem, encoding=encoding)
        assert sorted(map(compiled.lift, compiled.target.solutions())) == points
        assert reducer.verify(problem, encoding=encoding).outcome == "pass"
