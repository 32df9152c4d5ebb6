"""Replace each name in parsed FlatZinc by what it stands for, and find the declared variables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from reducer.errors import InputError
from reducer.formats.minizinc import syntax
from reducer.formats.minizinc.items import (
    Argument,
    Call,
    Declared,
    FlatVariable,
    FlatZinc,
    Kind,
    Scalar,
    variables_in,
)
from reducer.formats.minizinc.places import users_place
from reducer.formats.text import Text
from reducer.limits import check_terms
from reducer.problems.value_sets import ValueSet

_MARKED: dict[str, Kind] = {
    "reducer_declared_bool": "bool",
    "reducer_declared_int": "int",
    "reducer_declared_set": "set",
}
"""The constraints of library/reducer_declarations.mzn, and what each declares."""
_MEMBERSHIPS = ("set_in", "set_in_reif", "set_in_imp")
_EQUALITIES = {"bool": "bool_eq", "int": "int_eq", "set": "set_eq", "float": "float_eq"}


def resolved(text: Text, is_flattened: bool) -> FlatZinc:
    """Read FlatZinc. Its declared variables are those that it marks as output.

    If it `is_flattened` by us, they are those of our own constraints, and its lines mean nothing to the user.
    """
    scope = _Scope(text.name, is_flattened)
    for item in syntax.parse(text):
        try:
            scope.add(item)
        except InputError as error:
            raise error.within(scope.place) from None
    if is_flattened:
        scope.refuse_replaced_variables()
    return scope.flat


def float_refusal(name: str) -> InputError:
    return InputError(
        f"{name} is a float, so there is no finite number of solutions to count; scale it to an integer"
    )


class _Scope:
    """The items so far, and the meaning of each name that they declare."""

    def __init__(self, file: str, is_flattened: bool) -> None:
        self.flat = FlatZinc()
        self._file, self._is_flattened = file, is_flattened
        self._origin = (file, 0)
        self._printed: set[FlatVariable] = set()
        """The variables from which minizinc would print a solution."""
        self._expected_outputs: list[Declared] = []
        """The declared variables that should be among those. An optional one is printed from others."""
        self._meanings: dict[str, Argument] = {"true": 1, "false": 0}

    @property
    def place(self) -> str:
        """The place of the item that is being added."""
        file, line = self._origin
        return f"{file}:{line}" if line else file

    def add(self, item: syntax.Item) -> None:
        self._origin = (self._file, 0 if self._is_flattened else item.line)
        if isinstance(item, syntax.Solve):
            if item.objective is not None:
                self.flat.objective = self._scalar(item.objective)
                self.flat.is_maximised = item.sense == "maximize"
            return
        if self._is_flattened and "mzn_path" in item.annotations:
            self._origin = users_place(item.annotations["mzn_path"][0]) or self._origin
        if isinstance(item, syntax.Declaration):
            self._declare(item)
        else:
            self._constrain(item)

    def refuse_replaced_variables(self) -> None:
        """Raise InputError for a declared variable that a library's reverse map computes from others.

        It loses its output annotation and stands in no constraint, so all its values would count.
        One that an assignment defines loses the annotation too, but has a constraint.
        """
        constrained = variables_in(argument for call in self.flat.calls for argument in call.arguments)
        present = self._printed.union(constrained)
        for declared in self._expected_outputs:
            if isinstance(declared.value, FlatVariable) and declared.value not in present:
                raise InputError(
                    f"{self._file}: {declared.name} is replaced by other variables in a reverse map; "
                    "leave that library out"
                )

    def _declare(self, item: syntax.Declaration) -> None:
        if item.name in self._meanings:
            raise InputError(f"{item.name} is declared twice")
        meaning: Argument
        if item.indices is not None:
            meaning = self._array(item, item.indices)
        elif item.type.is_variable:
            meaning = self._variable(item.name, item)
            if item.value is not None:
                self._add_call(_EQUALITIES[meaning.kind], [meaning, self._scalar(item.value)])
        elif item.value is None:
            raise InputError(f"the parameter {item.name} has no value")
        else:
            meaning = self._scalar(item.value)
        self._meanings[item.name] = meaning
        if not item.annotations.keys() & {"output_var", "output_array"}:
            return
        self.flat.has_outputs = True
        cells = meaning if isinstance(meaning, list) else [meaning]
        if self._is_flattened:
            self._printed.update(variables_in(cells))
        else:
            names = self._cell_names(item, len(cells))
            kind = _kind(item.type)
            self.flat.declared += [
                Declared(name, kind, cell) for name, cell in zip(names, cells, strict=True)
            ]

    def _array(self, item: syntax.Declaration, indices: syntax.Range) -> list[Scalar]:
        if indices.least != 1 or not isinstance(indices.most, int):
            raise InputError(
                f"the indices of {item.name} must run from 1, as those of all FlatZinc arrays do"
            )
        if item.value is None and item.type.is_variable:
            check_terms(len(self.flat.variables) + indices.most, "variables")
            return [self._variable(f"{item.name}[{index}]", item) for index in range(1, indices.most + 1)]
        cells = None if item.value is None else self._argument(item.value)
        if not isinstance(cells, list) or len(cells) != max(0, indices.most):
            raise InputError(f"{item.name} needs an array of {indices.most} values")
        if item.type.is_variable:
            for cell in cells:
                self._restrict(cell, item.type)
        return cells

    def _variable(self, name: str, item: syntax.Declaration) -> FlatVariable:
        kind, values = _kind(item.type), item.type.values
        domain = ValueSet.between(0, 1) if kind == "bool" else None
        if kind != "float" and not isinstance(values, str) and not _is_open(values):
            domain = self._set(values)
        if self._is_flattened and self._origin[1] and name.startswith("X_INTRODUCED_"):
            # These places are only read for a message, in which the flattener's name would say nothing.
            name = f"a variable or term at {self.place}"
        variable = FlatVariable(name, kind, domain, self.place, "var_is_introduced" in item.annotations)
        if domain is None:
            self._restrict(variable, item.type)
        self.flat.variables.append(variable)
        return variable

    def _restrict(self, value: Scalar, declared: syntax.ScalarType) -> None:
        """Add the constraints by which a value lies in the domain of a type."""
        kind, values = _kind(declared), declared.values
        if kind == "float" or isinstance(values, str):
            return
        if kind == "int" and isinstance(values, syntax.Range) and _is_open(values):
            for lesser, greater in ((values.least, value), (value, values.most)):
                if not isinstance(lesser, float) and not isinstance(greater, float):
                    self._add_call("int_le", [lesser, greater])
        elif not (isinstance(value, FlatVariable) and value.domain == self._set(values)):
            self._add_call("set_subset" if kind == "set" else "set_in", [value, self._set(values)])

    def _cell_names(self, item: syntax.Declaration, count: int) -> list[str]:
        """Return the names of an output's cells, with the indices that its annotation gives."""
        if item.indices is None:
            return [item.name]
        given = item.annotations.get("output_array")
        axes = self._argument(given[0]) if given else [ValueSet.between(1, count)]
        sets = [axis for axis in axes if isinstance(axis, ValueSet)] if isinstance(axes, list) else []
        if math.prod(axis.size for axis in sets) != count or not sets:
            raise InputError(f"the index sets in the output_array of {item.name} do not fit its length")
        return [f"{item.name}[{','.join(map(str, index))}]" for index in product(*sets)] if count else []

    def _constrain(self, item: syntax.Constraint) -> None:
        if item.predicate in _MEMBERSHIPS and len(item.arguments) > 1 and _is_infinite(item.arguments[1]):
            self._add_infinite_membership(item)
            return
        arguments: list[Any] = [self._argument(argument) for argument in item.arguments]
        if self._is_flattened and item.predicate == "reducer_declared_float":
            raise float_refusal(arguments[0])
        if self._is_flattened and item.predicate in _MARKED:
            names, values, occurs, labels, is_printed = arguments
            for name, value, present in zip(names, values, occurs or [1] * len(names), strict=True):
                own = Declared(name, _MARKED[item.predicate], value, present, labels, bool(is_printed))
                self.flat.declared.append(own)
                if is_printed and not occurs:
                    self._expected_outputs.append(own)
            return
        hints = [
            self._meanings.get(own) for own in item.annotations.get("defines_var", ()) if isinstance(own, str)
        ]
        defines = next((own for own in hints if isinstance(own, FlatVariable)), None)
        self._add_call(item.predicate, arguments, defines)

    def _add_infinite_membership(self, item: syntax.Constraint) -> None:
        """Add a `set_in` with an infinite set, as its finite part and the ends of its infinite ranges."""
        number, written, *flag = item.arguments
        finite = self._set(syntax.Union([part for part in _parts(written) if not _is_open(part)]))
        at_most: list[Scalar] = []
        at_least: list[Scalar] = []
        for part in filter(_is_open, _parts(written)):
            assert isinstance(part, syntax.Range)
            if part.least != -math.inf:
                at_least.append(part.least)
            elif part.most != math.inf:
                at_most.append(part.most)
            else:
                at_most.append(0)
                at_least.append(0)
        predicate = item.predicate.replace("set_in", "reducer_in_infinite_set")
        self._add_call(
            predicate, [self._argument(number), finite, at_most, at_least, *map(self._argument, flag)]
        )

    def _add_call(
        self, predicate: str, arguments: Sequence[Argument], defines: FlatVariable | None = None
    ) -> None:
        self.flat.calls.append(Call(predicate, arguments, *self._origin, defines))

    def _argument(self, written: Any) -> Argument:
        if isinstance(written, list):
            return [self._scalar(own) for own in written]
        if isinstance(written, syntax.Name):
            if written not in self._meanings:
                raise InputError(f"{written} is not declared before it is used")
            return self._meanings[written]
        return self._scalar(written)

    def _scalar(self, written: Any) -> Scalar:
        if isinstance(written, syntax.Name):
            meaning = self._argument(written)
            if isinstance(meaning, list):
                raise InputError(f"{written} is an array, but one value is needed here")
            return meaning
        if isinstance(written, int | float | str):
            return written
        if isinstance(written, syntax.Cell):
            cells = self._argument(written.array)
            if not isinstance(cells, list) or not 1 <= written.position <= len(cells):
                raise InputError(f"there is no {written.array}[{written.position}]")
            return cells[written.position - 1]
        if isinstance(written, syntax.Range | syntax.Members | syntax.Union):
            return self._set(written)
        raise InputError("a value in FlatZinc cannot be a call, or an array within an array")

    def _set(self, written: syntax.Range | syntax.Members | syntax.Union) -> ValueSet:
        if isinstance(written, syntax.Union):
            return ValueSet.union(own for part in written.parts for own in self._set(part).intervals)
        numbers = (
            list(written) if isinstance(written, syntax.Range) else list(map(self._scalar, written.members))
        )
        integers = [number for number in numbers if isinstance(number, int)]
        if len(integers) < len(numbers):
            raise InputError("this set is infinite or holds a float; only finite sets of integers are read")
        return ValueSet.between(*integers) if isinstance(written, syntax.Range) else ValueSet.of(integers)


def _kind(declared: syntax.ScalarType) -> Kind:
    values = declared.values
    if isinstance(values, str):
        if values == "string" or (declared.is_set and values != "int"):
            raise InputError("a variable must be a Boolean, an integer or a set of integers")
        if values != "int":
            return "bool" if values == "bool" else "float"
    else:
        numbers = values if isinstance(values, syntax.Range) else values.members
        if any(isinstance(number, float) and math.isfinite(number) for number in numbers):
            return "float"
    return "set" if declared.is_set else "int"


def _is_open(values: syntax.Range | syntax.Members) -> bool:
    """Return whether a domain of integers has an infinite end."""
    return isinstance(values, syntax.Range) and (values.least == -math.inf or values.most == math.inf)


def _parts(written: Any) -> list[Any]:
    """Return the sets that a union joins. Any other value is its own only part."""
    return written.parts if isinstance(written, syntax.Union) else [written]


def _is_infinite(written: Any) -> bool:
    return any(map(_is_open, _parts(written)))
