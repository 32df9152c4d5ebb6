import csv
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from fractions import Fraction
from math import prod

import numpy as np
import pytest
import support
from pysat.formula import CNF
from support import COMMAND, output, run

import reducer
from reducer.language.objects.graphs import board
from reducer.suites.families import FAMILIES
from reducer.suites.families.classical import domino_tilings
from reducer.suites.recipes import read_suite

SUITE = """
[[instances]]
family = "birkhoff"
n = [2, 3, 4]

[[instances]]
family = "intervals"
n = 8
seeds = 3
"""

# Counts by listing, and keeps a line in LOG for each call. After three, it hangs while PAUSE exists.
COUNTER = """
import os, sys, time
from pysat.solvers import Solver
rows = [line.split() for line in open(sys.argv[1]) if line[0] != "c"]
solver = Solver(name="minisat22", bootstrap_with=[list(map(int, row[:-1])) for row in rows[1:]])
solver.add_clause([int(rows[0][2]) + 1])
while os.path.exists({pause!r}) and os.path.exists({log!r}) and len(open({log!r}).readlines()) >= 3:
    open({pause!r} + ".reached", "w").close()
    time.sleep(0.05)
count = sum(1 for _ in solver.enum_models())
open({log!r}, "a").write("counted\\n")
print("s", count + (count in {wrong}))
"""

# One process for all the files, since starting a counter takes longer than these counts.
COUNT_ALL = """
import sys
from reducer.counters.external import bindings, commands
for path in sys.argv[1:]:
    print("\\n" + bindings._MODES[commands.best_exact().name](path), flush=True)
"""


@pytest.fixture
def counter(save, tmp_path):
    def command(wrong=()):
        places = {"pause": tmp_path / "pause", "log": tmp_path / "log"}
        script = COUNTER.format(wrong=wrong, **{key: str(path) for key, path in places.items()})
        return f"{sys.executable} {save('counter.py', script)} {{}}"

    return command


@pytest.fixture
def suite(save, tmp_path):
    reducer.generate_suite(save("suite.toml", SUITE), tmp_path / "suite")
    return tmp_path / "suite"


@pytest.fixture
def no_plot(save, tmp_path, monkeypatch):
    """Here and in child processes, matplotlib is as if absent. A plot takes longer than these benches."""
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    save("sitecustomize.py", "import sys; sys.modules['matplotlib'] = None")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)


def wait_for(path, process):
    while not path.exists():
        assert process.poll() is None
        time.sleep(0.02)


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.long
def test_every_familys_count_is_what_a_counter_finds(tmp_path):
    entries = reducer.generate_suite("smoke", tmp_path, shuffles=1)
    assert {entry["family"] for entry in entries} == FAMILIES.keys()
    counted = [entry for entry in entries if not entry["shuffle"] or entry["size"]["clauses"] < 5000]
    paths = [tmp_path / entry["file"] for entry in counted]
    found = subprocess.run([sys.executable, "-c", COUNT_ALL, *paths], capture_output=True, text=True).stdout
    assert re.findall(r"^c s exact arb int (\d+)$", found, re.MULTILINE) == [e["count"] for e in counted]
    counts = {int(entry["count"]) for entry in entries}
    assert {0, 1} <= counts
    assert max(counts) > 2**64
    assert all(
        reducer.decode(tmp_path / e["file"], int(e["count"])) == int(e["source_count"]) for e in entries
    )


def test_the_larger_suites_are_well_formed():
    assert len(read_suite("medium", {})) > len(read_suite("hard", {})) > 10


def test_the_determinants_signs_are_right_around_holes():
    chance, tileable = np.random.default_rng(0), 0
    for _ in range(300):
        present = chance.random(chance.integers(3, 8, size=2)) < 0.92
        expected = reducer.count(reducer.PerfectMatchings(board(present)))
        assert domino_tilings(present) == expected
        tileable += bool(expected) and not present[1:-1, 1:-1].all()
    assert tileable > 20


def test_an_unknown_count_is_called_unknown(tmp_path):
    entry = reducer.generate("regular_matchings", tmp_path / "f.cnf", {"n": 200, "d": 6})
    assert entry["count"] is None
    assert entry["known_by"].startswith("unknown")


