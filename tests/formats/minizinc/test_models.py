"""MiniZinc models, through the program minizinc. Each count is worked out beside its model."""

import gzip
import json
import re
import shutil
import subprocess

import pytest
import support
from pysat.formula import CNF

import reducer
from reducer.errors import InputError
from reducer.problems.weighted import measure_of, plain

pytestmark = pytest.mark.skipif(not shutil.which("minizinc"), reason="the program minizinc is not installed")

GLOBALS = 'include "globals.mzn";\n'
REVERSE_MAP = """function var int: back(var bool: b) :: output_only; function int: back(bool: b) = b;
var 0..1: x; constraint let { var bool: b; constraint (x = back(b)) :: is_reverse_map } in true;"""


def version():
    printed = subprocess.run(["minizinc", "--version"], capture_output=True, text=True, check=True).stdout
    return tuple(map(int, re.search(r"version (\d+)\.(\d+)", printed).groups()))


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(text, **choices):
        (tmp_path / "m.mzn").write_text(text)
        return reducer.load("m.mzn", **choices)

    return load


def long(*case):
    return pytest.param(*case, marks=pytest.mark.long)


@pytest.mark.parametrize(
    ("text", "count", "track"),
    [
        # Neither output annotations, nor being unused or equal to another, hide a declared variable.
        (
            """var 1..2: a :: add_to_output; var 1..3: b; var 1..5: c :: no_output; var 1..5: same;
            var 1..7: d = let { var 1..7: free } in free; var int: total = a + b;
            int: late :: output_only = fix(a); constraint same = c; output ["\\(a)"];""",
            2 * 3 * 5 * 7,
            "mc",
        ),
        ("var 1..4: x; constraint let { var 0..9: room } in x + room <= 3;", 3, "pmc"),
        # An assignment may define a variable after its declaration.
        ("var 1..3: y; var 1..3: x; x = y + 1;", 2, "mc"),
        # An absent variable has one value, whatever stands behind it.
        ("var opt 1..3: x; var opt bool: b; var opt {0, 2}: y;", 4 * 3 * 3, None),
        # The objective must not settle a variable that nothing else constrains.
        ("var 1..5: x; var bool: b; constraint b -> x > 1; solve maximize x + b;", 9, "mc"),
        # An index out of range, or a division by 0, makes only its comparison false.
        ("var 0..3: i; var 0..1: d; constraint [5, 6][i] = 6 \\/ i div d = 3;", 3, "mc"),
        # The partial products are local and have no bounds. 8 is 2 * 2 * 2, or 1 * 2 * 4 in six orders.
        ("array[1..3] of var 1..4: x; constraint product(x) = 8 \\/ sum(x) = 3;", 1 + 6 + 1, "mc"),
        long("array[1..3] of var 1..4: x; var bool: b; constraint b -> product(x) = 8;", 64 + 7, "mc"),
        # Each of the 4 members is in neither set, or in just one.
        (
            'include "nosets.mzn"; var set of 1..4: s; var set of 1..4: t; constraint s intersect t = {};',
            81,
            "mc",
        ),
        ("var 1..3: x; constraint x > 5;", 0, "mc"),
        long("var 1..3: x; constraint x > 2;", 1, "mc"),
        long("array[1..70] of var bool: b; array[1..0] of var 1..2: none;", 2**70, "mc"),
        long(
            "var 0..5: x; var 0..9: y; constraint y = if x < 2 then 9 elseif x < 4 then x else 10 endif;",
            4,
            "mc",
        ),
        long(
            "var set of 1..4: s; var set of 1..4: t; constraint s subset t /\\ card(t diff s) = 1;", 32, "mc"
        ),
        long(GLOBALS + "array[1..4] of var 1..4: x; constraint not all_different(x);", 4**4 - 24, "mc"),
        long(GLOBALS + "array[0..4] of var 0..4: x; constraint circuit(x);", 24, "mc"),
        long('include "circuit.mzn"; array[1..3] of var 1..3: x; constraint all_different(x);', 6, "mc"),
        long(GLOBALS + "array[1..4] of var 1..4: x; constraint subcircuit(x);", 1 + 6 + 4 * 2 + 6, None),
        long(
            GLOBALS + "array[0..2] of var 0..9: f; array[5..7] of var 0..9: g; constraint inverse(f, g);",
            6,
            "mc",
        ),
        long(
            GLOBALS + "array[1..2] of var bool: b; constraint not table(b, [|true, false|true, false|]);",
            3,
            "mc",
        ),
        long(GLOBALS + "array[1..2] of var 0..2: x; constraint table(x, [|1, 2|1, 2|0, 7|0, 0|]);", 2, "mc"),
        # Fibonacci: words of 0 and 1 without two 1s in a row.
        long(
            GLOBALS + "array[1..10] of var 0..3: w; constraint regular(w, 2, 0..1, "
            "array2d(1..2, 0..1, [1, 2, 1, 0]), 1, 1..2);",
            144,
            "mc",
        ),
        long(
            GLOBALS + "array[1..10] of var 1..2: w; constraint not regular(w, 2, 2, [|1, 2|1, 0|], 1, 1..2);",
            1024 - 144,
            "mc",
        ),
    ],
)
def test_a_solution_is_an_assignment_of_the_declared_variables(load, text, count, track):
    problem = load(text)
    assert reducer.count(problem) == count
    assert track in (None, measure_of(problem).track)


