"""Read FlatZinc as a model, whose solutions are the distinct assignments of the declared variables."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.constraints.bounds import expression_bounds, inferred_domains
from reducer.constraints.membership import Member
from reducer.errors import InputError
from reducer.formats.document import Document, ReadOptions
from reducer.formats.minizinc.guarded import require_guarded_equations
from reducer.formats.minizinc.items import Declared, FlatVariable, FlatZinc, Scalar, variables_in
from reducer.formats.minizinc.meanings import Term
from reducer.formats.minizinc.names import float_refusal, resolved
from reducer.formats.minizinc.solutions import MiniZincModel, Output, spelled
from reducer.formats.minizinc.substitution import Kept, Substitution
from reducer.formats.text import Text
from reducer.notes import note
from reducer.problems import Measure
from reducer.problems.expressions import Constant, Expression
from reducer.problems.model import Constraint, Objective
from reducer.problems.value_sets import Interval, ValueSet


def read(text: Text, read_options: ReadOptions) -> Document:
    flat = resolved(text, is_flattened=False)
    if not flat.has_outputs and flat.variables:
        note("%s marks no variable as output, so all count that it does not mark as introduced", text.name)
        flat.declared = [Declared(own.name, own.kind, own) for own in flat.variables if not own.is_introduced]
    return document_of(flat, text.name)


def document_of(flat: FlatZinc, file: str) -> Document:
    """Return the model, and a projection on the declared variables unless they determine all others."""
    declared_as: dict[FlatVariable, Declared] = {}
    for declared in sorted(flat.declared, key=lambda own: not own.is_printed):
        for variable in variables_in([declared.occurs, declared.value]):
            if declared_as.setdefault(variable, declared) is declared:
                variable.name = declared.name if variable is declared.value else f"occurs({declared.name})"
    _rename_namesakes(flat, declared_as)
    _refuse_floats(flat, declared_as)
    require_guarded_equations(flat)
    substitution = Substitution(flat)
    names = [_name(kept, declared_as.get(kept.variable)) for kept in substitution.kept]
    constraints = substitution.constraints
    try:
        given = [(None, None) if kept.domain is None else kept.domain for kept in substitution.kept]
        domains = inferred_domains(names, given, [own.condition for own in constraints])
    except InputError as error:
        raise error.within(file) from None
    outputs = _outputs(flat, substitution, declared_as)
    model = MiniZincModel(names, domains, _needed(constraints, domains), outputs)
    if flat.objective is not None:
        term = _term(flat.objective, substitution)
        if not isinstance(term, Expression):
            raise InputError(f"{file}: the objective must be an integer")
        model.objective = Objective(term, flat.is_maximised)
    return Document(model, "solutions", measure=_projection(flat, model, substitution.declared_count, file))


def _rename_namesakes(flat: FlatZinc, declared_as: dict[FlatVariable, Declared]) -> None:
    """Rename each variable that has the name of a declared one, but does not hold its value.

    Flattening leaves those behind for fixed and optional variables, and a projection hides values by name.
    """
    declared_names = {declared.name for declared in flat.declared}
    for variable in flat.variables:
        if variable not in declared_as and variable.name in declared_names:
            variable.name = f"flattened({variable.name})"


def _refuse_floats(flat: FlatZinc, declared_as: dict[FlatVariable, Declared]) -> None:
    floats = [variable for variable in flat.variables if variable.kind == "float"]
    if floats:
        first = min(floats, key=lambda variable: variable not in declared_as)
        raise float_refusal(first.name).within(first.place)


def _name(kept: Kept, declared: Declared | None) -> str:
    """Return the name of a variable of the model. That of a set's member is as in `3 in s`."""
    if kept.member is None:
        return kept.variable.name
    return f"{spelled(declared, kept.member) if declared else kept.member} in {kept.variable.name}"


def _outputs(
    flat: FlatZinc, substitution: Substitution, declared_as: dict[FlatVariable, Declared]
) -> list[Output]:
    """Return what describes a solution: what MiniZinc prints, and the other variables that count."""
    kept = {id(declared_as.get(own.variable)) for own in substitution.kept if not own.is_determined}
    outputs = []
    for declared in flat.declared:
        # A float that is left here is a constant.
        if (declared.is_printed or id(declared) in kept) and declared.kind != "float":
            occurs = _term(declared.occurs, substitution)
            assert isinstance(occurs, Expression)
            outputs.append(Output(declared, _term(declared.value, substitution), occurs))
    return outputs


def _term(scalar: Scalar, substitution: Substitution) -> Term:
    if isinstance(scalar, FlatVariable):
        return substitution.terms[scalar]
    if isinstance(scalar, float | str):
        raise InputError(f"{scalar!r} stands where an integer or a set is needed")
    return Constant(scalar) if isinstance(scalar, int) else scalar


def _needed(constraints: Sequence[Constraint], domains: Sequence[ValueSet]) -> list[Constraint]:
    """Return the constraints without repeats, and without the memberships that the terms' bounds imply.

    Such a term may still be undefined, but the proviso of its definition, or of one below it, rules that out.
    """
    terms = [own.condition.operands[0] for own in constraints if isinstance(own.condition, Member)]
    bounds = expression_bounds(terms, [domain.hull for domain in domains])
    needed: dict[Expression, Constraint] = {}
    for constraint in constraints:
        condition = constraint.condition
        if not (isinstance(condition, Member) and _covers(condition.values, bounds[condition.operands[0]])):
            needed.setdefault(condition, constraint)
    return list(needed.values())


def _covers(values: ValueSet, interval: Interval | None) -> bool:
    return interval is not None and values.clipped(*interval).intervals == (interval,)


def _projection(flat: FlatZinc, model: MiniZincModel, declared_count: int, file: str) -> Measure | None:
    """Return the projection on the first `declared_count` variables, or None if they determine the others."""
    others = model.dimension - declared_count
    if not others:
        return None
    from reducer.formats.minizinc.padoa import are_determined

    copied = Substitution(flat, shift=others).constraints
    domains = [*model.domains, *model.domains[declared_count:]]
    is_determined = are_determined(model, declared_count, _needed(copied, domains))
    if is_determined:
        return None
    note(
        "%s: its declared variables %s the local and introduced ones, so the count is a projection (pmc)",
        file,
        "were not proved to determine" if is_determined is None else "do not determine",
    )
    return Measure(shown=frozenset(range(declared_count)))
