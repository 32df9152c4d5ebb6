"""FlatZinc, against the specification's meaning of each predicate at every point."""

import math
import operator
import random
from fractions import Fraction
from itertools import combinations, product

import pytest

import reducer
from reducer.errors import InputError, LimitError
from reducer.formats.minizinc import tuning
from reducer.problems.expressions import evaluate
from reducer.problems.weighted import measure_of, plain

SUBSETS = [frozenset(own) for size in range(4) for own in combinations([1, 2, 4], size)]
VALUES = {"i": range(-2, 3), "b": (False, True), "s": SUBSETS}
TYPES = {"i": "var -2..2", "b": "var bool", "s": "var set of {1, 2, 4}"}


def div(a, b):
    return math.trunc(Fraction(a, b))


def power_is(a, b, c):
    return c == a**b if b >= 0 else a != 0 and c == div(1, a**-b)


def item_is(index, items, value):
    return 1 <= index <= len(items) and items[index - 1] == value


# A call with `{}` for each variable, the kinds of those, and what it says about them.
RELATIONS = [
    *(
        case
        for name in ("eq", "ne", "le", "lt", "ge", "gt")
        for holds in [getattr(operator, name)]
        for case in (
            (f"int_{name}({{}}, {{}})", "ii", holds),
            (f"bool_{name}({{}}, {{}})", "bb", holds),
            (
                f"int_lin_{name}([2, -1], [{{}}, {{}}], 1)",
                "ii",
                lambda a, b, holds=holds: holds(2 * a - b, 1),
            ),
            (
                f"int_lin_{name}([1, -2], [{{}}, {{}}], 0)",
                "ii",
                lambda a, b, holds=holds: holds(a - 2 * b, 0),
            ),
            (
                f"bool_lin_{name}([2, -1], [{{}}, {{}}], {{}})",
                "bbi",
                lambda a, b, c, f=holds: f(2 * a - b, c),
            ),
        )
    ),
    ("int_plus({}, {}, {})", "iii", lambda a, b, c: a + b == c),
    ("int_minus({}, {}, {})", "iii", lambda a, b, c: a - b == c),
    ("int_negate({}, {})", "ii", lambda a, b: a == -b),
    ("int_times({}, {}, {})", "iii", lambda a, b, c: a * b == c),
    ("int_div({}, {}, {})", "iii", lambda a, b, c: b != 0 and div(a, b) == c),
    ("int_mod({}, {}, {})", "iii", lambda a, b, c: b != 0 and a - b * div(a, b) == c),
    ("int_pow({}, {}, {})", "iii", power_is),
    ("int_pow_fixed({}, 0, {})", "ii", lambda a, c: c == 1),
    ("int_pow_fixed({}, -1, {})", "ii", lambda a, c: power_is(a, -1, c)),
    ("int_abs({}, {})", "ii", lambda a, b: abs(a) == b),
    ("int_max({}, {}, {})", "iii", lambda a, b, c: max(a, b) == c),
    ("int_min({}, {}, {})", "iii", lambda a, b, c: min(a, b) == c),
    ("array_int_maximum({2}, [{0}, {1}, -1])", "iii", lambda a, b, c: max(a, b, -1) == c),
    ("array_int_minimum({2}, [{0}, {1}, 1])", "iii", lambda a, b, c: min(a, b, 1) == c),
    ("array_int_element({}, [2, 7], {})", "ii", lambda a, b: item_is(a, [2, 7], b)),
    ("array_var_int_element({}, [{}], {})", "iii", lambda a, b, c: item_is(a, [b], c)),
    ("array_bool_element({}, [false, true], {})", "ib", lambda a, b: item_is(a, [False, True], b)),
    ("array_var_bool_element({}, [{}, true], {})", "ibb", lambda a, b, c: item_is(a, [b, True], c)),
    ("bool2int({}, {})", "bi", operator.eq),
    ("bool2int({1}, {0})", "ib", operator.eq),
    ("bool_not({}, {})", "bb", operator.ne),
    ("bool_clause([{}, {}], [{}])", "bbb", lambda a, b, c: a or b or not c),
    ("set_in({}, {{-1, 1, 2}})", "i", lambda a: a in (-1, 1, 2)),
    ("set_in({}, {})", "is", lambda a, b: a in b),
    ("set_in(2, {})", "s", lambda a: 2 in a),
    ("set_card({}, {})", "si", lambda a, b: len(a) == b),
    ("set_eq({}, {})", "ss", operator.eq),
    ("set_eq(1..2, {})", "s", lambda a: a == {1, 2}),
    ("set_eq(1..3, {})", "s", lambda a: False),
    ("set_ne({}, {})", "ss", operator.ne),
    ("set_subset({}, {})", "ss", operator.le),
    ("set_subset({}, 2..1000000000000)", "s", lambda a: 1 not in a),
    ("set_superset({}, {})", "ss", operator.ge),
    ("set_le({}, {})", "ss", lambda a, b: sorted(a) <= sorted(b)),
    ("set_lt({}, {})", "ss", lambda a, b: sorted(a) < sorted(b)),
    ("set_lt({}, {{1, 3}})", "s", lambda a: sorted(a) < [1, 3]),
    ("set_union({}, {{2}}, {})", "ss", lambda a, b: a | {2} == b),
    ("set_intersect(2..9, {}, {})", "ss", lambda a, b: a - {1} == b),
    ("set_diff({}, {}, {{1}})", "ss", lambda a, b: a - b == {1}),
    ("set_symdiff({}, {{1, 2}}, {})", "ss", lambda a, b: a ^ {1, 2} == b),
    ("array_set_element({}, [1..2, 2..3], {})", "is", lambda a, b: item_is(a, [{1, 2}, {2, 3}], b)),
    ("array_var_set_element({}, [{}, {{}}], {{}})", "is", lambda a, b: item_is(a, [b, set()], set())),
    ("fzn_all_different_int([{}, {}, 1])", "ii", lambda a, b: len({a, b, 1}) == 3),
    ("fzn_if_then_else_var_int([{}, true], [{}, 2], {})", "bii", lambda a, b, c: c == (b if a else 2)),
    ("reducer_table_int([{}, {}], [1, 2, -1, 0, 5, 5])", "ii", lambda *pair: pair in [(1, 2), (-1, 0)]),
    ("reducer_regular([{}, {}], {{-1, 2}}, [1, 2, 1, 0], 1, 2..2)", "ii", lambda *word: word == (-1, 2)),
    ("reducer_inverse([{}], 0..0, [{}], 2..2)", "ii", lambda *pair: pair == (2, 0)),
]
CONNECTIVES = [
    ("bool_and({}, {})", "bb", operator.and_),
    ("bool_or({}, {})", "bb", operator.or_),
    ("bool_xor({}, {})", "bb", operator.xor),
    ("array_bool_and([{}, {}, true])", "bb", operator.and_),
    ("array_bool_or([{}, {}, false])", "bb", operator.or_),
    ("array_bool_xor([{}, {}, true])", "bb", operator.eq),
    ("array_bool_and([])", "", lambda: True),
    ("array_bool_or([])", "", lambda: False),
]


