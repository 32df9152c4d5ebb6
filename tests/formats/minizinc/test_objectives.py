"""The objective of a model that flattening finds to have no solution."""

import shutil

import pytest

import reducer
from reducer.errors import InputError

pytestmark = pytest.mark.skipif(not shutil.which("minizinc"), reason="MiniZinc is not installed")


@pytest.mark.parametrize(
    "model",
    [
        "var 1..3: x; constraint x > 5; solve maximize x;",
        "var 1..0: x; solve minimize x;",
        "array[1..2] of var 1..3: x; constraint false; solve :: int_search(x, first_fail, indomain_min) "
        "minimize x[1] * x[2];",
    ],
)
def test_a_refuted_model_has_no_optimum_and_the_count_0(model, save):
    problem = reducer.load(save("m.mzn", model), optimal=True)
    assert (problem.optimum, reducer.count(problem)) == (None, 0)


def test_a_refuted_model_gains_no_objective(save):
    with pytest.raises(InputError, match="no objective"):
        reducer.load(save("m.mzn", "var 1..3: x; constraint x > 5; solve satisfy;"), optimal=True)
