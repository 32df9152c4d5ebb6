"""`count` over a sweep."""

import json
import shutil

import pytest
from support import output, run

BOX = "param n = 1\nparam k = 1\nmodel M { var x[1..n] in 1..k }\ncount solutions(M)\n"


def test_several_parameters_from_standard_input():
    printed = output("count", "-", "-D", "k={2,10}", "-D", "n=1..2", stdin=BOX)
    assert printed.splitlines() == ["2 1 2", "2 2 4", "10 1 10", "10 2 100"]


def test_json_has_a_line_for_each_point():
    lines = map(json.loads, output("count", "-e", BOX, "-D", "n=2..3", "-D", "k=3", "--json").splitlines())
    assert [(own["parameters"], own["count"]) for own in lines] == [({"n": "2"}, "9"), ({"n": "3"}, "27")]


def test_a_range_stays_one_value_of_a_list():
    source = "param S = [1]\nparam n = 1\nmodel M { var x[1..n] in 1..sum(i in S) i }\ncount solutions(M)"
    assert output("count", "-e", source, "-D", "S=1..3") == "6"
    assert output("count", "-e", source, "-D", "S=1..3", "-D", "n=1..2").splitlines() == ["1 6", "2 36"]


def test_a_failure_names_its_point_and_keeps_the_earlier_lines():
    done = run("count", "-e", "param n = 1\ncount matchings(path(6 // (3 - n)))", "-D", "n=1..4")
    assert (done.returncode, done.stdout) == (2, "1 3\n2 13\n") and "at n=3" in done.stderr


def test_each_point_is_held_to_expect():
    done = run("count", "-e", "param n = 1\ncount matchings(path(n))\nexpect n", "-D", "n=3..5")
    assert (done.returncode, done.stdout) == (1, "3 3\n4 5\n") and "at n=4" in done.stderr


def test_each_line_of_sizes_starts_with_the_point():
    printed = output("count", "-e", "param n = 1\ncount matchings(path(n))", "-D", "n=2..3", "--by-size")
    assert printed.splitlines() == ["2 0 1", "2 1 1", "3 0 1", "3 1 2"]


@pytest.mark.skipif(not shutil.which("minizinc"), reason="MiniZinc is not installed")
def test_minizinc_sweeps_an_integer_and_keeps_a_set(save):
    path = save("m.mzn", "int: n; set of int: S; array[1..n] of var S: x; solve satisfy;")
    assert output("count", path, "-D", "n=1..2", "-D", "S=1..3").splitlines() == ["1 3", "2 9"]


@pytest.mark.parametrize(
    ("definitions", "start"),
    [(["S=1..3"], "-e:3"), (["S=1..0"], "-e:3"), (["S={1,2}", "n=1..2"], "at n=1: -e:3")],
)
def test_a_list_is_not_blamed_for_another_fault(definitions, start):
    source = "param S = [1]\nparam n = 1\ncount matchings(path(nowhere))"
    done = run("count", "-e", source, *(f"-D{own}" for own in definitions))
    assert done.returncode == 2 and done.stderr.startswith(f"reducer: {start}") and "nowhere" in done.stderr


def test_an_undeclared_parameter_is_swept_though_it_is_only_compared():
    source = "# no param n\nmodel M { var x in 0..2; n == 2 => x == 1 }\ncount solutions(M)"
    assert output("count", "-e", source, "-D", "n=1..3").splitlines() == ["1 3", "2 1", "3 3"]


def test_a_range_stays_one_value_of_a_text():
    source = 'param s = ""\nmodel M { var x in 0..2; s == "1..3" => x == 1 }\ncount solutions(M)'
    assert output("count", "-e", source, "-D", "s=1..3") == "1"


def test_each_point_gives_its_optimum_though_an_earlier_one_had_the_same():
    source = "param n = 1\nmodel M { var x in 0..2; maximize (n % 2) * x }\ncount solutions(M)"
    done = run("count", "-e", source, "--optimal", "-D", "n=1..3")
    assert done.stdout == "1 1\n2 3\n3 1\n"
    assert done.stderr.splitlines() == [
        f"reducer: note: the optimum is {own}, a maximum" for own in (2, 0, 2)
    ]


def test_a_command_that_does_not_sweep_says_that_an_undeclared_range_is_text():
    source = "model M { var x in 0..2; n == 2 => x == 1 }\ncount solutions(M)"
    assert "n is the text '1..3'" in run("list", "-e", source, "-D", "n=1..3").stderr
    assert "is the text" not in run("count", "-e", source, "-D", "n=1..3").stderr
