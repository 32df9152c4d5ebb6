"""A user's counter in a hunt: its output, its flags, its name, and how its failures are told."""

import shlex
from pathlib import Path

import pytest
from support import run

import reducer
from reducer.counters.external.commands import Command
from reducer.counters.external.dialects import UnreadableOutputError, read_answer, read_plain_answer
from reducer.suites import terminal
from reducer.suites.contestants import Contestant, Rules, enter
from reducer.suites.hunting.oracles import true_count
from reducer.suites.hunting.writing import hunt_text
from reducer.suites.verbatim import Cnf

RULES = Rules(5, 1 << 30)
ALWAYS_1 = "sh -c 'echo found 1 models' {}"


@pytest.mark.parametrize(
    "output, value",
    [
        ("c s exact arb int 1+0i\n", 1),
        ("c s exact arb cpx 2.5e+01 + 0.0e+00i\n", 25),
        ("s mc 10-0i\n", 10),
        ("s mc (12+0j)\n", 12),
        ("s mc 1.5e+3\n", 1500),
        ("s pmc 8.0\n", 8),
        ("s pwmc 2.5e1\n", 25),
        ("# of solutions:\t\t0\n", 0),
        ("# of solutions: 1.23457e+06\n#SAT (full): 1234567\n", 1234567),
    ],
)
def test_complex_numbers_and_dsharps_zero_are_read(output, value):
    assert read_answer(output, "mine").value == value


@pytest.mark.parametrize("count", ["1+2i", "1+0.5i", "1 + 10i"])
def test_an_imaginary_part_is_never_dropped(count):
    with pytest.raises(UnreadableOutputError):
        read_answer(f"c s exact arb cpx {count}\n", "mine")


def test_an_unreadable_counter_is_stopped_and_its_output_shown(tmp_path):
    done = run("hunt", "--counter-command", ALWAYS_1, "--name", "mine", "-o", tmp_path, "--seconds", 100)
    assert done.returncode == 3 and "--count-pattern" in done.stderr
    assert "  | found 1 models" in done.stdout
    assert done.stdout.splitlines()[1].split()[:7] == ["mine", "0", "0", "0", "0", "0", "3"]


@pytest.mark.long
def test_a_pattern_reads_the_count_and_odd_formulas_rank_last(tmp_path):
    script = "if grep -qx 0 $0; then echo n=7; else grep -q '^p cnf .* [01]$' $0 && exit 1; echo n=999; fi"
    command = shlex.join(["sh", "-c", script])
    found = reducer.hunt(
        tmp_path, commands=[command], names=["mine"], count_patterns=[r"^n=(\d+)$"], instances=6
    )
    wrong = [own for own in found["findings"] if own["verdict"] == "wrong"]
    assert {own["counter"] for own in wrong} == {"mine"}
    assert "empty_clause" not in wrong[0]["traits"] and wrong[0]["file"] == "smallest.cnf"
    assert "empty_clause" in wrong[-1]["traits"]
    assert found["mutations"]["empty_clause"] == {"mine": {"wrong": 1}}
    assert "Verdicts by mutation" in (tmp_path / "report.html").read_text()
    # The first version of findings.json lacks these keys.
    del found["mutations"], found["findings"][0]["output"], found["counters"][0]["unreadable"]
    assert "wrong: mine on" in hunt_text(found, tmp_path)


def test_each_track_gets_its_flag_and_a_dash_is_no_option():
    counter = Contestant("c '{track:mc=,wmc=--mode 1}' --as={track} {}", False)
    assert counter.stated_tracks == ["mc", "wmc"] and not counter.runs_track("pmc")
    assert counter.command_line(Path("./-out/f.cnf"), RULES) == "c --as=mc ./-out/f.cnf"
    assert counter.command_line(Path("f.cnf"), RULES, track="wmc") == "c --mode 1 --as=wmc f.cnf"


