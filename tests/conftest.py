import gc
import signal

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=120)
settings.load_profile("seeded")

# At its default pace, the collector takes a tenth of a worker's own time.
gc.set_threshold(100_000, 50, 100)

# A shell starts a background job with Ctrl-C ignored, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def private_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("REDUCER_TRACEBACK", "1")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture
def save(tmp_path):
    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read_whole_or_refused(save):
    """Check that a file has the expected count, or is refused in words that match an expected pattern."""
    import reducer

    def check(name, text, expected):
        path = save(name, text)
        if isinstance(expected, str):
            with pytest.raises(reducer.InputError, match=expected):
                reducer.load(path)
        else:
            assert reducer.count(reducer.load(path)) == expected

    return check


@pytest.fixture
def clean_registry():
    from reducer.reductions.catalog import REDUCTIONS

    before = list(REDUCTIONS)
    yield
    REDUCTIONS[:] = before


@pytest.fixture
def small_thresholds():
    from reducer.verification.thresholds import shrunk

    with shrunk():
        yield
