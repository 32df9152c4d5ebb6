"""What the parts of a translation returned. It tells `verify` where to look, which proves what it uses."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Claims = dict[str, list[tuple[tuple[Any, ...], Any]]]
"""For the name of each part, the arguments and the result of each call."""

_Part = TypeVar("_Part", bound=Callable[..., Any])


def claimed(name: str) -> Callable[[_Part], _Part]:
    """Record each call of a function whose first argument is the builder.

    Equal arguments must give equal results, and neither may be changed afterwards.
    """

    def decorate(part: _Part) -> _Part:
        @wraps(part)
        def recording(builder: Any, *arguments: Any) -> Any:
            return builder.claim(name, arguments, part(builder, *arguments))

        return cast(_Part, recording)

    return decorate