@pytest.mark.parametrize(
    "commands, options, message",
    [
        (["sh {track:mx=1}"], {}, "no track mx"),
        (["sh {track:mc=a b}"], {}, "not closed"),
        (["sh"], {"count_patterns": ["("]}, "no regular expression"),
        (["sh"], {"count_patterns": ["count"]}, "one group"),
        (["sh"], {"names": ["two\nlines"]}, "visible text"),
        (["sh"], {"names": [" "]}, "visible text"),
        (["sh", "sh -e"], {"names": ["a"]}, "for each"),
        (["sh", "sh -e"], {"names": ["a", "a"]}, "two counters"),
    ],
)
def test_a_bad_entry_is_refused(commands, options, message):
    with pytest.raises(reducer.InputError, match=message):
        enter([], commands, RULES, True, **options)


def test_a_narrow_terminal_gets_a_command_that_can_be_pasted(monkeypatch):
    monkeypatch.setenv("COLUMNS", "32")
    assert terminal.wrapped("in a pipe " * 9) == ["in a pipe " * 9]
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    words = ["./counter", "--some-long-option", "it's two words", "found/smallest.cnf"]
    lines = terminal.failure_lines("wrong", [], "", shlex.join(words))[2:]
    assert max(map(len, lines)) <= 32
    assert shlex.split("\n".join(lines).replace("\\\n", "")) == ["reproduce:", *words]


@pytest.mark.parametrize("line", ["s mc", "s", "Number of models:", "# solutions\n", "c s exact arb int"])
def test_a_count_that_has_overflowed_is_wrong_and_never_decoded(line):
    output = f"{line} -2147483648\n"
    assert not RULES.accepts(read_answer(output, "mine"), 2**31)
    with pytest.raises(reducer.CounterError, match="negative"):
        read_plain_answer(output, "mine")


@pytest.mark.parametrize("output", ["s pwmc 8\n", "s  pmc\t8.0\n"])
def test_a_projected_count_is_no_plain_one(output):
    with pytest.raises(reducer.CounterError, match="not a plain model count"):
        read_plain_answer(output, "mine")


def test_standard_error_is_read_only_if_there_is_no_other_output():
    def attempt(script):
        return Contestant(shlex.join(["sh", "-c", script]), False).attempt(b"", RULES)

    assert attempt("echo s mc 4 >&2").verdict(4, RULES) == "correct"
    assert attempt("echo s mc 4; echo s mc 5 >&2").verdict(4, RULES) == "correct"
    assert attempt("echo usage: mine FILE >&2").unread == "usage: mine FILE"
    assert attempt("echo s mc 4 >&2; exit 1").verdict(4, RULES) == "crash"


def test_a_counter_that_only_crashes_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr("reducer.suites.tuning.CRASHING_RUNS", 2)
    found = reducer.hunt(tmp_path, commands=["false"], instances=9, shrink_seconds=1e-9)
    assert found["counters"][0]["crash"] == 2 and "by mutation" not in hunt_text(found, tmp_path)


def test_a_pattern_that_does_not_match_is_blamed(tmp_path):
    done = run("hunt", "--counter-command", ALWAYS_1, "--count-pattern", "n=(.*)", "-o", tmp_path)
    assert done.returncode == 3 and "nothing that the count pattern matches" in done.stdout
    assert "--count-pattern must match" in done.stderr


@pytest.mark.parametrize("shrink_seconds", [60, 1e-9])
def test_a_fault_on_an_empty_clause_does_not_hide_an_ordinary_one(shrink_seconds, tmp_path, monkeypatch):
    def output(self, chunks, memory=None):
        formula = Cnf.read(b"".join(chunks))
        if not all(formula.clauses):
            return f"s {int(formula.variables > 0)}\n"
        is_faulty = len(formula.used) < formula.variables and len(formula.clauses) > 2
        return f"s {true_count(formula) + is_faulty}\n"

    monkeypatch.setattr(Command, "output", output)
    found = reducer.hunt(tmp_path, commands=["true"], instances=8, shrink_seconds=shrink_seconds)
    first = found["findings"][0]
    assert first["file"] == "smallest.cnf" and "empty_clause" not in first["traits"]
