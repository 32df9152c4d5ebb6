"""Each operation on a model, against its solutions listed in plain Python."""

from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from pysat.formula import CNF
from support import all_models, output

import reducer

# One model is linear, and takes another route than the one that is not.
CONDITIONS = {
    "x != y; p => x * y > 0": lambda x, y, p: x != y and (not p or x * y > 0),
    "x + y < 2 * p": lambda x, y, p: x + y < 2 * p,
}
MEASURES = {
    "": lambda x, y, p: ((x, y, p), 1),
    "weight x = 2; probability p = 1/4": lambda x, y, p: (
        (x, y, p),
        Fraction(2) ** x * Fraction(3 - 2 * p, 4),
    ),
    "show x, p": lambda x, y, p: ((x, p), 1),
    "show y; weight y = 1/3": lambda x, y, p: ((y,), Fraction(1, 3) ** y),
}


def source(condition, measure=""):
    return f"model M {{ var x, y in -2..3; var p binary; {condition}; {measure} }}; count solutions(M)"


def solutions(condition):
    return [point for point in product(range(-2, 4), range(-2, 4), (0, 1)) if CONDITIONS[condition](*point)]


@pytest.fixture(params=CONDITIONS)
def condition(request):
    return request.param


@pytest.mark.parametrize("measure", MEASURES)
def test_counts_in_all_and_by_size(condition, measure):
    weight_of = dict(MEASURES[measure](*point) for point in solutions(condition))
    by_size = Counter()
    for shown, weight in weight_of.items():
        by_size[sum(shown)] += weight
    problem = reducer.parse(source(condition, measure))
    assert reducer.count(problem) == reducer.count(problem, "sat") == sum(weight_of.values())
    assert reducer.count_by_size(problem) == by_size


@pytest.mark.parametrize(
    "options",
    [{"counter": name} for name in ("frontier", "tensor", "enumerate", "d4")] + [{"split": 3}],
    ids=str,
)
def test_each_way_to_count(condition, options):
    assert reducer.count(reducer.parse(source(condition)), **options) == len(solutions(condition))


def test_an_estimate(condition):
    ratio = reducer.estimate(reducer.parse(source(condition)), seed=1) / len(solutions(condition))
    assert 1 / 1.8 <= ratio <= 1.8


def test_samples_reach_every_solution(condition):
    assert set(reducer.sample(reducer.parse(source(condition)), 600, seed=1)) == set(solutions(condition))


def test_a_solvers_models_are_decoded_with_all_their_values(condition, tmp_path):
    (tmp_path / "m.rdx").write_text(source(condition))
    output("compile", "m.rdx", "-o", "m.cnf", cwd=tmp_path)
    models = all_models(CNF(from_file=str(tmp_path / "m.cnf")))
    lines = [
        "v " + " ".join(str(v if bit else -v) for v, bit in enumerate(own, 1)) + " 0\n" for own in models
    ]
    (tmp_path / "found").write_text("".join(lines))
    printed = output("decode", "m.cnf", "--solution", "found", "--source", "m.rdx", cwd=tmp_path)
    assert sorted(printed.splitlines()) == sorted(f"x={x} y={y} p={p}" for x, y, p in solutions(condition))


def test_a_solution_is_described_by_what_it_shows():
    assert reducer.parse(source("x < y", "show x, p")).describe((0, 0, 1)) == {"x": "0", "p": "1"}
    assert reducer.parse("model M { var p, q binary }; solutions(M)").describe((0, 1)) == {"q": "1"}


def test_a_suite_is_generated_from_a_source(condition, tmp_path):
    (tmp_path / "m.rdx").write_text(source(condition))
    (entry,) = reducer.generate_suite(str(tmp_path / "m.rdx"), tmp_path / "suite", parameters={})
    models = all_models(CNF(from_file=str(tmp_path / "suite" / entry["file"])))
    assert int(entry["count"]) == len(models) == len(solutions(condition))


def test_explain_names_each_step(condition):
    steps = reducer.explain(reducer.parse(source(condition)))["steps"]
    assert steps[0]["reduction"].startswith("model_to_") and all(step["parsimonious"] for step in steps)


def test_a_target_without_a_route_is_refused(condition):
    with pytest.raises(reducer.RouteError, match="no route leads from model to bis"):
        reducer.compile(reducer.parse(source(condition)), "bis")


@pytest.mark.parametrize(
    ("variables", "constraint"),
    [
        ("var x[1..4000] in 1..4000; x[1] != 2", "all_different(x)"),
        ("var x, y in 0..10^1000", "x * y == 7"),
        ("var x in 0..10^6", "2^x > 7"),
    ],
)
def test_a_translation_past_the_limit_is_refused_with_its_line(variables, constraint):
    with pytest.raises(reducer.LimitError, match=r"^<source>:2: .*past the limit"):
        reducer.compile(reducer.parse(f"model M {{ {variables}\n{constraint} }}; count solutions(M)"))
