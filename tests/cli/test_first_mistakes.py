"""What a new user gets wrong, and how the command says to mend it."""

import pytest
from support import output, run

import reducer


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


@pytest.mark.parametrize(
    ("source", "line", "count"),
    [
        ("graph G = path(2); model Dice { var x in 1..6 }; param n = 2", "count solutions(Dice)", 6),
        ("polytope Box { var x in [0, 3] }", "count vertices(Box)", 2),
        ("graph G { a -- b }", "count spanning_trees(G)", 1),
    ],
)
def test_a_source_without_a_count_is_told_one_that_fits(source, line, count):
    with pytest.raises(reducer.InputError, match="nothing to count") as refusal:
        reducer.parse(source)
    assert f"`{line}`" in str(refusal.value)
    assert reducer.count(reducer.parse(f"{source}; {line}")) == count


def test_the_word_constraint_is_not_needed():
    with pytest.raises(reducer.InputError, match="leave the word `constraint` out"):
        reducer.parse("model M { var x in 1..3; constraint x > 1 }; count solutions(M)")


def test_a_model_that_the_language_cannot_hold_is_written_as_the_hint_says(save, tmp_path):
    # Each variable is the product of the one before and p0, so the term for the last is 30 levels deep.
    lines = [
        "var 0..1: p0 :: output_var;",
        *(f"var 0..1: p{i} :: var_is_introduced :: is_defined_var;" for i in range(1, 31)),
    ]
    lines += [f"constraint int_times(p{i - 1}, p0, p{i}) :: defines_var(p{i});" for i in range(1, 31)]
    deep = save("deep.fzn", "\n".join([*lines, "constraint int_ne(p30, 0);", "solve satisfy;"]))
    written = tmp_path / "written.rdx"
    done = run("compile", deep, "-o", written)
    assert done.returncode == 2 and not written.exists()
    assert "nested too deeply for the language; write a formula, by --to sat" in done.stderr
    output("compile", deep, "-o", written, "--to", "sat")
    assert output("count", written) == "1"


def test_a_counterexample_with_integers_spells_out_a_one(save):
    source = "model M { var x in 1..2; var y in 1..2; x < y }; solutions(M)"
    no_models = save("none.cnf", "p cnf 2 2\n1 0\n-1 0\n")
    names = save("names.txt", "x>=2 1\ny>=2 2\n")
    done = run("verify", "-e", source, "--against", no_models, "--map", names)
    assert done.returncode == 1 and "a solution has no model: {x=1 y=2}" in done.stdout
