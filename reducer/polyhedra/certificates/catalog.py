"""The classes of 0/1 polytopes, in the order in which they are tried. A new one takes one line here."""

from __future__ import annotations

from reducer.polyhedra.certificates import forests, matchings, network, packing, stable_matchings, unimodular

KINDS = [
    network.NETWORK,
    network.TRANSPOSED,
    stable_matchings.KIND,
    matchings.KIND,
    forests.KIND,
    packing.KIND,
    unimodular.KIND,
]
