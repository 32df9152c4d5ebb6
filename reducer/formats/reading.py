"""Tell a file's format, and read it."""

from __future__ import annotations

import re
from dataclasses import replace

from reducer.formats.catalog import FORMATS, Format, by_content, by_extension, format_named
from reducer.formats.document import Document, Hints
from reducer.formats.graphs import preference_lists
from reducer.formats.header import read_header
from reducer.formats.systems.written_rows import digest
from reducer.formats.text import Text
from reducer.problems import Polytope

_TWO_NAMES = re.compile(r"[^\s,;]+(?:[ \t]+|[ \t]*[,;][ \t]*)[^\s,;]+(?:[ \t,;]+[-+.\d]+)?[ \t,;]*")


def detect_format(text: Text, hints: Hints, question: str | None = None) -> Format:
    """By the user's word, then by extension, then by content."""
    if hints.format:
        return format_named(hints.format)
    if not text.content.strip():
        raise text.error(None, "the file is empty")
    named = by_extension(text.name)
    if named and named.name != "edges":
        return named
    marked = by_content(text)
    if len(marked) == 1:
        return marked[0]
    if question == "stable_matchings" or (
        not (named or marked or question) and preference_lists.looks_like(text)
    ):
        return FORMATS["marriage"]
    lines = [line for _, line in Text(text.name, text.content[:4096]).lines() if line[0] not in "#%"]
    if named or (not marked and lines and all(map(_TWO_NAMES.fullmatch, lines[:-1] or lines))):
        return FORMATS["edges"]
    choices = ", ".join(entry.name for entry in marked or FORMATS.values())
    raise text.error(
        None, "its format is not clear from its name or content", f"give {{format}}, one of {choices}"
    )


def read_document(text: Text, kind: Format, hints: Hints) -> Document:
    header = read_header(text)
    document = kind.read(text, hints)
    instance = document.instance
    if isinstance(instance, Polytope) and "zero-one" in header:
        # The recorded promise counts only while the rows are still those that it was made for.
        recorded, _, reason = header["zero-one"].partition(" ")
        if recorded == digest(instance):
            assumed = reason == "assumed"
            instance = replace(instance, assumed_zero_one=assumed, theorem=None if assumed else reason)
    return Document(instance, header.get("problem", document.question))
