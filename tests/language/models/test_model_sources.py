"""Each construct of a model, against a predicate in plain Python; and each refusal."""

import logging
from fractions import Fraction
from itertools import permutations, product

import pytest

import reducer
from reducer import InputError, LimitError, parse
from reducer.problems.expressions import evaluate

DATA = """param t = [5, -6, 1/2]; param m = [[1, 2, 0], [2], [0, 1]]; param on = [1, 0]; param D = [4, 1]
graph G { a -- b -- c; 1 -- 2 }
"""
VALUES = range(-2, 4)


def model(statements, head=DATA):
    return parse(f"{head}model M {{\n{statements}\n}}\ncount solutions(M)")


def solutions(statements):
    problem = model(statements)
    listed = set(problem.solutions())
    assert reducer.count(problem) == len(listed)
    return listed


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("x != y", lambda x, y: x != y),
        ("-1 < x <= y = 2", lambda x, y: -1 < x <= y == 2),
        ("x > 0 or y > 0 and x < 0", lambda x, y: x > 0 or (y > 0 and x < 0)),
        ("not x > 0 and y > 0", lambda x, y: x <= 0 and y > 0),
        ("x > 0 => y > 0 => x == y", lambda x, y: x <= 0 or y <= 0 or x == y),
        ("x > 0 <=> y > 0 =>\n x == 1", lambda x, y: (x > 0) == (y <= 0 or x == 1)),
        ("exists i in 1..0: x == i or y == 1", lambda x, y: y == 1),
        ("x == 0 or forall i in 1..2:\n exists j in 0..i: y + j != i", lambda x, y: True),
        ("x == 0 => forall i in 1..2: y != i", lambda x, y: x != 0 or y not in (1, 2)),
        ("forall i in 1..2: x == i or y == i", lambda x, y: {x, y} == {1, 2}),
        ("forall v in [x, y]: v in {0, 2}", lambda x, y: {x, y} <= {0, 2}),
        ("x/3 + 0.5*y <= 1/6", lambda x, y: 2 * x + 3 * y <= 1),
        ("abs(x/2) * (y/3) == max(x/6, 1/3)", lambda x, y: abs(x) * y == max(x, 2)),
        ("(x/2)^2 + 2^abs(y) > 4", lambda x, y: x * x / 4 + 2 ** abs(y) > 4),
        ("x/2 in {1/2, 1, 1/3}", lambda x, y: x in (1, 2)),
        ("x in y..2^70", lambda x, y: x >= y),
        ("x in {y, 3, 2 // y}", lambda x, y: y != 0 and x in (y, 3, 2 // y)),
        ("x in D or y in m[1] and x in {}", lambda x, y: x == 1),
        ("min(i in 1..2) (i * x) == y", lambda x, y: min(x, 2 * x) == y),
        ("t[x] < y", lambda x, y: x == 2 or (x == 3 and y >= 1)),
        ("[y, 1 // y, 2][x] >= [1, 5][1]", lambda x, y: x == 3 or (x == 1 and y >= 1) or (x, y) == (2, 1)),
        ("[][x] == 1 or [x][2] == 1 or forall i in 1..[3, 2][2]: y > i", lambda x, y: y > 2),
        ("m[x, y] == 2", lambda x, y: (x, y) in [(1, 2), (2, 1)]),
        ("m[x][2] != m[3, y]", lambda x, y: (x, y) in [(1, 1), (1, 2), (3, 1)]),
        ("on[x] or not on[y]", lambda x, y: x == 1 or y != 1),
        ("0 * (x // y) == 0", lambda x, y: y != 0),
        ("x % y - x % y == 0", lambda x, y: y != 0),
        ("x / 0 == 1 or y % 0 != 1 or 0^-1 < x or t[4] > y", lambda x, y: False),
        ("not (1 // 0 == x) and (t[0] < 9) + x == y", lambda x, y: x == y),
        ("not all_different(x, [y, 1])", lambda x, y: len({x, y, 1}) < 3),
        ("all_different(x/2, y)", lambda x, y: x != 2 * y),
        ("all_different([t[x]])", lambda x, y: x >= 1),
        ("all_different([]) and all_different(1..3)", lambda x, y: True),
        ("all_different((i, j) in [[0, 1], [1, 0]]) i*x + j*y", lambda x, y: x != y),
        ("table([x/2, y], [[1, 1], [1/2, 0], [1/3, 2]])", lambda x, y: (x, y) in [(2, 1), (1, 0)]),
        ("table([x, y], edges(path(3)))", lambda x, y: abs(x - y) == 1 and min(x, y) >= 1),
        ("table(x, D) + table([x, y], []) == y", lambda x, y: (x == 1) == y),
        ('forall v in nodes(G): v == "a" or v in {b, c} or x != v', lambda x, y: x not in (1, 2)),
    ],
)
def test_conditions(condition, holds):
    assert solutions(f"var x, y in -2..3\n{condition}") == {p for p in product(VALUES, VALUES) if holds(*p)}


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("var x in {7, -1, 7}", [[-1, 7]]),
        ("var x in D; var y in [1, 4]", [[1, 4], [1, 2, 3, 4]]),
        ("var x in 1/2..5/2; var y == 4; var p bool", [[1, 2], [4], [0, 1]]),
        ("var x in {}", [[]]),
        ("var x in 3..2", [[]]),
        ("var x[i in 1..2] in i..D[i]", [[1, 2, 3, 4], []]),
        ("var x[i in 1..2, j in 1..2 where i <= j] in {i, 3 * j}", [[1, 3], [1, 6], [2, 6]]),
        ("var x > 1/2; var y < 0; x < 3; y >= -1", [[1, 2], [-1]]),
        ("var x; x in {2, 9}", [[2, 9]]),
        ("", []),
    ],
)
def test_domains(statements, expected):
    assert solutions(statements) == set(product(*expected))


