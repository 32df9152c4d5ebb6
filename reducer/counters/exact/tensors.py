"""Tensor contraction as a counting method: find a cheap order of contraction, and predict its time."""

from __future__ import annotations

import math
from functools import partial
from itertools import islice

from reducer.counters import tuning
from reducer.counters.exact.contraction import Contraction
from reducer.counters.exact.tensor_network import TensorNetwork
from reducer.counters.method import Job, supporting
from reducer.counters.schedule import Prediction
from reducer.errors import BudgetError, RouteError
from reducer.limits import check_time
from reducer.problems.features import INTEGERS, NEGATIVE_WEIGHTS, WEIGHTS
from reducer.widths.contraction_trees import ContractionTree
from reducer.widths.decomposition import elimination_orders


@supporting(INTEGERS, NEGATIVE_WEIGHTS, WEIGHTS)
def predict(job: Job) -> list[Prediction]:
    """Plan a contraction of the job's part, and return its run with the predicted time.

    A count that is too large for one pass is put together from passes modulo primes, so the time grows with
    the bits of its bound. Raises RouteError for too many indices, and BudgetError for too large a tensor.
    """
    part = job.part
    long_rows = [row for row in part.rows if len(row.variables) > tuning.TENSOR_LONG_ROW_TERMS]
    if sum(part.sizes) + sum(len(row.variables) for row in long_rows) > tuning.TENSOR_MOST_INDICES:
        raise RouteError("it has too many variables or values")
    if not job.named and max(part.sizes, default=0) ** 2 > tuning.MOST_CHAIN_ENTRIES:
        # To find that the chain of such a row is too large can take longer than another method's whole count.
        widest_pairs = (sorted(part.sizes[v] for v in row.variables)[-2:] for row in part.rows)
        if any(math.prod(pair) > tuning.MOST_CHAIN_ENTRIES for pair in widest_pairs):
            raise RouteError("two variables of a row have too many values")
    network = TensorNetwork(part)
    passes = 1 + network.bound.bit_length() / tuning.TENSOR_BITS_PER_PASS
    overhead = tuning.TENSOR_SECONDS_PER_TENSOR * len(network.tensors)
    tree = _planned(network, passes, job.to_beat)
    contraction = Contraction.of(tree, network.sizes)
    if contraction.memory > job.memory:
        raise BudgetError("its largest tensor is past its memory limit", hint="{memory} raises it")
    count = partial(contraction.contracted, network.scopes, network.tensors, network.bound)
    return [Prediction(count, (tree.seconds + overhead) * passes)]


def _planned(network: TensorNetwork, passes: float, to_beat: float) -> ContractionTree:
    """Return the cheapest tree that some elimination orders and then annealing give.

    Planning gets a share of the time that the count is predicted to take, or of `to_beat` seconds if less.
    """
    trees, count = list[tuple[float, int, ContractionTree]](), len(network.tensors)
    for order in islice(elimination_orders(len(network.sizes), network.scopes), tuning.TENSOR_MOST_ORDERS):
        check_time()
        tree = ContractionTree(order, network.scopes, network.sizes)
        # The number in the middle settles ties, so that two trees are never compared.
        trees.append((tree.seconds * passes, len(trees), tree))
        seconds, _, best = min(trees)
        share = tuning.TENSOR_PLANNING_SHARE * min(seconds, to_beat, tuning.TENSOR_MOST_PLANNED_SECONDS)
        is_hopeless = seconds > tuning.TENSOR_PLANNING_GAIN * min(to_beat, tuning.TENSOR_MOST_PLANNED_SECONDS)
        gives_up = is_hopeless and (len(trees) > 1 or seconds > tuning.TENSOR_BEYOND_ANY_ORDER_SECONDS)
        if len(trees) * tuning.TENSOR_ORDER_SECONDS_PER_TENSOR * count > share or gives_up:
            break
    if not is_hopeless:
        rounds = int(share / (tuning.TENSOR_ANNEALING_SECONDS_PER_TENSOR * count))
        best.anneal(min(tuning.TENSOR_MOST_ANNEALING_ROUNDS, rounds))
    return best
