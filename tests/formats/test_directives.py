"""Comments that look like directives are read or refused. Each count is worked out by hand."""

from fractions import Fraction

import pytest

CLAUSE = "p cnf 3 1\n1 2 0\n"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("cr 1 2 0", 3),
        ("cr 1", 2),
        ("c ind 1 2 0 c sampling set", 3),
        ("c ind 1 2 0 (2 variables)", 3),
        ("c ind 1 2 # remark", 3),
        ("C\tIND\t1 0".replace("C", "c"), 2),
        ("c p show 1 0 % remark", 2),
        ("c p_show 1 0", 2),
        ("c weights 1 1 1 1 0.5 0.25 from the model", Fraction(9, 4)),
        ("c p weight 3 0.5 0 remark\nc p weight -3 2 0", Fraction(15, 2)),
        ("c MUST SHIFT BY 2 0 by the preprocessor", 24),
        ("c t wpmc\nc p show 1 0", 2),
        ("c ind 1 2 and 3", "only numbers"),
        ("c ind 1 0 c ind 2 0", "only numbers"),
        ("c ind 1 0 2 0", "not among"),
        ("c ind: 1 2 0", "only numbers"),
        ("c ind [1, 2]", "only numbers"),
        ("c ind x1 x2 0", "only numbers"),
        ("c ind 1,2,0", "not a number"),
        ("c ind1 0", "only numbers"),
        ("c p show", "expected variables"),
        ("c p show: 1 0", "only numbers"),
        ("c p weight 1 1 / 3 0", "only numbers"),
        ("c p weight 1 0.5 + 0.5i 0", "only numbers"),
        ("c p weight 1 0,5 0", "not a number"),
        ("c p weights 1 0.5 0", "unknown"),
        ("c weights 1 1 1 1 1 1 1 1", "not among"),
        ("c weights: 1 1 1 1 1 2", "only numbers"),
        ("c MUST MULTIPLY BY 2 * 3", "only numbers"),
        ("c MUST MULTIPLY BY 1 000", "SHIFT BY"),
        ("c w 1 0.3 remark", "unknown"),
        ("c weight 1 0.3", "unknown"),
        ("c max 1 2 0 remark", "unknown"),
        ("c show 1 2", "unknown"),
        ("c vp 1 0", "unknown"),
        ("c r 1 0", "unknown"),
        ("c sampling set: 1 2 0", "unknown"),
        ("c projected_vars 1 2 0", "unknown"),
        ("c t cmc", "task is unknown"),
        ("c xor 1 -2 0", "XOR"),
        ("cind 1 0", "space"),
        ("cp show 1 0", "space"),
        ("cx 1 -2 0", "space"),
        ("c max: 3\nc weight = 5\nc weights: 4 in all\nc XOR 120\nc xor: 0", 6),
        ("c c ind 1 0\nc c p show 1 0\nc 1 -2 0\nc1 2 0\nc seed 0\nc x 1\nc 7 name", 6),
        ("c max 3 literals\nc ind sets\nc weights\nc index 1\nc xor gates: 2\ncreated 1 2\nc p showing", 6),
    ],
)
def test_a_comment_like_a_directive_is_read_or_refused(lines, expected, read_whole_or_refused):
    for text in (f"{lines}\n{CLAUSE}", f"{CLAUSE}{lines}"):
        read_whole_or_refused("a.cnf", text, expected)


@pytest.mark.parametrize("name", ["a.cnf", "a.wcnf", "a.pcnf", "a.dimacs", "a"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p wcnf 2 1 / w 1 0.25 0 / w -1 0.75 0 / 1 2 0", Fraction(5, 4)),
        ("p wcnf 2 1 / w 1 1.5 0 / 1 2 0", 4),
        ("p wcnf 1 0 / w 1 -1 0 / w -1 3 0", 2),
        ("p wpcnf 2 1 / vp 1 0 / w 1 2 / w -1 3 / 1 2 0", 5),
        ("p cnf 3 1 2 / c p show 1 2 0 / 1 2 0", 3),
        ("p cnf 3 1 3 / 1 2 0", 6),
        ("p cnf 3 1 2 / 1 2 0", "2 shown variables, but none"),
        ("p cnf 3 1 2 / c ind 1 0 / 1 2 0", "2 shown variables, but 1"),
        ("p wcnf 2 2 / 1 2 0 / 2 -1 0", "MaxSAT"),
        ("p wcnf 2 2 2 / 1 2 0 / 2 -1 0", "MaxSAT"),
        ("p cnf 3 2 / x1 -2 3 0 / 1 2 0", 3),
        ("p cnf 3 2 / 1 2 0 / x -1 2 0", 2),
        ("p cnf 3 1 / 1 -+2 0", "expected literals"),
        ("p cnf 3 1 / e 1 0 / 1 2 0", "quantifier"),
        ("p cnf 3 1 / 1 2 3 <= 1", "cardinality"),
    ],
)
def test_problem_lines_and_dialects(name, text, expected, read_whole_or_refused):
    read_whole_or_refused(name, text.replace(" / ", "\n"), expected)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.cnf", "p dnf 2 1\n1 2 0", "no other kind"),
        ("a.cnf", "p knf 2 1\nk 2 1 2 0", "cardinality"),
        ("a.cnf", "h 1 2 0\n1 -1 0", "MaxSAT"),
        ("a.wcnf", "h 1 2 0\n1 -1 0", "MaxSAT"),
    ],
)
def test_another_kind_of_formula_is_not_told_to_add_a_header(name, text, cause, read_whole_or_refused):
    read_whole_or_refused(name, text, cause)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (f"c t pmc\n{CLAUSE}", "c p show"),
        (CLAUSE.replace("cnf", "pcnf"), "c p show"),
        (f"c keep 1 2 0\n{CLAUSE}", "not read as a directive"),
    ],
)
def test_a_disputed_reading_gets_a_note(text, word, read_whole_or_refused, caplog):
    read_whole_or_refused("a.cnf", text, 6)
    assert word in caplog.text
