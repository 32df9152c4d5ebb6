import os
import sys
from fractions import Fraction

import pytest
from support import run

import reducer
from reducer.counters.external.commands import Command
from reducer.counters.external.dialects import read_plain_answer
from reducer.execution.process import run as run_child


@pytest.mark.parametrize(
    ("output", "value", "precision"),
    [
        ("#SAT (full):   \t\t36\nNum. Nodes: 7\n", 36, "exact"),
        (f"#SAT (full): {2**100}\n", 2**100, "exact"),
        ("#SAT (full): 1.26765e+30\n", 126765 * 10**25, "rounded"),
        ("c ADDMC\ns wmc 36\n", 36, "exact"),
        ("s mc 1.29888e+07\n", 12988800, "rounded"),
        (f"c ADDMC\ns mc {2**53}\n", 2**53, "rounded"),
        ("Counting... DONE\n  Count \t36.000\n  Count Time\t0.001s\n", 36, "exact"),
        (f"Count {2**60}.000\n", 2**60, "rounded"),
        ("c s log10-estimate 7.11356956e+00\nc s exact arb int 12988816", 12988816, "exact"),
    ],
)
def test_a_double_is_exact_only_while_it_can_be(output, value, precision):
    answer = read_plain_answer(output, "it")
    assert (answer.value, answer.precision) == (value, precision)


@pytest.mark.parametrize("estimate", ["30.103", "3.0103e+01", "3.0103E1"])
@pytest.mark.parametrize("ending", ["", "\n"])
def test_a_count_cut_anywhere_is_refused(estimate, ending):
    for digits in range(1, 31):
        with pytest.raises(reducer.CounterError, match="truncated"):
            read_plain_answer(
                f"c s log10-estimate {estimate}\nc s exact arb int {str(2**100)[:digits]}{ending}", "it"
            )


def test_output_passes_through_no_file():
    script = "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (9, 9)); print('c' * 300000); print(2**100)"
    assert run_child([sys.executable, "-c", script], "it").split()[-1] == str(2**100)


def test_parts_of_a_changed_counter_are_not_resumed(tmp_path):
    script, mark = tmp_path / "counter", tmp_path / "ran"
    script.write_text(f"#!/bin/sh\ntest -e {mark} && exit 1\ntouch {mark}\necho s 0\n")
    script.chmod(0o755)
    problem = reducer.parse("matchings(grid(2, 4))")
    with pytest.raises(reducer.CounterError):
        reducer.count(problem, command=str(script), split=2)
    script.write_text(f'#!/bin/sh\nexec {sys.executable} -m reducer count "$1"\n')
    assert reducer.count(problem, command=str(script), split=2) == 71


@pytest.mark.parametrize("power", [-20, 20])
def test_a_weighted_count_beyond_the_range_of_a_double(power):
    weights = "".join(f"c p weight {sign}{v} 1e{power} 0\n" for v in range(1, 61) for sign in ("", "-"))
    output = Command.built_in("ganak").output([f"c t wmc\np cnf 60 1\n{weights}1 2 0\n".encode()])
    expected = 3 * 2**58 * Fraction(10) ** (60 * power)
    assert abs(read_plain_answer(output, "it", "wmc").value / expected - 1) < 1e-9


def test_without_any_compiled_counter_it_still_compiles_and_counts(tmp_path):
    hidden = ("py_d4", "pyganak", "pyapproxmc", "goatd", "tididi_cnf", "sage_wheels")
    (tmp_path / "sitecustomize.py").write_text(f"import sys\nsys.modules.update(dict.fromkeys({hidden}))")
    env = {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    assert (
        run("compile", "-e", "perfect_matchings(grid(6, 6))", "-o", tmp_path / "a.cnf", env=env).returncode
        == 0
    )
    assert run("count", tmp_path / "a.cnf", env=env).stdout == "6728\n"
    assert run("count", "-e", "matchings(petersen())", "--encoding", "unary", env=env).stdout == "332\n"
    refused = run("count", tmp_path / "a.cnf", "--counter", "d4", env=env)
    assert refused.returncode == 3 and "install d4solver" in refused.stderr