@pytest.mark.parametrize(
    "condition",
    [
        "abs(x) + abs(y) == 4",
        "x*x + y^2 == 10",
        "abs(x - y) <= 1 and abs(abs(y) - 2) < 2",
        "max(x, y) == 2 and min(x, y + 1) >= 0",
        "max(abs(x), abs(y)) + (x > 100) < 3",
        "abs(x) + abs(y) < 0",
    ],
)
def test_bounds_follow_through_sizes_and_extremes(condition):
    holds = eval(f"lambda x, y: {condition.replace('^', '**')}")
    assert solutions(f"var x, y; {condition}") == {p for p in product(range(-9, 10), repeat=2) if holds(*p)}


@pytest.mark.parametrize(
    "condition", ["abs(x) >= 3", "max(x, 1) <= 2", "x^3 <= 8", "x^0 == 1", "(abs(x) < 2) <= 1"]
)
def test_no_bound_is_made_up(condition):
    with pytest.raises(InputError, match="x is unbounded"):
        model(f"var x; {condition}")


@pytest.mark.parametrize("condition", ["x == 1 or x == 5", "x >= 0; 2^x <= 100"])
def test_few_solutions_are_not_called_infinitely_many(condition):
    with pytest.raises(InputError, match="as far as the linear constraints show; give it a bound"):
        model(f"var x; {condition}")


def test_a_defined_variable_needs_no_bounds():
    assert solutions("var x in -2..2; var y; y == x * abs(x)") == {(x, x * abs(x)) for x in range(-2, 3)}


@pytest.mark.parametrize("indices", [[0, 1, 2], [-2, 1, 3], [3, -1, 10**30]])
def test_a_family_over_any_set_takes_a_variable_index(indices):
    found = solutions(f"var b[{indices}] binary; var i in {{-2, -1, 0, 1, 3, 10^30}}; b[i]")
    choices = product((0, 1), (0, 1), (0, 1), (-2, -1, 0, 1, 3, 10**30))
    assert found == {own for own in choices if own[3] in indices and own[indices.index(own[3])]}


def test_variables_index_an_edge_in_either_direction():
    found = solutions("var e[edges(path(3))] binary; var u, v in 1..3; e[u, v]; sum(e) == 1")
    assert found == {(1, 0, 1, 2), (1, 0, 2, 1), (0, 1, 2, 3), (0, 1, 3, 2)}


def test_a_family_indexes_itself():
    found = solutions("var p[1..4] in 1..4; forall i in 1..4: p[p[i]] == i")
    assert found == {p for p in permutations(range(1, 5)) if all(p[p[i] - 1] == i + 1 for i in range(4))}


def test_a_binder_runs_over_a_family():
    found = solutions("var e[edges(path(3))] in 1..3; sum(v in e) (v == 1) == 1")
    assert found == {(1, 2), (1, 3), (2, 1), (3, 1)}


def test_all_different_takes_slices():
    latin = (
        "var x[1..3, 1..3] in 1..3; forall i in 1..3: { all_different(x[i, ..]); all_different(x[1..3, i]) }"
    )
    assert len(solutions(latin)) == 12


def test_weights_probabilities_and_projection():
    count = reducer.count
    assert count(model("var p, q binary; p or q; probability p, q = 0.9")) == Fraction(99, 100)
    assert count(model("var p[1..2] binary; p[1] != p[2]; forall i in 1..2: probability p[i] = on[i]")) == 1
    assert count(model("var x, y in -2..4; y == x * x; show y; weight y = 2")) == 1 + 2 + 16


def test_the_objective_is_kept_and_changes_no_count():
    problem = model("var x in 0..3; maximize -(x - 1)^2")
    assert problem.objective.is_maximised
    assert [evaluate(problem.objective.term, [x]) for x in range(4)] == [-1, 0, -1, -4]
    assert reducer.count(problem) == 4


