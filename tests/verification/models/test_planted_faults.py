"""Each kind of definition and constraint is proved beyond brute force, and a fault in it gets its line."""

import inspect
import re
from functools import cache
from importlib import import_module
from operator import attrgetter
from types import CodeType

import pytest

import reducer
from reducer.constraints.circuit import Circuit
from reducer.constraints.comparisons import Comparison
from reducer.constraints.division import Quotient, Remainder
from reducer.constraints.inverse import Inverse
from reducer.constraints.logic import Not, Odd
from reducer.constraints.regular import Regular
from reducer.constraints.sums import linear
from reducer.problems.expressions import Constant, Variable
from reducer.problems.model import Constraint, Model
from reducer.reductions.models import model_to_bits, model_to_system
from reducer.verification.results import Budget, Outcome
from reducer.verification.structure import check_structure

SOURCE = """graph G = grid(5, 5)
model M {{ var a, b in -2^66..2^66; var c, d in -500..900; var e in -1..9; var x[1..40] in 1..40
  var y[1..12] in 0..5000; var p[1..60] binary; var g[edges(G)] binary; var n[nodes(G)] binary; {}
  x[1] + x[2] + x[3] <= 100
  {}
  x[4] + x[5] + x[6] <= 100
}}
count solutions(M)
"""
LINE = 5
A, B, C, D = map(Variable, range(4))
X = [Variable(5 + i) for i in range(40)]
Y = [Variable(45 + i) for i in range(12)]
P = [Variable(57 + i) for i in range(60)]
TUPLES = [[1 + i % 40, 1 + i * i % 37, 1 + i**3 % 31, 1 + i // 8] for i in range(300)]
STEPS = [(state, letter, (state * letter + 1) % 7) for state in range(7) for letter in range(1, 12)]

CONSTRAINTS = {
    "sum": "sum(i in 1..60) i^2 * p[i] + a <= b",
    "comparison": "p[1] or a + c < b",
    "equality": "p[1] or a == b + 2^64",
    "equal values": "x[1] == x[2] + 3",
    "flag for equal values": "(x[1] == x[2]) + (x[3] == x[4]) + (x[5] == x[6]) <= 1",
    "unequal": "a != b",
    "unequal values": "x[1] != x[2] + 3",
    "member": "a + b in {-2^65, 3, 4, 5, 2^64 + 1}",
    "and": "p[1] or forall i in 2..60: p[i]",
    "or": "p[1] <=> exists i in 2..60: p[i]",
    "clauses": "forall i in 2..60: p[i - 1] => p[i]",
    "exists": "exists i in 2..40: x[i] == x[1] + 1",
    "table of two": "abs(x[1] - x[2]) == e",
    "product": "a * c == b",
    "square": "(x[1] + x[2] + x[3]) * x[4] <= a",
    "quotient": "a // c == d",
    "remainder": "p[1] or a % c == d",
    "power": "(p[1] + p[2] - 3)^(p[3] + p[4] + e + 1) + c^2 <= a",
    "abs": "abs(a) <= b",
    "max": "max(y) <= c + a",
    "min": "min(i in 1..8) x[i] >= c",
    "element": "y[e] == c",
    "element at a wide index": "p[1] or y[c] == d",
    "all_different": "all_different(x)",
    "all_different of sums": "all_different(i in 1..3) x[i] + 2 * p[i]",
    "all_different in binary": "all_different(y)",
    "flag for all_different": "not all_different(x)",
    "flag for all_different in binary": "not all_different(y)",
    "table": f"table([x[1], x[2], x[3], x[4]], {TUPLES})",
    "flag for a table": f"not table([x[1], c, x[3], x[4]], {TUPLES[:40]})",
    "connected": "connected(G, g, [1, 13, 25])",
    "flag for connected": "not connected(G, g)",
    "connected nodes": "connected(G, n)",
    "acyclic": "acyclic(G, g)",
    "simple_path": "simple_path(G, g, 1, 25)",
    "parity": Odd(P),
    "towards zero": Comparison(Quotient(A, C, True), "<", Remainder(A, C, True)),
    "regular": Regular(X[:15], STEPS, 0, [3, 4]),
    "inverse": Inverse(X[:20], X[20:]),
    "flag for inverse": Not(Inverse(X[:10], X[20:30])),
    "circuit": Circuit([*X[:19], linear([(1, X[19]), (-1, P[0])])]),
    "flag for a circuit": Not(Circuit(X[:6])),
    "constant": Comparison(Constant(1), "<", Constant(0)),
}

# For each fault: the constraint that shows it, the function, a part of its text, and what that becomes.
_BUILDER, _ARITHMETIC = "translation.builder:Builder.", "translation.arithmetic:"
_TRANSLATION = "translation.translation:Translation."
FAULTS = [
    # Definitions.
    ("and", _BUILDER + "_conjunction", "for flag in left:", "for flag in left[:50]:"),
    ("or", _BUILDER + "_conjunction", "None, len(left) - 1)", "None, len(left))"),
    ("or", _BUILDER + "_conjunction", "if flag.terms]", "if flag.terms][:50]"),
    ("comparison", _BUILDER + "is_negative", "0, size - 1)", "0, size)"),
    ("comparison", _BUILDER + "modulus", "1 + max(", "max("),
    (
        "quotient",
        _BUILDER + "is_negative",
        "1 - self.is_negative(-1 - form)",
        "1 - self.is_negative(-form)",
    ),
    ("abs", _BUILDER + "_copy_in_binary", "most.bit_length()", "min(64, most.bit_length())"),
    ("abs", _BUILDER + "_copy_in_binary", "copy, 0, 0)", "copy, 0, 1)"),
    ("abs", _BUILDER + "digits", "least >> count << count", "least - 1"),
    (
        "flag for equal values",
        _BUILDER + "selected",
        "for flag, cases in branches:",
        "for flag, cases in branches[:39]:",
    ),
    ("all_different of sums", _BUILDER + "_by_value", "value + other:", "value + other + (value == 2):"),
    ("quotient", _ARITHMETIC + "divided", "remainder, 1, None)", "remainder, 0, None)"),
    ("quotient", _ARITHMETIC + "divided", "least = min(quotients)", "least = min(quotients) + 1"),
    # Expressions.
    ("sum", "translation.forms:combination", "factor * coefficient", "factor * min(coefficient, 2**64)"),
    (
        "sum",
        "constraints.comparisons:Comparison.require",
        "require(excess, *",
        "require(excess + (len(excess.terms) > 99), *",
    ),
    ("comparison", "constraints.comparisons:Comparison.translate", "excess - upper - 1", "excess - upper"),
    ("equality", _ARITHMETIC + "is_member", "high - form", "high + 1 - form"),
    ("member", _ARITHMETIC + "is_member", "in intervals)", "in intervals[1:])"),
    (
        "equal values",
        "constraints.comparisons:Comparison.require",
        "FALSE), 0, 0)",
        "FALSE), -(value == 20), 1)",
    ),
    (
        "flag for equal values",
        _ARITHMETIC + "is_zero",
        "right.get(value, FALSE)",
        "right.get(value % 39, FALSE)",
    ),
    (
        "unequal",
        "constraints.comparisons:require_nonzero",
        "modulus(form), 1, None)",
        "modulus(form), 2, None)",
    ),
    ("unequal values", "constraints.comparisons:require_nonzero", "None, 1)", "None, 1 + (value == 30))"),
    ("parity", "constraints.logic:Odd.translate", "in operands:", "in operands[:59]:"),
    ("product", _ARITHMETIC + "product", "coefficient * factor,", "coefficient * factor % 2**70,"),
    ("product", _ARITHMETIC + "product", "first - first.constant", "first"),
    ("quotient", "constraints.division:_Division._by_positive", "= is_below, FALSE", "= FALSE, is_below"),
    (
        "towards zero",
        "constraints.division:_Division._by_positive",
        "1 - is_below, is_below",
        "1 - FALSE, is_below",
    ),
    ("remainder", "constraints.division:_Division.is_defined", "operands[1])", "operands[0])"),
    ("remainder", "constraints.division:_positive_size", "-divisor - 1", "-divisor"),
    ("power", "constraints.products:Power.translate", "reversed(digits)", "digits"),
    ("abs", "constraints.extremes:Absolute.translate", "-form, form", "-form - 1, form"),
    ("max", "constraints.extremes:_Extreme.translate", "operands[1:]", "operands[1:11]"),
    ("max", "constraints.extremes:_better", "second, first)", "first, second)"),
    ("max", _ARITHMETIC + "select", "(most - least).bit_length()", "(most - least).bit_length() - 1"),
    ("element", "constraints.element:Element._at", "zip(flags, items,", "zip(flags, items[::-1],"),
    (
        "element at a wide index",
        "constraints.element:Element.is_defined",
        "items, FALSE)",
        "items, 1 - FALSE)",
    ),
    ("element", _TRANSLATION + "_require_clause", "for operand in only.operands:", "for operand in ():"),
    ("remainder", _TRANSLATION + "_translated", "self.all_defined(node.operands), form", "form"),
    ("table of two", "translation.tables:_lines", "value - commonest", "value - commonest + (at == 40)"),
    # Constraints.
    ("exists", _TRANSLATION + "_require_by_tables", "total(flags)", "total(flags[:38])"),
    (
        "clauses",
        _TRANSLATION + "_require_constraint",
        "_flattened(pending.pop())",
        "[Literal(own.condition) for own in _flattened(pending.pop())]",
    ),
    ("all_different", "constraints.all_different:AllDifferent.require", "in takers:", "in takers[:38]:"),
    (
        "all_different of sums",
        "constraints.all_different:AllDifferent.require",
        "len(takers) == len(operands)",
        "True",
    ),
    (
        "all_different in binary",
        "constraints.all_different:_differences",
        "combinations(forms, 2)",
        "combinations(forms[:11], 2)",
    ),
    ("flag for all_different", "constraints.all_different:AllDifferent.translate", "1 - own", "2 - own"),
    ("table", "constraints.table:Table.layers", "fromkeys(self._sorted,", "fromkeys(self._sorted[:256],"),
    (
        "flag for a table",
        "translation.automata:_next_state",
        "in steps.items():",
        "in list(steps.items())[:30]:",
    ),
    ("regular", "constraints.regular:Regular.layers", "reached.pop() & self.accepting", "reached.pop()"),
    (
        "regular",
        "constraints.automaton_conditions:AutomatonCondition.require",
        "(translation, operands):",
        "(translation, operands)[:-1]:",
    ),
    ("inverse", "constraints.inverse:Inverse.require", "one - other, 0, 0", "one - other, 0, 1"),
    ("flag for inverse", "constraints.inverse:Inverse.translate", "all_of(returns)", "all_of(returns[:9])"),
    ("connected", "constraints.connected:Connected.subgraph", "terminals=self.terminals", "terminals=None"),
    (
        "flag for connected",
        "constraints.graph_conditions:GraphCondition.translate",
        "in clauses]",
        "in clauses[1:]]",
    ),
    (
        "flag for connected",
        "encodings.connectivity:contraction",
        "map(sorted, circuit.required))",
        "map(sorted, circuit.required))[1:]",
    ),
    (
        "connected nodes",
        "constraints.connected:ConnectedNodes.subgraph",
        "translation.all_of",
        "translation.any_of",
    ),
    (
        "acyclic",
        "constraints.graph_conditions:GraphCondition.require",
        "if edge[0] in bits)",
        "if edge[0] in bits)[:39]",
    ),
    ("simple_path", "problems.connectivity:path_degree_rows", "len(edges) > 2", "len(edges) > 3"),
    ("circuit", "constraints.circuit:Circuit.subgraph", "(*leaving, *entering)", "leaving"),
    ("circuit", "constraints.circuit:Circuit._heads", "if node in nodes", "if node in nodes[:-1]"),
    (
        "constant",
        _TRANSLATION + "rows",
        "list(merged.values())",
        "[row for row in merged.values() if row.variables]",
    ),
    ("acyclic", _TRANSLATION + "connectivity", "in own.connectivity", "in ()"),
]


@cache
def model_with(name, declaration=""):
    """Return the model with this constraint on its line LINE, between two others."""
    constraint = CONSTRAINTS.get(name, "")
    model = reducer.parse(SOURCE.format(declaration, constraint if isinstance(constraint, str) else ""))
    constraints = [own._replace(file="m.rdx") for own in model.constraints]
    if not isinstance(constraint, str):
        constraints.insert(1, Constraint(constraint, "m.rdx", LINE))
    return Model(model.names, model.domains, constraints)


def plant(monkeypatch, where, right, wrong):
    """Give a function the code that it has when some of its text is replaced."""
    module, name = where.split(":")
    module = import_module(f"reducer.{module}")
    function = inspect.unwrap(attrgetter(name)(module))
    text = inspect.getsource(function)
    pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", right)))
    *_, last = re.finditer(pattern, text)
    source = inspect.getsource(module).replace(text, text[: last.start()] + wrong + text[last.end() :])
    codes = [compile(source, module.__file__, "exec")]
    for code in codes:
        codes += [own for own in code.co_consts if isinstance(own, CodeType)]
    monkeypatch.setattr(
        function, "__code__", next(own for own in codes if own.co_qualname == function.__qualname__)
    )


def proof_of(step):
    (check,) = check_structure(step, Budget())
    return check


@pytest.mark.parametrize("name", CONSTRAINTS)
def test_each_kind_is_proved_at_size(name):
    check = proof_of(model_to_bits(model_with(name)))
    assert check.outcome is Outcome.PASS, check.how


@pytest.mark.long
@pytest.mark.parametrize(("name", "where", "right", "wrong"), FAULTS, ids=lambda text: text[-30:])
def test_a_fault_is_named_with_its_line(name, where, right, wrong, monkeypatch):
    model = model_with(name)
    with monkeypatch.context() as patch:
        plant(patch, where, right, wrong)
        step = model_to_bits(model)
    check = proof_of(step)
    assert check.outcome is Outcome.FAIL and check.how.startswith(f"m.rdx:{LINE}: "), check.how


@pytest.mark.parametrize(
    ("variable", "where", "right", "wrong"),
    [
        ("a", "translation.codings:_coding", "None, most)", "None, most + 1)"),
        (
            "a",
            "translation.codings:_coding",
            "(most - least).bit_length()",
            "min(64, (most - least).bit_length())",
        ),
        ("v", "translation.codings:_coding", "list(domain)", "list(domain)[:2]"),
        ("v", _BUILDER + "new_choice", "len(bits), 1, 1)", "len(bits), 0, 1)"),
        ("w", _TRANSLATION + "__init__", "len(domain.intervals) > 1", "False"),
        ("w", _ARITHMETIC + "is_member", "form - low", "form - low + 1"),
        (
            "a",
            "reductions.models:model_to_bits.build",
            "forms[variable].constant,",
            "forms[variable].constant % 2**64,",
        ),
    ],
)
def test_a_fault_in_the_bits_of_a_variable_names_it(variable, where, right, wrong, monkeypatch):
    thirds = ", ".join(map(str, range(0, 900, 3)))
    model = model_with("", f"var v in {{1, 3, 7}}; var w in {{{thirds}}}")
    plant(monkeypatch, where, right, wrong)
    check = proof_of(model_to_bits(model))
    assert check.outcome is Outcome.FAIL and check.how.startswith(f"the variable {variable}: "), check.how


@pytest.mark.parametrize(
    ("where", "right", "wrong"),
    [
        (
            "constraints.linear:multiplied_out",
            "factor * coefficient",
            "factor * (coefficient % 2**64 if coefficient > 0 else coefficient)",
        ),
        ("reductions.models:_row", "shifted(-constant)", "shifted(-constant + (len(terms) > 50))"),
        ("reductions.models:_row", "shifted(-constant)", "shifted(-constant - (len(terms) > 50))"),
    ],
)
def test_a_fault_in_the_row_of_a_linear_model_is_named_with_its_line(where, right, wrong, monkeypatch):
    monkeypatch.setitem(CONSTRAINTS, "linear", "sum(i in 1..60) 3^i * p[i] + a - 4 <= b")
    model = model_with("linear")
    assert proof_of(model_to_system(model)).outcome is Outcome.PASS
    plant(monkeypatch, where, right, wrong)
    check = proof_of(model_to_system(model))
    assert check.outcome is Outcome.FAIL and check.how.startswith(f"m.rdx:{LINE}: "), check.how
