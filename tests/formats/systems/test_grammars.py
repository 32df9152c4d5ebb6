"""Files that fit a reader's grammar, with counts worked out by hand, and files that must be refused."""

from fractions import Fraction

import pytest
from samples import SAMPLES

import reducer
from reducer.formats.catalog import by_extension
from reducer.formats.document import ReadOptions
from reducer.formats.text import Text


def lp(rows, rest="bin / x y"):
    return f"min / st / {rows} / {rest} / end"


def mps(columns=" x c 1", rest=""):
    return f"NAME a b / ROWS /  N o /  L c / COLUMNS / {columns} / RHS /  r c 1{rest} / ENDATA"


OPB = "* #variable= 3 #constraint= 1 / +1 x1 +1 x2 +1 x3 >= 2 ;"
FILES = {
    "a.lp": [
        (lp("x+y<=1"), 3),
        (lp("c : - - x + 2*y - 1 =< 1 d:x>=0"), 3),
        (lp("1 <= x + y / -1 <= -x - y"), 2),
        (lp("c: 1 <= x / + y <= 1"), 2),
        (lp("x + 2 - y <= 1"), 1),
        (lp("x + 2 + y <= 3 / x + 1 >= y + 0"), "right side"),
        (lp("1 <= x + y / - x <= 0"), ":4: .*label"),
        (lp("0 <= 1 / x + y <= 1"), "label"),
        (lp("x + y <= 1,200"), "1,200"),
        (lp("1,5 x + y <= 1"), "1,5"),
        (lp("x + y <= 1 200"), "one number"),
        (lp("x + y <= 1.2.3"), r"1\.2\.3"),
        (lp("x + y!=1"), "!="),
        (lp("x + y != 1"), "!="),
        (lp("x + y <> 1"), "found '>'"),
        (lp("2 * - x + y <= 1"), r"found '\*'"),
        (lp("x + <= 1"), "a term"),
        (lp("x + y"), "end of the section"),
        (lp("x + inf <= 1"), "a term"),
        (lp("2e1 + 3e2 <= 4", "bin / e1 e2"), "exponent"),
        (lp("2e+3f <= 4", "bin / e f"), "exponent"),
        (lp("2e+0x + 1e0 y + 2e0 <= 4"), 3),
        (lp("x + y <= 3", "bounds / x <= 1,5 / gen / x y"), "1,5"),
        (lp("x + y <= 3", "bounds / 1 >= x <= 2 / gen / x y"), "one side"),
        (lp("x + y <= 3", "bounds / 2 x <= 2 / gen / x y"), "a bound such as"),
        (lp("x + y <= 3", "bounds / x >= inf / gen / x y"), "infinite"),
        (lp("x + free <= 1", "bounds / x free / free <= 1 x >= -1 / gen / x free"), 5),
        (lp("x >= 0 / st + y <= 1", "bin / x y st"), "rename"),
        (lp("x + y <= 1", "bin / x y / end"), "outside"),
        (lp("x <= 1", "bin /  x /  int / gen"), "indented"),
        (lp("x <= 1", "bounds / st <= 1 / gen / x st"), 4),
        ("max profit / x + y / st / x + y <= 1 / bin / x y / end", "'profit' is no term"),
        ("max / x y / st / x + y <= 1 / bin / x y / end", 3),
    ],
    "a.mps": [
        (mps(), 2),
        (mps(" x c 5D-1 /  y c 1"), 3),
        (mps(" x c 1,5"), "1,5"),
        (mps(" x c 1 o"), "pairs"),
        (mps(" x c inf"), "infinite"),
        (mps(" M 'MARKER' 'SOSORG' /  x c 1"), "SOSORG"),
        (mps(" M 'MARKER' INTORG /  x c 1"), "marker"),
        (mps(rest=" /  s c 2"), "second RHS"),
        (mps(rest=" /  r c 2"), "two RHS"),
        (mps(rest=" / BOUNDS /  UP b x -1"), "negative"),
        (mps(rest=" / BOUNDS /  SC b x 1"), "'SC' is not read"),
        (mps(rest=" / BOUNDS /  UP b z 1"), "'z' is not under"),
        (mps(rest=" / BOUNDS /  FR b x /  LI b x -3"), 5),
        (mps(rest=" / QUADOBJ /  x x 2"), 2),
        (mps(rest=" / QUADOBJ /  x x 2 / BOUND /  BV b x"), "BOUND"),
        (mps(rest=" / ENDATA / BOUNDS /  BV b x"), "after ENDATA"),
    ],
    "a.opb": [
        ("1 a 2 ~b >= 2 ; a+b<=1;", 2),
        ("+0.5*a - 1.5 * ~a >= 0 ;", 1),
        ("min: +1 a +1 b c ; / +1 a >= 1 ;", 4),
        ("* #variable= 2 #constraint= 1 / >= 1 ;", 0),
        ("min: +1 a / +1 a +1 b >= 1 ;", "end of the objective"),
        ("+1 a +1 b >= 1 / +1 a >= 1 ;", ":2: expected `;`"),
        ("+1,200 a >= 1 ;", "1,200"),
        ("+1 a >= 1,200 ;", "1,200"),
        ("+1 a +2 a ~b >= 1 ;", 2),
        ("+1 a, +1 b >= 1 ; +1 a <= 0 ;", "'a,'"),
        ("+1 a,b >= 1 ; +1 a +1 b <= 1 ;", "one more variable"),
        ("+1 a-b +1 c >= 1 ;", "'a-b'.*space"),
        ("x1-x2>=0; +1 x3 +1 x3 >= 2;", 3),
        ("soft: 3 ; / [2] +1 x1 >= 1 ;", "WBO"),
        (f"{OPB} / * p show 1 2 0", 3),
        (f"{OPB} * ind 1 0 a remark", 2),
        (f"{OPB} / * w 1 0.25 / * w -1 2", Fraction(11, 4)),
        ("+1 x2 >= 1 ; +1 x1 >= 0 ; / * p show 2 0", 1),
        ("+1 x2 >= 1 ; +1 x1 >= 0 ; / * w 2 3 / * w -2 5", 6),
        (f"{OPB} / * weights 3 4 5 / * max 10 / * w is the width / * xor rows: 0 / * x1..1 : C1", 4),
        (f"{OPB} / * W = 10 / * W 10 / * w is 10", 4),
        (f"{OPB} / * MUST SHIFT BY 2", 16),
        ("+1 a >= 1 ; / * w a 0.25", "only numbers"),
        (f"{OPB} / * w 1 0.25", "give both"),
        (f"{OPB} / * w x1 0.25", "only numbers"),
        (f"{OPB} / * p show 4 0", "not among"),
        (f"{OPB} / * p cardinality 1 0", "unknown"),
        (f"{OPB} / * projection 1 2 0", "unknown"),
        (f"{OPB} / * xor x1 x2 1", 2),
        (f"{OPB} *xor 1 -2 0", "XOR"),
        ("+1 a +1 b >= 1 ; / * xor a b 1", 2),
        ("+1 a +1 b >= 1 ; / * p show 1 0", "x1, x2"),
        ("* #variable= 3 #constraint= 1 #equal= 0 intsize= 2 / +1 x1 >= 1 ;", 4),
        ("* #variable=3 / +1 x1 >= 1 ;", 4),
        ("*# constraints = 1, # variables = 3 / +1 x1 >= 1 ;", 4),
        ("* #variable= 1,200 #constraint= 1 / +1 x1 >= 1 ;", "1,200"),
        ("+1 a > 0 ;", "found '>'"),
        ("+1 a >= 1", "truncated"),
        ("* #variable= 2 #constraint= 1 / +1 x1 +1 x3 >= 1 ;", "'x3' is not among"),
        ("* #variable= 2 #constraint= 1 / +1 x1 +1 x02 >= 1 ;", "'x02' is not among"),
    ],
}  # fmt: skip


