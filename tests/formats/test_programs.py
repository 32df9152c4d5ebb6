"""Linear programs as solvers write them. Each count is worked out by hand, or comes from brute force."""

import shutil
import subprocess

import pytest
import support
from hypothesis import HealthCheck, given, settings

import reducer
from reducer import testing

GUROBI = "\\ LP format - for model browsing. Use MPS format to capture full model detail. / "
MPS = "NAME / ROWS /  N o /  L c / {rows}COLUMNS / {columns} / RHS /  rhs c 1{rest} / ENDATA"
MARKED = " M 'MARKER' 'INTORG' /  x c 1 /  y c 1 /  z o 1{} /  M 'MARKER' 'INTEND'"


def mps(columns, rows="", rest=""):
    return MPS.format(rows=rows, columns=columns, rest=rest)


LP_FILES = [
    ("max / x / st / x + y >= 0 / Lazy Constraints 2 / x + y <= 1 / bin / x y / end", 3),
    ("max / x / st / lazy constraints / 2 x + y <= 1 / bin / x y / end", 2),
    ("min / st / r: a + b + c - Rgr = 1 / bounds / Rgr <= 1 / bin / a b c / end", 6),
    ("min / st / r: a + b + c + Rgr = 3 / bounds / Rgr <= 2 / bin / a b c / end", 7),
    ("min / st / r: a + b + c - Rgr = 2 / bounds / -2 <= Rgr <= 0 / bin / a b c / end", 7),
    ("min / st / r: a + b + Rgr = 1 / bin / a b Rgr / end", 3),
    ("min / st / x + y <= 3 / bounds / y <= 1 / bin / x / Int / y / end", 4),
    ("min / st / p(1,2),q;3-4: a,b + c;d <= 1 / bin / a,b c;d / end", 3),
    ("min / st / c: x-1 + y/2 + z(1 <= 1 / bin / x-1 y/2 z(1 / end", 4),
    (GUROBI + "min / 2 Constant / st / c: x-1 + y/2 <= 1 / e: <= 1 / bounds / Constant = 1 / end", 3),
    ("min / st / c: x-y + z >= 1 / bin / x y z / end", 4),
    ("Maximize multi-objectives / A: Priority=2 Weight=-1 AbsTol=1e-06 RelTol=0 / x + u / B: / y / "
     "st / x + y <= 1 / bin / x y u / end", 6),
    ("min / st / x + x - y <= 0 / - 2e0 x + 1.5 e >= -0.5 / bin / x y e / end", 4),
    ("min / st / x + y <= 1 / bounds / 0 <= x,y <= 1 / end", "one more variable"),
    ("min / st / x + y <= 1 / bin / x,y / end", "one more variable"),
    ("min / st / x + gen <= 1 / bin / x / gen / end", "rename"),
    ("min / st / x + y <= 1 / bin / x / Free / y / end", "indent"),
    ("min / st / x + y <= 1 / bin / x y / Scenario low / end", "not read"),
    ("min / st / x + y <= 1 / bin / x y / General Constraints / g: x = MAX ( y ) / end", "not read"),
    ("min / st / c: x = 1 -> y <= 0 / bin / x y / end", "linear"),
    ("min / st / x + y <= 1 / end / bin / x", "outside"),
]  # fmt: skip
MPS_FILES = [
    (mps("    x c 1 /     *y c 1 / * z c 1 /   * a remark"), 3),
    (mps(MARKED.format("")), 6),
    (mps(MARKED.format(" l 1 /  x2 l 1"), rows="LAZYCONS 2 /  L l / ", rest=" l 1"), 9),
    (mps(MARKED.format(""), rows=" N second 2 1 1e-06 0 / "), 6),
    (
        mps(MARKED.format(" r 1 /  w r 1 /  v r 1") + " /  Rgr r 1",
" E r / ", " r 3 / BOUNDS /  UP B Rgr 2"),
        21,
    ),
    (mps("    A  o 1 /              c 1 d 1 /     B  c 1", " L d / ", " /       d 0.5"), 4),
    (mps(" x c 1 /  y c 1", rest=" / BOUNDS /  UP B x 0.5 /  UP   y 0.75"), 5),
    (mps(" x c 1 $note /  $y c 1"), 3),
    (mps(" x c 1", rows="USERCUTS /  L u / "), "not read"),
]  # fmt: skip
OTHER_FILES = [
    ("a.ine", "begin / 2 2 integer / 1 1 / 0 -1 / end / nonnegative", 2),
    ("a.ine", "nonnegative / begin / 2 2 integer / 1 1 / 0 -1 / end", 1),
    ("a.txt", "DIM = 1 # line / INEQUALITIES_SECTION / x1 >= 0 # x1 >= 1 / # x1 <= 0 / x1 <= 1 #-1 / END", 2),
    ("a.ieq", "DIM = 1 / INEQUALITIES_SECTION x1 <= 0 / x1 >= 0 / x1 <= 1 / END", "of its own"),
]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [*(("a.lp", *case) for case in LP_FILES), *(("a.mps", *case) for case in MPS_FILES), *OTHER_FILES],
)
def test_dialects_that_change_a_count(name, text, expected, read_whole_or_refused):
    read_whole_or_refused(name, text.replace(" / ", "\n") + "\n", expected)


@pytest.mark.skipif(not shutil.which("glpsol"), reason="needs GLPK")
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=30)
@given(polytope=testing.linear_systems(max_variables=4))
def test_glpk_reads_our_lp_and_we_read_what_it_writes(polytope, tmp_path):
    count = len(polytope.names)
    dense = [dict(zip(row.variables, row.coefficients, strict=True)) for row in polytope.rows]
    rows = [
        ([terms.get(v, 0) for v in range(count)], *row[2:])
        for terms, row in zip(dense, polytope.rows, strict=True)
    ]
    reducer.compile(reducer.Points(polytope), "points").write(tmp_path / "ours.lp")
    writing = ["--wlp", "a.lp", "--wmps", "fixed.mps", "--wfreemps", "free.mps"]
    subprocess.run(["glpsol", "--lp", "ours.lp", "--check", *writing], cwd=tmp_path, check=True, stdout=-3)
    for name in ("ours.lp", "a.lp", "fixed.mps", "free.mps"):
        assert reducer.count(reducer.load(tmp_path / name)) == len(support.zero_one_points(count, rows)), name


@pytest.mark.parametrize("second", ["x c2 1", "x c2 1 obj 1", "x c2 7"])
@pytest.mark.parametrize("markers", [("", "INTORG"), ("INTORG", "INTEND")])
def test_a_column_on_both_sides_of_a_marker_is_refused(second, markers, save):
    before, between = (marker and f" M 'MARKER' '{marker}'" for marker in markers)
    text = f"ROWS\n N obj\n L c1\n L c2\nCOLUMNS\n{before}\n x c1 1\n{between}\n {second}\nENDATA\n"
    with pytest.raises(reducer.InputError, match=r":9: .*both inside and outside"):
        reducer.load(save("a.mps", text))


@pytest.mark.parametrize("lines", [" x c1 1\n x c1 1", " y c1 1\n x c1 1 c1 1", " x c1 1\n x obj 1 c1 1"])
def test_a_repeated_entry_is_refused_however_familiar(lines, save):
    with pytest.raises(reducer.InputError, match=r":6: .*two entries"):
        reducer.load(save("a.mps", f"ROWS\n N obj\n L c1\nCOLUMNS\n{lines}\nENDATA\n"))
