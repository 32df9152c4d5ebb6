"""`optimal`, against brute force from the definition, closed forms, and optima worked out by hand."""

import json
import math
import random
import time
from fractions import Fraction
from itertools import permutations, product

import pytest
import support

import reducer
from reducer.limits import check_time
from reducer.operations.approaches import tally
from reducer.operations.optimal import relaxation, search
from reducer.polyhedra.linear.linear_programs import LinearProgram


@pytest.fixture
def best(save):
    def load(name, text, *question, **options):
        return reducer.load(save(name, text.replace(" / ", "\n") + "\n"), *question, optimal=True, **options)

    return load


@pytest.fixture(params=["floats", "no suggestion", "a poor suggestion", "no floats"])
def floats(request, monkeypatch):
    """Whatever HiGHS does or fails to do, the result must be the same."""
    if request.param != "floats":
        point = (lambda self: (0,) * len(self.form.lower)) if "poor" in request.param else (lambda self: None)
        monkeypatch.setattr(relaxation.Relaxation, "suggested_point", point)
    if request.param == "no floats":
        monkeypatch.setattr(relaxation.Relaxation, "bound", None)
        monkeypatch.setattr(LinearProgram, "optimal_vertex", lambda self, objective: None)


def optimal_points(points, value, is_maximised):
    optimum = (max if is_maximised else min)(map(value, points), default=None)
    return optimum, [point for point in points if value(point) == optimum]


def check(problem, optimum, points):
    assert (problem.optimum, reducer.count(problem)) == (optimum, len(points))
    assert sorted(problem.solutions()) == points


def spelt(coefficients):
    return " ".join(f"{c:+} {name}" for c, name in zip(coefficients, "wxyz", strict=True))


def dot(coefficients, point):
    return sum(c * x for c, x in zip(coefficients, point, strict=True))


@pytest.mark.parametrize("seed", range(8))
def test_random_integer_programs(seed, floats, best):
    draw = random.Random(seed)
    costs, *rows = ([draw.randint(-2, 3) for _ in range(4)] for _ in range(3))
    sides, is_maximised = [draw.randint(-2, 6) for _ in rows], seed % 2
    values, kinds = ((0, 1), "bin") if seed % 4 < 2 else (range(3), "gen")
    lines = " / ".join(f"{spelt(row)} <= {side}" for row, side in zip(rows, sides, strict=True))
    objective = f"{'max' if is_maximised else 'min'} / {spelt([c / 4 for c in costs])} - 0.1"
    bounds = " / ".join(f"{name} <= 2" for name in "wxyz")
    problem = best("a.lp", f"{objective} / st / {lines} / bounds / {bounds} / {kinds} / w x y z / end")
    box = product(values, repeat=4)
    points = [p for p in box if all(dot(row, p) <= side for row, side in zip(rows, sides, strict=True))]
    check(
        problem, *optimal_points(points, lambda p: Fraction(dot(costs, p), 4) - Fraction(1, 10), is_maximised)
    )


@pytest.mark.parametrize("is_row_linear", [True, False])
@pytest.mark.parametrize("seed", range(2))
def test_products_in_an_objective(seed, is_row_linear, floats, best):
    a, b, c, d = random.Random(seed).sample(range(-4, 5), 4)
    objective = f"{'max' if seed else 'min'}: {a:+} x1 ~x2 {b:+} ~x3 +1.5 {c:+} x2 x3 x4 {d:+} x4 ;"
    row = "+1 x1 +1 x2 +1 x3 +1 x4 <= 3 ;" if is_row_linear else "+1 x1 x2 x3 x4 = 0 ;"

    def value(p):
        return a * p[0] * (1 - p[1]) + b * (1 - p[2]) + Fraction(3, 2) + c * math.prod(p[1:]) + d * p[3]

    points = [point for point in product((0, 1), repeat=4) if sum(point) <= 3]
    check(best("a.opb", f"{objective} / {row}"), *optimal_points(points, value, seed))


SQUARE = "bounds / x <= 1 / y <= 1 / end"
HUGE = 10**30


