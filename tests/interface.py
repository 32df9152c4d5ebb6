"""All that a program can be written against, as plain data. As a script, it prints a release's fixture."""

import inspect
import json
import re

from support import ROOT

import reducer
from reducer import testing
from reducer.cli.group import commands
from reducer.counters.catalog import METHODS
from reducer.formats.catalog import FORMATS
from reducer.language import library
from reducer.reductions.catalog import REDUCTIONS


def parameters(function):
    if inspect.isclass(function) and inspect.isfunction(function.__init__):
        # A `__new__` may have defaults for unpickling, which no caller can use.
        return parameters(function.__init__)[1:]
    return [
        [p.name, p.kind.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if not p.name.startswith("_")
    ]


def functions():
    found = {}
    for module in (reducer, testing):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            is_error = inspect.isclass(value) and issubclass(value, Exception)
            found[path] = [] if is_error else parameters(value)
            if is_error:
                found[f"{path}.status={value.status}"] = []
            elif inspect.isclass(value):
                for member, inner in inspect.getmembers(value):
                    if not member.startswith("_"):
                        found[f"{path}.{member}"] = parameters(inner) if inspect.isfunction(inner) else []
    return found


def all_commands():
    return {name: commands.get_command(None, name) for name in commands.list_commands(None)}


def options():
    return {
        f"{name} {spelling}": {
            "flag": getattr(option, "is_flag", False),
            "many": option.multiple or option.nargs < 0,
            "default": option.default if type(option.default) in (int, float, str) else None,
        }
        for name, command in all_commands().items()
        for place, option in enumerate(command.params)
        for spelling in (
            [*option.opts, *option.secondary_opts] if option.param_type_name == "option" else [f"#{place}"]
        )
    }


def words():
    """The names that a command, a source or a stored file may use, by where they stand."""
    found = {
        "counters": {method.name for method in METHODS},
        "formats": FORMATS,
        "language": {*library.FUNCTIONS, *library.QUESTIONS, *library.CONSTRAINTS},
        "reductions": {reduction.name for reduction in REDUCTIONS},
    }
    for name, command in all_commands().items():
        for option in command.params:
            if choices := getattr(option.type, "choices", None):
                found[f"{name} {option.opts[-1]}"] = choices
    return {place: sorted(own) for place, own in found.items()}


def documented_names():
    """The names in the code of the two pages that describe the API."""
    text = "".join((ROOT / "docs" / page).read_text() for page in ("api.md", "verification.md"))
    code = re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL)
    return set(re.findall(r"\w+", " ".join(code)))


def release():
    """What a release promises. A member of a class is promised only if the docs name it."""
    documented = documented_names()
    promised = {
        path: own for path, own in functions().items() if path.split(".")[-1].split("=")[0] in documented
    }
    return {"functions": promised, "options": options(), "words": words()}


def _entries(part):
    return ",\n".join(f"  {json.dumps(name)}: {json.dumps(part[name])}" for name in sorted(part))


if __name__ == "__main__":
    sections = [f' "{name}": {{\n{_entries(part)}\n }}' for name, part in release().items()]
    print("{", ",\n".join(sections), "}", sep="\n")