@pytest.mark.parametrize("shuffle", [None, 4])
@pytest.mark.parametrize("track", ["wmc", "pmc"])
def test_weighted_and_projected_counts(track, shuffle, tmp_path):
    entry = reducer.generate(
        "intervals", path := tmp_path / "f.cnf", {"n": 9}, seed=2, track=track, shuffle=shuffle
    )
    lines = [line.split() for line in path.read_text().splitlines()]
    cnf = CNF(from_clauses=[list(map(int, words[:-1])) for words in lines if words[0] not in "cp"])
    cnf.nv = entry["size"]["variables"]
    models = support.all_models(cnf)
    weights = {int(words[3]): Fraction(words[4]) for words in lines if words[:3] == ["c", "p", "weight"]}
    shown = [int(word) for words in lines if words[:3] == ["c", "p", "show"] for word in words[3:-1]]
    weighted = sum(prod(weights.get(v if x else -v, 1) for v, x in enumerate(model, 1)) for model in models)
    projected = len({tuple(model[v - 1] for v in shown) for model in models})
    assert lines[0] == ["c", "t", track]
    assert Fraction(entry["count"]) == (weighted if track == "wmc" else projected) != len(models)


def test_any_number_of_workers_gives_the_same_bytes(suite, tmp_path):
    output("generate", "--suite", tmp_path / "suite.toml", "-o", tmp_path / "again", "--jobs", 2)
    assert files(tmp_path / "again") == files(suite)


def test_sharpvelvet(tmp_path, save):
    reducer.generate_suite(save("suite.toml", SUITE), tmp_path, sharpvelvet=True)
    rows = list(csv.DictReader((tmp_path / "verified_counts.csv").read_text().splitlines()))
    assert rows[1] == {
        "instance": str(tmp_path / "birkhoff-n3.cnf"),
        "verified": "True",
        "verified_count": "6",
        "satisfiability": "SATISFIABLE",
        **dict.fromkeys(["no_root_claim", "timed_out", "error"], "False"),
    }
    (listing,) = tmp_path.glob("????-??-??_s*_generated_instances.txt")
    assert listing.read_text().split("\n") == [row["instance"] for row in rows]
    assert int(output("generate", "knapsack", "--seed", 2**64 - 1, "-o", tmp_path / "f.cnf")) > 0


@pytest.mark.long
def test_a_wrong_counter_is_caught_at_its_smallest_instance(suite, counter):
    done = run("bench", suite, "--counter", "enumerate", "--counter-command", counter(wrong=(6, 24)))
    assert done.returncode == 1
    assert "on birkhoff-n3.cnf, the smallest of 2" in done.stdout
    again = done.stdout.partition("reproduce: ")[2].split()
    assert subprocess.run(again, capture_output=True, text=True).stdout == "s 7\n"
    rows = list(csv.DictReader((suite / "results.csv").read_text().splitlines()))
    assert [row["verdict"] for row in rows].count("correct") == 10
    assert len(json.loads((suite / "results.json").read_text())["runs"]) == 12
    assert (suite / "cactus.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("program", "verdict"),
    [
        ("import time; time.sleep(99)", "time-out"),
        ("bytearray(2**31)", "crash"),
        ("print('c s approx arb int 9')", "correct"),
        ("print('c s approx arb int 11')", "wrong"),
        ("print('c s exact double prec-sci 6.0000001e0')", "correct"),
    ],
)
def test_verdicts(program, verdict, suite, no_plot):
    command, seconds = f'{sys.executable} -c "{program}"', 0.3 if verdict == "time-out" else 60
    (result,) = reducer.bench(suite, commands=[command], timeout=seconds, memory=1 << 29, only="birkhoff-n3*")
    assert result["verdict"] == verdict


def test_an_edited_instance_is_refused(suite):
    (suite / "birkhoff-n2.cnf").write_text("p cnf 1 0\n")
    with pytest.raises(reducer.InputError, match="not the file"):
        reducer.bench(suite)


@pytest.mark.parametrize(
    ("source", "most"),
    [("matchings(grid(3, 3))", 20), ("p2m_covers(complete(5))", 7), ("perfect_matchings(path(3))", 20)],
)
def test_the_parts_sum_to_the_count(source, most):
    problem = reducer.parse(source)
    for parts in {1, 2, 7, most}:
        assert reducer.count(problem, split=parts) == len(list(problem.solutions()))


@pytest.mark.parametrize("command", ["count", "bench"])
def test_a_killed_run_resumes_and_counts_nothing_twice(command, suite, counter, tmp_path, save, no_plot):
    work = ["-e", "matchings(grid(3, 3))", "--split", "6"] if command == "count" else [str(suite)]
    arguments = [command, *work, "--counter-command", counter()]
    save("pause", "")
    process = subprocess.Popen([*COMMAND, *arguments], env={**os.environ, "TMPDIR": str(tmp_path)})
    wait_for(tmp_path / "pause.reached", process)
    process.kill()
    process.wait()
    time.sleep(0.2)
    (tmp_path / "pause").unlink()
    done = run(*arguments)
    assert "3 of 6" in done.stderr
    assert (
        done.stdout == "131\n"
        if command == "count"
        else done.stdout.split()[-6:-1] == ["6", "0", "0", "0", "0"]
    )
    assert len((tmp_path / "log").read_text().split()) == 6


