"""Another tool's formula, or a changed one of ours, held to a model."""

import random
from itertools import combinations, product

import pytest
from random_models import random_model

import reducer
from reducer.verification.against import Against, verify_against
from reducer.verification.reports import _witness_json
from reducer.verification.results import Budget, Outcome

LATIN = """model Latin {{
  var x[1..{n}, 1..{n}] in 1..{n}
  forall i in 1..{n}: all_different(j in 1..{n}) x[i, j]
  forall j in 1..{n}: all_different(i in 1..{n}) x[i, j]
}}
count solutions(Latin)
"""
MIXED = """model M {
  var a in {1, 3, 7}; var b in {0, 2}; var c in -2..2; var p binary
  a + b + c <= 8
  p => a * c > b
}
count solutions(M)
"""


def source(tmp_path, text):
    (path := tmp_path / "m.rdx").write_text(text)
    return reducer.load(path)


def check(problem, clauses, names=None, **options):
    verdict = verify_against(problem, Against(clauses, names, **options), Budget())
    return verdict.outcome, "\n".join(verdict.failures()), verdict


def latin_formula(n):
    """Return the usual clauses, by the cell, row and column that each group is for, and their map."""
    lines = range(1, n + 1)
    literal = {cell: number for number, cell in enumerate(product(lines, repeat=3), 1)}
    groups = {}
    for a, b in product(lines, repeat=2):
        groups["cell", a, b] = [literal[a, b, k] for k in lines]
        groups["row", a, b] = [literal[a, k, b] for k in lines]
        groups["column", a, b] = [literal[k, a, b] for k in lines]
    clauses = {key: [own, *([-x, -y] for x, y in combinations(own, 2))] for key, own in groups.items()}
    return clauses, {f"x[{i},{j}]={v}": number for (i, j, v), number in literal.items()}


def test_the_usual_formula_for_latin_squares_is_proved_row_by_row(tmp_path):
    groups, names = latin_formula(8)
    clauses = [clause for own in groups.values() for clause in own]
    outcome, _, verdict = check(source(tmp_path, LATIN.format(n=8)), clauses, names)
    assert outcome is Outcome.PASS and "row by row" in verdict.checks[-1].how


def test_a_false_model_names_the_constraint_that_it_breaks(tmp_path):
    groups, names = latin_formula(8)
    clauses = [clause for (kind, _, _), own in groups.items() if kind != "column" for clause in own]
    outcome, text, verdict = check(source(tmp_path, LATIN.format(n=8)), clauses, names)
    assert outcome is Outcome.FAIL and "m.rdx:4\nwhere x[1," in text
    assert _witness_json(verdict.checks[-1].witness)["constraint"].endswith("m.rdx:4")


def test_a_lost_solution_names_the_constraint_over_its_clause(tmp_path):
    groups, names = latin_formula(5)
    clauses = [clause for own in groups.values() for clause in own]
    clauses.append([-names["x[2,1]=1"], -names["x[2,3]=2"]])
    outcome, text, _ = check(source(tmp_path, LATIN.format(n=5)), clauses, names)
    assert outcome is Outcome.FAIL and "a solution has no model" in text and "m.rdx:3\nwhere x[2,1]=1" in text


def spelled(model, kinds, points):
    """Return a formula with a model for each of the points, and no other, and its map."""
    names, tests = {}, []
    for variable, (name, domain, kind) in enumerate(zip(model.names, model.domains, kinds, strict=True)):
        least, most = domain.hull
        if kind == "bits":
            for place in range(max(2, (most - least).bit_length())):
                names[f"{name}{-least:+}:{place}"] = len(names) + 1
                tests.append(lambda point, v=variable, k=place, low=least: point[v] - low >> k & 1)
            continue
        compare = {"=": int.__eq__, ">=": int.__ge__, "<=": int.__le__}[kind]
        for value in range(least, most + 1):
            names[f"{name}{kind}{value}"] = len(names) + 1
            tests.append(lambda point, v=variable, k=value, compare=compare: compare(point[v], k))
    # One clause for each way to leave the tree of the points' patterns.
    patterns = {tuple(own if test(point) else -own for own, test in enumerate(tests, 1)) for point in points}
    prefixes = {pattern[:length] for pattern in patterns for length in range(len(tests) + 1)}
    steps = {(*own, sign * (len(own) + 1)) for own in prefixes if len(own) < len(tests) for sign in (1, -1)}
    return [[-literal for literal in own] for own in sorted(steps - prefixes)] if patterns else [[]], names


