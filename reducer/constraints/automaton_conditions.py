"""What the conditions share that a layered automaton decides, by reading their terms in order."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

from reducer.translation import tuning
from reducer.translation.forms import Flag, Form
from reducer.translation.operations import Condition
from reducer.translation.translation import Translation


class AutomatonCondition(Condition):
    """A condition that holds where its automaton reads all the operands without failing."""

    is_tabulated = True

    @property
    def most_values(self) -> int:
        return tuning.VALUES_IN_EQUALITIES

    @abstractmethod
    def _survivals(self, translation: Translation, operands: Sequence[Form]) -> list[Flag]:
        """Return flags that are 1 while the automaton has not failed. The last says that it accepts."""

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        return self._survivals(translation, operands)[-1]

    def require(self, translation: Translation, operands: Sequence[Form]) -> None:
        # The last flag would do, but with all a solver sees a failure at once.
        for flag in self._survivals(translation, operands):
            translation.require_flag(flag)
