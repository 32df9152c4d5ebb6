"""`verify --all` tries the reductions of models on small ones."""

import pytest

from reducer.reductions.models import model_to_bits, model_to_system
from reducer.verification.results import Budget, Outcome
from reducer.verification.trials import verify_reduction


@pytest.mark.parametrize("reduction", [model_to_bits, model_to_system], ids=lambda own: own.name)
def test_each_reduction_passes_on_the_small_models(reduction):
    verdict = verify_reduction(reduction, Budget(0.3), 0)
    assert verdict.outcome is Outcome.PASS, verdict
