import pytest
from support import ROOT, output

import reducer
from reducer.errors import BudgetError
from reducer.suites.sweeps import combinations

PATHS = 'param n = 3\nparam label = "a"\ncount independent_sets(path(n))\n'


def counts(entries):
    return {entry["file"]: int(entry["count"]) for entry in entries}


def test_ranges_and_sets_are_swept_and_a_list_is_one_value():
    assert combinations({"r": "[6,6]", "n": " 5 .. 6"}) == [{"r": "[6,6]", "n": n} for n in (5, 6)]
    swept = combinations({"r": '{[1, 2], max(1, 2), "a,b", 7..8}'})
    assert [chosen["r"] for chosen in swept] == ["[1, 2]", "max(1, 2)", '"a,b"', 7, 8]
    assert combinations({"n": {2, 1}, "r": [1, 2]}) == [{"n": n, "r": [1, 2]} for n in (1, 2)]
    for bad in ("8..5", "{}", "{1,,2}", "1..999999999999"):
        with pytest.raises(reducer.ReducerError, match="sweep"):
            combinations({"n": bad})


def test_a_source_and_a_family_are_swept(save, tmp_path):
    printed = output(
        "generate", save("paths.rdx", PATHS), "-D", "n=4..6", "--shuffles", 1, "-o", tmp_path / "own"
    )
    assert printed.startswith("6 instances")
    for name, fibonacci in (("paths-n4.cnf", 8), ("paths-n6-shuffle1.cnf", 21)):
        assert reducer.count(reducer.load(tmp_path / "own" / name)) == fibonacci
        assert f'"count": "{fibonacci}"' in (tmp_path / "own/manifest.json").read_text()
    entries = reducer.generate_suite("birkhoff", tmp_path, parameters={"n": "{3,5}"})
    assert counts(entries) == {"birkhoff-n3.cnf": 6, "birkhoff-n5.cnf": 120}


def test_the_count_is_the_files_where_the_route_has_a_law(tmp_path):
    entry = reducer.generate(str(ROOT / "examples/diamond.rdx"), tmp_path / "f.cnf", via="bis")
    assert entry["source_count"] == "6"
    assert int(entry["count"]) == reducer.count(reducer.load(tmp_path / "f.cnf")) > 255**4


def test_a_source_sets_its_track_and_a_list_is_no_sweep(save, tmp_path):
    rows = "var x[1..len(r)] binary; forall i in 1..2: weight x[i] = r[i]; show x[1], x[2]; x[1] + x[2] <= 1"
    source = save("w.rdx", f"param r = [1, 1, 1]\npolytope P {{ {rows} }}\ncount points(P)")
    (entry,) = reducer.generate_suite(source, tmp_path, parameters={"r": "[1/2,-3,9]"})
    assert (entry["track"], entry["count"]) == ("pwmc", "-3/2")
    commands = [f"sh -c 'echo c s exact arb frac {count}' {{}}" for count in ("-3/2", "3/2")]
    assert [run["verdict"] for run in reducer.bench(tmp_path, commands=commands)] == ["correct", "wrong"]


def test_any_names_give_distinct_plain_files(save, tmp_path):
    source = save("-my päths;.rdx", PATHS)
    entries = reducer.generate_suite(source, tmp_path / "out", parameters={"label": "{a/b, a b, ../a, A, a}"})
    assert len({name.lower() for name in counts(entries)}) == 5 == len(list(tmp_path.glob("out/[a-z]*.cnf")))
    assert all(entry["file"].isascii() and " " not in entry["file"] for entry in entries)


def test_an_expect_is_checked_or_else_stands_in(save, tmp_path, monkeypatch, caplog):
    with pytest.raises(reducer.CheckError, match=r"paths-n4.*expect 5"):
        reducer.generate_suite(save("paths.rdx", f"{PATHS}expect 5"), tmp_path, parameters={"n": range(3, 5)})

    def give_up(*_):
        raise BudgetError("too wide")

    monkeypatch.setattr("reducer.suites.sources.tally", give_up)
    assert reducer.generate(str(tmp_path / "paths.rdx"), tmp_path / "f.cnf")["count"] == "5"
    assert "expect alone" in caplog.text
    assert reducer.generate(str(save("bare.rdx", PATHS)), tmp_path / "f.cnf")["count"] is None


@pytest.mark.parametrize(
    "choices", [{"parameters": {"m": "1..2"}}, {"parameters": {"n": "{1,x}"}}, {"tracks": ["wmc"]}]
)
def test_a_bad_sweep_writes_nothing(choices, save, tmp_path):
    with pytest.raises(reducer.InputError):
        reducer.generate_suite(save("paths.rdx", PATHS), tmp_path / "out", **choices)
    assert not (tmp_path / "out").exists()
