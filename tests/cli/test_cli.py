import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import COMMAND, all_models, output, run

import reducer

GRID = ["-e", "perfect_matchings(grid(4, 4))"]


def test_help_loads_no_heavy_library():
    imports = run("--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert " click" in imports
    assert not any(
        f" {name}" in imports for name in ("numpy", "lark", "networkx", "pysat", "rich", "highspy")
    )


def test_a_small_count_loads_no_reader_writer_or_outside_counter():
    imports = run("count", "-e", "matchings(path(3))", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr.split()
    assert "reducer.counters.exact.frontier.counter" in imports
    unused = ("formats.catalog", "execution.process", "counters.exact.contraction", "encodings.rows")
    assert {f"reducer.{name}" for name in unused}.isdisjoint(imports)


def test_a_misspelt_command_gets_a_suggestion():
    refused = run("cuont")
    assert refused.returncode == 2 and "'count'" in refused.stderr


def test_compile_gives_the_same_bytes_everywhere(tmp_path):
    for name, hashing in (("a.cnf.gz", "1"), ("b.cnf.gz", "2")):
        output(
            "compile",
            *GRID,
            "--via",
            "flows",
            "--shuffle",
            3,
            "-o",
            tmp_path / name,
            env={"PYTHONHASHSEED": hashing},
        )
    assert (tmp_path / "a.cnf.gz").read_bytes() == (tmp_path / "b.cnf.gz").read_bytes()
    assert output("count", "-", stdin=output("compile", *GRID)) == "36"


def test_json_has_counts_as_strings():
    report = json.loads(output("count", "-e", "independent_sets(gnp(20000, 0, 0))", "--json"))
    assert (len(report["count"]), report["exact"]) == (6021, True)


def test_an_estimate_is_never_shown_as_exact():
    done = run("count", *GRID, "--approx", "--counter", "approxmc", "--epsilon", 0.5, "--delta", 0.1)
    assert 24 <= int(done.stdout) <= 54
    assert "factor of 1.5" in done.stderr
    assert "0.9" in done.stderr
    assert run("count", *GRID, "--counter", "approxmc").returncode == 2


def test_decode_a_count_or_a_log(tmp_path, save):
    path = tmp_path / "f.col.xz"
    output("compile", "-e", "downsets(chain_product(3))", "--to", "bis", "-o", path)
    # Each of the three elements meets U, V or neither; V at one element rules out U just below it.
    total = 1 + 6 * 63 + 10 * 63**2 + 4 * 63**3
    assert output("count", path) == str(total)
    assert output("decode", path, "--count", total) == "4"
    assert output("decode", path, "--log", "-", stdin=f"c s exact arb int {total}") == "4"
    approximate = save("log", f"c s approx arb int {total}")
    assert run("decode", path, "--log", approximate).returncode == 3
    assert output("decode", path, "--log", approximate, "--approx") == "4"
    assert run("decode", path, "--count", total + 63**3 // 2).returncode == 2


def test_decode_solutions(tmp_path, save):
    source = save("s.rdx", "graph G { hub -- a; hub -- b; hub -- c; hub -- d; hub -- e }; count matchings(G)")
    output("compile", source, "--shuffle", 5, "-o", tmp_path / "f.cnf")
    models = all_models(reducer.compile(reducer.load(tmp_path / "f.cnf")).to_pysat())
    lines = [
        "v " + " ".join(str(v if x else -v) for v, x in enumerate(model, 1)) + "\nv 0" for model in models
    ]
    found = save("out", "s SATISFIABLE\n" + "\n".join(lines))
    decode = ["decode", tmp_path / "f.cnf", "--solution"]
    assert sorted(output(*decode, found, "--source", source).split()) == [
        "(empty)",
        *(f"hub--{v}" for v in "abcde"),
    ]
    assert "another source" in run(*decode, found, *GRID).stderr
    assert "does not satisfy" in run(*decode, save("bad", "1 2 3 4 5 6 0"), "--source", source).stderr
    assert "open" in run(*decode, save("short", "-1 0"), "--source", source).stderr


@pytest.mark.parametrize(
    ("arguments", "status", "word"),
    [
        (["count", "-e", "count matchings(path(2)); expect 3"], 1, "expect"),
        (["count"], 2, "one input"),
        (["cuont", "x"], 2, "count"),
        (["count", "missing.rdx"], 2, "missing.rdx"),
        (["count", *GRID, "--counter", "gnak"], 2, "ganak"),
        (["count", *GRID, "-D", "n"], 2, "NAME=VALUE"),
        (["compile", *GRID, "--to", "bsi"], 2, "bis"),
        (["compile", *GRID, "--encoding", "unray"], 2, "unary"),
        (["compile", *GRID, "-o", "no/such/folder.cnf"], 2, "cannot write"),
        (["compile", *GRID, "--to", "permanent", "--format", "ine"], 2, "cannot hold"),
        (["compile", *GRID, "--max-size", "10"], 3, "limit"),
        (["count", *GRID, "--counter-command", "no-such-counter {}"], 3, "no such program"),
        (["count", "-e", "matchings(complete(60))", "--timeout", "0.5"], 3, "time-out"),
    ],
)
def test_exit_statuses(arguments, status, word, tmp_path):
    done = run(*arguments, cwd=tmp_path)
    assert (done.returncode, word in done.stderr) == (status, True), done.stderr


def test_a_failure_leaves_the_old_output(save, tmp_path):
    old, source = save("old.ine", "precious"), save("s.rdx", "count matchings(path(2))")
    assert run("compile", "-e", "matchings(grid(90, 90))", "-o", old).returncode == 3
    assert run("compile", source, "-o", source).returncode == 2
    assert (old.read_text(), source.read_text()) == ("precious", "count matchings(path(2))")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["old.ine", "s.rdx"]


def test_a_closed_pipe_is_quiet():
    process = subprocess.Popen([*COMMAND, "compile", "-e", "matchings(grid(200, 200))"], stdout=-1, stderr=-1)
    process.stdout.read(10)
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 141)


def is_running(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and stat.read_text().split()[2] != "Z"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (None, 3)])
@pytest.mark.long
def test_a_stopped_count_leaves_no_process_or_file(stop, status, tmp_path, save):
    (scratch := tmp_path / "scratch").mkdir()
    counter = save(
        "slow.sh", f"sleep 100 &\necho $$ $! > {tmp_path}/p; mv {tmp_path}/p {tmp_path}/pids\nwait"
    )
    arguments = [
        "count",
        *GRID,
        "--counter-command",
        f"sh {counter} {{}}",
        "--timeout",
        "100" if stop else "3",
    ]
    process = subprocess.Popen([*COMMAND, *arguments], stderr=-1, env={**os.environ, "TMPDIR": str(scratch)})
    while not (tmp_path / "pids").exists() and process.poll() is None:
        time.sleep(0.02)
    if stop:
        process.send_signal(stop)
    assert b"Traceback" not in process.stderr.read()
    assert process.wait() == status
    time.sleep(0.2)
    assert not any(map(is_running, (tmp_path / "pids").read_text().split()))
    assert not list(scratch.iterdir())


@pytest.mark.parametrize(
    ("source", "to", "title"),
    [
        ("matchings(grid(2, 3))", "network", "network, after step 1 of 1: 6 tree arcs"),
        ("matchings(grid(2, 2))", "flows", "flows, after step 2 of 2: 5 nodes"),
        ("stable_matchings(irving_leather(4))", "downsets", "6 elements"),
        ("odd_cycle_covers(cycle(3))", "p2m", "10 hexagons"),
        ("downsets(chain_product(3))", "bis", "each block is 6 vertices"),
        ('graph G { "$\\\\bad{" -- "<b>" }; count matchings(G)', "sat", "&lt;b&gt;"),
    ],
)
def test_pictures(source, to, title, tmp_path):
    reducer.explain(reducer.parse(source), to, draw=tmp_path / "p.svg")
    assert title in (tmp_path / "p.svg").read_text()


def test_dimacs_means_whichever_fits():
    assert "p cnf 24" in output("compile", *GRID, "--format", "dimacs")
    graph = output("compile", *GRID, "--format", "dimacs", "--to", "permanent")
    assert "c c left-side: 1 3 6 8-9 11 14 16\np edge 16 24" in graph
    assert output("count", "-", "--input-format", "dimacs", stdin=graph) == "36"
    assert output("count", "-", stdin=GRID[1]) == "36"


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_only():
    import pty

    arguments = ["count", *GRID, "--split", "4"]
    assert run(*arguments).stderr == ""
    screen, terminal = pty.openpty()
    done = subprocess.run(
        [*COMMAND, *arguments], stdout=-1, stderr=terminal, env={**os.environ, "TERM": "xterm"}
    )
    assert done.stdout == b"36\n"
    os.set_blocking(screen, False)
    assert b"parts" in os.read(screen, 4096)


def test_a_large_divisor_over_a_trivial_formula(tmp_path):
    source = "graph G { 1; 2 -- 3; 2 -- 4 -- 5 -- 6 -- 7 }; count odd_cycle_covers(G)"
    reducer.compile(reducer.parse(source), "1p1n").write(tmp_path / "f.cnf")
    assert reducer.decode(tmp_path / "f.cnf", 0) == 0
    for log in ("s pmc 0", "s SATISFIABLE\nc s exact arb int 0", "s UNKNOWN\nc s exact arb int 0"):
        with pytest.raises(reducer.CounterError):
            reducer.decode(tmp_path / "f.cnf", log=log)