def reified(case, suffix):
    call, kinds, holds = case
    name, _, arguments = call.format(*(f"@{place}" for place in range(len(kinds)))).partition("(")
    arguments = f"{arguments[:-1]}, @{len(kinds)})".replace("{", "{{").replace("}", "}}")
    for place in range(len(kinds) + 1):
        arguments = arguments.replace(f"@{place}", f"{{{place}}}")
    join = operator.le if suffix == "_imp" else operator.eq
    return f"{name}{suffix}({arguments}", kinds + "b", lambda *values: join(values[-1], holds(*values[:-1]))


CASES = [
    *RELATIONS,
    *CONNECTIVES,
    *(reified(case, suffix) for case in RELATIONS + CONNECTIVES for suffix in ("_reif", "_imp")),
    *(reified(case, "") for case in CONNECTIVES),
]


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "m.fzn").write_text(text)
        return reducer.load(tmp_path / "m.fzn")

    return read


def spelled(value):
    return (
        "{" + ",".join(map(str, sorted(value))) + "}" if isinstance(value, frozenset) else str(value).lower()
    )


def file_and_solutions(kinds, shown, calls):
    """Return FlatZinc with `shown` outputs, and its solutions. A call is a case with its variables."""
    lines = [f"{TYPES[kind]}: v{v}{' :: output_var' if v < shown else ''};" for v, kind in enumerate(kinds)]
    lines += [f"constraint {case[0].format(*(f'v{v}' for v in scope))};" for case, scope in calls]
    solutions = {
        tuple(map(spelled, point[:shown]))
        for point in product(*(VALUES[kind] for kind in kinds))
        if all(case[2](*(point[v] for v in scope)) for case, scope in calls)
    }
    return "\n".join([*lines, "solve satisfy;"]), solutions


