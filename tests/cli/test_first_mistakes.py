"""What a new user gets wrong, and how the command says to mend it."""

import pytest
from support import run


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (["count", "m.mzn", "n=8"], "write -D n=8"),
        (["count", "m.mzn", "eight.dzn"], "write --data eight.dzn"),
        (["list", "m.mzn", "eight.json"], "write --data eight.json"),
        (["compile", "m.rdx", "out.cnf"], "write -o out.cnf"),
        (["count", "m.rdx", "out.cnf"], "unexpected extra argument"),
        (["list", "m.rdx", "-n", "3"], "write --limit N"),
        (["sample", "m.rdx", "--limit", "3"], "write -n N"),
        (["count", "m.rdx", "-n", "3"], "No such option"),
    ],
)
def test_a_slip_on_the_command_line_names_the_option(arguments, hint):
    done = run(*arguments)
    assert done.returncode == 2 and hint in done.stderr