def test_an_objective_with_fractions_has_its_true_optimum(caplog):
    source = "model M { var x, y in 0..3; x != y; minimize x/2 + abs(y/3 - 1/6) - 1 }; count solutions(M)"
    assert list(parse(source, optimal=True).solutions()) == [(0, 1)]
    assert caplog.messages == ["the optimum is -5/6, a minimum"]


def test_no_word_is_reserved():
    words = [
        "model",
        "table",
        "exists",
        "minimize",
        "maximize",
        "all_different",
        "probability",
        "min",
        "solutions",
    ]
    statements = [
        f"var {word} binary; {word} <= 1; {word} or not {word}; {word} in 1..1\n{word}" for word in words
    ]
    assert solutions("\n".join(statements)) == {(1,) * len(words)}
    rows = [f"var {word} binary; forall i in 1..1:\n {word} - 1 >= 0; show {word}" for word in words]
    assert reducer.count(parse(f"polytope model {{ {'; '.join(rows)} }}; count points(model)")) == 1


def test_an_index_that_is_always_out_of_range_gets_one_note(caplog):
    with caplog.at_level(logging.WARNING, "reducer"):
        assert not solutions("var x[1..3] binary\nforall i in 1..9: x[i] <= x[1]")
        assert len(solutions("var x[1..3] binary\nforall i in 1..3: i == 3 or x[i] <= x[i + 1]")) == 4
    assert caplog.messages == ["<source>:5:19: x[4] is undefined, so the comparison around it is false"]


def test_each_constraint_has_its_line():
    problem = model("var x, y in 0..3\nforall i in 1..2:\n x != i\n0 < y < x", head="")
    assert [constraint.line for constraint in problem.constraints] == [4, 4, 5, 5]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("x or p", "5:1: only what is 0 or 1 is a condition by itself"),
        ("D[x] or p", "only what is 0 or 1"),
        ("t[1] => p", "a 0 or 1, but this is 5"),
        ("x + y", "this is a term; compare it"),
        ("p => 1", "`at least` is written >="),
        ("x / y == 1", "5:5: `/` divides by a number only"),
        ("(x/2) // 2 == 1", "may be a fraction"),
        ("t[x/2] == 1", "may be a fraction"),
        ("2^x <= 4", "5:3: this exponent may be negative"),
        ("x^-1 <= 4", "this exponent may be negative"),
        ("z[1] == 1", r"z\[1\] is not declared; they run from z\[1, 1\]"),
        ("z[1, j] == 1", r"z\[1, j\] is not declared"),
        ("z[x] == 1", r"z has no members z\[\.\.\]"),
        ("t[1, 2] == x", "one too many"),
        ("m[x] == 1", r"m\[1\] is a list"),
        ("z == 1", "one side is an indexed variable"),
        ("[x, y] != [1, 2]", "one side is a list"),
        ("[x, y] in m", "use table"),
        ("x in [1, 3]", r"write a..b, or \{a, b\}"),
        ("xx in {1, 2}", "xx is not declared"),
        ("zz[1] in {1, 2}", "zz is not declared"),
        ("x in m", "are lists"),
        ("x in 3", "expected a set"),
        ("max([]) == x", "runs over nothing"),
        ("all_different()", "is called as"),
        ("all_different(x, G)", "5:18: expected a number, but this is a graph"),
        ("table([x, y], m)", "5:15: each tuple needs 2 numbers, one for each term, but tuple 1 has 3"),
        ("table([x], [[y]])", "take data alone"),
        ("alldifferent(z)", "did you mean all_different"),
        ("sum(i in 1..x) i == 1", "take data alone"),
        ("forall i in 1..2 where z[i, 1] > 0: p", "take data alone"),
        ("forall i in 1..2 where z[i, 1] in {1}: p", "take data alone"),
        ("forall i in 1..2 where x in {1}: p", "take data alone"),
        ("forall i in 1..2 where i in [x, y, 3]: p", "take data alone"),
        ("forall i in 1..2 where [i] == [x]: p", "take data alone"),
        ("forall v in {x, y}: v > 0", "take data alone"),
        ("forall i in 1..4 where t[i] > 0: p", r"there is no t\[4\]"),
        ("factorial(x) == 1", "take data alone"),
        ("var w", r"\bw\b"),
        ("var w real", "always integers"),
        ("var w in {red, green}", "red is a name"),
        ("var w in [1, 3, 7]", "write a set as"),
        ("var w != 0", "gives no bound"),
        ("probability x = 0.5", "x has a probability, so it must be 0 or 1"),
        ("probability p = 90", "between 0 and 1"),
        ("probability p = 0.5; weight p = 2", "another weight"),
        ("minimize x; maximize y", "5:13: a model has at most one"),
        ("minimize t[9]", "undefined for every solution"),
        ("minimise x", "did you mean minimize"),
        ("promise zero_one", "a model has no statement promise"),
        ("p\nor x > 1", "at the end of the line before"),
        ("p && x > 1", "write and, or"),
        ("exists(i in 1..2)(x == i)", r"write exists i in 1\.\.n:"),
        ("x not in {1}", r"write not \(x in S\)"),
        ("x <> 2", "write !="),
        ("x =< 2", "`at most` is written <="),
        ("p -> x > 1", "`implies` is written =>"),
        ("p xor p", "a <=> not b"),
        ("x mod 2 == 0", "write %"),
        ("all_different(z[i, 1] for i in 1..2)", "put the binders first"),
        ("forall i in 1..2 { x != i }", "put a colon"),
        ("all_different(z[1])", r"write z\[1, \.\.\]"),
        ("param n = 3", "stands before the model"),
        ("p == true", "there is no `true`"),
        ("if p then x > 1", "a => b"),
    ],
)
def test_refusals(statement, message):
    with pytest.raises(InputError, match=message):
        model(f"var x, y in -2..3; var p binary; var z[1..2, 1..2] binary\n{statement}")