def assert_solutions(problem, expected):
    found = [tuple(problem.describe(own).values()) for own in problem.solutions()]
    assert set(found) == expected
    # A projection is written just where some solution would otherwise count twice.
    assert (measure_of(problem).track == "pmc") == (len(found) > len(expected))


@pytest.mark.parametrize("case", [case for case in CASES if case[1]], ids=operator.itemgetter(0))
def test_each_predicate_means_what_the_specification_says(read, case):
    kinds = case[1]
    # With the last variable hidden, the constraint is solved for it where that can be done.
    for shown in {len(kinds), max(1, len(kinds) - 1)}:
        text, expected = file_and_solutions(kinds, shown, [(case, range(len(kinds)))])
        assert_solutions(read(text), expected)


@pytest.mark.parametrize(
    "seed", [*range(60), *(pytest.param(s, marks=pytest.mark.long) for s in range(60, 400))]
)
def test_random_files_count_the_distinct_values_of_their_outputs(read, seed):
    rng = random.Random(seed)
    kinds = rng.sample("iiibbs", 6)
    calls = []
    for case in rng.sample(CASES, rng.randint(1, 4)):
        calls.append((case, [rng.choice([v for v in range(6) if kinds[v] == kind]) for kind in case[1]]))
    text, expected = file_and_solutions(kinds, rng.randint(1, 6), calls)
    problem = read(text)
    assert_solutions(problem, expected)
    assert reducer.count(problem) == len(expected)


def test_the_whole_syntax_is_read(read):
    problem = read(
        """% A comment.
        predicate own(array [int] of var int: x, set of int: s, array [1..2, int] of float: f);
        int: three = 0x3;
        bool: yes = true;
        float: half = 5.0e-1;
        set of int: odd = {1, 0o3, 5,};
        array [1..2] of int: signs = [1, -1];
        array [1..2] of set of int: sets = [{}, 1..2];
        var 0..9: a :: output_var :: mzn_path("a \\"b\\";");
        var int: b :: var_is_introduced :: is_defined_var = a;
        array [1..2] of var bool: flags :: output_array([0..0, 4..5]);
        array [1..3] of var 0..4: cells :: output_array([1..3]) = [a, 2, b];
        constraint set_in(b, odd) :: domain;
        constraint int_lin_le(signs, [three, cells[1]], 0);
        constraint bool_xor(flags[1], flags[2], yes) :: defines_var(flags[1]);
        constraint bool_eq(flags[1], false);
        solve :: seq_search([int_search(cells, first_fail, indomain_min, complete)]) satisfy;
        """
    )
    (solution,) = problem.solutions()
    assert problem.describe(solution) == {
        "a": "3",
        "flags[0,4]": "false",
        "flags[0,5]": "true",
        "cells[1]": "3",
        "cells[2]": "2",
        "cells[3]": "3",
    }


