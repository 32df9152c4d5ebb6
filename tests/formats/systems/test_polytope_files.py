"""The formats of polytopes. Each count is worked out by hand, or by Normaliz."""

import random
import re
import shutil
import subprocess

import pytest

import reducer
from reducer.formats.catalog import FORMATS
from reducer.formats.document import ReadOptions
from reducer.formats.text import Text

SEGMENT = "begin / 2 2 integer / 0 1 / 1 -1 / end"
PORTA = "DIM = 1 / INEQUALITIES_SECTION / x1 >= 0 / {} / END"
SYMBOLIC = "amb_space 2 / constraints 1 symbolic / {} / nonnegative / LatticePoints"
SIGNS = "amb_space 2 / inhom_equations 1 / 1 -1 -3 / signs {} / LatticePoints"
CONE = "amb_space 3 / inequalities 3 / 1 0 0 / 0 1 0 / -1 -1 2 / {}"

FILES = {
    "a.ine": [
        (f"H-representation linearity 1 / 2 * the second / {SEGMENT}", 1),
        (f"* linearity 1 1 / linear rows, 2 of them / {SEGMENT} / maximize / 0 1 / incidence", 2),
        (f"{SEGMENT} linearity 1 1", 1),
        (f"linearity 1 1,2 / {SEGMENT}", "count and then"),
        (f"linearity 1 1.5 / {SEGMENT}", "count and then"),
        (f"linearity 1 1 and 2 / {SEGMENT}", "count and then"),
        (f"linearity(1, 1) / {SEGMENT}", "start a line"),
        (f"segment linearity 1 1 / {SEGMENT}", "start a line"),
        (f"{SEGMENT} / strict_inequality 1 1", "start a line"),
        (f"nonnegative variables / {SEGMENT}", "of its own"),
        (f"V-represenation / {SEGMENT}", "did you mean"),
        (f"V_representation / {SEGMENT}", "is a V-representation"),
        (f"{SEGMENT} / 0 -1", "follow `end`"),
        ("begin / 2 2 integer / 0 1 / 1,200 -1 / end", "1,200"),
    ],
    "a.ieq": [
        (PORTA.format("2 * X1 - 1 <= x1 - -1e0"), 2),
        (PORTA.format("x1 <= 1") + " / strong validity table : / 1 | *.", 2),
        (PORTA.format("x1 <= 1,200"), "1,200"),
        (PORTA.format("x1 <= 1 200"), "found '200'"),
        (PORTA.format("x1 x1 <= 1"), "found 'x1'"),
        (PORTA.format("x1 < 1"), "a row such as"),
        (PORTA.format("x2 <= 1"), "outside"),
        (PORTA.format("x1 <= 1 / END / x1 <= 0"), ":6: .*outside"),
        (PORTA.format("x1 <= 1 / COMMENT / x1 <= 0"), ":6: .*outside"),
        (PORTA.format("x1 <= 1 / UPPER_BOUNDS / one"), "numbers of UPPER_BOUNDS"),
        ("DIM = 2 / " + PORTA.format("x1 <= 1"), "several"),
    ],
    "a.in": [
        (SYMBOLIC.format("1e1x[1] + 2.5e-1 * x [ 2 ] - -1 <= 4;"), 13),
        (SYMBOLIC.format("x[1] + x[2] <= 1,200;"), "1,200"),
        (SYMBOLIC.format("x[1] + x[2] <= 1 200;"), "found '200'"),
        (SYMBOLIC.format("x[1] x[2] <= 1;"), r"found 'x\[2\]'"),
        (SYMBOLIC.format("x[1] * x[2] <= 1;"), r"found '\*"),
        (SYMBOLIC.format("x[1] + x[2] <= ;"), "a term"),
        (SYMBOLIC.format("0 <= x[1] <= 1;"), "a row such as"),
        (SYMBOLIC.format("x[1] + x[2] < 3;"), 6),
        (SYMBOLIC.format("x[1] + x[2] ~ 1;"), "modulus"),
        (SIGNS.format("[1, -1]"), 4),
        (SIGNS.format("sparse 1..2:1 2:-1;"), 4),
        (SIGNS.format("unit_vector 1 / inequalities [[0 -1];]"), 4),
        (SIGNS.format("1 -1 / grading 1 0"), 4),
        (SIGNS.format("1,-1"), "1,-1"),
        (SIGNS.format("[1,,-1]"), "found|not a number"),
        (SIGNS.format("[1 -1 1]"), "2 entries"),
        (SIGNS.format("1 -1 /* open"), "not read"),
        ("amb_space 2 / inhom_inequalities 1 / -1-1 3", "-1-1"),
        ("amb_space 2 / inhom_inequalities 1 / -1 -1 3 / Nonnegative", "lower case"),
        ("amb_space 2 / inhom_inequalities 1 / -1 -1 3 / inequalities unit_matrix / LatticePoints", 10),
        (CONE.format("grading / 0 0 1 / Deg1Elements"), 6),
        (CONE.format("grading unit_vector 3"), 3),
        (CONE.format("grading 0 0 2"), 3),
        (CONE.format("grading 0 0 2 / LatticePoints"), 0),
        (CONE.format("grading 0 0 1 / total_degree"), "second grading"),
        (CONE.format(""), 3),
        ("amb_space 3 / equations 1 / 1 1 -1 / total_degree", 2),
        ("amb_space 3 / equations 1 / 1 1 0 / total_degree / Deg1Elements", 1),
        ("3 / 3 / 1 0 0 / 0 1 0 / -1 -1 2 / inequalities / 1 3 / 0 0 1 / grading / LatticePoints", 6),
        ("1 3 / 1 1 -2 / inhom_equations / LatticePoints", 3),
        ("2 2 / 0 0 / 1 1 / polytope", 2),
        ("amb_space 2 / vertices 1 / 0 0 1", 1),
    ],
    "a.latte": [("2 2 / 0 1 / 1,200 -1", "1,200"), ("2 2 / 0 1 / 1 -1 / linearity 1 1,2", "1,2")],
}  # fmt: skip


