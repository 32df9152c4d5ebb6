"""`make mutants` is slow and seldom run, so this notices at once when an edit outdates one of its faults."""

import ast
from pathlib import Path

import pytest

import reducer
from mutants.disabled import DISABLED
from mutants.faults import FAULTS
from mutants.planting import with_fault

ALL_FAULTS = FAULTS | {name: fault for name, (fault, _) in DISABLED.items()}


@pytest.mark.parametrize("name", ALL_FAULTS)
def test_a_fault_finds_its_text_and_changes_the_code(name):
    module, right, wrong = ALL_FAULTS[name]
    path = Path(reducer.__file__).parent.joinpath(*module.split(".")).with_suffix(".py")
    source = path.read_text(encoding="utf-8")
    assert ast.dump(ast.parse(with_fault(source, right, wrong))) != ast.dump(ast.parse(source))


@pytest.mark.parametrize("source", ["y = 1", "x = 1; x = 1"])
def test_a_text_that_is_missing_or_repeated_is_refused(source):
    with pytest.raises(ImportError, match="mend the fault"):
        with_fault(source, "x = 1", "x = 2")
