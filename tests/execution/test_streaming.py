"""A program's lines are taken while it runs."""

import sys

import psutil
import pytest

from reducer.errors import CounterError
from reducer.execution.process import streamed
from reducer.limits import TimeLimitError, time_limit


def python(code):
    return streamed([sys.executable, "-S", "-c", code], "the program")


def test_lines_come_whole_and_in_order_even_if_longer_than_a_pipe():
    batches = python("for n in range(0, 200_000, 9999): print('x' * n)")
    assert [len(line) for lines in batches for line in lines] == list(range(0, 200_000, 9999))


def test_an_endless_program_is_gone_once_its_stream_is_closed():
    stream = python("import os\nwhile True: print(os.getpid())")
    pid = int(next(stream)[0])
    assert psutil.pid_exists(pid)
    stream.close()
    assert not psutil.pid_exists(pid)


def test_a_failure_is_raised_after_the_lines_before_it():
    stream = python("import sys; print(1); sys.exit('no more')")
    assert next(stream) == [b"1"]
    with pytest.raises(CounterError, match=r"exit status 1.*no more"):
        next(stream)


def test_a_silent_program_does_not_outlast_the_time_limit():
    with pytest.raises(TimeLimitError), time_limit(0.05):
        list(python("import time; time.sleep(600)"))