@pytest.mark.parametrize(
    ("text", "optimum", "points"),
    [
        (f"max / x + y / st / 2 x + 2 y <= 3 / {SQUARE}", Fraction(3, 2), [(0.5, 1), (1, 0.5)]),
        (f"min / x + 0 y + 2 / st / 2 x + 2 y <= 3 / {SQUARE}", 2, [(0, 0), (0, 1)]),
        (f"max / {HUGE + 1} x + {HUGE} y / st / x + y <= 1 / end", HUGE + 1, [(1, 0)]),
        (f"max / {HUGE} x + {HUGE + 1} y / st / x + y <= 1 / end", HUGE + 1, [(0, 1)]),
        ("min / 0 x + 0 y / st / x + y <= 1 / end", 0, [(0, 0), (0, 1), (1, 0)]),
        (f"min / x + y / st / x + y >= 3 / {SQUARE}", None, []),
    ],
)
def test_the_optimal_vertices_are_those_of_a_face(text, optimum, points, floats, best):
    check(best("a.lp", text), optimum, points)


@pytest.mark.parametrize(
    ("text", "optimum", "count"),
    [
        # The polyhedron is unbounded, but its optimal solutions are not.
        ("min / x + y / st / x + y >= 3 / end", 3, 2),
        ("min / x + y / st / 2 x + 2 y >= 5 / gen / x y / end", 3, 4),
        (f"min / 2 x + 3 y / st / x + y >= {HUGE + 1} / gen / x y / end", 2 * HUGE + 2, 1),
        (
            f"max / {HUGE} x + {HUGE} y + z / st / x + y + z <= 2 / x + y <= 1 / bin / x y z / end",
            HUGE + 1,
            2,
        ),
        (f"max / {10**400} x + {10**400 + 1} y / st / 2 x + 2 y <= 3 / bin / x y / end", 10**400 + 1, 1),
        (f"max / x / st / {HUGE} x - {HUGE} y <= -1 / bounds / y <= 5 / gen / x y / end", 4, 1),
        ("max / x / st / 2 x - 2 y = 1 / bounds / y <= 5 / gen / x y / end", None, 0),
        ("min / x / st / x - 2 y = 1 / x - 2 z = 0 / gen / x y z / end", None, 0),
        ("max / x / st / x + y <= -1 / gen / x y / end", None, 0),
        ("min / 5 / st / x + y <= 1 / bin / x y / end", 5, 3),
        ("max / 3 m / st / 2 m - x - y = 0 / x + y <= 3 / gen / x y / end", Fraction(9, 2), 4),
    ],
    ids=lambda value: str(value)[:30],
)
def test_optima_by_hand(text, optimum, count, best):
    problem = best("a.lp", text)
    assert (problem.optimum, reducer.count(problem)) == (optimum, count)


@pytest.mark.parametrize(
    ("name", "text", "question", "cause"),
    [
        ("a.lp", "max / x / st / x - y <= 1 / end", None, "objective is unbounded"),
        ("a.lp", "max / x / st / x - y <= 1 / gen / x y / end", None, "objective is unbounded"),
        ("a.lp", "min / [ x ^ 2 ] / st / x <= 1 / end", None, "a.lp:2: .*linear.*without `optimal`"),
        ("a.opb", "+1 x1 >= 0 ;", None, "no objective"),
        ("a.opb", "min: +1 x1 ; / min: -1 x1 ; / +1 x1 >= 0 ;", None, "a.opb:2: .*several"),
        ("a.opb", "min: 1 200 x1 ; / +1 x1 >= 0 ;", None, "a sign before '200'"),
        ("a.opb", "min: x1 x2 ; / +1 x1 >= 0 ;", None, "expected a term"),
        ("a.opb", "min: +1 x1 x2 ; / +1 x1 >= 0 ;", "vertices", "0/1 points"),
        ("a.rdx", "matchings(path(3))", None, "no objective"),
    ],
)
def test_what_has_no_optimum_is_refused(name, text, question, cause, best):
    with pytest.raises(reducer.InputError, match=cause):
        best(name, text, question)


def assignment(n, rest):
    """An edge costs 1 within a half, and more between the halves, so (n/2)!^2 assignments are optimal."""
    pairs = list(product(range(n), repeat=2))
    costs = [f"+ {1 if (2 * i < n) == (2 * j < n) else 2 + i * j % 7} x{i}_{j}" for i, j in pairs]
    rows = [
        " + ".join(f"x{p[0]}_{p[1]}" for p in pairs if p[side] == k) + " = 1"
        for side in (0, 1)
        for k in range(n)
    ]
    names = " ".join(f"x{i}_{j}" for i, j in pairs)
    return " / ".join(["min", *costs, "st", *rows, rest.format(names)])