@pytest.mark.parametrize("kind", ["=", ">=", "<=", "bits"])
def test_each_spelling_of_a_model_with_defined_bits(kind, tmp_path):
    model = source(tmp_path, MIXED)
    box = product([1, 3, 7], [0, 2], range(-2, 3), [0, 1])
    points = [(a, b, c, p) for a, b, c, p in box if a + b + c <= 8 and (not p or a * c > b)]

    def outcome_for(own):
        return check(model, *spelled(model, [kind] * 4, own))[:2]

    assert outcome_for(points)[0] is Outcome.PASS
    assert "a solution has no model" in outcome_for(points[1:])[1]
    for extra, why in [
        ((7, 2, 0, 0), "m.rdx:3\nwhere a=7 b=2 c=0"),
        ((1, 2, 1, 1), "m.rdx:4\nwhere p=1 a=1 c=1 b=2"),
        ((2, 0, 0, 0), "a=2 is outside its domain"),
        ((1, 1, 0, 0), "b=1 is outside its domain"),
    ]:
        outcome, text = outcome_for([*points, extra])
        assert outcome is Outcome.FAIL and why in text


def test_random_models_pass_just_against_their_own_solutions():
    for rng in map(random.Random, range(60)):
        model, solutions = random_model(rng, 1)
        hulls = [range(domain.hull[0], domain.hull[1] + 1) for domain in model.domains]
        if any(abs(hull.start) > 99 for hull in hulls):
            continue
        kinds = rng.choices(["=", "=", ">=", "<=", "bits"], k=len(hulls))
        other = tuple(map(rng.choice, hulls))
        assert check(model, *spelled(model, kinds, solutions))[0] is Outcome.PASS
        assert check(model, *spelled(model, kinds, solutions ^ {other}))[0] is Outcome.FAIL


def test_a_long_model_with_gates_and_wide_integers(tmp_path):
    text = """model M { var p[1..60] binary; var y, z in 0..2^40 - 1
      forall i in 1..58: p[i] and p[i + 1] or p[i + 2]
      p[1] or y < 2^39 or z < 2^39 }; solutions(M)"""
    names = {f"p[{i}]": i for i in range(1, 61)} | {"y": list(range(61, 101)), "z": list(range(101, 141))}
    for last, wanted in ((58, ""), (57, "m.rdx:2\nwhere p[58]=")):
        clauses = [[own, i + 2] for i in range(1, last + 1) for own in (i, i + 1)] + [[1, -100, -140]]
        outcome, failures, verdict = check(source(tmp_path, text), clauses, names)
        assert outcome is (Outcome.FAIL if wanted else Outcome.PASS) and wanted in failures, verdict


def test_the_first_variables_stand_for_those_of_a_model_of_bits(tmp_path):
    model = source(tmp_path, "model M { var p, q, r binary\n p or q and r\n not p or not r }; solutions(M)")
    assert check(model, [[1, 2], [1, 3], [-1, -3]], equivalent=True)[0] is Outcome.PASS
    outcome, text, _ = check(model, [[1, 2], [1, 3]], equivalent=True)
    assert outcome is Outcome.FAIL and "m.rdx:3\nwhere p=1 r=1" in text


@pytest.mark.parametrize(
    "text", [MIXED, LATIN.format(n=6), MIXED.replace("}\nc", "weight c = 2; show a, c }\nc")]
)
def test_our_own_file_passes(text, tmp_path):
    model = source(tmp_path, text)
    reducer.compile(model, "sat").write(path := tmp_path / "m.cnf")
    outcome, _, verdict = check(model, path, equivalent=True)
    assert outcome is Outcome.PASS and "compiles to" in verdict.checks[-1].how


def test_our_file_for_a_weaker_model_names_the_constraint(tmp_path):
    weaker = LATIN.format(n=6).replace("forall j in 1..6", "forall j in 1..4")
    reducer.compile(reducer.parse(weaker), "sat").write(path := tmp_path / "m.cnf")
    outcome, text, _ = check(source(tmp_path, LATIN.format(n=6)), path, equivalent=True)
    assert outcome is Outcome.FAIL and "m.rdx:4\nwhere x[1," in text