@pytest.mark.long
def test_a_killed_generation_resumes(tmp_path):
    arguments = ["generate", "--suite", "smoke", "--shuffles", "1", "-o"]
    process = subprocess.Popen([*COMMAND, *arguments, tmp_path / "killed"])
    wait_for(tmp_path / "killed" / "aztec-n4.cnf", process)
    process.kill()
    process.wait()
    assert "resuming" in run(*arguments, tmp_path / "killed").stderr
    reducer.generate_suite("smoke", tmp_path / "whole", shuffles=1)
    assert files(tmp_path / "killed") == files(tmp_path / "whole")


def lose_a_worker(arguments, tmp_path, workers_of):
    (tmp_path / "pause").touch()
    process = subprocess.Popen([*COMMAND, *arguments], stdout=-1, env={**os.environ, "TMPDIR": str(tmp_path)})
    wait_for(tmp_path / "pause.reached", process)
    time.sleep(0.5)
    os.kill(workers_of(process)[0], signal.SIGKILL)
    (tmp_path / "pause").unlink()
    return process.communicate(timeout=100)[0]


@pytest.mark.long
def test_a_lost_local_worker(counter, tmp_path):
    import psutil

    def workers_of(process):
        return [
            child.pid
            for child in psutil.Process(process.pid).children(recursive=True)
            if "spawn_main" in str(child.cmdline())
        ]

    arguments = [
        "count",
        "-e",
        "matchings(grid(3, 3))",
        "--split",
        "8",
        "--counter-command",
        counter(),
        "-j",
        "2",
    ]
    assert lose_a_worker(arguments, tmp_path, workers_of) == b"131\n"


@pytest.fixture
def cluster(tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    (elsewhere := tmp_path / "elsewhere").mkdir()
    address, quiet = (
        f"tcp://127.0.0.1:{port}",
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    commands = [["scheduler", "--port", str(port)]] + [
        ["worker", address, "--nthreads", "1", "--no-nanny"]
    ] * 2
    settings = {
        "cwd": elsewhere,
        "stderr": subprocess.DEVNULL,
        "env": {**os.environ, "TMPDIR": str(elsewhere)},
    }
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *words, *quiet], **settings) for words in commands
    ]
    try:
        import distributed

        with distributed.Client(address, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, [process.pid for process in processes[1:]]
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.long
def test_a_dask_cluster_even_with_a_lost_worker(cluster, suite, counter, tmp_path, no_plot):
    address, workers = cluster
    reducer.generate_suite(tmp_path / "suite.toml", tmp_path / "remote", scheduler=address)
    assert files(tmp_path / "remote") == files(suite)
    report = json.loads(output("bench", "remote", "--scheduler", address, "--json", cwd=tmp_path))
    assert [result["verdict"] for result in report["runs"]] == ["correct"] * 6
    (tmp_path / "edge.col").write_text("p edge 2 1\ne 1 2\n")
    (source := tmp_path / "own.rdx").write_text('count independent_sets(load("edge.col"))')
    assert reducer.generate_suite(source, tmp_path / "own", scheduler=address)[0]["count"] == "3"
    always_one = "sh -c 'echo s 1' {}"
    reducer.hunt(tmp_path / "found", commands=[always_one], instances=1, scheduler=address)
    assert (tmp_path / "found/smallest.cnf").read_text() == "c t mc\np cnf 1 0\n"
    rows = reducer.calibrate(["birkhoff"], tmp_path / "s.toml", command=always_one, scheduler=address)
    assert [row["verdict"] for row in rows] == ["correct", "wrong"]
    arguments = ["count", "-e", "matchings(grid(3, 3))", "--split", "8", "--counter-command", counter()]
    assert lose_a_worker([*arguments, "--scheduler", address], tmp_path, lambda _: workers) == b"131\n"


def test_parts_keep_the_options_that_still_apply():
    assert reducer.count(reducer.parse("odd_cycle_covers(cycle(3))"), "p2m", hexagons=6, split=2) == 1
    assert reducer.count(reducer.parse("independent_sets(path(3))"), encoding="paper", split=2) == 5
