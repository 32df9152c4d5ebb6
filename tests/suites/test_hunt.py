import json
import random
import subprocess
from itertools import product

import pytest
from support import ROOT, run

import reducer
from reducer.counters.external.commands import Command
from reducer.limits import TimeLimitError
from reducer.suites.families import FAMILIES
from reducer.suites.families.traps import is_trap
from reducer.suites.hunting.pacing import Pace
from reducer.suites.hunting.shrinking import Shrinker
from reducer.suites.hunting.statistics import odds_for, weigh
from reducer.suites.hunting.stream import Draw
from reducer.suites.verbatim import Cnf

# Without these, the formulas at the start of the stream are small enough to count by brute force.
SMALL = ["long_clause", "large_counts", "extreme_weights", *(name for name in FAMILIES if not is_trap(name))]


def read(text):
    rows = [line.split() for line in text.splitlines() if line[0] != "c"]
    return int(rows[0][2]), [[int(word) for word in row[:-1]] for row in rows[1:]]


def models(variables, clauses):
    every = product(*((v, -v) for v in range(1, variables + 1)))
    return [model for model in map(set, every) if not any(map(model.isdisjoint, clauses))]


def count(variables, clauses):
    return len(models(variables, clauses))


@pytest.fixture
def hunt(monkeypatch, tmp_path):
    """The counter is a function of the file's text and the command's words, and runs in this process."""

    def against(counter, command="true", **choices):
        def output(self, chunks, memory=None):
            return f"{counter(b''.join(chunks).decode(), self.words)}\n"

        monkeypatch.setattr(Command, "output", output)
        return reducer.hunt(tmp_path, commands=[command], **{"instances": 15, "without": SMALL, **choices})

    return against


def test_a_right_counter_is_cleared_and_a_slow_one_too(hunt, tmp_path):
    def counter(text, _):
        if "\n0\n" in text:
            raise TimeLimitError("slow")
        return count(*read(text))

    found = hunt(counter)
    assert found["findings"] == [] and found["tracks"] == ["mc"]
    assert (found["counters"][0]["correct"], found["counters"][0]["time-out"]) == (14, 1)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["findings.json", "report.html"]


def test_a_wrong_count_is_shrunk_until_nothing_can_go(hunt, tmp_path):
    def faulty(variables, clauses):
        """It takes clauses on the same variables for one and the same."""
        return count(variables, {frozenset(map(abs, c)): c for c in clauses}.values())

    first, *_ = hunt(lambda text, _: faulty(*read(text)))["findings"]
    variables, clauses = read((tmp_path / "smallest.cnf").read_text())
    assert (
        faulty(variables, clauses)
        == int(first["count"])
        != int(first["expected"])
        == count(variables, clauses)
    )
    assert len(clauses) == 2 and variables == 1
    assert first["minimal"] and len(first["confirmed_by"]) == 2


def test_the_shrinker_leaves_just_what_the_failure_needs():
    chance = random.Random(0)
    noise = [tuple(chance.choice((v, -v)) for v in chance.sample(range(1, 41), 5)) for _ in range(60)]

    def fails(formula):
        return sum(len(clause) >= 3 for clause in formula.clauses) >= 2 and formula.variables >= 7

    shrinker = Shrinker(Cnf(40, tuple(noise)), fails)
    assert shrinker.run() and shrinker.smallest.size[:3] == (2, 6, 7)
    assert not Shrinker(Cnf(2, ((1, 2),)), lambda formula: None).run()


def test_one_fault_does_not_hide_the_rest(hunt, tmp_path):
    def counter(text, _):
        variables, clauses = read(text)
        if [] in clauses or not variables:
            raise reducer.CounterError("true crashed (Aborted), so there is no count to trust")
        if any(len(set(clause)) < len(clause) for clause in clauses):
            raise reducer.CounterError(
                f"true ended with exit status 1; it last printed 'clause {len(clauses)}'"
            )
        used = {abs(literal) for clause in clauses for literal in clause}
        return count(variables, [[v for v in c if v > 0 or -v not in c] for c in clauses]) >> variables - len(
            used
        )

    findings = hunt(counter)["findings"]
    assert {(found["verdict"], (tmp_path / found["file"]).read_text()[13:]) for found in findings} == {
        ("wrong", "1 0\n"),
        ("wrong", "1 1\n1 -1 0\n"),
        ("crash", "0 0\n"),
        ("crash", "1 1\n0\n"),
        ("crash", "1 1\n1 1 0\n"),
    }


def test_shrinking_keeps_out_of_a_kind_that_is_turned_off(hunt, tmp_path):
    without = [*SMALL, "unused_variables", "empty_clause", "no_variables"]
    found = hunt(lambda text, _: 1234, without=without, instances=12)
    assert sum(entry["occurrences"] for entry in found["findings"]) == found["counters"][0]["wrong"] == 12
    assert read((tmp_path / "smallest.cnf").read_text()) == (1, [[1]])


@pytest.mark.parametrize("track", ["wmc", "pmc", "pwmc"])
def test_a_counter_that_ignores_the_track_is_caught_on_request(track, hunt, tmp_path):
    first, *_ = hunt(lambda text, _: count(*read(text)), tracks=[track], instances=3)["findings"]
    assert (tmp_path / "smallest.cnf").read_text().startswith(f"c t {track}\np cnf 1 0\n")
    assert first["count"] == "2" != first["expected"]


