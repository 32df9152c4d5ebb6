"""Which parameters of a source are swept, and which take a range or a set as one value."""

import shutil

import pytest
from support import output

import reducer
from reducer.errors import InputError
from reducer.suites.sweeps import swept_names

DECLARED = "param S = [1]\nparam n = 1\n"
BOX = DECLARED + "model M { var x[1..n] in 1..sum(i in S) i }\ncount solutions(M)\n"
FAULTY = DECLARED + "count matchings(path(nowhere))"

needs_minizinc = pytest.mark.skipif(not shutil.which("minizinc"), reason="MiniZinc is not installed")


@pytest.mark.parametrize("most", [False, True])
@pytest.mark.parametrize(
    ("source", "given", "swept"),
    [
        (BOX, {"S": "1..3", "n": "1..2"}, ("n",)),
        (BOX, {"S": "1..200000", "n": "1..2"}, ("n",)),
        (BOX, {"n": "3..1"}, ("n",)),
        (BOX, {"n": "{a,b}"}, ("n",)),
        (BOX, {"S": "1..3", "n": "many"}, ()),
        (FAULTY, {"S": "1..3"}, ()),
        (FAULTY, {"S": "1..3", "n": "1..2"}, ("n",)),
        ("count matchings(path(6 // n))", {"n": "0..2"}, ("n",)),
        (DECLARED + "count (", {"S": "1..3"}, ()),
    ],
)
def test_only_what_takes_one_of_the_values_is_swept(source, given, swept, most):
    assert swept_names(given, lambda values: reducer.parse(source, values), given if most else ()) == swept


def test_generate_keeps_a_list_whole(save, tmp_path):
    path = save("box.rdx", BOX)
    entries = reducer.generate_suite(path, tmp_path / "one", parameters={"S": "1..3", "n": "1..2"})
    assert [own["count"] for own in entries] == ["6", "36"]
    entries = reducer.generate_suite(path, tmp_path / "two", parameters={"S": "{[1,2],[4]}"})
    assert [own["count"] for own in entries] == ["3", "4"]
    assert output("generate", path, "-D", "S=1..3", "-o", tmp_path / "box.cnf") == "6"


@needs_minizinc
def test_generate_keeps_a_minizinc_set_whole(save, tmp_path):
    path = save("m.mzn", "int: n; set of int: S; array[1..n] of var S: x;")
    entries = reducer.generate_suite(path, tmp_path / "suite", parameters={"n": "1..2", "S": "{1,3,7}"})
    assert [own["count"] for own in entries] == ["3", "9"]


@needs_minizinc
@pytest.mark.parametrize(("kind", "value"), [("set of int: S", "1..3"), ("enum S", "{a,b}")])
def test_a_minizinc_set_is_not_blamed_for_another_fault(kind, value, save, tmp_path):
    path = save("m.mzn", f'{kind}; var S: x; constraint assert(card(S) > 5, "too few");')
    with pytest.raises(InputError, match="too few"):
        reducer.generate_suite(path, tmp_path / "suite", parameters={"S": value})
