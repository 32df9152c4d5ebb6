"""A program written against a release works in every later one. The fixtures are never regenerated."""

import json

import interface
import networkx
import pytest
from support import ROOT

import reducer
from reducer import testing

RELEASES = [json.loads(path.read_text()) for path in sorted(ROOT.glob("tests/fixtures/interface-*.json"))]


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_call_still_binds(release):
    now = interface.functions()
    for name, before in release["functions"].items():
        after = now[name]
        positional = [p[0] for p in before if p[1] == "POSITIONAL_OR_KEYWORD"]
        assert [p[0] for p in after[: len(positional)]] == positional, name
        for parameter in before:
            (kept,) = [p for p in after if p[0] == parameter[0]]
            assert kept[1] == parameter[1] and parameter[2] in (kept[2], "required"), (name, parameter)
        assert not [p for p in after if p[2] == "required" and p not in before], name


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_option_keeps_its_kind_and_default(release):
    now = interface.options()
    assert {name: now.get(name) for name in release["options"]} == release["options"]


@pytest.mark.parametrize("release", [release for release in RELEASES if "words" in release])
def test_every_released_word_is_still_known(release):
    now = interface.words()
    for place, words in release["words"].items():
        assert set(words) <= set(now[place]), place


@pytest.mark.parametrize("module", [reducer, testing])
def test_every_public_name_and_keyword_is_documented(module):
    now, documented = interface.functions(), interface.documented_names()
    for name in module.__all__:
        keywords = [p[0] for p in now[f"{module.__name__}.{name}"] if p[1] == "KEYWORD_ONLY"]
        assert {name, *keywords} <= documented, name


def test_a_users_problem_may_have_members_named_as_ours_are_inside():
    class Annotated(reducer.Matchings):
        def __init__(self, graph):
            super().__init__(graph)
            self.objective, self.optimum, self.optimality, self.value_sum = [1, 2], 3, 0.5, 4

    problem = Annotated(networkx.cycle_graph(4))
    assert reducer.count(problem) == 7
    assert reducer.count_by_size(problem) == {0: 1, 1: 4, 2: 2}
    assert reducer.count(reducer.Weighted(problem, 2)) == 1 + 4 * 2 + 2 * 4
