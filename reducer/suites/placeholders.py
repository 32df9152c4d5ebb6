"""The track in a counter's command: `{track}` is its name, and `{track:mc=0,wmc=1}` a text for each."""

from __future__ import annotations

import re
from collections.abc import Sequence

from reducer.errors import InputError, suggestion
from reducer.suites.verbatim import TRACKS

_TRACK = re.compile(r"\{track(?::([^{}]*))?\}")


def named_tracks(words: Sequence[str]) -> list[str] | None:
    """Return the tracks that the command has a text for, or None if it gives none. Raises InputError."""
    if any("{track:" in _TRACK.sub("", word) for word in words):
        raise InputError("a {track:...} in the command is not closed; if it holds a space, put it in quotes")
    tables = [_texts(found[1]) for word in words for found in _TRACK.finditer(word) if found[1] is not None]
    return [track for track in TRACKS if all(track in own for own in tables)] if tables else None


def on_track(words: Sequence[str], track: str) -> list[str]:
    """Fill the track in. A placeholder that is a whole word may stand for several words, or for none."""

    def text(found: re.Match[str]) -> str:
        texts = {track: track} if found[1] is None else _texts(found[1])
        if track not in texts:
            raise InputError(f"{found[0]} in the command has no text for the track {track}")
        return texts[track]

    filled: list[str] = []
    for word in words:
        whole = _TRACK.fullmatch(word)
        filled += text(whole).split() if whole else [_TRACK.sub(text, word)]
    return filled


def _texts(table: str) -> dict[str, str]:
    """Read the inside of a placeholder, such as `mc=,wmc=--weighted`."""
    texts: dict[str, str] = {}
    for entry in re.split(r",(?=\s*\w+=)", table):
        name, equals, text = entry.lstrip().partition("=")
        if not equals or name in texts:
            raise InputError(
                f"cannot read {{track:{table}}}; name each track once, as in {{track:mc=0,wmc=1}}"
            )
        if name not in TRACKS:
            raise InputError(f"there is no track {name}{suggestion(name, TRACKS)}")
        texts[name] = text
    return texts
