"""A sequence of terms that a layered automaton accepts, as a table or a regular expression states it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from reducer.problems.expressions import Expression
from reducer.translation.arithmetic import is_zero
from reducer.translation.builder import Builder
from reducer.translation.claims import claimed
from reducer.translation.forms import FALSE, TRUE, Cases, Flag, Form

Layer = Mapping[int, Mapping[int, int]]
"""For each state, the next state under each value. States are positive; any other step fails for good."""

START, _FAILED = 1, 0


def survivals(
    builder: Builder, condition: Expression, forms: Sequence[Form], layers: Sequence[Layer]
) -> list[Flag]:
    """Return after each form the flag that is 1 if the condition's automaton, from START, has not failed yet.

    Each layer's state gets a bit for each value, so a counter that reads the forms in order stays narrow.
    """
    state: Cases = {START: TRUE}
    states, flags = [], []
    for form, layer in zip(forms, layers, strict=True):
        values = sorted({value for own in state for value in layer.get(own, {})})
        builder.make_room(sum(len(layer.get(own, {})) for own in state))
        has_value = value_flags(builder, form, values)
        branches = [
            (flag, _next_state(builder, layer.get(own, {}), has_value)) for own, flag in state.items()
        ]
        states.append(builder.selected(branches))
        state = builder.own_cases(states[-1])
        flags.append(1 - state.get(_FAILED, FALSE))
    builder.claim("automaton", (condition,), (layers, states))
    return flags


@claimed("value_flags")
def value_flags(builder: Builder, form: Form, values: Sequence[int]) -> Mapping[int, Flag]:
    """Return for each of the values the flag that says that the form has it."""
    if builder.choice_count(form) > 1:
        form = builder.spelled(form)
    if builder.choice_count(form) > 2:
        return {value: is_zero(builder, form - value) for value in values}
    # Two choices of a spelled form have few terms, and one choice for their sum serves all the values.
    cases = builder.cases(form, (len(form.terms) + 1) ** 2)
    assert cases is not None
    return {value: cases.get(value, FALSE) for value in values}


def _next_state(builder: Builder, steps: Mapping[int, int], has_value: Mapping[int, Flag]) -> Cases:
    """Return the cases of the next state, from the steps of the present one."""
    leading_to: dict[int, list[Flag]] = {}
    for value, state in steps.items():
        leading_to.setdefault(state, []).append(has_value[value])
    cases = {state: builder.any_of(flags) for state, flags in leading_to.items()}
    cases[_FAILED] = 1 - builder.any_of(cases.values())
    return {state: flag for state, flag in cases.items() if not flag.is_constant(0)}
