"""A model's expressions and domains, spelled in the language."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from reducer.constraints.acyclic import Acyclic
from reducer.constraints.comparisons import Comparison
from reducer.constraints.connected import Connected, ConnectedNodes
from reducer.constraints.division import Quotient, Remainder
from reducer.constraints.element import Element
from reducer.constraints.graph_conditions import Pairs
from reducer.constraints.membership import Member
from reducer.constraints.simple_path import SimplePath
from reducer.constraints.sums import Sum
from reducer.constraints.table import Table
from reducer.errors import InputError
from reducer.limits import MAX_NESTING, check_size
from reducer.numerals import number_text
from reducer.problems.expressions import Constant, Expression, Variable, post_order
from reducer.problems.model import Model, Objective
from reducer.problems.value_sets import ValueSet

# An expression takes at most this many levels of a source's syntax tree. Rounding towards 0 takes them all.
_LEVELS_PER_EXPRESSION = 9
# A set with gaps is listed up to this size, which fits a few lines; a larger one is given by its ranges.
_MOST_LISTED = 100
_TRUE, _FALSE = "(0 == 0)", "(0 != 0)"


def plain_names(names: Sequence[str], keywords: Iterable[str]) -> list[str]:
    """Return an identifier for each variable, such as x_1_2 for x[1,2]; or x1, x2, ... if those clash."""
    joined = [re.sub(r"\W+", "_", name.removesuffix("]")) for name in names]
    distinct = set(joined).difference(keywords)
    if len(distinct) == len(names) and all(name.isidentifier() for name in joined):
        return joined
    return [f"x{number}" for number in range(1, len(names) + 1)]


class ModelText:
    """The statements of a model's block, and the declarations of the graphs that those name."""

    def __init__(self, model: Model, names: Sequence[str]) -> None:
        """Spell the model. Raises InputError if it has a kind of constraint that the language lacks."""
        self._names = names
        self._graphs: dict[tuple[int, Pairs], str] = {}
        self._texts: dict[Expression, str] = {}
        self._depths: dict[Expression, int] = {}
        self._characters = 0
        self.statements = [
            statement
            for name, domain in zip(names, model.domains, strict=True)
            for statement in _declared(name, domain)
        ]
        self.statements += [self._statement(constraint.condition) for constraint in model.constraints]
        if isinstance(model.objective, Objective):
            sense = "maximize" if model.objective.is_maximised else "minimize"
            unit = "" if model.objective.unit == 1 else f"{number_text(model.objective.unit)} * "
            self.statements.append(f"{sense} {unit}{self._text(model.objective.term)}")

    def graphs(self) -> Iterator[str]:
        """Yield a line that declares each graph. Its vertices stand first, which fixes their order."""
        for (order, pairs), name in self._graphs.items():
            walks = [*map(str, range(1, order + 1)), *(f"{u + 1} -- {v + 1}" for u, v in pairs)]
            yield f"graph {name} {{ {'; '.join(walks)} }}"

    def _statement(self, condition: Expression) -> str:
        self._text(condition)
        text = self._condition(condition)
        return text[1:-1] if text.startswith("(") else text

    def _text(self, root: Expression) -> str:
        """Spell an expression as a name, a call, an indexed list, or something in one pair of parentheses."""
        for node in post_order([root], self._texts.__contains__):
            self._depths[node] = 1 + max((self._depths[own] for own in node.operands), default=0)
            if self._depths[node] * _LEVELS_PER_EXPRESSION > MAX_NESTING:
                raise InputError(
                    "this model's terms are nested too deeply for the language",
                    hint="write a formula, by {to=sat}",
                )
            # A shared subterm is written out each time, so the text can grow exponentially.
            self._characters += sum(len(self._texts[own]) for own in node.operands)
            check_size(self._characters, "characters for the terms of this model")
            self._texts[node] = self._spelled(node, [self._texts[own] for own in node.operands])
        return self._texts[root]

    def _condition(self, node: Expression) -> str:
        return self._texts[node] if node.is_condition else f"({self._texts[node]} == 1)"

    def _spelled(self, node: Expression, operands: list[str]) -> str:
        """Spell one node, given the texts of its operands."""
        listed = ", ".join(operands)
        match node:
            case Variable():
                return self._names[node.index]
            case Constant():
                return number_text(node.number) if node.number >= 0 else f"({number_text(node.number)})"
            case Sum():
                return _sum(node, operands)
            case Comparison():
                return f"({operands[0]} {node.relation} {operands[1]})"
            case Member():
                return f"({_membership(operands[0], node.values)})"
            case Quotient() | Remainder():
                return _division(node, *operands)
            case Element():
                index = operands[0] if node.first == 1 else f"{operands[0]} {_signed(1 - node.first)}"
                return f"[{', '.join(operands[1:])}][{index}]"
            case Table():
                tuples = ", ".join(f"[{', '.join(map(number_text, own))}]" for own in sorted(node.allowed))
                return f"table([{listed}], [{tuples}])"
            case Connected() | ConnectedNodes() | Acyclic() | SimplePath():
                return self._on_a_graph(node, operands)
        return self._by_kind(node, operands)

    def _by_kind(self, node: Expression, operands: list[str]) -> str:
        """Spell a node that is made of its operands alone."""
        match node.kind:
            case "abs" | "min" | "max":
                return f"{node.kind}({', '.join(operands)})"
            case "all_different":
                return f"all_different([{', '.join(operands)}])"
            case "product":
                return f"({' * '.join(operands)})"
            case "power":
                base, exponent = operands
                # The division makes it undefined for a negative exponent, which the language would refuse.
                is_plain = exponent.isdigit()
                return (
                    f"({base}^{exponent})" if is_plain else f"({base}^abs({exponent}) // ({exponent} >= 0))"
                )
            case "not":
                return f"(not {self._condition(node.operands[0])})"
            case "and" | "or" if operands:
                return f"({f' {node.kind} '.join(map(self._condition, node.operands))})"
            case "and" | "or":
                return _TRUE if node.kind == "and" else _FALSE
            case "xor":
                return f"(({' + '.join(operands) or 0}) % 2 == 1)"
        raise InputError(f"the language has no syntax for `{node.kind}`", hint="write a formula, by {to=sat}")

    def _on_a_graph(
        self, node: Connected | ConnectedNodes | Acyclic | SimplePath, operands: list[str]
    ) -> str:
        """Spell a condition on a graph, with a list that says for each edge or vertex if it is chosen."""
        chosen = [f"({text} != 0)" for text in operands]
        order, more = len(operands) if isinstance(node, ConnectedNodes) else node.order, []
        if isinstance(node, ConnectedNodes) and order == len(node.pairs):
            # With a vertex that is never chosen, the list cannot be taken for one of edges.
            order, chosen = order + 1, [*chosen, "0"]
        elif isinstance(node, Connected) and order:
            terminals = range(order) if node.terminals is None else sorted(node.terminals)
            more = [str([terminal + 1 for terminal in terminals])]
        elif isinstance(node, SimplePath):
            more = [str(node.s + 1), str(node.t + 1)]
        # No variable's name has a prime.
        graph = self._graphs.setdefault((order, node.pairs), f"G{len(self._graphs) + 1}'")
        arguments = [graph, f"[{', '.join(chosen)}]", *more]
        return f"{node.kind.removesuffix('_nodes')}({', '.join(arguments)})"


