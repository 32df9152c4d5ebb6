"""Limits of time and memory, and signals, as the whole command meets them."""

import os
import signal
import subprocess
import sys
import tempfile
import time

import psutil
import pytest
from support import COMMAND, ROOT, output, run

import reducer
from reducer.counters.external import lrs
from reducer.counters.external.commands import BUILT_IN, Command
from reducer.execution import process_tree
from reducer.execution.memory import memory_limit
from reducer.execution.racing import Racer, race

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def test_bench_runs_under_a_lower_limit_than_its_own(tmp_path, save):
    output("generate", save("a.rdx", "count matchings(path(3))"), "-o", f"{tmp_path}/suite/")
    words = [*COMMAND, "bench", f"{tmp_path}/suite", "--counter-command", "sh -c 'echo 3' {}"]
    done = subprocess.run(["sh", "-c", 'ulimit -v 4000000; exec "$@"', "sh", *words], capture_output=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.split()[-6:-1] == [b"1", b"0", b"0", b"0", b"0"]


@pytest.mark.parametrize("outside", ["counter", "lrs"])
def test_a_racer_that_cannot_write_its_file_only_drops_out(outside, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    square = reducer.parse("polytope P { var x[1..2] in [0, 1] }; count vertices(P)")
    racers = {
        "counter": lambda: Command.parse("sh -c 'echo 5' {}").output([b"p cnf 0 0\n"]),
        "lrs": lambda: lrs.count_vertices(square.polytope),
    }
    with pytest.raises(reducer.CounterError, match=r"cannot write a temporary file|not installed"):
        racers[outside]()
    assert race([Racer(racers[outside]), Racer(lambda: 4, 999)], (reducer.CounterError,)) == 4


# In the place of a count: start a program with a temporary file, and begin an output, within which one call
# into C never returns and never lets Python see a signal.
STUCK = """
import os, threading, time
from pathlib import Path
from reducer.counters.external.commands import Command
from reducer.execution.output import write_file
from reducer.operations import approaches

def chunks():
    yield b"half"
    Path("stuck").touch()
    sum(range(10**18))

def tally(*_):
    counter = Command.parse("sh -c 'sleep 999 & echo $$ $! > p; mv p pids; wait' {}")
    threading.Thread(target=counter.output, args=([b""],), daemon=True).start()
    while not os.path.exists("pids"):
        time.sleep(0.01)
    write_file("out/result", chunks())

approaches.tally = tally
"""
TINY = ["-e", "matchings(path(3))"]


def is_running(pid):
    try:
        return psutil.Process(int(pid)).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


@pytest.mark.parametrize(
    ("stop", "status", "message"),
    [
        (None, 3, "reducer: time-out: no count within the limit of 2 s; --timeout raises it\n"),
        (signal.SIGTERM, 143, ""),
        (signal.SIGINT, 130, "reducer: interrupted\n"),
    ],
)
@pytest.mark.long
def test_a_command_stops_inside_a_call_into_c_and_leaves_nothing(stop, status, message, tmp_path, save):
    (out := tmp_path / "out").mkdir()
    words = [
        *COMMAND,
        "count",
        *TINY,
        "--plugin",
        save("stuck.py", STUCK),
        "--timeout",
        "999" if stop else "2",
    ]
    environment = {**os.environ, "TMPDIR": str(out)}
    with subprocess.Popen(words, cwd=tmp_path, env=environment, stdout=-1, stderr=-1, text=True) as process:
        try:
            wait_until((tmp_path / "stuck").exists)
            assert len(list(out.iterdir())) == 2
            pids = [child.pid for child in psutil.Process(process.pid).children(recursive=True)]
            if stop:
                process.send_signal(stop)
            assert process.communicate(timeout=30) == ("", message)
        finally:
            process.kill()
    assert process.returncode == status
    assert len(pids) >= 3
    wait_until(lambda: not any(map(is_running, pids)))
    assert not list(out.iterdir())


def test_a_crash_in_a_library_gets_a_message(save):
    done = run("count", *TINY, "--plugin", save("crash.py", "import os; os.kill(os.getpid(), 9)"))
    assert (done.returncode, done.stdout) == (3, "")
    assert "crashed (Killed)" in done.stderr


def hog(megabytes):
    """A counter whose grandchild holds that much memory for a second, and which then prints 3."""
    script = f"import time; held = b'x' * ({megabytes} << 20); time.sleep(1)"
    return f"""sh -c '"$0" -c "$1"; echo 3' {sys.executable} "{script}" {{}}"""


def test_a_named_counter_and_its_children_are_held_to_the_memory():
    done = run("count", *TINY, "--counter-command", hog(120), "--memory", "150M")
    assert (done.returncode, done.stdout) == (3, "")
    assert "past its memory limit" in done.stderr
    assert output("count", *TINY, "--counter-command", hog(120), "--memory", "400M") == "3"
    with pytest.raises(reducer.LimitError, match="past its memory limit"):
        reducer.count(reducer.parse(TINY[1]), command=hog(120), memory=100 << 20)


def test_a_named_counter_is_not_held_to_the_default_memory(monkeypatch):
    monkeypatch.setattr("reducer.operations.approaches.DEFAULT_MEMORY", 100 << 20)
    assert reducer.count(reducer.parse(TINY[1]), command=hog(120), memory=100 << 20) == 3


def test_racers_share_one_limit_and_only_the_largest_is_stopped():
    def racer(megabytes):
        return Racer(lambda: (Command.parse(hog(megabytes)).output([b""]), megabytes))

    with memory_limit(200 << 20):
        assert race([racer(150), racer(80)], (reducer.LimitError,)) == ("3\n", 80)


def test_our_own_process_is_held_to_the_memory(save):
    plugin = "from reducer.operations import approaches\n"
    plugin += "approaches.tally = lambda *_: [b'x' * (200 << 20), sum(range(10**18))]"
    done = run("count", *TINY, "--plugin", save("hog.py", plugin), "--memory", "150M")
    assert (done.returncode, done.stdout) == (3, "")
    assert "past its memory limit of 150 MB; --memory raises it" in done.stderr


def test_a_limit_below_what_python_needs_still_allows_a_small_count():
    assert output("count", *TINY, "--memory", "1M") == "3"


@pytest.mark.parametrize("lists_children", [True, False])
def test_the_process_tree_with_and_without_the_kernels_lists(lists_children, monkeypatch):
    with subprocess.Popen(["sh", "-c", "sleep 99 & echo $!; wait"], stdout=-1) as shell:
        grandchild = int(shell.stdout.readline())
        if not lists_children:
            monkeypatch.setattr(os.path, "exists", lambda _: False)
        found = list(process_tree.process_tree(shell.pid))
        monkeypatch.undo()
        os.kill(grandchild, signal.SIGKILL)
    assert found == [shell.pid, grandchild]


def test_the_installed_script_ends_with_its_output_its_status_and_the_exit_handlers(save):
    script = "import atexit\nfrom reducer.cli import main\natexit.register(print, 'bye')\nmain()"
    source = "count matchings(path(3)); expect 4"
    environment = {**os.environ, "PYTHONUNBUFFERED": "", "PYTHONPATH": str(ROOT)}
    words = [sys.executable, save("reducer", script), "count", "-e", source]
    done = subprocess.run(words, capture_output=True, env=environment)
    assert (done.returncode, done.stdout) == (1, b"3\nbye\n")


def test_a_method_that_underestimates_its_memory_makes_way_for_the_next(save):
    plugin = """
import time
from reducer.counters.exact.frontier.counter import Frontier
from reducer.limits import check_time

def count(frontier):
    held = []
    while True:
        held.append(b"x" * (1 << 20))
        time.sleep(0.002)
        check_time()

Frontier.count = count
"""
    assert output("count", *TINY, "--plugin", save("grow.py", plugin), "--memory", "150M") == "3"


@pytest.mark.parametrize(("counter", "memory"), [("d4", "200M"), ("ganak", "100M"), ("tididi", "100M")])
def test_a_counter_fits_a_small_limit(counter, memory):
    pytest.importorskip(BUILT_IN[counter][0])
    assert output("count", *TINY, "--counter", counter, "--memory", memory) == "3"
