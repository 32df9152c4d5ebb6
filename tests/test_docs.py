import ast
import doctest
import inspect
import os
import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import pytest
from support import ROOT

import reducer
from reducer.formats.catalog import FORMATS
from reducer.language.library import FUNCTIONS, QUESTIONS
from reducer.reductions.catalog import REDUCTIONS
from reducer.reductions.routing import node_named
from reducer.suites.families import FAMILIES
from reducer.suites.hunting.mutations import MUTATIONS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text()


def run_session(block, folder):
    """Each `$` line must end as its comment says, and print what follows it; `...` stands for anything."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        done = subprocess.run(
            command, shell=True, cwd=folder, capture_output=True, text=True, env={**os.environ, "PATH": path}
        )
        status = re.search(r"# exit (\d)$", command)
        assert done.returncode == (int(status[1]) if status else 0), f"{command}\n{done.stderr}"
        assert doctest.OutputChecker().check_output(expected, done.stdout, doctest.ELLIPSIS), (
            f"{command}\n{done.stdout}"
        )


# Each of these starts the command dozens of times, or runs a suite.
LONG_PAGES = {
    "estimates.md",
    "lattice.md",
    "polytopes.md",
    "README.md",
    "commands.md",
    "formats.md",
    "minizinc.md",
    "suites.md",
    "verification.md",
}


@pytest.mark.parametrize(
    "path",
    [pytest.param(path, marks=[pytest.mark.long] if path.name in LONG_PAGES else []) for path in PAGES],
    ids=lambda path: path.name,
)
def test_the_examples_run_and_the_links_lead_somewhere(path, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", path.read_text(), re.MULTILINE | re.DOTALL):
        if language == "console":
            run_session(block, tmp_path)
        elif language == "rdx":
            problem = reducer.parse(block)
            assert reducer.count(problem) == problem.expected
        elif language == "pycon":
            assert (
                not doctest.DocTestRunner()
                .run(doctest.DocTestParser().get_doctest(block, {}, "", "", 0))
                .failed
            )
        elif language == "python":
            (tmp_path / "test_example.py").write_text(block)
            subprocess.run([sys.executable, "-m", "pytest", "--assert=plain", "test_example.py"], check=True)
    for link in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", path.read_text()):
        assert (path.parent / link).exists(), link


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.rdx")), ids=lambda path: path.name)
def test_each_example_has_the_count_that_it_expects(path):
    problem = reducer.load(path)
    assert reducer.count(problem) == problem.expected


def test_each_reduction_has_a_true_row():
    rows = re.findall(
        r"^\| `(\w+)` \|.*\| (.*) \| .* \| `(\S+)(?: -D (\w+)=(\S+))? --(to|via) (\S+)` \|$",
        page("reductions.md"),
        re.MULTILINE,
    )
    assert sorted(row[0] for row in rows) == sorted(reduction.name for reduction in REDUCTIONS)
    for name, law, example, key, value, option, node in rows:
        problem = reducer.load(ROOT / "examples" / example, None, {key: value} if key else {})
        (step,) = [
            step for step in reducer.explain(problem, **{option: node})["steps"] if step["reduction"] == name
        ]
        assert step["parsimonious"] == (law == "1")
        assert reducer.count(problem, node, counter="frontier") == problem.expected


def test_the_diagram_is_the_graph():
    drawn = set()
    diagram = re.search(r"flowchart LR\n(.*?)```", page("reductions.md"), re.DOTALL)[1]
    for words in map(str.split, re.sub(r"\[.*?\]", "", diagram).splitlines()):
        for arrow, (tail, head) in zip(words[1::2], pairwise(map(node_named, words[::2])), strict=True):
            found = [r for r in REDUCTIONS if issubclass(tail, r.source) and head is r.target]
            assert issubclass(tail, head) if arrow == "---" else found, words
            assert all(r.parsimonious == (arrow != "==>") for r in found)
            drawn.update(found)
    assert drawn == set(REDUCTIONS)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("language.md", [*FUNCTIONS, *QUESTIONS]),
        ("formats.md", FORMATS),
        ("suites.md", FAMILIES),
        ("hunting.md", MUTATIONS),
        ("api.md", reducer.__all__),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_page_names_all_that_there_is(name, words):
    assert [word for word in words if not re.search(rf"(`@?|in ){word}\b", page(name))] == []


def test_the_api_page_has_the_true_signatures():
    listed = re.findall(r"`([a-z_]+)\((.*?\*,.*?)\)`", page("api.md"))
    assert len(listed) > 10
    for name, parameters in listed:
        written = [word.partition("=")[0] for word in parameters.split(", ") if word != "*"]
        assert written == list(inspect.signature(getattr(reducer, name)).parameters)


def test_imports_point_one_way():
    rows = re.findall(r"^\| (`.*?`) \|", page("contributing.md").partition("## How to add")[0], re.MULTILINE)
    level = {name: depth for depth, row in enumerate(rows) for name in re.findall(r"`(\w+)`", row)}
    upward = []
    for path in (ROOT / "reducer").rglob("*.py"):
        own = path.relative_to(ROOT / "reducer").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())) if not own.startswith("__") else ():
            if isinstance(node, ast.ImportFrom) and node.module.startswith("reducer."):
                other = node.module.split(".")[1]
                if other != own and level[other] <= level[own] and level[other] < len(rows) - 1:
                    upward.append((own, node.module))
    assert upward == [("problems", "reducer.drawing.notebooks")]


def test_each_statement_of_the_paper_has_a_command_that_runs_it():
    rows = re.findall(r"^\| (\w+ \d).*`reducer explain (\S+) --to (\S+)` \|$", page("paper.md"), re.MULTILINE)
    by_name = {reduction.name: reduction for reduction in REDUCTIONS}
    for statement, example, node in rows:
        steps = reducer.explain(reducer.load(ROOT / example), to=node)["steps"]
        assert any(by_name[step["reduction"]].statement.startswith(statement) for step in steps), statement
    stated = {" ".join(own.statement.split()[:2]).rstrip(",") for own in REDUCTIONS} - {"none"}
    assert {statement for statement, _, _ in rows} == stated
