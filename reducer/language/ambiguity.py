"""Conditions that the grammar reads in one way, and that their writer may well have meant in another."""

from __future__ import annotations

from typing import Any

from lark import Token

CONNECTIVES = frozenset(["equivalent", "implies", "any_of", "all_of"])
"""The nodes that join conditions, by their names in the grammar."""

_QUANTIFIERS = {"for_some": "exists", "for_every": "forall"}


def ambiguity(connective: Any) -> tuple[Token, str] | None:
    """Return the word at which a chain of conditions can be read in two ways, and why; or None."""
    operands = connective.children
    if connective.data == "equivalent":
        if len(operands) > 3:
            second_sign = operands[3]
            cause = "a chain of <=> has two readings; write (a <=> b) and (b <=> c), or add parentheses"
            return second_sign, cause
        operands = operands[::2]
    ended: dict[str, str] = {}
    for operand in operands:
        for name in _free_names(operand) if ended else ():
            if name in ended:
                word = ended[name]
                return name, (
                    f"the `{word}` that binds {name} has ended before this, since it takes one comparison; "
                    f"put parentheses around what it covers, as in `{word} {name} in S: (a and b)`"
                )
        ended |= _bound_at_the_end(operand)
    return None


def _bound_at_the_end(node: Any) -> dict[str, str]:
    """Return the names bound by the quantifiers that end where the condition does, each with its word."""
    bound: dict[str, str] = {}
    while node.data in CONNECTIVES or node.data in _QUANTIFIERS or node.data == "opposite":
        if node.data in _QUANTIFIERS:
            bound |= dict.fromkeys(bound_names(node.children[0]), _QUANTIFIERS[node.data])
        node = node.children[-1]
    return bound


def bound_names(node: Any) -> set[str]:
    """Return the names that any binder within the node binds."""
    parts = (inner for inner in node.iter_subtrees() if inner.data in ("binder", "pattern"))
    return {str(child) for part in parts for child in part.children if isinstance(child, Token)}


def _free_names(node: Any) -> list[Token]:
    """Return the uses of names within the node that none of its own binders binds."""
    own = bound_names(node)
    used = (inner.children[0] for inner in node.iter_subtrees_topdown() if inner.data == "name")
    return [name for name in used if name not in own]
