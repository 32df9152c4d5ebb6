"""Tell a file's format, and read it."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from reducer.formats.catalog import FORMATS, Format, by_content, by_extension, format_named
from reducer.formats.document import FORMAT_OPTIONS, Document, ReadOptions
from reducer.formats.foreign import refuse_foreign
from reducer.formats.header import read_header
from reducer.formats.text import Text, quoted
from reducer.notes import note
from reducer.problems import Graph, Polytope
from reducer.problems.linear import RowPlaces

_OF_POLYTOPES = (None, "vertices", "points", "integer_points")


def detect_format(text: Text, read_options: ReadOptions, question: str | None = None) -> Format:
    """Return the format that the user names, or else the one that the extension or the content shows.

    `question` is the problem that is asked, if any. A text that fits several formats, or none, is refused.
    """
    if read_options.format:
        return format_named(read_options.format)
    if not text.content or text.content.isspace():
        raise text.error(None, "the file is empty")
    named = by_extension(text.name)
    # Extensions such as .csv and .graph are used for several formats, so there the content has a say.
    if named and named.name not in ("edges", "metis"):
        refuse_foreign(text, by_content=named.name == "lp")
        return named
    marked = by_content(text)
    if named:
        # The edge `f(1) f(2)` looks like an expression of the language.
        marked = [entry for entry in marked if entry.name != "rdx"]
    refuse_foreign(text, by_content=not marked)
    if len(marked) == 1:
        return marked[0]
    if named and named.name == "metis":
        return named
    # Only a file that its name and keywords leave open pays for loading these.
    from reducer.formats.graphs import preference_lists
    from reducer.formats.shapes import fitting_shapes
    from reducer.formats.systems import latte

    if question == "stable_matchings" or (
        not (named or marked or question) and preference_lists.looks_like(text)
    ):
        return FORMATS["marriage"]
    if not (named or marked or read_options.matrix) and question in _OF_POLYTOPES and latte.looks_like(text):
        return FORMATS["latte"]
    fitting = [entry.name for entry in marked] or fitting_shapes(
        text, read_options, is_named_table=bool(named)
    )
    if len(fitting) == 1:
        return FORMATS[fitting[0]]
    from reducer.formats.systems.normaliz_statements import has_numbered_type

    if not fitting and has_numbered_type(text):
        raise text.error(
            None,
            "this looks like Normaliz's oldest form, with a number for a matrix's type, which is not read",
            "write the type's name, which {format=normaliz} tells, or give another {format}",
        )
    cause = (
        f"it fits {' and '.join(fitting)}" if fitting else "its format is not clear from its name or content"
    )
    raise text.error(None, cause, f"give {{format}}, one of {', '.join(fitting or FORMATS)}")


def read_document(text: Text, kind: Format, read_options: ReadOptions) -> Document:
    """Read a text in the given format, and apply the header of a file that reducer wrote."""
    header = read_header(text)
    document = kind.read(text, read_options)
    instance = document.instance
    for option in FORMAT_OPTIONS:
        if getattr(read_options, option) is not None and option not in kind.read_options:
            note(f"{{{option}}} has no effect on %s, which is %s", text.name, kind.name)
    if isinstance(instance, Graph) and instance.labels:
        _note_twins(text, instance.labels)
    if isinstance(instance, Polytope) and document.row_lines is not None:
        instance = replace(instance, places=RowPlaces(text.name, document.row_lines))
    if isinstance(instance, Polytope) and "zero-one" in header:
        from reducer.formats.systems.written_rows import digest

        # The recorded promise counts only while the rows are still those that it was made for.
        recorded, _, reason = header["zero-one"].partition(" ")
        if recorded == digest(instance):
            assumed = reason == "assumed"
            instance = replace(instance, assumed_zero_one=assumed, theorem=None if assumed else reason)
    if "problem" in header:
        document = document._replace(question=header["problem"], remark=None)
    return document._replace(instance=instance)


def _note_twins(text: Text, names: Sequence[str]) -> None:
    """Give a note for names that differ only in letter case or in the form of a character."""
    spellings: dict[str, str] = {}
    for name in names:
        if (twin := spellings.setdefault(unicodedata.normalize("NFKC", name).casefold(), name)) != name:
            note("%s: %s and %s are read as two vertices", text.name, quoted(twin), quoted(name))
