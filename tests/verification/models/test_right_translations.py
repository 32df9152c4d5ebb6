"""The proof accepts right translations: by the meaning, by the arguments, and past each threshold."""

import importlib
import pkgutil
import random
from contextlib import nullcontext

import pytest
from random_models import condition, random_model

from reducer import constraints, parse
from reducer.problems.expressions import Expression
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


def test_every_kind_has_an_argument():
    names = [f"{constraints.__name__}.{own.name}" for own in pkgutil.iter_modules(constraints.__path__)]
    classes = {
        own for name in names for own in vars(importlib.import_module(name)).values() if isinstance(own, type)
    }
    kinds = {own for own in classes if issubclass(own, Expression) and own.__module__ in names}
    assert {own for own in kinds if hasattr(own, "kind")} == set(ARGUMENTS)
