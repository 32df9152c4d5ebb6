"""Schedules from made-up predictions, and the runner on made-up methods. No test reads a clock."""

import math
import threading

import pytest
from support import subsets

import reducer
from reducer.counters import runner, tuning
from reducer.counters.catalog import METHODS, methods_named
from reducer.counters.exact.frontier.counter import Frontier
from reducer.counters.external import lrs
from reducer.counters.method import Job
from reducer.counters.part import Part
from reducer.counters.plan import Plan
from reducer.counters.runner import Candidate, Survey, Task, carry_out
from reducer.counters.schedule import Kind, Prediction, Terms, schedule
from reducer.errors import BudgetError, CounterError, InputError, RouteError
from reducer.limits import check_time
from reducer.operations import approaches
from reducer.operations.explaining import report_text
from reducer.operations.vertices import vertex_task
from reducer.reductions import Chain

MEMORY = 600
TERMS = Terms(MEMORY, cores=2)


def never(memory):
    raise AssertionError("it must not run")


def made_up(method, seconds=math.inf, kind=Kind.SURE, memory=None):
    return Prediction(never, seconds, kind, memory, method)


COUNTERS = [made_up(name, kind=Kind.OUTSIDE) for name in ("d4", "ganak", "tididi")]


def names(predictions, terms=TERMS):
    return [" ".join(e.prediction.method for e in stage.entries) for stage in schedule(predictions, terms)]


def test_a_quick_sure_method_goes_first_and_without_rivals():
    predictions = [made_up("slow", 5), made_up("quick", 0.1), *COUNTERS]
    assert names(predictions) == ["quick", "slow d4 ganak", "slow", "d4"]
    assert next(schedule(predictions, TERMS)).entries[0].memory == MEMORY


def test_the_rivals_of_a_sure_method_start_later_and_stop_early():
    predictions = [made_up("sure", 3), made_up("lucky", 1, Kind.UNSURE), made_up("no", 9, Kind.UNSURE)]
    race, alone, last = schedule([*predictions, *COUNTERS], TERMS._replace(background="d4"))
    assert [(e.prediction.method, e.memory, e.delay, e.time_limit) for e in race.entries] == [
        ("sure", 300, 0, math.inf),
        ("lucky", 300, 0.15, pytest.approx(1.4)),
        ("ganak", 300, 0.3, pytest.approx(1.4)),
    ]
    assert (race.lanes, race.background_seconds) == (2, pytest.approx(1.4))
    assert [(s.entries[0].prediction.method, s.entries[0].memory) for s in (alone, last)] == [
        ("sure", MEMORY),
        ("d4", MEMORY),
    ]


@pytest.mark.parametrize(("cores", "share"), [(1, 300), (5, 100)])
def test_beside_a_long_method_all_race_without_a_limit(cores, share):
    predictions = [made_up("long", 99), made_up("lucky", 50, Kind.UNSURE), *COUNTERS]
    terms = Terms(MEMORY, cores)
    assert names(predictions, terms) == ["lucky long d4 ganak tididi", "long", "d4"]
    race = next(schedule(predictions, terms))
    assert {(e.memory, e.time_limit) for e in race.entries} == {(share, math.inf)}
    assert race.lanes == cores + 1


def test_a_single_method_runs_once_and_none_gives_no_stage():
    assert names([made_up("only", 99, Kind.UNSURE)]) == ["only"]
    assert names([]) == []


def test_a_trial_run_is_scheduled_before_the_next_prediction_is_made():
    def predictions():
        yield made_up("a", 9)
        yield made_up("a", 2, Kind.TRIAL, memory=50)
        raise AssertionError("asked too early")

    (entry,) = next(schedule(predictions(), TERMS)).entries
    assert (entry.memory, entry.time_limit) == (50, 2)


def test_without_races_only_what_is_likely_to_finish_is_begun():
    predictions = [made_up("far", 101), made_up("near", 100), made_up("guess", 1, Kind.UNSURE), *COUNTERS]
    terms = Terms(MEMORY, may_race=False, patience=100)
    assert names(predictions, terms) == ["near"]
    assert names([*predictions, made_up("d4", 4, Kind.QUALIFYING)], terms) == ["d4", "d4", "near"]


def method(name, outcome, log, seconds=0.1, kind=Kind.SURE, predicting_seconds=0):
    def run(memory):
        log.append(f"run {name}")
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def predict(to_beat):
        log.append(f"ask {name}")
        return [Prediction(run, seconds, kind)]

    return Candidate(name, predict, predicting_seconds)


@pytest.mark.parametrize(
    ("first", "result", "expected"),
    [(1, 1, ["ask a", "run a"]), (BudgetError(), 2, ["ask a", "run a", "ask b", "run b"])],
)
def test_a_method_that_is_costly_to_ask_is_asked_only_when_needed(first, result, expected):
    log = []
    candidates = [method("a", first, log), method("b", 2, log, predicting_seconds=1)]
    assert (carry_out(Task(candidates, TERMS)), log) == (result, expected)


@pytest.mark.parametrize(("trial", "result"), [("unused", "own"), (CounterError(), "other")])
def test_a_qualifying_run_gives_no_result_but_decides_on_its_method(trial, result):
    candidates = [
        method("a", trial, [], 99, Kind.QUALIFYING),
        method("a", "own", [], math.inf, Kind.OUTSIDE),
        method("b", "other", []),
    ]
    assert carry_out(Task(candidates, TERMS._replace(may_race=False))) == result