def test_an_annotation_is_no_proof_that_a_variable_is_defined(read, caplog):
    problem = read(
        """var 0..4: x :: output_var; var -2..2: root :: is_defined_var; var 0..1: a :: is_defined_var;
        var 0..1: b :: is_defined_var;
        constraint int_times(root, root, x) :: defines_var(root);
        constraint int_eq(a, b) :: defines_var(a); constraint int_eq(b, a) :: defines_var(b);
        solve satisfy;"""
    )
    assert reducer.count(problem) == 3
    assert "do not determine" in caplog.text


@pytest.mark.parametrize("call", ["int_times(a, a, x)", "int_times(a, y, x)", "int_times(y, a, a)"])
@pytest.mark.parametrize("a_values", [range(-2, 3), range(3), range(-2, 1)])
@pytest.mark.parametrize("y_values", [range(3), range(1, 3)])
def test_a_product_determines_a_factor_only_if_it_cannot_be_another(read, call, a_values, y_values):
    factors = call[10:-1].split(", ")
    points = [dict(zip("xya", own, strict=True)) for own in product(range(5), y_values, a_values)]
    expected = {(str(p["x"]), str(p["y"])) for p in points if p[factors[0]] * p[factors[1]] == p[factors[2]]}
    problem = read(
        f"""var 0..4: x :: output_var; var {y_values[0]}..2: y :: output_var;
        var {a_values[0]}..{a_values[-1]}: a; constraint {call}; solve satisfy;"""
    )
    assert_solutions(problem, expected)


@pytest.mark.parametrize("different", ["x, y, 1", "x, y", "x, 1"])
@pytest.mark.parametrize("items", ["x, y, 1", "x, y", "x, x", "1, 2", "1, 2, 1", "x, i"])
def test_a_value_determines_its_position_only_among_items_that_differ(read, different, items):
    def values(names, point):
        return [{**point, "1": 1, "2": 2}[name] for name in names.split(", ")]

    points = [dict(zip("xyvi", own, strict=True)) for own in product(range(1, 4), repeat=4)]
    expected = {
        tuple(str(point[name]) for name in "xyv")
        for point in points
        if len(set(own := values(different, point))) == len(own)
        and item_is(point["i"], values(items, point), point["v"])
    }
    problem = read(
        f"""var 1..3: x :: output_var; var 1..3: y :: output_var; var 1..3: v :: output_var; var 1..3: i;
        constraint array_var_int_element(i, [{items}], v); constraint all_different_int([{different}]);
        solve satisfy;"""
    )
    assert_solutions(problem, expected)


ROOT = """var 0..100: x :: output_var; var 0..100: y :: output_var; var {}..10: root;
constraint int_pow(root, 2, x); constraint int_le(x, y); constraint int_le(y, {}); solve satisfy;"""


@pytest.mark.parametrize(("least_root", "most", "count"), [(0, 1, 3), (-10, 0, 1)])
def test_padoa_proves_what_no_one_constraint_defines(read, caplog, least_root, most, count):
    problem = read(ROOT.format(least_root, most))
    assert measure_of(problem).track == "mc"
    assert reducer.count(problem) == count
    assert not caplog.text


def test_past_its_budget_the_test_gives_a_projection(read, caplog, monkeypatch):
    monkeypatch.setattr(tuning, "PADOA_CONFLICTS", 1)
    monkeypatch.setattr(tuning, "PADOA_CONFLICTS_PER_VALUE", 0)
    problem = read(
        """var 0..10000000: x :: output_var; var 0..3000: root;
        constraint int_pow(root, 2, x); solve satisfy;"""
    )
    assert measure_of(problem).shown == {0}
    assert "were not proved" in caplog.text


GUARDED = """var 0..3: x :: output_var; var bool: c :: output_var; var int: y; var int: square;
var bool: same; var bool: large; var bool: both; constraint int_eq_reif(y, x, same);
constraint int_times(y, y, square); constraint int_lt_reif(2, square, large); {} solve satisfy;"""
BOTH = "constraint array_bool_and([same, large], both);"