@pytest.mark.parametrize("rest", ["end", "bin / {} / end", "gen / {} / end"])
def test_reduced_costs_keep_the_structure_of_an_assignment(rest, best):
    problem = best("a.lp", assignment(30, rest))
    assert (problem.optimum, reducer.count(problem, timeout=100)) == (30, math.factorial(15) ** 2)


ROW = "+1 x1 +1 x2 +1 x3 >= 2 ;"


@pytest.mark.parametrize(
    ("directives", "expected"),
    [("", 2), ("* p show 3 0", 1), ("* p show 1 0", 2), ("* w 1 0.25 / * w -1 3", Fraction(13, 4)),
     ("* w 3 0 / * w -3 1", 0), ("* MUST SHIFT BY 70", 2**71)],
)  # fmt: skip
def test_weights_and_projection_apply_to_the_optimal_solutions(directives, expected, best):
    problem = best("a.opb", f"{directives} / min: +2 x1 +2 x2 +1 x3 ; / {ROW}")
    assert (problem.optimum, reducer.count(problem)) == (3, expected)


def test_weights_that_are_added_later(best):
    text = f"min: +2 x1 +2 x2 +1 x3 ; / {ROW}"
    problem = best("a.opb", text)
    assert reducer.count(reducer.Weighted(problem, {"x1": 5})) == 6
    assert reducer.count(best("a.opb", text, weight=3)) == 18
    assert reducer.count_by_size(problem) == {2: 2}
    assert set(reducer.sample(problem, 30)) == {(0, 1, 1), (1, 0, 1)}


def model(statements):
    return reducer.parse(f"model M {{ {statements} }}\ncount solutions(M)\nexpect 1234", optimal=True)


def test_a_linear_model_keeps_its_structure_too():
    problem = model(
        "var x[1..24, 1..24] binary\n"
        "forall i in 1..24: sum(j in 1..24) x[i, j] == 1\n"
        "forall j in 1..24: sum(i in 1..24) x[i, j] == 1\n"
        "minimize sum(i in 1..24, j in 1..24) (1 + (i + j) % 2 * (1 + i * j % 7)) * x[i, j]"
    )
    assert (problem.optimum, reducer.count(problem, timeout=100)) == (24, math.factorial(12) ** 2)


def test_one_better_solution_is_found_where_they_are_too_many_to_count(best, monkeypatch):
    def never_counts(problem, request):
        while request.counter is None:
            check_time()
            time.sleep(0.01)
        return tally(problem, request)

    monkeypatch.setattr(search, "tally", never_counts)
    monkeypatch.setattr(relaxation.Relaxation, "suggested_point", lambda self: None)
    problem = best("a.opb", "max: +3 x1 +2 x2 +2 x3 ; / +3 x1 +2 x2 +2 x3 <= 6 ;", timeout=100)
    assert (problem.optimum, reducer.count(problem)) == (5, 2)


def test_the_most_displaced_permutations(floats):
    problem = model("var p[1..4] in 1..4; all_different(p); maximize sum(i in 1..4) abs(p[i] - i)")
    points = list(permutations(range(1, 5)))
    check(problem, *optimal_points(points, lambda p: sum(abs(x - i) for i, x in enumerate(p, 1)), True))


@pytest.mark.parametrize(
    ("statements", "optimum", "points"),
    [
        ("var x in -2..2; minimize 6 // x", -6, [(-1,)]),
        ("var x in 0..2; minimize 6 // x + 0 * x", 3, [(2,)]),
        ("var x in 0..0; maximize 6 // x", None, []),
        ("var x, y in 0..3; x + y == 7; maximize x", None, []),
        ("var x, y in 0..3; x + y <= 2; maximize x + y", 2, [(0, 2), (1, 1), (2, 0)]),
        ("var x, y in -1..3; x + y >= 1; minimize 4 * x + 2 * y + 0 * x + 1", 1, [(-1, 2)]),
        ("var x, y in 0..2; x != y; maximize 3 * x + 3 * y - 1", 8, [(1, 2), (2, 1)]),
        ("var x in 1..3; minimize 0.5 * x + 0.25", Fraction(3, 4), [(1,)]),
        ("var x in 1..3; maximize 0.5 * x * x", Fraction(9, 2), [(3,)]),
        ("var x in 1..0; maximize x", None, []),
        ("var x in {1, 5}; maximize 7", 7, [(1,), (5,)]),
    ],
)
def test_models_and_their_undefined_terms(statements, optimum, points, floats):
    check(model(statements), optimum, points)


