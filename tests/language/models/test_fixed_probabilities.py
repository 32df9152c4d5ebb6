"""A variable with a probability may have only one value left, as a link that is known to be down has."""

from fractions import Fraction

import pytest

import reducer

FIXINGS = [
    ("var x in 0..0", 0),
    ("var x in 1..1", 1),
    ("var x >= 0; x <= 0", 0),
    ("var x binary; x == 0", 0),
    ("var x binary; x == 1", 1),
]


@pytest.mark.parametrize("chance", [Fraction(3, 10), 0, 1])
@pytest.mark.parametrize("rest", ["y + x <= 9", "y + x != 9"], ids=["linear", "translated"])
@pytest.mark.parametrize(("fixing", "value"), FIXINGS)
def test_the_only_value_keeps_its_weight(fixing, value, rest, chance):
    problem = reducer.parse(
        f"model M {{ {fixing}; var y in 0..2; {rest}; probability x = {chance} }}; count solutions(M)"
    )
    weight = chance if value else 1 - chance
    assert reducer.count(problem) == reducer.count(problem, counter="enumerate") == 3 * weight
    assert reducer.count_by_size(problem) == {value + y: weight for y in range(3) if weight}


@pytest.mark.parametrize(("fixing", "value"), FIXINGS[:2])
def test_the_weight_of_a_variable_without_bits_is_verified(fixing, value):
    source = f"model M {{ {fixing}; var y in 0..2; y >= x; probability x = 0.3 }}; count solutions(M)"
    problem = reducer.parse(source)
    assert reducer.count(problem, via="sat") == (Fraction(6, 10) if value else Fraction(21, 10))
    assert reducer.verify(problem)


@pytest.mark.parametrize("rest", ["y <= 1", "y != 1"], ids=["linear", "translated"])
@pytest.mark.parametrize("value", [0, 1])
def test_a_value_that_cannot_happen_is_not_sampled(value, rest):
    statements = f"var x in {value}..{value}; var y in 0..2; {rest}; probability x = {1 - value}"
    with pytest.raises(reducer.InputError, match="the count is 0"):
        reducer.sample(reducer.parse(f"model M {{ {statements} }}; count solutions(M)"))