def test_the_error_is_that_of_the_last_full_run_and_any_other_ends_all():
    failing = [method("a", BudgetError("a"), []), method("t", BudgetError("t"), [], 99, Kind.TRIAL, 1)]
    with pytest.raises(BudgetError, match="a"):
        carry_out(Task(failing, TERMS))
    with pytest.raises(InputError):
        carry_out(Task([method("a", InputError(), []), method("b", 2, [], 0.2)], TERMS))


def test_a_refusal_is_kept_for_the_message():
    def refuse(to_beat):
        raise RouteError("not for me")

    task = Task([Candidate("a", refuse)], TERMS, reword=lambda error, survey: survey.refusals["a"])
    with pytest.raises(RouteError, match="not for me"):
        carry_out(task)


def test_the_background_may_win_and_is_stopped_when_it_loses():
    started = threading.Event()

    def endless(memory):
        started.set()
        while not threading.Event().wait(0.001):
            check_time()

    def after_the_start(memory):
        return started.wait() and "near"

    near = Candidate.of("near", Prediction(after_the_start, kind=Kind.UNSURE))
    assert (
        carry_out(Task([Candidate.of("far", Prediction(endless, 0, Kind.BACKGROUND)), near], TERMS)) == "near"
    )
    far = method("far", "far", [], 0, Kind.BACKGROUND)
    assert carry_out(Task([far, Candidate.of("near", Prediction(endless, 0))], TERMS)) == "far"


WIDE = "independent_sets(gnp(70, 0.12, 7))"


def test_to_predict_counts_nothing(monkeypatch):
    monkeypatch.setattr(Frontier, "count", never)
    (component,) = Plan(Job(reducer.parse(WIDE)), METHODS).components()[-1:]
    predictions = list(Survey(component.task(TERMS).candidates).next_round())
    assert [own.method for own in predictions if own.kind is Kind.TRIAL] == ["frontier"]


@pytest.mark.parametrize("source", [WIDE, "perfect_matchings(grid(4, 4))", "p2m_covers(complete(5))"])
@pytest.mark.long
def test_explain_prints_the_schedule_that_is_run(source, monkeypatch):
    stages = reducer.explain(reducer.parse(source))["plan"][0]["schedule"]
    explained = [[(e["method"], e["memory"]) for e in stage["entries"]] for stage in stages]
    raced = []

    def race(racers, giving_up, lanes):
        entries = [racer.work.args[0] for racer in racers]
        raced.append([(entry.prediction.method, entry.memory) for entry in entries])
        raise BudgetError("all give up")

    plan = Plan(Job(reducer.parse(source)), METHODS)
    largest = plan.components()[-1]
    monkeypatch.setattr(runner, "race", race)
    with pytest.raises(BudgetError):
        largest.count(plan.terms_for(largest))
    assert explained and raced[: len(explained)] == explained


TRIANGLE = "polytope P { var a, b, c in [0, 1]; a + b <= 1; b + c <= 1; a + c <= 1 }; count vertices(P)"


@pytest.mark.parametrize("keep", [False, True])
def test_for_samples_lrs_starts_only_after_the_proofs(keep, monkeypatch):
    monkeypatch.setattr(lrs, "program", lambda: "lrs")
    task = vertex_task(Chain(reducer.parse(TRIANGLE)), MEMORY, keep)
    proofs = ["a proof of its class", "double description", "a proof after simplifying"]
    expected = [*proofs, "lrs"] if keep else ["lrs", *proofs]
    assert names(Survey(task.candidates).next_round(), task.terms) == [*expected, "double description"]


def test_explain_shows_how_the_vertices_of_an_unproved_polytope_are_found():
    text = report_text(reducer.explain(reducer.parse(TRIANGLE)))
    assert "a proof of its class, a trial run" in text and text.endswith(". double description")


def test_no_two_approaches_fit_one_count():
    features = [approaches.VERTICES, approaches.PRODUCT, approaches.WEIGHTED, approaches.ESTIMATE]
    for chosen in map(set, subsets([*features, approaches.IN_PARTS, "a new one"])):
        fitting = [own for own in approaches._APPROACHES if own.needs <= chosen <= own.needs | own.supports]
        assert len(fitting) <= (0 if "a new one" in chosen else 1)


def test_lrs_gets_no_polytope_that_is_too_large_to_write(monkeypatch):
    monkeypatch.setattr(lrs, "program", lambda: "lrs")
    monkeypatch.setattr(tuning, "LRS_MOST_ENTRIES", 3)
    task = vertex_task(Chain(reducer.parse(TRIANGLE)), MEMORY, keep=False)
    assert "lrs" not in [candidate.name for candidate in task.candidates]


@pytest.mark.parametrize(("short", "long", "memories"), [(1, 1, []), (0, 1, [5]), (0, 0, [7])])
def test_the_longer_the_frontier_predicts_the_longer_is_its_trial_run(short, long, memories, monkeypatch):
    monkeypatch.setattr(tuning, "TRIAL_RUN_THRESHOLD_SECONDS", short)
    monkeypatch.setattr(tuning, "LONG_TRIAL_RUN_THRESHOLD_SECONDS", long)
    monkeypatch.setattr(tuning, "TRIAL_RUN_BYTES", 5)
    monkeypatch.setattr(tuning, "LONG_TRIAL_RUN_BYTES", 7)
    part, _ = Part.of(reducer.parse("independent_sets(cycle(5))"))
    *trials, _ = methods_named("frontier")[0].predict(Job(part))
    assert [trial.memory for trial in trials][-1:] == memories