def test_the_global_constraints_arrive_whole(load):
    problem = load(
        GLOBALS
        + "array[1..3] of var 1..3: x; constraint all_different(x) /\\ circuit(x) /\\ inverse(x, reverse(x))"
        "/\\ table(x, [|2, 3, 1|3, 1, 2|]) /\\ regular(x, 1, 3, [|1, 1, 1|], 1, {1});"
    )
    kinds = {own.condition.kind for own in plain(problem).constraints}
    assert kinds == {"all_different", "circuit", "inverse", "table", "regular"}


def test_solutions_are_in_the_words_of_the_model(load):
    problem = load(
        """enum Colour = {red, green}; array[Colour, 0..1] of var 0..1: x; var Colour: c;
        var set of Colour: s; var bool: late; var opt 1..3: o; var 1..2: 'my name'; var 1..2: twin;
        var int: total = sum(x);
        constraint forall(k in Colour)(x[k, 0] < x[k, 1]) /\\ c > red /\\ card(s) = 2 /\\ not late;
        constraint absent(o) /\\ twin = 'my name' /\\ twin + total = 4;"""
    )
    (solution,) = plain(problem).solutions()
    assert problem.describe(solution) == {
        **{"x[red,0]": "0", "x[red,1]": "1", "x[green,0]": "0", "x[green,1]": "1"},
        **{"c": "green", "s": "{red,green}", "late": "false", "o": "<>", "my name": "2", "twin": "2"},
    }


def test_a_projection_hides_no_declared_variable(load):
    problem = load(
        """var 1..1: fixed; var opt 0..3: o; constraint absent(o); var 1..2: x;
        constraint let { var 0..9: room } in x + room <= 3;"""
    )
    assert len(set(problem.names)) == problem.dimension
    described = {tuple(problem.describe(own).items()) for own in problem.solutions()}
    assert described == {(("fixed", "1"), ("o", "<>"), ("x", x)) for x in "12"}


def test_the_fields_of_records_and_tuples_are_declared_variables(load):
    if version() < (2, 7):
        pytest.skip("records came with MiniZinc 2.7")
    problem = load(
        """array[1..2] of var record(1..3: size, tuple(bool, 1..1): pair): r; record(int: k): fixed = (k: 2);
        constraint r[1].size = fixed.k;"""
    )
    assert reducer.count(problem) == 3 * 2 * 2
    assert {"r[2].size", "r[1].pair.1"} <= set(problem.names)


def test_data_comes_from_parameters_and_files(load, tmp_path):
    (tmp_path / "a.dzn").write_text("enum_size = 3;")
    (tmp_path / "-b.json").write_text(json.dumps({"wide": True}))
    problem = load(
        """int: enum_size; bool: wide; array[int, int] of int: m; set of int: s; set of int: r; int: n;
        var 1..enum_size + wide: x; var s: y; var r: z; var 1..m[2, 1] * n: w;""",
        parameters={"m": [[1, 2], [3, 4]], "s": {1, 9}, "r": range(5), "n": "3 + 4"},
        data=["a.dzn", tmp_path / "-b.json"],
    )
    assert reducer.count(problem) == 4 * 2 * 5 * 21


def test_a_model_may_use_the_values_of_an_enum_that_is_a_parameter(load):
    text = "enum Colour; var Colour: c; constraint c != red;"
    assert reducer.count(load(text, parameters={"Colour": "{red, green, blue}"})) == 2


def test_symmetry_breaking_counts_unless_it_is_switched_off(load, caplog):
    text = "var 1..3: x; var 1..3: y;\nconstraint symmetry_breaking_constraint(x <= y);"
    assert reducer.count(load(text, parameters={"mzn_ignore_symmetry_breaking_constraints": True})) == 9
    assert "symmetry" not in caplog.text
    assert reducer.count(load(text)) == 6
    assert "only the solutions that meet it count" in caplog.text


