"""A source that a release read may use as its own names the words that the language has gained since."""

import pytest

import reducer
from reducer.problems.weighted import measure_of

WORDS = [
    *("model", "solutions", "minimize", "maximize", "probability", "table", "all_different", "exists"),
    *("connected", "acyclic", "simple_path", "paths", "cycles", "connected_subgraphs"),
    *("abs", "min", "max", "not", "and", "or", "in"),
]


def rows(declaration, statement):
    return f"polytope P {{ var {declaration} in 0..3\n{statement}\n}}\ncount integer_points(P)"


SOURCES = [
    ("param W = 2\ncount matchings(path(W + 1))", 3),
    ("graph W = path(3)\ncount matchings(W)", 3),
    ("graph G { W -- b; c -- W }\ncount matchings(G)", 3),
    (rows("W, y", "W + y <= 2"), 6),
    (rows("W, y", "W - y >= 1"), 6),
    (rows("W, y", "y <= W\ny >= 1"), 6),
    (rows("W, y", "show W"), 4),
    (rows("W, y", "weight W = 2"), 4 * (1 + 2 + 4 + 8)),
    (rows("W[1..2]", "sum(W) <= 2"), 6),
    (rows("W[1..2]", "forall i in 1..2: show W[i]"), 16),
    (rows("W[1..2]", "forall i in 1..2:\n W[i] <= 1"), 4),
    (rows("x[1..2]", "forall W in 1..2: x[W] <= W"), 6),
]


@pytest.mark.parametrize("word", WORDS)
def test_a_word_is_still_a_name(word):
    for source, expected in SOURCES:
        problem = reducer.parse(source.replace("W", word))
        assert measure_of(problem).total(problem.solutions()) == expected, source
