"""What a release wrote must open in every later one. The fixtures are never regenerated."""

import json
from itertools import pairwise, product

import pytest
from pysat.formula import CNF
from support import ROOT, all_models, output

import reducer
from reducer.problems.weighted import plain

FIRST = ROOT / "tests/fixtures/format-1"
MODELS = ROOT / "tests/fixtures/models-1"
SUITES = ROOT / "tests/fixtures/suites-1"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("bis.col.gz", 4),
        ("shuffled.cnf", 4),
        ("polytope.ine", 4),
        ("polytope.lp", 4),
        ("polytope.rdx", 4),
        ("points.opb", 4),
        ("permanent.mtx", 2),
        ("permanent.graphml", 2),
        ("hexagons.col.xz", 1),
    ],
)
def test_a_compiled_file_counts_and_decodes(name, expected):
    assert reducer.decode(FIRST / name, reducer.count(reducer.load(FIRST / name))) == expected


def test_its_header_keeps_its_meaning():
    assert reducer.explain(reducer.load(FIRST / "polytope.ine"))["promise"]["certificate"] == "theorem"
    digits = output("decode", FIRST / "hexagons.col.xz", "--count", 2**30, "--by-cycle-edges")
    assert digits.splitlines() == ["0 0", "1 0", "2 0", "3 1"]


def test_its_solutions_lift(save):
    models = all_models(reducer.compile(reducer.load(FIRST / "shuffled.cnf")).to_pysat())
    text = "".join(" ".join(str(v if x else -v) for v, x in enumerate(model, 1)) + " 0\n" for model in models)
    source = reducer.load(FIRST / "source.rdx")
    lifted = reducer.decode_solutions(FIRST / "shuffled.cnf", save("models", text), source)
    assert sorted(lifted) == [(0, 0, 0), (1, 0, 0), (1, 1, 0), (1, 1, 1)]
    tops = " ".join(map(str, (19, 25, 13)))
    assert reducer.decode_solutions(FIRST / "bis.col.gz", save("set", tops), source) == [(1, 1, 0)]


def test_a_suite_still_runs_and_its_seed_gives_the_same_source(tmp_path):
    assert [run["verdict"] for run in reducer.bench(FIRST / "suite", output=tmp_path)] == ["correct"]
    (stored,) = json.loads((FIRST / "suite/manifest.json").read_text())["instances"]
    (fresh,) = reducer.generate_suite(FIRST / "suite.toml", tmp_path)
    assert (fresh["source"], fresh["count"]) == (stored["source"], stored["count"])


def test_a_later_format_is_refused(save):
    later = (FIRST / "shuffled.cnf").read_text().replace("reducer-format: 1", "reducer-format: 2")
    with pytest.raises(reducer.InputError, match="upgrade"):
        reducer.decode(save("later.cnf", later), 4)


@pytest.mark.parametrize("path", sorted(FIRST.glob("routes/*.xz")), ids=lambda path: path.name)
def test_a_file_of_each_reduction_decodes_and_lifts(path, save):
    source = reducer.load(path.with_name(f"{path.name.partition('.')[0]}.rdx"))
    formula = reducer.load(path)
    assert reducer.decode(path, reducer.count(formula)) == source.expected
    models = reducer.sample(plain(formula), 8)
    text = "".join(" ".join(str(v if x else -v) for v, x in enumerate(model, 1)) + " 0\n" for model in models)
    lifted = [found for found in reducer.decode_solutions(path, save("models", text), source) if found]
    assert lifted and all(map(source.is_solution, lifted))


def solutions_of_terms():
    t = {1: 4, 2: -1, 3: 0.5}
    for a, b, first, last in product((-2, 1, 3), range(4), (0, 1), (0, 1)):
        wide = 100 * a + b * b - a // b if b else 499
        is_listed = (a, b) in [(1, 1), (3, 2)] or a * b % 4 in (2, 3)
        is_excused = len({a, b + 1, 2}) == 3 or {1: first, 1000: last}.get(wide + 501)
        if (first or not (b in t and t[b] < a)) and last == is_listed and is_excused:
            yield a, b, wide, abs(a) + max(a, b), first, last


def solutions_of_linear():
    points = product(range(-1, 2), range(-1, 3), range(-1, 4))
    return [(a, b, c) for a, b, c in points if a / 2 + b < c and a + b + c == 2]


def solutions_of_graph():
    """The walks 1 4 5 2 3 6, 1 2 3 6 and 1 2 5 6: their edges, and then the vertices that they miss."""
    names = reducer.load(MODELS / "graph.rdx").names
    for walk in [(1, 4, 5, 2, 3, 6), (1, 2, 3, 6), (1, 2, 5, 6)]:
        chosen = {f"x[{min(edge)},{max(edge)}]" for edge in pairwise(walk)}
        chosen |= {f"y[{vertex}]" for vertex in range(1, 7) if vertex not in walk}
        yield tuple(int(name in chosen) for name in names)


@pytest.mark.parametrize(
    ("name", "solutions"),
    [("terms", solutions_of_terms), ("linear", solutions_of_linear), ("graph", solutions_of_graph)],
)
def test_the_models_of_a_compiled_model_lift_to_its_solutions(name, solutions, save):
    path = MODELS / f"{name}.cnf.xz"
    models = all_models(CNF(from_file=str(path)))
    text = "".join(" ".join(str(v if x else -v) for v, x in enumerate(model, 1)) + " 0\n" for model in models)
    lifted = reducer.decode_solutions(path, save("models", text), reducer.load(MODELS / f"{name}.rdx"))
    assert sorted(lifted) == sorted(solutions())
    assert reducer.decode(path, len(models)) == len(lifted)


def has_fields_of(old, new):
    """Whether new JSON has every field of the old, with the same type. Lists go by their first members."""
    if type(old) is not type(new):
        return False
    if isinstance(old, dict):
        return all(key in new and has_fields_of(value, new[key]) for key, value in old.items())
    return not isinstance(old, list) or not old or has_fields_of(old[0], new[0])


def test_a_suite_of_a_model_still_runs_and_its_manifest_keeps_its_fields(tmp_path):
    runs = reducer.bench(SUITES / "suite", output=tmp_path / "results")
    assert [run["verdict"] for run in runs] == ["correct", "correct"]
    stored = json.loads((SUITES / "suite/manifest.json").read_text())
    assert [entry["count"] for entry in stored["instances"]] == ["2", "6"]
    reducer.generate_suite(SUITES / "orders.rdx", tmp_path / "suite", parameters={"n": range(2, 4)})
    assert has_fields_of(stored, json.loads((tmp_path / "suite/manifest.json").read_text()))


def test_findings_keep_their_fields(tmp_path):
    reducer.hunt(tmp_path, commands=["sh -c 'echo s 1' {}"], names=["one"], instances=1)
    stored, fresh = (json.loads((folder / "findings.json").read_text()) for folder in (SUITES, tmp_path))
    assert has_fields_of(stored, fresh)
