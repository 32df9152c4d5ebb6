"""The frontier follows a graph node by node, so that it needs little memory whatever the variables' order."""

import pytest

import reducer
from reducer.counters.exact.frontier.counter import Frontier
from reducer.counters.exact.frontier.orders import orders_for
from reducer.counters.part import Part
from reducer.problems import Bits
from reducer.reductions import route

REGIONS = "graph G = grid(7, 7); model M { var x[nodes(G)] binary; connected(G, x) }; count solutions(M)"
COMPLEMENTS = """
graph G = grid(6, 6)
model M {
  var x[edges(G)], y[edges(G)] binary
  simple_path(G, x, 1, 36)
  forall e in edges(G): x[e] != y[e]
}
count solutions(M)
"""


# OEIS A059525 and A007764.
@pytest.mark.parametrize(("source", "expected"), [(REGIONS, 4872949974666), (COMPLEMENTS, 1262816)])
def test_the_first_order_fits_a_megabyte(source, expected):
    part, _ = Part.of(route(reducer.parse(source), [Bits]).target)
    assert Frontier(orders_for(part)[0].order, part, 1 << 20).count() == expected
