import math

import pytest

import reducer

KNOWN = {
    "independent_sets(grid(5, 5))": 55447,
    "perfect_matchings(complete_bipartite(6, 6))": math.factorial(6),
    "perfect_matchings(grid(6, 6))": 6728,
    "b_matchings(complete_bipartite(1, 9), 4)": 2**8,
}


@pytest.mark.parametrize("suffix", ["cnf", "col.gz", "graphml", "mtx"])
@pytest.mark.parametrize("source", KNOWN)
def test_counts_survive_every_block_boundary(source, suffix, tmp_path, small_thresholds):
    problem = reducer.parse(source)
    reducer.compile(problem, "sat" if suffix == "cnf" else problem.node).write(
        path := tmp_path / f"f.{suffix}"
    )
    assert reducer.count(reducer.load(path), counter="frontier") == KNOWN[source]