@pytest.mark.parametrize(
    ("name", "text", "expected"), [(name, *case) for name, cases in FILES.items() for case in cases]
)
def test_a_file_is_read_whole_or_refused(name, text, expected, read_whole_or_refused):
    read_whole_or_refused(name, text.replace(" / ", "\n") + "\n", expected)


@pytest.mark.parametrize(
    ("text", "word"), [(f"{SEGMENT} / project 1 1", "project"), (f"a nonnegative ray / {SEGMENT}", "prose")]
)
def test_what_lrs_would_heed_gets_a_note(text, word, save, caplog):
    assert reducer.count(reducer.load(save("a.ine", text.replace(" / ", "\n")))) == 2
    assert word in caplog.text


@pytest.mark.parametrize(
    ("format", "text", "lines"),
    [
        ("ine", "nonnegative / begin / 2 2 integer / 0 / 1 / 1 -1 / end", [4, 6, 1]),
        ("ieq", PORTA.format("x1 <= 1"), [3, 4]),
        ("latte", "1 2 / 1 -1 / nonnegative 1 1", [2, 3]),
        ("normaliz", SYMBOLIC.format("x[1] + x[2] <= 1;"), [3, 4, 4]),
    ],
)
def test_a_document_knows_the_line_of_each_row(format, text, lines):
    document = FORMATS[format].read(Text("a", text.replace(" / ", "\n")), ReadOptions())
    assert document.row_lines.tolist() == lines


@pytest.mark.skipif(not shutil.which("normaliz"), reason="needs Normaliz")
def test_graded_cones_have_the_points_that_normaliz_finds(save):
    chance, compared = random.Random(1), 0
    for _ in range(25):
        equation = " ".join(str(chance.randint(-3, 3)) for _ in range(4))
        grading = " ".join(str(chance.choice([1, 1, 2, 3])) for _ in range(4))
        path = save("a.in", f"amb_space 4\nequations 1\n{equation}\ngrading\n{grading}\nDeg1Elements\n")
        subprocess.run(["normaliz", "-x=1", path], check=True, capture_output=True)
        found = path.with_suffix(".out").read_text()
        try:
            count = reducer.count(reducer.load(path))
        except reducer.InputError:
            continue
        assert count == int(re.search(r"(\d+) (?:lattice points|Hilbert basis elements of deg)", found)[1])
        compared += count > 0
    assert compared > 3