def test_a_failure_that_does_not_come_again_is_reported_as_it_was(hunt):
    answers = iter([10**9, 10**9])
    (found,) = hunt(lambda text, _: next(answers, None) or count(*read(text)), instances=1)["findings"]
    assert not found["minimal"] and "not always" in found["caveat"]


@pytest.mark.parametrize("command", ["true {} {seed}", "true"])
def test_an_estimator_is_held_to_its_guarantee(command, hunt, caplog):
    def estimator(is_off):
        return lambda text, words: f"c s approx arb int {count(*read(text)) * 9 ** is_off(text, words[-1])}"

    def at_its_delta(text, seed):
        misses.append(random.Random(seed + text).random() < 0.2)
        return misses[-1]

    misses = []
    assert hunt(estimator(at_its_delta), command)["findings"] == [] and sum(misses) > 1
    assert ("shuffled copies" in caplog.text) == (command == "true")
    found, *_ = hunt(estimator(lambda *_: True), command, instances=1, without=[*SMALL, "unused_variables"])[
        "findings"
    ]
    assert found["trials"]["missed"] >= 9 and "{seed}" not in found["command"]


def test_false_alarms_are_as_rare_as_the_odds_say():
    chance = random.Random(1)

    def convictions(rate, odds, tries):
        return sum(
            weigh(iter(lambda: chance.random() < rate, None), 0.2, odds).convicts for _ in range(tries)
        )

    assert convictions(0.2, 20, 400) <= 400 / 20
    assert convictions(0.6, odds_for(100), 20) >= 15
    assert sum(1 / odds_for(number) for number in range(10_000)) < 1e-6


def test_levels_that_are_beyond_the_counter_are_passed_over():
    def draw(base, level):
        return Draw(0, 0, "mc", base, level, 0, (), frozenset())

    pace = Pace()
    pace.record(draw("rooks", 5), 100, False)
    pace.record(draw("rooks", 8), 3, True)
    assert [pace.allows(draw(*key)) for key in product(["rooks", "aztec"], [7, 9])] == [
        True,
        False,
        True,
        True,
    ]
    pace.record(draw("random", 1), 100, True)
    assert pace.allows(draw("random", 1)) and not pace.allows(draw("aztec", 9))


def test_the_command_reproduces_and_a_second_hunt_keeps_the_first(tmp_path):
    folder = tmp_path / "a b'c"
    done = run("hunt", "--counter-command", "sh -c 'echo s 1' {}", "--instances", 1, "-o", folder)
    assert done.returncode == 1 and (folder / "smallest.cnf").read_text() == "c t mc\np cnf 1 0\n"
    again = done.stdout.partition("reproduce: ")[2]
    assert subprocess.run(again.replace("echo s 1", 'cat "$0"'), shell=True, stdout=-1).stdout.endswith(
        b"1 0\n"
    )
    stored = json.loads((ROOT / "tests/fixtures/format-1/findings.json").read_text())
    fresh = json.loads((folder / "findings.json").read_text())
    for old, new in [(stored, fresh), *((stored[key][0], fresh[key][0]) for key in ("counters", "findings"))]:
        assert {key: type(new[key]) for key in old} == {key: type(value) for key, value in old.items()}
    done = run("hunt", "--counter-command", "false", "--instances", 1, "--delta", 0.1, "-o", folder)
    assert done.returncode == 3 and "earlier-1" in done.stderr and "--delta have no effect" in done.stderr
    assert (folder / "earlier-1/smallest.cnf").exists() and not (folder / "smallest.cnf").exists()


def test_the_fault_of_pyapproxmc_is_found_without_our_work_around(hunt, tmp_path):
    pyapproxmc = pytest.importorskip("pyapproxmc")

    def estimate(variables, clauses, seed):
        counter = pyapproxmc.Counter(seed=seed)
        counter.add_clauses(clauses)
        cells, hashes = counter.count()
        return cells << hashes

    if estimate(2, [[1, 2], [1]], 1) == 2:
        pytest.skip("this pyapproxmc is mended")
    without = [*SMALL, "unused_variables", "tautologies", "empty_clause", "no_variables"]
    first, *_ = hunt(
        lambda text, words: f"c s approx arb int {estimate(*read(text), int(words[-1]))}",
        "true {} {seed}",
        without=without,
        instances=6,
    )["findings"]
    assert 2 * int(first["count"]) == count(*read((tmp_path / "smallest.cnf").read_text()))


@pytest.mark.parametrize(
    ("choices", "word"),
    [
        ({"without": ["tautology"]}, "did you mean tautologies"),
        ({"without": ["random", *SMALL]}, "no family is left"),
        ({"tracks": ["wcm"]}, "no track wcm"),
        ({"tracks": ["wmc"], "counters": ["enumerate"]}, "does not count on"),
        ({"commands": ["no-such-counter"]}, "no such program"),
        ({"commands": "true"}, "list of strings"),
        ({"seconds": 0}, "positive"),
        ({"delta": 1}, "delta"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_choices_are_refused_before_anything_is_written(choices, word, tmp_path):
    with pytest.raises(reducer.InputError, match=word):
        reducer.hunt(tmp_path / "out", **choices)
    assert not (tmp_path / "out").exists()