def test_the_variables_of_an_included_file_count(save):
    save("more.mzn", "var 1..3: y; var 1..5: z :: no_output;")
    assert reducer.count(reducer.load(save("m.mzn", 'include "more.mzn"; var 1..2: x;'))) == 30


@pytest.mark.long
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_model_may_start_with_a_byte_order_mark(save, encoding):
    assert reducer.count(reducer.load(save("m.mzn", "var 1..2: x;".encode(encoding)))) == 2


def test_a_model_may_be_packed_and_known_by_its_content(save):
    assert reducer.count(reducer.load(save("model", gzip.compress(b"var 1..2: x;\nsolve satisfy;")))) == 2


@pytest.mark.parametrize(
    ("text", "choices", "message"),
    [
        ("var 1..3: x;\nvar 1..3 y;", {}, r"^m.mzn:2:10: .*syntax error"),
        (
            "var 1..3: x;\nint: n;\nvar 1..n: y;",
            {},
            r"^m.mzn:2:1: .*`n' must be defined.*`parameters` or `data`",
        ),
        long("int: a;\nint: b;\nvar a..b: x;", {}, r"^m.mzn:1:1: .*`a' must be defined"),
        long(REVERSE_MAP, {}, "x is replaced by other variables"),
        ("int: size;", {"parameters": {"sise": 3}}, "m.mzn has no parameter sise; did you mean size"),
        ("int: n;", {"data": "none.dzn"}, "cannot read none.dzn"),
        ("int: n;", {"data": "m.mzn"}, "m.mzn is no data file"),
        ("array[1..2] of var 0.0..1.0: share;", {}, r"share\[1\] is a float"),
        long('var 1..3: x;\nconstraint assert(false, "too small");', {}, "^m.mzn:2:12: .*too small"),
        long("array[3..4] of var int: x; constraint x[3] in 1..2;", {}, r"x\[4\] is unbounded"),
        long(
            "predicate own(var int: x);\nvar 1..3: x;\nconstraint own(x);", {}, "^m.mzn:3: own is no standard"
        ),
        long("var 1..3: x;\nconstraint x / 2 > 0.7;", {}, "^m.mzn:2: .* is a float"),
        long("var 1..3: x;\nconstraint let { var int: y } in y > x;", {}, "at m.mzn:2 is unbounded"),
    ],
)
def test_a_refusal_has_its_cause_and_place(load, text, choices, message):
    with pytest.raises(InputError, match=message):
        load(text, **choices)


def test_a_warning_of_minizinc_is_passed_on(load, caplog):
    assert reducer.count(load("array[1..2] of var 1..3: x;\nconstraint x[3] = 1 \\/ x[1] = 1;")) == 3
    assert re.search("minizinc warns: m.mzn:2:12: .*out of bounds", caplog.text)


def test_without_the_program_the_error_says_how_to_install_it(load, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="apt-get install minizinc"):
        load("var 1..3: x;")


@pytest.mark.long
def test_a_model_with_its_data_is_swept_into_a_suite(save, tmp_path):
    model = save("m.mzn", "int: n; int: k; var 1..n: x; var 1..k: y; constraint x * y != 1;")
    entries = reducer.generate_suite(
        model, tmp_path / "suite", parameters={"n": range(2, 4)}, data=save("five.dzn", "k = 5;"), jobs=2
    )
    assert {own["file"]: own["count"] for own in entries} == {"m-five-n2.cnf": "9", "m-five-n3.cnf": "14"}


@pytest.mark.long
def test_a_model_of_the_formula_is_decoded_in_the_words_of_the_model(save, tmp_path):
    save(
        "m.mzn",
        "int: n; array[0..1] of var 0..n: x; var bool: b; constraint x[1] * x[1] = x[0] + n /\\ not b;",
    )
    save("m.dzn", "n = 1;")
    support.output("compile", "m.mzn", "--data", "m.dzn", "-o", "m.cnf", cwd=tmp_path)
    (model,) = support.all_models(CNF(from_file=str(tmp_path / "m.cnf")))
    save("found", " ".join(["v", *(str(v if bit else -v) for v, bit in enumerate(model, 1)), "0"]))
    arguments = ["decode", "m.cnf", "--solution", "found", "--source", "m.mzn", "--data", "m.dzn"]
    assert support.output(*arguments, cwd=tmp_path) == "x[0]=0 x[1]=1 b=false"