@pytest.mark.parametrize(
    "uses",
    [
        BOTH + "constraint bool_clause([both], [c]);",
        "constraint bool_clause([same], [c]); constraint bool_clause([large], [c]);",
    ],
)
def test_a_local_variable_takes_the_value_of_its_guarded_equation(read, uses):
    # Without c any x will do, and with it 2 and 3.
    assert reducer.count(read(GUARDED.format(uses))) == 4 + 2


@pytest.mark.parametrize(
    "uses",
    [
        BOTH + "constraint bool_clause([c], [both]);",
        BOTH + "constraint bool_eq(both, c);",
        BOTH + "constraint array_bool_or([both, c], false);",
        BOTH + "constraint bool_clause([both], [c]); constraint int_ne(y, 1);",
        BOTH + "constraint bool_clause([both], [c]); constraint bool_clause([large, c], []);",
        "constraint array_bool_and([same, large], c);",
        "constraint bool_clause([same], [c]); constraint bool_clause([large, c], []);",
        "constraint bool_clause([same, large], []);",
        "constraint bool_clause([large], [c]);",
    ],
)
def test_a_guarded_equation_is_not_required_where_that_could_lose_a_solution(read, uses):
    with pytest.raises(InputError, match="y is unbounded"):
        read(GUARDED.format(uses))


def test_a_chain_of_definitions_may_be_deep_and_in_any_order(read):
    declarations = [f"var int: s{i};" for i in range(1, 3001)]
    calls = [f"constraint int_max(s{i}, {i % 3}, s{i + 1});" for i in reversed(range(3000))]
    lines = ["var 0..5: s0 :: output_var;", *declarations, *calls, "constraint int_eq(s3000, 2);"]
    problem = read("\n".join([*lines, "solve satisfy;"]))
    assert problem.dimension == 1
    assert reducer.count(problem) == 3


def test_bounds_are_inferred_and_counts_may_be_large(read):
    problem = read(
        f"""var 0..infinity: x :: output_var; var int: y :: output_var; var set of int: s :: output_var;
        var set of 1..2: t :: output_var;
        constraint int_le(x, {2**70}); constraint int_plus(x, x, y); constraint set_union(t, {{7}}, s);
        solve satisfy;"""
    )
    assert reducer.count(problem) == 4 * (2**70 + 1)


@pytest.mark.parametrize(
    ("written", "members"),
    [
        ("2..infinity", {2, 3}),
        ("-infinity..-3", {-3}),
        ("-infinity..-2 union {0} union {} union 3..infinity", {-3, -2, 0, 3}),
        ("-infinity..infinity", {-3, -2, -1, 0, 1, 2, 3}),
        ("-1..0 union {2}", {-1, 0, 2}),
    ],
)
def test_a_number_may_lie_in_an_infinite_set_or_a_union(read, written, members):
    start = "var -3..3: x :: output_var;"
    assert reducer.count(read(f"{start} constraint set_in(x, {written}); solve satisfy;")) == len(members)
    text = f"{start} var bool: b :: output_var; constraint set_in_reif(x, {written}, b); solve satisfy;"
    assert set(read(text).solutions()) == {(x, int(x in members)) for x in range(-3, 4)}


@pytest.mark.parametrize("local", ["", "var 1..2: free;"], ids=["plain", "projected"])
def test_sizes_and_weights_add_up_the_outputs(read, tmp_path, local):
    problem = read(
        f"""var -1..2: x; var set of 4..5: s :: output_var; var 0..3: root; {local}
        array [1..3] of var int: a :: output_array([1..3]) = [x, 5, x];
        constraint int_times(root, root, x); solve satisfy;"""
    )
    sizes = [2 * x + 5 + members for x in (0, 1) for members in (0, 1, 1, 2)]
    assert reducer.count_by_size(problem) == {size: sizes.count(size) for size in sizes}
    assert reducer.count(reducer.load(tmp_path / "m.fzn", weight=3)) == sum(3**size for size in sizes)


