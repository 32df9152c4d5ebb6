"""The proof accepts right translations: by the meaning, by the arguments, and past each threshold."""

import importlib
import pkgutil
import random
from contextlib import nullcontext

import pytest
from random_models import condition, random_model

from reducer import constraints, load, parse
from reducer.constraints.comparisons import Comparison
from reducer.constraints.logic import AnyOf
from reducer.constraints.sums import linear
from reducer.problems.expressions import Expression, Variable
from reducer.problems.model import Constraint, Model
from reducer.problems.value_sets import ValueSet
from reducer.reductions.models import model_to_bits
from reducer.verification import tuning
from reducer.verification.models.kinds.catalog import ARGUMENTS
from reducer.verification.results import Budget, Outcome
from reducer.verification.small_models import all_models
from reducer.verification.structure import check_structure
from reducer.verification.thresholds import shrunk


def assert_proved(model):
    (check,) = check_structure(model_to_bits(model), Budget())
    assert check.outcome is Outcome.PASS, check.how


@pytest.fixture(params=["by meaning", "by arguments", "shrunk"])
def each_way(request, monkeypatch):
    if request.param == "by arguments":
        monkeypatch.setattr(tuning, "POINTS_BEFORE_AN_ARGUMENT", 0)
    with shrunk() if request.param == "shrunk" else nullcontext():
        yield


def test_small_models_are_proved(each_way):
    for model in [*all_models(), *(random_model(random.Random(seed))[0] for seed in range(60))]:
        assert_proved(model)


def wide_domain(rng):
    least = rng.choice([0, 1, -3, -40, 2**66])
    with_gap = ValueSet.union([(least, least + rng.choice([2, 300])), (least + 305, least + 310)])
    return rng.choice([with_gap, *(ValueSet.between(least, least + size) for size in (1, 3, 20, 40, 500))])


def test_random_conditions_on_wide_ranges_are_proved():
    for rng in map(random.Random, range(60)):
        domains = [wide_domain(rng) for _ in range(4)]
        assert_proved(Model(list("abcd"), domains, [Constraint(condition(rng, 4, 1)[0])]))


def test_a_letter_whose_copy_has_a_spare_value_is_proved(each_way):
    letter = "(x in {1, 3}) + (y in {1, 3})"
    assert_proved(
        parse(f"model M {{ var x, y, z in 0..4; table([{letter}, z], [[0, 1], [1, 2]]) }}; solutions(M)")
    )


def test_a_copy_that_is_compared_with_its_original_is_proved():
    x, y = Variable(0), Variable(1)
    # The sum that is used twice is copied in binary.
    shared = linear([(1, x), (1, y)])
    conditions = [Comparison(shared, "<", linear([(1, y), (1, x)], shift)) for shift in (-1, 2)]
    with shrunk():
        assert_proved(Model(["x", "y"], [ValueSet.between(0, 30)] * 2, [Constraint(AnyOf(conditions))]))


def test_a_model_from_minizinc_is_proved(tmp_path):
    (path := tmp_path / "m.fzn").write_text(
        "var 1..90: x :: output_var;\nvar 1..90: y :: output_var;\nconstraint int_ne(x, y);\nsolve satisfy;\n"
    )
    assert_proved(load(path))


def test_every_kind_has_an_argument():
    names = [f"{constraints.__name__}.{own.name}" for own in pkgutil.iter_modules(constraints.__path__)]
    classes = {
        own for name in names for own in vars(importlib.import_module(name)).values() if isinstance(own, type)
    }
    kinds = {own for own in classes if issubclass(own, Expression) and own.__module__ in names}
    assert {own for own in kinds if hasattr(own, "kind")} == set(ARGUMENTS)
