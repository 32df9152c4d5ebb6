"""The families of models, paths and cycles state the published counts, and their formulas have those."""

import pytest

import reducer
from reducer.suites.families import instance_of

# From n = 1.
PUBLISHED = {
    "queens": [1, 0, 0, 2, 10],
    "latin_squares": [1, 2, 12],
    "set_partitions": [1, 2, 5, 15, 52],
    "colourings": [3, 18, 246],
    "grid_paths": [2, 12, 184],
    "grid_cycles": [1, 13, 213],
}


@pytest.mark.parametrize("family", PUBLISHED)
def test_small_sizes(family, tmp_path):
    for n, count in enumerate(PUBLISHED[family], 1):
        entry = reducer.generate(family, tmp_path / f"{n}.cnf", {"n": n})
        assert int(entry["count"]) == count
        assert reducer.count(reducer.load(tmp_path / f"{n}.cnf"), counter="enumerate") == count


def test_a_bell_number_past_64_bits():
    assert instance_of("set_partitions", {"n": 26}, 0).formula() == 49631246523618756274


@pytest.mark.parametrize(("family", "last"), [("queens", 27), ("latin_squares", 11)])
def test_no_count_is_stated_past_the_published_ones(family, last):
    assert instance_of(family, {"n": last}, 0).formula() > 2**57
    assert instance_of(family, {"n": last + 1}, 0).formula is None