@pytest.mark.parametrize(
    "statement",
    [
        "x != y",
        "x < y",
        "x * y <= 1",
        "x // 2 <= 1",
        "x % 2 == 1",
        "x^2 <= 1",
        "abs(x) <= 1",
        "max(x, y) <= 1",
        "max(z) <= 1",
        "min(i in 1..2) z[i] <= 1",
        "t[x] <= 1",
        "z[x] <= 1",
        "z[z[1]] <= 1",
        "(x == 1) + y <= 1",
        "(x in {1}) + y <= 1",
        "x == 1 or y == 1",
        "x == 1 => y == 1",
        "x <=> y",
        "x or y",
        "not x",
        "not (x == 1)",
        "not x == 1",
        "x in {1, 3}",
        "exists i in 1..2: z[i] == 1",
        "forall i in 1..2: z[i] == 1 or x == i",
        "all_different(z)",
        "all_different(i in 1..2) z[i] + i",
        "table([x, y], [[1, 2]])",
        "var w in {1, 3, 7}",
        "minimize x",
        "minimize x + y",
        "maximize 2*x",
        "maximize sum(z)",
        "minimize -x",
        "probability x = 0.5",
    ],
)
def test_a_polytope_points_to_model(statement):
    with pytest.raises(InputError, match=r"^<source>:4:\d+: .*`model`"):
        parse(f"{DATA}polytope P {{ var x, y, z[1..2] in 0..3\n{statement}\n}}; count integer_points(P)")


@pytest.mark.parametrize(
    "statement", ["x + y", "x <= <= 1", "z[3] <= 1", "forall i in 1..2: z[i]", "2 x <= 1"]
)
def test_a_slip_in_a_polytope_does_not(statement):
    with pytest.raises(InputError) as caught:
        parse(f"polytope P {{ var x, y, z[1..2] in 0..3\n{statement}\n}}; count integer_points(P)")
    assert "`model`" not in str(caught.value)


def test_each_block_has_its_own_question():
    with pytest.raises(InputError, match=r"this is a model; count solutions\(M\)"):
        parse("model M { var x binary }; count integer_points(M)")
    with pytest.raises(InputError, match="this is a polytope; count integer_points"):
        parse("polytope P { var x binary }; count solutions(P)")


@pytest.mark.parametrize(
    "statement",
    [
        "var z[1..10^5, 1..10^5] binary",
        "exists i, j in 1..10^5: x == i + j",
        "x == 1 or forall i in 1..10^5: exists j in 1..i: x != j",
        "all_different(i, j in 1..10^5) x + i * j",
        "max(i, j in 1..10^5) (x + i) > 0",
        "all_different(1..10^9, x)",
        "(x/3)^(10^9) > 0",
    ],
)
def test_a_huge_statement_is_refused_with_its_line(statement):
    with pytest.raises(LimitError, match=r"^<source>:3:.*limit"):
        model(f"var x in 0..3\n{statement}", head="")


@pytest.mark.parametrize(("opening", "closing"), [("abs(", ")"), ("x[", "]"), ("t[", "]"), ("max(1, ", ")")])
def test_a_source_may_be_nested_up_to_the_limit(opening, closing):
    problem = model(f"var x[1..1] in 1..2; {opening * 190}x[1]{closing * 190} == 1", head="param t = [1, 2];")
    assert list(problem.solutions()) == [(1,)]


def test_each_use_of_a_table_counts_towards_the_limit():
    with reducer.size_limit(50_000), pytest.raises(LimitError, match=r"^<source>:3:"):
        model("var x[1..200] in 1..200\nforall i in 1..200: x[x[i]] == i", head="")
