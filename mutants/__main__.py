"""python -m mutants: run `verify --all` under each fault, as far as its first failure."""

import multiprocessing
import re
import sys
from importlib.machinery import SourceFileLoader

from mutants.faults import FAULTS


def _plant(module: str, right: str, wrong: str) -> None:
    """Before reducer is imported. The formatter may have broken the right text over lines."""
    get_code = SourceFileLoader.get_code

    def faulty(loader, name):
        if name != f"reducer.{module}":
            return get_code(loader, name)
        pattern = r"\s*".join(map(re.escape, re.findall(r"\w+|\S", right)))
        source, places = re.subn(pattern, lambda _: wrong, loader.get_source(name))
        if places != 1:
            raise ImportError(f"{right!r} stands {places} times in {name}; mend the fault")
        return compile(source, loader.path, "exec")

    SourceFileLoader.get_code = faulty


def _first_failure(name: str) -> str | None:
    _plant(*FAULTS[name])
    from reducer.verification.results import Budget
    from reducer.verification.runs import verify_everything

    failures = (verdict for verdict in verify_everything(Budget(0.1), 0) if verdict.outcome == "fail")
    return next((f"{verdict.subject[:70]}: {verdict.failures()[0][:60]}" for verdict in failures), None)


if __name__ == "__main__":
    names = [name for name in FAULTS if all(word in name for word in sys.argv[1:])]
    with multiprocessing.get_context("spawn").Pool(maxtasksperchild=1) as pool:
        missed = 0
        for name, failure in zip(names, pool.imap(_first_failure, names), strict=True):
            print(f"{'caught' if failure else 'MISSED'}  {name}\n        {failure or ''}", flush=True)
            missed += not failure
    sys.exit(f"{missed} of {len(names)} faults were missed" if missed else 0)