@pytest.mark.parametrize(
    ("name", "text", "expected"), [(name, *case) for name, cases in FILES.items() for case in cases]
)
def test_a_file_is_read_whole_or_refused(name, text, expected, read_whole_or_refused):
    read_whole_or_refused(name, text.replace(" / ", "\n") + "\n", expected)


@pytest.mark.parametrize(
    ("name", "text", "lines"),
    [
        ("a.lp", "\\ c / min / st / x / + y <= 1 /  / 0 <= x <= 1 / bounds / y <= 1 / end", [4, 7, 7, 4, 9]),
        ("a.mps", "* c / ROWS /  N o /  L c / COLUMNS /  x c 1 / BOUNDS /  UP b x 1 / ENDATA", [4, 8]),
        ("a.opb", "* c / min: +1 a ; / +1 a / >= 0 ; +1 a >= 1 ;", [3, 4, 1]),
    ],
)  # fmt: skip
def test_a_document_knows_the_line_of_each_row(name, text, lines):
    document = by_extension(name).read(Text(name, text.replace(" / ", "\n")), ReadOptions())
    assert document.row_lines.tolist() == lines
    assert len(document.instance.rows) == len(lines)


@pytest.mark.parametrize("name", ["knapsack.lp", "knapsack.mps", "rows.opb"])
def test_counts_survive_every_block_boundary(name, save, small_thresholds):
    text, _, expected = SAMPLES[name]
    assert reducer.count(reducer.load(save(name, text))) == expected


def test_a_written_opb_file_has_the_header_of_2024(tmp_path):
    source = "polytope P { var x, y, z binary; 5*x - 7*y >= -4; x + y + z == 1 }; count points(P)"
    reducer.compile(reducer.parse(source), "points").write(tmp_path / "a.opb")
    header, *lines = (tmp_path / "a.opb").read_text().splitlines()
    # 5 + 7 + 4 takes five bits.
    assert header == "* #variable= 3 #constraint= 2 #equal= 1 intsize= 5"
    assert "+5 x1 -7 x2 >= -4 ;" in lines