@pytest.mark.parametrize(
    ("name", "text", "described"),
    [
        ("a.opb", f"min: +2 x1 +3 x2 +1 x3 ; / {ROW}", {"x1": "1", "x3": "1"}),
        ("a.opb", f"* p show 1 3 0 / max: +2 x1 ~x2 ; / {ROW}", {"x1": "1", "x3": "1"}),
        ("a.lp", "max / 0.1 m + x / st / 2 m - y = 0 / x + y <= 9 / x <= 2 / gen / x y / end",
         {"m": "7/2", "x": "2", "y": "7"}),
        ("a.lp", assignment(2, "end"), {"x0_0": "1", "x1_1": "1"}),
        ("a.rdx", "model M { var x in 1..9; minimize abs(x * x - 17) }; count solutions(M)", {"x": "4"}),
        ("a.rdx", "model M { var x in 1..9; 2 * x >= 7; minimize 2*x + 1 }; count solutions(M)", {"x": "4"}),
    ],
    ids=["points", "products", "mixed", "vertices", "model", "linear model"],
)  # fmt: skip
def test_a_compiled_file_decodes_lifts_and_verifies(name, text, described, best, save, tmp_path):
    problem, path = best(name, text), tmp_path / "best.cnf"
    compiled = reducer.compile(problem)
    compiled.write(path)
    assert f"c c optimum: {problem.optimum}\n" in path.read_text()
    assert reducer.decode(path, reducer.count(reducer.load(path))) == 1
    target = getattr(compiled.target, "problem", compiled.target)
    (found,) = support.all_models(target.formula.to_pysat())
    output = save("output", " ".join(str(v if bit else -v) for v, bit in enumerate(found, 1)) + " 0\n")
    for source in (problem, reducer.load(tmp_path / name)):
        assert list(map(source.describe, reducer.decode_solutions(path, output, source))) == [described]
    assert reducer.verify(problem) and reducer.verify(problem, against=path)


def test_an_objective_that_is_left_out_gets_a_note(save, caplog):
    reducer.load(save("a.lp", "min\n0 x + 1\nst\nx <= 1\nend"))
    assert "objective" not in caplog.text
    for name, text in [
        ("a.lp", "min\n[ x ^ 2 ]\nst\nx <= 1\nend"),
        ("a.mps", "ROWS\n N o\nCOLUMNS\n x o 1\nENDATA"),
        ("a.opb", "min: +1 x1 x2 ;"),
        ("a.rdx", "model M { var x in 1..2; minimize x }; count solutions(M)"),
    ]:
        caplog.clear()
        reducer.load(save(name, text), weight=2)
        assert caplog.text.count("the objective is left out") == 1


def test_the_commands_give_the_optimum(save, tmp_path):
    path = save("a.opb", f"min: +2 x1 +2 x2 +0.5 x3 ;\n{ROW}\n")
    done = support.run("count", path, "--optimal")
    assert (done.stdout, done.stderr) == ("2\n", "reducer: note: the optimum is 5/2, a minimum\n")
    for command in (["count"], ["sample"], ["compile", "-o", tmp_path / "a.cnf"]):
        assert json.loads(support.output(*command, path, "--optimal", "--json"))["optimum"] == "5/2"
    empty = save("b.opb", "min: +1 x1 ;\n+1 x1 >= 2 ;\n")
    report = json.loads(support.output("count", empty, "--optimal", "--json"))
    assert (report["count"], report["optimum"]) == ("0", None)


@pytest.mark.parametrize(
    ("costs", "row", "least"),
    [
        ((2**54 + 1, 2**53), (6, 3), 2),
        ((3 * 10**30 + 2, 3 * 10**30), (4, 4), 7),
        ((4, 1), (2**62, 2**60), 5 * 2**60 + 1),
    ],
)
def test_large_coefficients_where_only_the_optimum_bounds_the_points(costs, row, least, floats, best):
    text = "Minimize / {} x + {} y / Subject To / {} x + {} y >= {} / Generals / x y / End"
    points = [(x, y) for x in range(9) for y in range(9) if dot(row, (x, y)) >= least]
    optimum, points = optimal_points(points, lambda point: dot(costs, point), is_maximised=False)
    check(best("a.lp", text.format(*costs, *row, least)), optimum, points)
