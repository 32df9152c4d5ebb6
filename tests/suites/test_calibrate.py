import re

import pytest

import reducer
from reducer.counters.answer import Answer
from reducer.suites.contestants import Attempt, Contestant
from reducer.suites.families import FAMILIES
from reducer.suites.families.sizes import parameters_at
from reducer.suites.recipes import read_suite


@pytest.fixture
def calibrate(monkeypatch, tmp_path):
    """On `long_clause`, with a counter whose time is a function of the number of variables."""

    def against(seconds_of, error=lambda n: 0, command="true"):
        def attempt(self, data, rules):
            n = int(re.search(rb"p cnf (\d+)", data)[1])
            if seconds_of(n) > rules.timeout:
                return Attempt(rules.timeout)
            return Attempt(seconds_of(n), Answer(2**n - 1 + error(n), "made up"))

        monkeypatch.setattr(Contestant, "attempt", attempt)
        return reducer.calibrate(["long_clause"], tmp_path / "s.toml", command=command, seconds=100)

    return against


@pytest.mark.parametrize("seconds_of", [lambda n: 0.01 + 2**n / 10**9, lambda n: 0.01 + n**3 / 10**5])
def test_the_sizes_span_two_decades_and_one_lies_beyond(seconds_of, calibrate, tmp_path):
    rows = calibrate(seconds_of, command='true "\n[[instances]]\nfamily = 1"')
    sizes = [recipe.parameters["n"] for recipe in read_suite(tmp_path / "s.toml", {})]
    assert sizes == sorted(set(sizes)) == [int(row["parameters"]["n"]) for row in rows]
    *within, beyond = map(seconds_of, sizes)
    assert 4 <= len(within) <= 6 and 0.4 < within[0] < 2.5 and 30 < within[-1] <= 100 < beyond


def test_a_wrong_count_ends_the_climb(calibrate):
    assert calibrate(lambda n: n / 10, lambda n: n >= 54)[-1]["verdict"] == "wrong"


def test_a_family_may_end_before_the_counter_does(calibrate, caplog):
    with reducer.size_limit(2000):
        assert calibrate(lambda n: 0.1)[-1]["verdict"] == "correct"
    assert "no size beyond" in caplog.text


def test_a_counter_that_counts_nothing_gets_no_suite(calibrate, tmp_path):
    with pytest.raises(reducer.CounterError, match="counted no instance"):
        calibrate(lambda n: 1000)
    assert not (tmp_path / "s.toml").exists()


def test_each_size_of_a_family_is_another_instance():
    for family in FAMILIES:
        assert len({tuple(parameters_at(family, size).values()) for size in range(1, 17)}) == 16, family
