"""Integer circulations as a 0/1 system. Parsimonious: each flow is its lower bound plus a binary numeral."""

from __future__ import annotations

from reducer.limits import check_terms
from reducer.problems import Flows, Points, Polytope, Row
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import Affine


@reduction(Flows, Points)
def flows_to_points(problem: Flows, options: Options) -> Reduced:
    """The bits of each flow, a row for each range, and a row for each node."""
    network = problem.network
    check_terms(3 * sum((upper - lower).bit_length() for lower, upper in network.ranges), "terms")
    names: list[str] = []
    numerals, rows = [], []
    for name, (lower, upper) in zip(problem.names, network.ranges, strict=True):
        powers = range(max(0, upper - lower).bit_length())
        numerals.append({len(names) + power: 1 << power for power in powers})
        names += [f"{name}:{power}" for power in powers]
        rows.append(Row.of(numerals[-1], None, upper - lower))
    for signs in network.balance:
        demand = -sum(sign * network.ranges[arc][0] for arc, sign in signs.items())
        terms = {bit: sign * value for arc, sign in signs.items() for bit, value in numerals[arc].items()}
        rows.append(Row.of(terms, demand, demand))

    lift = Affine(len(numerals), lambda arc: (network.ranges[arc][0], numerals[arc]))
    return Reduced(Points(Polytope(names, rows)), lift)
