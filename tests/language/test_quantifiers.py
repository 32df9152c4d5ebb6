"""Implications and quantifiers in the conditions on data, and `min` and `max` with binders."""

import pytest

from reducer import InputError, LimitError, parse


def value(expression, head=""):
    return parse(f"{head}\ncount matchings(path(1))\nexpect {expression}").expected


def chosen(condition, head=""):
    mask = value(f"sum(i in 1..12 where {condition}) 2^i", head)
    return [i for i in range(1, 13) if mask >> i & 1]


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("i > 1 and not exists d in 2..i-1: i % d == 0", [2, 3, 5, 7, 11]),
        ("forall d in 1..3: i % d == 0", [6, 12]),
        ("exists a, b in 1..3: a*a + b*b == i", [2, 5, 8, 10]),
        ("exists (a, b) in [[1, 2], [3, 4]]: (a <= i and i < b)", [1, 3]),
        ("exists a in 1..0: a == a or i == 4", [4]),
        ("i > 3 => i > 11", [1, 2, 3, 12]),
        ("i > 2 => i < 11 => i == 5", [1, 2, 5, 11, 12]),
        ("i > 3 <=> i % 2 == 0 or\n i == 1", [3, 4, 6, 8, 10, 12]),
        # The search stops early, and the outer i is back in scope after it.
        ("(exists k in 1..2, i in 1..5: i == 2) and i == 7", [7]),
    ],
)
def test_conditions(condition, expected):
    assert chosen(condition) == expected


def test_min_and_max_take_the_product_after_their_binders():
    assert value("max(i in 1..5) (i - 2) * (5 - i) + min(i, j in 2..3 where i != j) i * j") == 2 + 6
    assert value("max((a, b) in [[1, 5], [2, 3]]) a * b + max(1, (2))") == 8


def test_the_words_are_not_reserved():
    head = "param exists = 3; param forall = 4; param min = 5; param max = 6"
    assert chosen("exists in 1..i and forall >= i or i == max(min, max)", head) == [3, 4, 6]


def test_a_statement_on_the_line_after_forall_may_start_with_another_blocks_keyword():
    source = "polytope P { var tree[1..2] binary; forall i in 1..2:\n\n tree[i] <= 0 }; count points(P)"
    assert len(list(parse(source).solutions())) == 1


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("exists j in 1..3: j > 1 and j in {i}", "3:57: the `exists` that binds j has ended.*parentheses"),
        ("i > 1 and not forall j in 1..3: j > 1 => j < i", "the `forall` that binds j has ended"),
        ("i > 1 <=> i > 2 <=> i > 3", "3:45: a chain of <=> has two readings"),
        ("i == min(j in 1..0) j", "min runs over nothing"),
    ],
)
def test_refusals(condition, message):
    with pytest.raises(InputError, match=message):
        chosen(condition)


def test_a_huge_loop_is_refused():
    with pytest.raises(LimitError):
        value("max(i in 1..10^4, j in 1..10^4) i")
