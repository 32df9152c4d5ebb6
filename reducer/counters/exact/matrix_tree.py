"""Kirchhoff's theorem: the spanning trees are counted by the Laplacian without one row and column."""

from __future__ import annotations

from reducer.counters.exact.modular import Band, Matrix
from reducer.counters.method import Job, supporting
from reducer.counters.schedule import Prediction
from reducer.errors import RouteError
from reducer.limits import check_time
from reducer.numerals import simplest
from reducer.problems import Connectivity
from reducer.problems.features import CONNECTIVITY, WEIGHTS


@supporting(CONNECTIVITY, WEIGHTS)
def predict(job: Job) -> list[Prediction]:
    """Predict the run of the determinant. Raises RouteError unless the job counts spanning trees."""
    part = job.part
    if len(part.connectivity) != 1 or part.rows:
        raise RouteError("it counts spanning trees")
    (connectivity,) = part.connectivity
    if not (connectivity.connected and connectivity.acyclic and connectivity.nodes):
        raise RouteError("it counts spanning trees")
    weights, factor = part.chosen_weights(connectivity.nodes - 1)
    # The band loses the determinant's sign, but no weight is negative, and so neither is the count.
    band = Band.of(_reduced_laplacian(connectivity, weights))
    return [Prediction(lambda memory: simplest(factor * band.absolute_determinant(memory)), band.seconds)]


def _reduced_laplacian(connectivity: Connectivity, weights: list[int]) -> Matrix:
    """Return the weighted Laplacian without the row and the column of the last node."""
    last = connectivity.nodes - 1
    laplacian: Matrix = [{} for _ in range(connectivity.nodes)]
    for variable, u, v in connectivity.ends:
        check_time()
        for row, column, sign in ((u, u, 1), (v, v, 1), (u, v, -1), (v, u, -1)):
            if column != last:
                laplacian[row][column] = laplacian[row].get(column, 0) + sign * weights[variable]
    return laplacian[:last]
