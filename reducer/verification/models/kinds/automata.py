"""Tables and regular languages. The bits follow a layered automaton, which accepts the condition's words."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from reducer.constraints.regular import Regular
from reducer.constraints.table import Table
from reducer.limits import check_time
from reducer.polyhedra.certificates.kind import require
from reducer.problems.value_sets import ValueSet
from reducer.translation.forms import Form
from reducer.verification.models.algebra import ONE
from reducer.verification.models.choices import ALWAYS, NEVER, NO_CHOICE, Event
from reducer.verification.models.kinds.argument import Required
from reducer.verification.models.lemmas import Lemmas
from reducer.verification.models.statements import are_equivalent, forbidding

Steps = Mapping[int, Mapping[int, int]]
"""For each state, the next state under each letter. Any other step fails for good."""

_START, _FAILED = 1, 0
"""States of the layered automaton."""


class _Automaton(NamedTuple):
    steps: Steps
    start: int
    accepting: Collection[int]


def is_accepted(lemmas: Lemmas, node: Table | Regular, operands: Sequence[Form], result: Form) -> bool:
    return lemmas.circuit.opposite(lemmas.circuit.event(result)) == _failures(lemmas, node, operands)[-1]


def accepted_rows(
    lemmas: Lemmas, node: Table | Regular, operands: Sequence[Form], required: Required
) -> bool:
    """The automaton must not have failed at its end, and then it has not failed before."""
    circuit, failures = lemmas.circuit, [[event] for event in _failures(lemmas, node, operands)]
    needed, implied = forbidding(circuit, failures[-1:]), forbidding(circuit, failures)
    return are_equivalent(circuit, required.statements, needed, implied)


def _failures(lemmas: Lemmas, node: Table | Regular, operands: Sequence[Form]) -> list[Event]:
    """Return events that each imply the next, and of which the last says that the word is rejected."""
    if not operands:
        return [NEVER if node.value([]) else ALWAYS]
    layers, states = lemmas.claim("automaton", node)
    meant = (
        _trie(node) if isinstance(node, Table) else _Automaton(node.steps_from, node.start, node.accepting)
    )
    require(_has_same_words(meant, layers), f"the automaton of `{node.kind}` accepts other words")
    failures = []
    events = {_START: ALWAYS}
    for letter, layer, state in zip(operands, layers, states, strict=True):
        events = _step(lemmas, events, letter, layer, state)
        failures.append(events.get(_FAILED, NEVER))
    return failures


def _trie(table: Table) -> _Automaton:
    """Return the automaton with a state for each beginning of an allowed tuple."""
    steps: dict[int, dict[int, int]] = {}
    accepting, count = set(), 0
    for allowed in table.allowed:
        state = 0
        for letter in allowed:
            count += 1
            state = steps.setdefault(state, {}).setdefault(letter, count)
        accepting.add(state)
    return _Automaton(steps, 0, accepting)


def _has_same_words(meant: _Automaton, layers: Sequence[Steps]) -> bool:
    """Run both automata side by side on all words. None is the state of the first once it has failed."""
    pairs: set[tuple[int | None, int]] = {(meant.start, _START)}
    for layer in layers:
        check_time()
        earlier, pairs = pairs, set()
        for own, state in earlier:
            ours = {} if own is None else meant.steps.get(own, {})
            theirs = {} if state == _FAILED else layer.get(state, {})
            pairs.update((ours.get(letter), theirs.get(letter, _FAILED)) for letter in {*ours, *theirs})
    return all((own in meant.accepting) == (state != _FAILED) for own, state in pairs)


def _step(
    lemmas: Lemmas, before: Mapping[int, Event], letter: Form, layer: Steps, state: Form
) -> dict[int, Event]:
    """Prove that a form is the state after one more letter, and return the event for each of its values."""
    circuit, tests = lemmas.circuit, lemmas.tests(letter)
    function = circuit.function(state)
    fault = "a state of its automaton does not follow from the one before"
    require(function, fault)
    assert function is not None
    choice, masks = function
    require(choice == NO_CHOICE or circuit.definition_of[choice].result == state, fault)
    for earlier, event in before.items():
        check_time()
        letters: dict[int, list[int]] = {}
        for own, following in ({} if earlier == _FAILED else layer.get(earlier, {})).items():
            letters.setdefault(following, []).append(own)
        surviving = ValueSet.of(own for to, group in letters.items() if to != _FAILED for own in group)
        # The cases of a branch leave out no point, since its definition is proved.
        cases = dict.fromkeys(masks, ONE) if choice == NO_CHOICE else circuit.branches[choice][event]
        for following, case in cases.items():
            leading = (
                tests.outside(surviving) if following == _FAILED else ValueSet.of(letters.get(following, ()))
            )
            require(tests.holds(circuit.event(case), leading), fault)
    return {value: circuit.event_at(choice, mask) for value, mask in masks.items()}
