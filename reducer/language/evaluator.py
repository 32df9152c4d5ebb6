"""The state of an evaluation: the names in scope, the work done so far, and the translated syntax.

A node of the syntax tree is translated once, into a function without arguments that reads the scope. A loop
then only calls such functions, and never looks at the tree again. The translation of each kind of node is a
rule; `expressions.RULES` lists them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Self, TypeVar

from lark import Token

from reducer.errors import ReducerError
from reducer.formats.text import Text
from reducer.language.parser import Node, position_of
from reducer.language.values import Value
from reducer.limits import check_terms, check_time

Code = Callable[[], Value]
"""A translated expression. Calling it gives its value under the names that are in scope at that moment."""

Rule = Callable[..., Code]
"""Takes the evaluator and the children of a node. Errors wait until the code runs, as it may never do."""

T = TypeVar("T")


class Evaluator:
    """Evaluates the nodes of one source. An error gets the position of the innermost node that it concerns.

    `load` reads a file that the source names, and `accept` sees each argument of a function first.
    """

    def __init__(
        self,
        text: Text,
        rules: Mapping[str, Rule],
        load: Callable[..., Value],
        accept: Callable[[Value], Value],
    ) -> None:
        self.text = text
        self.load = load
        self.accept = accept
        # Translated code holds on to this dictionary, so it is changed in place and never replaced.
        self.scope: dict[str, Value] = {}
        self.steps = 0
        self.loads_tables = False
        self.is_in_model = False
        self._rules = rules
        self._translations: dict[tuple[object, int], Any] = {}
        self._placed: ReducerError | None = None

    def translated(self, translate: Callable[[Self, Any], T], node: Node) -> T:
        """Return `translate(self, node)`, which is computed only the first time."""
        key = (translate, id(node))
        if key not in self._translations:
            self._translations[key] = translate(self, node)
        found: T = self._translations[key]
        return found

    def forget_translations(self) -> None:
        """Free the code of the statements that are done. A written source may have millions of them."""
        self._translations.clear()

    def code(self, node: Node) -> Code:
        """Return the translation of an expression."""
        return self.translated(Evaluator._by_rule, node)

    def _by_rule(self, node: Node) -> Code:
        """Translate a node by its rule, to code that gives its errors the node's position."""
        run = self._rules[node.data](self, *node.children)

        def placing_errors() -> Value:
            try:
                return run()
            except ReducerError as error:
                raise self.placed(error, node) from None

        return placing_errors

    def value(self, node: Node) -> Value:
        return self.code(node)()

    def converted(self, node: Node, convert: Callable[[Value], T]) -> T:
        """Return `convert` of the node's value. An error of the conversion is placed at the node too."""
        try:
            return convert(self.value(node))
        except ReducerError as error:
            raise self.placed(error, node) from None

    def placed(self, error: ReducerError, node: Node | Token) -> ReducerError:
        """Return the error with the node's position, unless it has got one further inside already."""
        if error is not self._placed:
            self._placed = error.within(self.text.place(position_of(node)))
        return self._placed

    @contextmanager
    def at(self, node: Node | Token) -> Iterator[None]:
        """Give the node's position to any error within the block."""
        try:
            yield
        except ReducerError as error:
            raise self.placed(error, node) from None

    def spend(self, steps: int) -> None:
        """Count work against the size limit, and look at the clock."""
        self.steps += steps
        check_terms(self.steps, "variables, terms and loop steps")
        check_time()

    @contextmanager
    def shadowing(self, names: Sequence[str]) -> Iterator[None]:
        """Let the block bind these names, and give them their outer meanings back afterwards."""
        outer = {name: self.scope[name] for name in names if name in self.scope}
        try:
            yield
        finally:
            for name in names:
                self.scope.pop(name, None)
            self.scope.update(outer)
