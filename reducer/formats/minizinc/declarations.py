"""Write the MiniZinc items that carry each declared variable, with its name, into the FlatZinc.

Flattening drops a variable that is in no constraint and no output, and keeps one name for variables that are
equal. Its output annotations follow `add_to_output` and `no_output`. All of that would change the count or
lose names, so each declared variable is put in a constraint of library/reducer_declarations.mzn instead.
"""

from __future__ import annotations

import json
from collections.abc import Container, Mapping
from typing import Any

Type = Mapping[str, Any]
"""A type as `minizinc --model-types-only` describes it."""

# MiniZinc adds these declarations itself.
_NOT_DECLARED = ("_objective", "_checker_objective")
_VARIABLE_TYPES = ("int", "bool", "float", "tuple", "record")
# The standard library has `index_set_1of6`, but no such function for more dimensions.
_MOST_DIMENSIONS = 6


def declaration_items(types: Mapping[str, Type], printed: Container[str]) -> str:
    """Return the items for a model with these top-level names. MiniZinc prints the `printed` by default."""
    items = ['include "reducer_declarations.mzn";']
    for name, kind in types.items():
        if name not in _NOT_DECLARED:
            declared = _declared(_identifier(name), _string(name), kind, name in printed, depth=0)
            items.append(f"constraint {declared};")
    return "\n".join(items) + "\n"


def _declared(whole: str, name: str, kind: Type, is_printed: bool, depth: int) -> str:
    """Return the constraint for the MiniZinc expression `whole`, whose name is the expression `name`.

    `depth` counts the tuples and records around it, and keeps their loop variables apart.
    """
    is_float_set = kind["type"] != "int" and kind.get("set")
    if kind["type"] not in _VARIABLE_TYPES or is_float_set:
        return "true"
    loops, cell, cell_name = _cells(whole, name, kind.get("dim", 0), depth)
    if "field_types" in kind:
        fields = kind["field_types"]
        keys = list(fields) if isinstance(fields, dict) else range(len(fields))
        parts = []
        for key in keys:
            word = key if isinstance(key, str) else str(key + 1)
            access = _identifier(word) if isinstance(key, str) else word
            field_name = f"{cell_name} ++ {_string('.' + word)}"
            parts.append(_declared(f"({cell}).{access}", field_name, fields[key], is_printed, depth + 1))
        return f"forall({loops})(forall([{', '.join(parts)}]))"
    if kind["type"] == "float":
        marked = f"forall({loops} where not is_fixed({cell}))(reducer_declared_float({cell_name}))"
    else:
        values, occurs = f"[{cell} | {loops}]", "[]"
        if kind.get("optional"):
            # An absent variable's own value may be free, and must not count.
            nothing = "false" if kind["type"] == "bool" else "0"
            values = f"[if occurs({cell}) then deopt({cell}) else {nothing} endif | {loops}]"
            occurs = f"[occurs({cell}) | {loops}]"
        labels = "[]"
        if "enum_type" in kind:
            labels = f"[show(reducer_label) | reducer_label in {_identifier(kind['enum_type'])}]"
        predicate = "reducer_declared_" + ("set" if kind.get("set") else kind["type"])
        marked = (
            f"{predicate}([{cell_name} | {loops}], {values}, {occurs}, {labels}, {json.dumps(is_printed)})"
        )
    return f"if reducer_is_var([{cell} | reducer_never in 1..0, {loops}]) then {marked} else true endif"


def _cells(whole: str, name: str, dimensions: int, depth: int) -> tuple[str, str, str]:
    """Return the generators that run through an array, and the expressions for a cell and for its name.

    What is no array is its own only cell.
    """
    if not dimensions:
        return f"reducer_once_{depth} in 1..1", whole, name
    if dimensions > _MOST_DIMENSIONS:
        whole, dimensions = f"array1d({whole})", 1
    indices = [f"reducer_index_{depth}_{axis}" for axis in range(1, dimensions + 1)]
    functions = [f"index_set_{axis}of{dimensions}" for axis in range(1, dimensions + 1)]
    if dimensions == 1:
        functions = ["index_set"]
    loops = ", ".join(f"{index} in {own}({whole})" for index, own in zip(indices, functions, strict=True))
    spelled = ' ++ "," ++ '.join(f"show({index})" for index in indices)
    return loops, f"{whole}[{', '.join(indices)}]", f'{name} ++ "[" ++ {spelled} ++ "]"'


def _identifier(name: str) -> str:
    """Quote a name, since it may hold any character but a quote."""
    return "'" + name.strip("'") + "'"


def _string(text: str) -> str:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'
