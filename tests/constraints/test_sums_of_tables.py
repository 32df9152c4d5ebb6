"""A sum of terms of one variable each is added up, and not tabulated."""

import reducer
from reducer.problems import Bits
from reducer.reductions import route


def test_a_sum_of_two_squares_takes_no_bit_for_each_of_its_values():
    problem = reducer.parse(
        "model M { var x[1..4] in 1..12; all_different(x); x[1]*x[1] + x[2]*x[2] == x[3]*x[3] + x[4]*x[4] }\n"
        "count solutions(M)"
    )
    assert route(problem, [Bits]).target.dimension == 4 * 12
    # 65 = 1 + 64 = 16 + 49, 85 = 4 + 81 = 36 + 49, 125 = 4 + 121 = 25 + 100, 130 = 9 + 121 = 49 + 81,
    # and 145 = 1 + 144 = 64 + 81, each in 8 orders.
    assert reducer.count(problem) == 5 * 8