@pytest.mark.parametrize(
    ("least", "products", "count"),
    [
        # The divisors of 12, with either sign; the pairs of positive numbers up to a product of 4.
        ("-infinity", "12..12", 2 * 6),
        ("1", "0..4", 4 + 2 + 1 + 1),
        # If one factor is 0, the other can be anything.
        ("0", "0..4", None),
    ],
)
def test_a_product_bounds_its_factors_unless_one_can_be_zero(read, least, products, count):
    text = f"""var {least}..infinity: x :: output_var; var {least}..infinity: y :: output_var;
        var {products}: p; constraint int_times(x, y, p); solve satisfy;"""
    if count is None:
        with pytest.raises(InputError, match="x is unbounded"):
            read(text)
    else:
        assert reducer.count(read(text)) == count


def test_the_objective_is_kept_and_changes_no_count(read):
    problem = read("var 1..3: x :: output_var; var int: y; constraint int_times(x, x, y); solve maximize y;")
    assert reducer.count(problem) == 3
    assert problem.objective.is_maximised
    assert [evaluate(problem.objective.term, own) for own in plain(problem).solutions()] == [1, 4, 9]


def test_a_file_without_outputs_counts_what_is_not_introduced(read, caplog):
    assert reducer.count(read("var 1..3: x; var bool: b :: var_is_introduced; solve satisfy;")) == 3
    assert "marks no variable as output" in caplog.text
    assert reducer.count(read("solve satisfy;")) == 1
    assert reducer.count(read("constraint bool_eq(false, true); solve satisfy;")) == 0


def test_an_empty_array_is_an_output_with_one_value(read):
    text = "var 1..3: y; array [1..0] of var int: none :: output_array([1..0]) = []; solve satisfy;"
    assert reducer.count(read(text)) == 1


@pytest.mark.parametrize(
    ("item", "message"),
    [
        ("var 0.0..1.0: share :: output_var;", "m.fzn:2: share is a float"),
        ("var float: share;", "m.fzn:2: share is a float"),
        ("var int: wide :: output_var;", "m.fzn: wide is unbounded"),
        ("var set of int: any :: output_var;", "m.fzn:2: any has no bounds"),
        ("constraint gecode_nooverlap(x);", "m.fzn:2: gecode_nooverlap is no standard predicate"),
        ("constraint float_le(1.0, 2.0);", "m.fzn:2: float_le is a float constraint"),
        ("constraint int_le(x);", "m.fzn:2: int_le takes 2 arguments, not 1"),
        ("constraint bool_not(x, true);", "m.fzn:2: argument 1 of bool_not must be one Boolean"),
        (
            "constraint int_lin_le([x], [x], 1);",
            "argument 1 of int_lin_le must be an array of fixed integers",
        ),
        ("constraint int_lin_eq([1, 2], [x], 1);", "m.fzn:2: there are 2 coefficients for 1 variables"),
        ("constraint int_le(x, y);", "m.fzn:2: y is not declared"),
        ("constraint int_le(x, x[1]);", "m.fzn:2: there is no x\\[1\\]"),
        ("var 1..2: x;", "m.fzn:2: x is declared twice"),
        ("array [1..2] of var int: a = [x];", "m.fzn:2: a needs an array of 2 values"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "do not fit its length"),
        ("constraint int_le(x, 1)", "m.fzn:3:1: expected .*`;`.*, but found 'solve'"),
        ("constraint x < 2;", "m.fzn:2:14: cannot read '<'"),
        ("solve satisfy;", "m.fzn:3:1: expected the end of the file"),
    ],
)
def test_what_cannot_be_counted_is_refused_with_its_place(read, item, message):
    with pytest.raises(InputError, match=message):
        read(f"var 1..3: x :: output_var;\n{item}\nsolve satisfy;")


@pytest.mark.parametrize(
    "item", ["var set of 1..1000000000000: s;", "array [1..1000000000000] of var bool: b;"]
)
def test_a_huge_declaration_is_refused_before_it_is_built(read, item):
    with pytest.raises(LimitError):
        read(f"{item} solve satisfy;")
