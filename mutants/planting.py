"""A fault is planted as a module is imported, so no file changes."""

import io
import re
from contextlib import redirect_stdout
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path

from mutants.disabled import DISABLED
from mutants.faults import FAULTS

_TESTS = Path(__file__).parent.parent / "tests"


def with_fault(source: str, right: str, wrong: str) -> str:
    """Return the source with the wrong text for the right one, which the formatter may have broken up."""
    pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", right)))
    changed, places = re.subn(pattern, lambda _: wrong, source)
    if places != 1:
        raise ImportError(f"{right!r} stands {places} times in its module; mend the fault")
    return changed


def _plant(module: str, right: str, wrong: str) -> None:
    """Have a module get the fault when it is imported. Call this before reducer is."""
    get_code = SourceFileLoader.get_code

    def faulty(loader, name):
        if name != f"reducer.{module}":
            return get_code(loader, name)
        return compile(with_fault(loader.get_source(name), right, wrong), loader.path, "exec")

    SourceFileLoader.get_code = faulty


def _failing_test(name: str) -> str | None:
    fault, tests = DISABLED[name]
    _plant(*fault)
    # A fault whose text is gone raises here, and does not count as caught by a test.
    import_module(f"reducer.{fault[0]}")
    import pytest

    with redirect_stdout(io.StringIO()):
        status = pytest.main(["-x", "-p", "no:cacheprovider", f"{_TESTS}/{tests}"])
    return tests if status == pytest.ExitCode.TESTS_FAILED else None


def first_failure(name: str) -> str | None:
    """Return what catches the fault, or None if it is missed."""
    if name in DISABLED:
        return _failing_test(name)
    _plant(*FAULTS[name])
    from reducer.verification.everything import verify_everything
    from reducer.verification.results import Budget

    failures = (verdict for verdict in verify_everything(Budget(0.1), 0) if verdict.outcome == "fail")
    return next((f"{verdict.subject[:70]}: {verdict.failures()[0][:60]}" for verdict in failures), None)