def _declared(name: str, domain: ValueSet) -> Iterator[str]:
    """Yield the statements that declare a variable with its domain."""
    least, most = map(number_text, domain.hull)
    if len(domain.intervals) == 1:
        yield f"var {name} in {least}..{most}"
    elif domain.size <= _MOST_LISTED:
        yield f"var {name} in {{{', '.join(map(number_text, domain))}}}"
    else:
        yield f"var {name} in {least}..{most}"
        yield f"({_membership(name, domain)})"


def _membership(term: str, values: ValueSet) -> str:
    ranges = [
        f"{term} in {number_text(low)}..{number_text(high)}" for low, high in values.intervals if low < high
    ]
    singles = [number_text(low) for low, high in values.intervals if low == high]
    if singles or not ranges:
        ranges.append(f"{term} in {{{', '.join(singles)}}}")
    return " or ".join(ranges)


def _signed(number: int) -> str:
    return f"{'-' if number < 0 else '+'} {number_text(abs(number))}"


def _sum(node: Sum, operands: list[str]) -> str:
    terms = []
    for coefficient, operand in zip(node.coefficients, operands, strict=True):
        sign = "-" if coefficient < 0 else "+"
        terms.append(f"{sign} {operand}" if abs(coefficient) == 1 else f"{_signed(coefficient)}*{operand}")
    if node.constant or not terms:
        terms.append(_signed(node.constant))
    return f"({' '.join(terms).removeprefix('+ ')})"


def _division(node: Quotient | Remainder, dividend: str, divisor: str) -> str:
    is_quotient = isinstance(node, Quotient)
    if not node.towards_zero:
        return f"({dividend} {'//' if is_quotient else '%'} {divisor})"
    # The language only rounds down, so it divides the sizes, and then gives the result its sign.
    is_negative = f"(({dividend} < 0) != ({divisor} < 0))" if is_quotient else f"({dividend} < 0)"
    return f"(abs({dividend}) {'//' if is_quotient else '%'} abs({divisor}) * (1 - 2*{is_negative}))"
