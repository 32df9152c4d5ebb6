"""Where listings stand in a race, on made-up methods."""

import math
import threading

from reducer.counters.runner import Candidate, Task, carry_out
from reducer.counters.schedule import Kind, Prediction, Terms, TooManySolutions, schedule
from reducer.errors import BudgetError
from reducer.limits import check_time


def made_up(method, seconds, kind):
    return Prediction(None, seconds, kind, method=method)


def first_race(*predictions):
    stage = next(schedule(predictions, Terms(600, cores=2)))
    return [(entry.prediction.method, entry.delay) for entry in stage.entries]


LISTINGS = [made_up("late", 2, Kind.LISTING), made_up("early", 0, Kind.LISTING)]


def test_one_listing_comes_second_and_the_others_join_later():
    others = [made_up("wide", 99, Kind.UNSURE), made_up("d4", math.inf, Kind.OUTSIDE)]
    assert first_race(*LISTINGS, *others) == [("wide", 0), ("early", 0.15), ("d4", 0.3), ("late", 2)]


def test_a_sure_method_has_only_the_listings_that_would_start_before_its_end():
    assert first_race(*LISTINGS, made_up("sure", 1, Kind.SURE)) == [("sure", 0), ("early", 0.15)]
    assert first_race(*LISTINGS, made_up("sure", 0.1, Kind.SURE)) == [("sure", 0)]


def endless(memory):
    while not threading.Event().wait(0.001):
        check_time()


def test_a_listing_runs_though_an_endless_method_holds_the_only_lane():
    candidates = [
        Candidate.of("wide", Prediction(endless, 99, Kind.UNSURE)),
        Candidate.of("listing", Prediction(lambda memory: 7, 0.01, Kind.LISTING)),
    ]
    assert carry_out(Task(candidates, Terms(600, cores=1, background="d4"))) == 7


def after_a_listing_that_raises(error):
    def give_up(memory):
        raise error

    candidates = [
        Candidate.of("early", Prediction(give_up, 0, Kind.LISTING)),
        Candidate.of("late", Prediction(lambda memory: "late", 600, Kind.LISTING)),
        Candidate.of("d4", Prediction(lambda memory: "d4", kind=Kind.OUTSIDE)),
    ]
    return carry_out(Task(candidates, Terms(600, background="d4")))


def test_no_listing_begins_once_the_solutions_are_known_to_be_many():
    assert after_a_listing_that_raises(BudgetError("too hard")) == "late"
    assert after_a_listing_that_raises(TooManySolutions()) == "d4"


def test_a_listing_that_runs_already_is_stopped_then():
    def too_many(memory):
        raise TooManySolutions

    candidates = [
        Candidate.of("endless", Prediction(endless, 0, Kind.LISTING)),
        Candidate.of("late", Prediction(too_many, 0.01, Kind.LISTING)),
        Candidate.of("d4", Prediction(lambda memory: "d4", kind=Kind.OUTSIDE)),
    ]
    assert carry_out(Task(candidates, Terms(600, background="d4"))) == "d4"
