"""`reducer list`, and the text of its lines."""

import json
import subprocess

import numpy as np
import pytest
from support import COMMAND, output, run

import reducer
from reducer.cli.printing import solutions_text
from reducer.cli.solution_lines import SolutionLines


@pytest.mark.parametrize("least, most", [(0, 1), (-2, 2), (-128, 127), (-200, 56), (0, 10**12)])
@pytest.mark.parametrize("kind", [np.int64, object])
@pytest.mark.parametrize("block, question", [("model", "solutions"), ("polytope", "integer_points")])
def test_lines_are_those_of_sample(least, most, kind, block, question):
    domain = f"{least}..{most}" if block == "model" else f"[{least}, {most}]"
    problem = reducer.parse(f"{block} M {{ var x[1..11] in {domain} }}; {question}(M)")
    values = np.random.default_rng(0).integers(least, most + 1, size=(40, 11)).astype(kind)
    values[0], values[1], values[2] = 0, least, most
    solutions, lines = list(map(tuple, values.tolist())), SolutionLines(problem, False)
    assert lines.text(values[:1]) + lines.text(values[1:]) == solutions_text(problem, solutions, False)
    parsed = map(json.loads, SolutionLines(problem, True).text(values).splitlines())
    assert [own["solution"] for own in parsed] == list(map(problem.describe, solutions))


def test_a_projection_shows_only_its_variables(save):
    path = save("f.cnf", "p cnf 3 2\nc p show 1 2 0\n3 0\n-1 -2 0\n")
    assert sorted(output("list", path).splitlines()) == ["(empty)", "1", "2"]


def test_each_line_of_json_has_the_optimum():
    source = "model M { var x, y in 0..2; x != y; maximize x + y }; solutions(M)"
    lines = sorted(output("list", "-e", source, "--optimal", "--json").splitlines())
    wanted = [{"solution": {"x": x, "y": y}, "optimum": "3"} for x, y in ("12", "21")]
    assert list(map(json.loads, lines)) == wanted


def test_a_list_that_is_cut_off_says_so():
    done = run("list", "-e", "matchings(path(3000))", "--timeout", 1)
    assert done.returncode == 3 and "time-out" in done.stderr and done.stdout[-1:] in ("", "\n")


def test_a_closed_pipe_ends_it_quietly():
    command = [*COMMAND, "list", "-e", "independent_sets(gnp(200, 0.1, 1))"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_sample_of_a_projected_set_is_a_line_of_its_list():
    source = "model M { var x, y, z binary; x + y + z >= 2; show x, y }; solutions(M)"
    assert set(output("sample", "-n", 30, "-e", source).splitlines()) == {"x", "y", "x y"}
    assert sorted(output("list", "-e", source).splitlines()) == ["x", "x y", "y"]
