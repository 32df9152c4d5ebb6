"""Evaluate expressions and index sets. An error gets the position of the innermost expression."""

from __future__ import annotations

import json
import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from typing import Any

from lark import Token, Tree

from reducer.errors import InputError, ReducerError, suggestion
from reducer.formats.text import Text
from reducer.language import library
from reducer.language.lists import flattened, member_at
from reducer.language.parser import Node, position_of
from reducer.language.values import (
    Edges,
    Family,
    Linear,
    Patterns,
    Value,
    as_integer,
    as_name,
    as_number,
    checked,
    from_name,
    kind_of,
)
from reducer.limits import check_bits, check_terms, check_time
from reducer.numerals import Rational, parse_number

_RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "=": operator.eq, "!=": operator.ne,
}  # fmt: skip
_BITS_PER_STEP = 256


class Evaluator:
    """Holds the names in scope, and counts the work done against the limit.

    `load` reads a file, and `accept` sees each argument of a function first.
    """

    def __init__(self, text: Text, load: Callable[..., Value], accept: Callable[[Value], Value]) -> None:
        self.text = text
        self.scope: dict[str, Value] = {}
        self.steps = 0
        self.loads_tables = False
        self._load = load
        self._accept = accept
        self._placed: ReducerError | None = None
        self._numbers: dict[str, Rational] = {}

    def value(self, node: Node) -> Value:
        try:
            return getattr(self, f"_{node.data}")(*node.children)
        except ReducerError as error:
            raise self._place(error, node) from None

    @contextmanager
    def at(self, node: Node | Token) -> Iterator[None]:
        try:
            yield
        except ReducerError as error:
            raise self._place(error, node) from None

    def _place(self, error: ReducerError, node: Node | Token) -> ReducerError:
        if error is not self._placed:
            self._placed = error.within(self.text.place(position_of(node)))
        return self._placed

    def converted(self, node: Node, convert: Callable[[Value], Any]) -> Any:
        try:
            return convert(self.value(node))
        except ReducerError as error:
            raise self._place(error, node) from None

    def label(self, node: Node) -> Value:
        """Where a vertex or an index is expected, a word that is no number stands for itself."""
        first: Any = node.children[0] if node.children else None
        if node.data == "name" and type(self.scope.get(first)) not in (int, Fraction, str, tuple, list):
            return str(first)
        if node.data == "indexed" and first not in self.scope:
            return f"{first}[{','.join(map(as_name, self._key(node.children[1:])))}]"
        return self.value(node)

    def vertex(self, node: Node) -> str:
        with self.at(node):
            return as_name(self.label(node))

    def holds(self, node: Node) -> bool:
        result = self.value(node)
        if not isinstance(result, bool):
            raise self._place(
                InputError(f"expected a condition such as i < j, but this is {kind_of(result)}"), node
            )
        return result

    def spend(self, steps: int) -> None:
        self.steps += steps
        check_terms(self.steps, "variables, terms and loop steps")
        check_time()

    def choices(self, binder: Node) -> tuple[list[str], Sequence[Value] | Edges, Node | None]:
        """A binder's names, its set, and its `where` condition."""
        first: Any = binder.children[0]
        is_pattern = isinstance(first, Tree) and first.data == "pattern"
        names = [
            str(child) for child in (first if is_pattern else binder).children if isinstance(child, Token)
        ]
        source, *where = (child for child in binder.children[is_pattern:] if isinstance(child, Tree))
        with self.at(source):
            members = self.value(source)
            if not isinstance(members, range | list | Edges):
                raise InputError(f"expected a set such as 1..n or nodes(G), but this is {kind_of(members)}")
            if isinstance(members, Edges) and len(names) > 2:
                raise InputError("an edge has two ends; write (u, v) in edges(G)")
            if is_pattern and isinstance(members, list) and any(type(member) is list for member in members):
                if any(type(member) is not list or len(member) != len(names) for member in members):
                    raise InputError(f"not every member of this list has {len(names)} members of its own")
                members = Patterns(members)
        condition: Any = where[0].children[0] if where else None
        return names, members, condition

    def bindings(self, binders: Sequence[Any]) -> Iterator[tuple[tuple[Value, bool], ...]]:
        """Bind the names to each combination in turn; yield its members, each with whether it is an edge."""
        if not binders:
            yield ()
            return
        names, members, condition = self.choices(binders[0])
        are_edges = isinstance(members, Edges)
        listed = members.pairs if isinstance(members, Edges) else members
        repeat = 1 if are_edges else max(1, len(names))
        check_terms(len(listed) ** repeat, "loop steps")
        with self.shadowing(names):
            for count, member in enumerate(product(listed, repeat=repeat) if repeat > 1 else listed):
                self.steps += 1
                if not count % 1024:
                    self.spend(0)
                self.scope.update(zip(names, member if len(names) > 1 else (member,), strict=False))
                if condition is None or self.holds(condition):
                    own = ((member, type(members) is Edges),)
                    yield from (own + rest for rest in self.bindings(binders[1:])) if binders[1:] else (own,)

    @contextmanager
    def shadowing(self, names: Sequence[str]) -> Iterator[None]:
        outer = {name: self.scope[name] for name in names if name in self.scope}
        try:
            yield
        finally:
            for name in names:
                self.scope.pop(name, None)
            self.scope.update(outer)

    def _number(self, token: Token) -> Rational:
        if token not in self._numbers:
            self._numbers[token] = parse_number(token)
        return self._numbers[token]

    def _string(self, token: Token) -> str:
        return string_value(token)

    def _group(self, inner: Node) -> Value:
        return self.value(inner)

    def _name(self, name: Token) -> Value:
        if name not in self.scope:
            if name in library.FUNCTIONS:
                raise InputError(f"{name} is a function; write {name}({', '.join(library.parameters(name))})")
            if name in ("inf", "infinity"):
                raise InputError("there is no infinity; give just the other bound, as in `var x >= 0`")
            raise InputError(f"{name} is not declared{suggestion(name, self.scope)}")
        return self.scope[name]

    def _key(self, indices: Sequence[Any]) -> tuple[Value, ...]:
        key: list[Value] = []
        for node in indices:
            # Most indices are loop variables, and this is the evaluator's hottest line.
            if node.data == "name" and type(index := self.scope.get(node.children[0])) is int:
                key.append(index)
                continue
            index = _as_member(self.label(node))
            key += (
                flattened(index)
                if type(index) in (tuple, list)
                else [index if type(index) is str else as_number(index)]
            )
        return tuple(key)

    def _items(self, *members: Node) -> list[Value]:
        return list(map(self.value, members))

    def _indexed(self, name: Token, *indices: Node) -> Value:
        family, key = self._name(name), self._key(indices)
        if type(family) is list:
            return member_at(str(name), family, key)
        if not isinstance(family, Family):
            raise InputError(f"{name} is {kind_of(family)}, which takes no index")
        if key not in family.variables:
            declared = [f"{name}[{', '.join(map(as_name, own))}]" for own in family.variables]
            extent = f"; they run from {declared[0]} to {declared[-1]}" if declared else ""
            raise InputError(f"{name}[{', '.join(map(as_name, key))}] is not declared{extent}")
        return Linear({family.variables[key]: 1})

    def _summand(self, node: Node) -> Linear | Rational:
        value = self.value(node)
        if type(value) in (Linear, int, Fraction):
            return value  # type: ignore[no-any-return]
        raise self._place(InputError(f"expected a number or a variable, but this is {kind_of(value)}"), node)

    def linear(self, node: Node) -> Linear:
        return Linear().add(self._summand(node))

    def _expression(self, first: Node, *rest: Any) -> Value:
        total = self.linear(first)
        for sign, term in zip(rest[::2], rest[1::2], strict=True):
            total.add(self._summand(term), 1 if sign == "+" else -1)
        return total.value()

    def _signed(self, sign: Token, inner: Node) -> Value:
        return Linear().add(self._summand(inner), 1 if sign == "+" else -1).value()

    def _total(self, binders: Node, term: Node) -> Value:
        total = Linear()
        for _ in self.bindings(binders.children):
            total.add(self._summand(term))
        return total.value()

    def _grand_total(self, name: Token) -> Value:
        whole, total = self._name(name), Linear()
        if not isinstance(whole, Family | list):
            raise InputError(f"{name} is {kind_of(whole)}; write a sum as sum(i in 1..n) x[i]")
        parts = (
            flattened(whole)
            if isinstance(whole, list)
            else [Linear(dict.fromkeys(whole.variables.values(), 1))]
        )
        self.spend(len(parts) if isinstance(whole, list) else len(whole.variables))
        for part in parts:
            total.add(part if type(part) is Linear else as_number(part))
        return total.value()

    def _target(self, name: Token, *indices: Node) -> list[int]:
        """The variables that `weight` or `show` names."""
        found = self._indexed(name, *indices) if indices else self._name(name)
        if not isinstance(found, Family | Linear):
            raise InputError(f"expected a variable, but {name} is {kind_of(found)}")
        return list(found.variables.values() if isinstance(found, Family) else found.terms)

    def _term(self, first: Node, *rest: Any) -> Value:
        result = self._summand(first)
        for sign, node in zip(rest[::2], rest[1::2], strict=True):
            factor = self._summand(node)
            if isinstance(factor, Linear):
                if sign != "*" or isinstance(result, Linear):
                    raise self._place(
                        InputError("this is not linear; multiply a variable by a number only"), node
                    )
                result = Linear().add(factor, result).value()
            elif sign != "*" and not factor:
                raise self._place(InputError("division by zero"), node)
            elif sign in ("*", "/"):
                result = Linear().add(result, factor if sign == "*" else 1 / Fraction(factor)).value()
            else:
                result = divmod(as_integer(result), as_integer(factor))[sign == "%"]
        return result

    def _power(self, base_node: Node, exponent_node: Node) -> Rational:
        base, exponent = self.converted(base_node, as_number), self.converted(exponent_node, as_integer)
        if not base and exponent < 0:
            raise InputError("division by zero")
        if base in (0, 1, -1):
            return 1 if not exponent else int(base if exponent % 2 else abs(base))
        bits = (max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(exponent)
        check_bits(bits)
        self.spend(bits // _BITS_PER_STEP)
        return checked(Fraction(base) ** exponent)

    def _compare(self, first: Node, *rest: Any) -> bool:
        def side(node: Node) -> Value:
            value = self.value(node)
            # Numbers come before names, so that `where u < v` takes each pair of any graph once.
            ends = (
                flattened(value)
                if type(value) in (tuple, list)
                else [value if type(value) is str else as_number(value)]
            )
            keys = [(isinstance(end, str), end) for end in map(_as_member, ends)]
            return keys if type(value) is list else sorted(keys)

        left = side(first)
        for relation, node in zip(rest[::2], rest[1::2], strict=True):
            right = side(node)
            if not _RELATIONS[relation](left, right):
                return False
            left = right
        return True

    def _member(self, element: Node, source: Node) -> bool:
        members = self.value(source)
        if not isinstance(members, tuple | list | range):
            raise InputError(
                f"expected an edge or a set of vertices or numbers, but this is {kind_of(members)}"
            )
        return _as_member(self.label(element)) in members

    def _any_of(self, *conditions: Node) -> bool:
        return any(map(self.holds, conditions))

    def _all_of(self, *conditions: Node) -> bool:
        return all(map(self.holds, conditions))

    def _opposite(self, condition: Node) -> bool:
        return not self.holds(condition)

    def _span(self, first: Node, last: Node) -> range:
        start, stop = self.converted(first, as_integer), self.converted(last, as_integer) + 1
        check_terms(stop - start, "members of this range")
        return range(start, stop)

    def _listing(self, *members: Node) -> list[Value]:
        return list(dict.fromkeys(self._key(members)))

    def _call(self, name: Token, *nodes: Node) -> Value:
        if name == "load":
            words = list(map(self.value, nodes))
            if not words or not all(isinstance(word, str) for word in words):
                raise InputError('load takes a file name in quotes, as in load("graph.col")')
            return self._load(*words, *["table"] * (self.loads_tables and "table" not in words))
        if name not in library.FUNCTIONS and name not in library.QUESTIONS:
            known = [*library.FUNCTIONS, *library.QUESTIONS, "load"]
            raise InputError(f"there is no function {name}{suggestion(name, known)}")
        arguments = []
        for kind, node in zip(library.argument_kinds(name, len(nodes)), nodes, strict=True):
            with self.at(node):
                arguments.append(
                    library.as_kind(kind, self.label(node) if kind == "Vertex" else self.value(node))
                )
        return library.call(name, list(map(self._accept, arguments)))


def _as_member(value: Value) -> Value:
    """The vertex "1" is the vertex 1."""
    return from_name(value) if type(value) is str else value


def string_value(token: Token) -> str:
    """JSON's escapes; a string with any other backslash, such as a Windows path, is taken as it stands."""
    try:
        return str(json.loads(token, strict=False))
    except ValueError:
        return token[1:-1]
