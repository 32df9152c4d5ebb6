"""The argument for each kind. A class that is not listed has none, even if its base has."""

from __future__ import annotations

from reducer.constraints.acyclic import Acyclic
from reducer.constraints.all_different import AllDifferent
from reducer.constraints.circuit import Circuit
from reducer.constraints.comparisons import Comparison
from reducer.constraints.connected import Connected, ConnectedNodes
from reducer.constraints.division import Quotient, Remainder
from reducer.constraints.element import Element
from reducer.constraints.extremes import Absolute, Maximum, Minimum
from reducer.constraints.inverse import Inverse
from reducer.constraints.logic import AllOf, AnyOf, Not, Odd
from reducer.constraints.membership import Member
from reducer.constraints.products import Power, Product
from reducer.constraints.regular import Regular
from reducer.constraints.simple_path import SimplePath
from reducer.constraints.sums import Sum
from reducer.constraints.table import Table
from reducer.problems.expressions import Expression
from reducer.verification.models.kinds import (
    arithmetic,
    automata,
    comparisons,
    division,
    element,
    graphs,
    logic,
    permutations,
)
from reducer.verification.models.kinds.argument import Argument

ARGUMENTS: dict[type[Expression], Argument] = {
    Not: Argument(logic.is_not),
    AllOf: Argument(logic.is_all_of),
    AnyOf: Argument(logic.is_any_of),
    Odd: Argument(logic.is_odd),
    Comparison: Argument(comparisons.is_comparison, comparisons.comparison_rows),
    Member: Argument(comparisons.is_member, comparisons.member_rows),
    Sum: Argument(arithmetic.is_sum),
    Product: Argument(arithmetic.is_product),
    Power: Argument(arithmetic.is_power, defined=arithmetic.power_defined),
    Absolute: Argument(arithmetic.is_absolute),
    **dict.fromkeys([Minimum, Maximum], Argument(arithmetic.is_extreme)),
    **dict.fromkeys([Quotient, Remainder], Argument(division.is_division, defined=division.division_defined)),
    Element: Argument(element.is_element, defined=element.element_defined),
    AllDifferent: Argument(permutations.is_all_different, permutations.all_different_rows),
    Inverse: Argument(permutations.is_inverse, permutations.inverse_rows),
    **dict.fromkeys([Table, Regular], Argument(automata.is_accepted, automata.accepted_rows)),
    **dict.fromkeys(
        [Acyclic, Circuit, Connected, ConnectedNodes, SimplePath],
        Argument(graphs.is_graph_condition, graphs.graph_rows, reads_connectivity=True),
    ),
}
