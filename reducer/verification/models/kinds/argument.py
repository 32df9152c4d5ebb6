"""What the argument for a kind of term or condition gives."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from reducer.problems import Connectivity, Row
from reducer.translation.forms import Form
from reducer.verification.models.lemmas import Lemmas
from reducer.verification.models.statements import Statement


class Required(NamedTuple):
    """What a kind's `require` added."""

    rows: Sequence[Row]
    statements: set[Statement]
    """What the rows say."""
    connectivity: Sequence[Connectivity]


def _where_all_are(lemmas: Lemmas, node: Any, operands: Sequence[Form], defined: Sequence[Form]) -> Form:
    return lemmas.all_defined(defined)


class Argument(NamedTuple):
    """Each function takes the lemmas, the node and the forms of its operands, and one thing more."""

    form: Callable[[Lemmas, Any, Sequence[Form], Form], bool]
    """Takes what `translate` returned. Says whether that has the node's value, wherever it has one."""
    rows: Callable[[Lemmas, Any, Sequence[Form], Required], bool] | None = None
    """For a condition with its own `require`. Says whether what that added holds just where the node does."""
    defined: Callable[[Lemmas, Any, Sequence[Form], Sequence[Form]], Form] = _where_all_are
    """For a term. Takes the flags that say where the operands are defined, and returns the node's."""
    reads_connectivity: bool = False
    """Whether `rows` looks at the connectivity. If not, there must be none."""
