from fractions import Fraction

import pytest

import reducer

CLAUSE = "p cnf 2 1\n1 2 0\n"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("c MUST SHIFT BY 2 0", 12),
        ("c MUST SHIFT BY 70", 3 << 70),
        ("c MUST MULTIPLY BY 2**3", 24),
        ("c MUST MULTIPLY BY 1000000000000000000000007 0", 3000000000000000000000021),
        ("c MUST MULTIPLY BY 6/2 0\nc MUST SHIFT BY 1 0", 18),
        ("c MUST MULTIPLY BY 0 0", 0),
        ("c MUST MULTIPLY BY 1 0", 3),
        ("c MUST MULTIPLY BY 1/2 0", Fraction(3, 2)),
        ("c weights 0.5 0.5 1e-05 0.99999", Fraction(100001, 200000)),
        ("c p show 1 0", 2),
        ("c p show 0", 1),
        ("c p weight 1 0.3 0", Fraction(13, 10)),
        (
            "c t pwmc\nc p show 1 0\nc p weight 1 2 0\nc p weight -1 1/3 0\nc MUST SHIFT BY 1 0",
            Fraction(14, 3),
        ),
        ("c ind 1 0\nc ind 2 0", 3),
        ("c t pmc\nc p show 2 1 0\nc p optshow 1 0", 3),
        ("c t wmc\nc p weight 1 1 0\nc p weight -1 1.0 0", 3),
        ("c independent sets of 2 things\nc max is 3\nc weights are 1\nc must read\nc p cnf 9 9", 3),
    ],
)
def test_directives_that_change_the_count(lines, expected, save):
    for text in (f"{lines}\n{CLAUSE}", f"{CLAUSE}{lines}\n"):
        assert reducer.count(reducer.load(save("a.cnf", text))) == expected


def test_cachets_weights(save):
    assert reducer.count(reducer.load(save("a.cnf", "p cnf 3 1\nw 1 0.25\nw 2 -1\n1 2 0\n"))) == Fraction(
        5, 4
    )


def test_a_projection_on_everything_in_the_old_competition_format(save):
    assert reducer.count(reducer.load(save("a", "p pcnf 2 1 2\nvp 1 2 0\n1 2 0\n"))) == 3


@pytest.mark.parametrize(
    ("lines", "word"),
    [
        ("c weights 0.5 0.5", "two numbers"),
        ("c MUST DIVIDE BY 2", "SHIFT BY"),
        ("c p cardinality 1 2 0", "unknown"),
        ("c max 1 0", "unknown"),
        ("c ind 0", "disagree"),
        ("c ind 1 0\nc p show 2 0", "different"),
        ("c p show 3 0", "not among"),
        ("c t mc\nc p show 1 0", "c t mc"),
        ("c p weight 1 2 0", "give both"),
        ("c p weight 1 0.5 0\nc p weight 1 0.4 0", "already"),
    ],
)
def test_directives_that_are_refused(lines, word, save):
    with pytest.raises(reducer.InputError, match=word):
        reducer.load(save("a.cnf", f"{lines}\n{CLAUSE}"))
