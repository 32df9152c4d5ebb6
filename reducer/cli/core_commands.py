"""compile, count, decode, explain and sample."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING, Any

import click

from reducer.cli import options
from reducer.cli.options import Input, print_json
from reducer.errors import CounterError, InputError
from reducer.limits import time_limit
from reducer.numerals import number_text, parse_count, parse_number

if TYPE_CHECKING:
    from reducer.counters.answer import Answer
    from reducer.operations.decoding import WrittenFile

_input_argument = click.argument("path", metavar="[INPUT]", required=False)
_memory_option = click.option(
    "--memory", type=options.MEMORY, default="3G", help="The frontier counter's budget; 3G by default."
)


@click.command("compile", short_help="Write a #SAT, #BIS or other instance.")
@_input_argument
@click.option(
    "-o", "--output", default="-", metavar="FILE", help="Where to write; standard output by default."
)
@options.to_option
@options.via_option
@click.option("--format", "kind", metavar="F", help="cnf, col, ine, lp, opb, mtx, graphml or rdx.")
@options.encoding_options
@click.option("--shuffle", type=int, metavar="SEED", help="Permute the formula's variables and clauses.")
@options.json_option
@options.input_options
def compile_command(
    source: Input, path: str | None, output: str, to: str | None, via: list[str], kind: str | None,
    encoding: str, hexagons: int | None, shuffle: int | None, as_json: bool,
) -> None:  # fmt: skip
    """Reduce INPUT and write the target, by default as DIMACS CNF."""
    from reducer.execution.output import write_file
    from reducer.formats.writing import requested_format
    from reducer.operations.compiling import compiled_chain, default_target, file_chunks
    from reducer.reductions import Options

    if as_json and output == "-":
        raise InputError("--json prints to standard output, so the target needs a file; add -o FILE")
    options.protect_input(output, path)
    chosen, wanted = Options(encoding=encoding, hexagons=hexagons), requested_format(kind, output)
    problem = source.load(path)
    chain = compiled_chain(problem, to or default_target(problem, via, wanted), via, chosen, shuffle)
    write_file(output, file_chunks(chain, chosen, wanted))
    if as_json:
        from reducer.operations.explaining import chain_report

        print_json({"file": output, "size": chain.target.size(), **chain_report(chain)})
    elif not chain.law.parsimonious:
        logging.getLogger("reducer").warning(
            "this route is not parsimonious; `reducer decode` applies its law"
        )


@click.command("count", short_help="Print the number of solutions.")
@_input_argument
@options.via_option
@click.option(
    "--counter", metavar="NAME", help="frontier, d4, ganak, enumerate or approxmc; by default the best fit."
)
@click.option(
    "--counter-command",
    "command",
    metavar="COMMAND",
    help="Any counter, such as 'ganak {}'. No shell is used.",
)
@options.encoding_options
@options.timeout_option
@_memory_option
@click.option("--approx", is_flag=True, help="Estimate the count.")
@click.option(
    "--epsilon", type=float, metavar="E", help="With --approx: within a factor 1 + E; 0.8 by default."
)
@click.option(
    "--delta", type=float, metavar="D", help="With --approx: with probability 1 - D; 0.2 by default."
)
@click.option("--seed", type=int, default=1, metavar="S", help="With --approx: the random seed.")
@click.option(
    "--split", type=click.IntRange(1, 1 << 16), metavar="K", help="Count in K parts; a rerun resumes."
)
@options.executor_options
@options.json_option
@options.input_options
def count_command(
    source: Input, path: str | None, timeout: float | None, as_json: bool, **choices: Any
) -> None:
    """Print the number of solutions of INPUT."""
    from reducer.operations.counting import tally
    from reducer.operations.explaining import tally_report
    from reducer.operations.request import Request

    request = Request(**choices)
    with time_limit(timeout):
        found = tally(source.load(path), request)
    _print_count(found.count, found.guarantee, tally_report(found) if as_json else None)
    found.check_expectation()


def _print_count(count: int, guarantee: str | None, report: dict[str, Any] | None) -> None:
    if report is not None:
        stated = {"guarantee": guarantee} if guarantee else {}
        print_json({"count": number_text(count), "exact": not guarantee, **stated, **report})
        return
    print(number_text(count), flush=True)
    if guarantee:
        logging.getLogger("reducer").warning("approximate; this is %s", guarantee)


@click.command("decode", short_help="Turn a counter's answer into the source's.")
@click.argument("file")
@click.option("--count", metavar="N", help="The exact count of FILE.")
@click.option("--log", metavar="FILE", help="A counter's output for FILE.")
@click.option("--approx", is_flag=True, help="The count or the log is only an estimate.")
@click.option(
    "--estimate", metavar="X", help="From 1/2 to 3/2 of FILE's count: print yes if the source has a solution."
)
@click.option(
    "--by-cycle-edges", is_flag=True, help="After the hexagon gadget: the covers by number of cycle edges."
)
@click.option("--solution", metavar="FILE", help="A solver's or sampler's models of FILE.")
@click.option(
    "--source", "source_path", metavar="INPUT", help="With --solution: what FILE was compiled from."
)
@options.json_option
@options.input_options
def decode_command(
    source: Input, file: str, count: str | None, log: str | None, approx: bool, estimate: str | None,
    by_cycle_edges: bool, solution: str | None, source_path: str | None, as_json: bool,
) -> None:  # fmt: skip
    """Turn an outside tool's answer about FILE into the source's answer."""
    from reducer.counters.external.dialects import read_plain_answer
    from reducer.formats.text import read_text
    from reducer.operations import decoding

    if [count, log, estimate, solution].count(None) != 3:
        raise InputError("give one of --count, --log, --estimate and --solution")
    if solution is not None:
        if source_path is None and source.expression is None:
            raise InputError("--solution needs the source for its names; add --source INPUT, or -e")
        problem = source.load(source_path)
        options.print_solutions(problem, decoding.decode_solutions(file, solution, problem), as_json)
        return
    written = decoding.WrittenFile.read(file)
    if log is not None:
        answer = read_plain_answer(read_text(log).content, "the log")
    else:
        answer = _given_answer(
            str(estimate if count is None else count), exact=count is not None and not approx
        )
    if estimate is not None:
        exists = written.has_solution(answer.value)
        print_json({"has_solution": exists}) if as_json else print("yes" if exists else "no")
    elif approx and answer.precision != "exact":
        from reducer.operations.estimating import NO_GUARANTEE, source_estimate

        _print_count(source_estimate(written.law, answer.value), NO_GUARANTEE, {} if as_json else None)
    else:
        _print_decoded(written, answer, by_cycle_edges, as_json, given=log is None)


def _given_answer(text: str, exact: bool) -> Answer:
    from reducer.counters.answer import Answer

    try:
        value = parse_count(text.strip()) if exact or text.isdigit() else parse_number(text.strip())
        if value >= 0:
            return Answer(value, "the count given", "exact" if exact else "approximate")
    except ValueError:
        pass
    hint = (
        "a count is written out in digits; for an estimate, add --approx"
        if exact
        else "expected a number from 0"
    )
    raise InputError(f"cannot read {text[:40]!r}: {hint}")


def _print_decoded(
    written: WrittenFile, answer: Answer, by_cycle_edges: bool, as_json: bool, given: bool
) -> None:
    try:
        count = written.source_count(answer)
    except CounterError as error:
        raise (InputError(str(error)) if given else error) from None
    report: dict[str, Any] = {"law": str(written.law)}
    if by_cycle_edges or written.hexagons:
        report["by_cycle_edges"] = list(map(number_text, written.by_cycle_edges(int(answer.value))))
    if by_cycle_edges and not as_json:
        print("\n".join(f"{k} {covers}" for k, covers in enumerate(report["by_cycle_edges"])))
    else:
        _print_count(count, None, report if as_json else None)


@click.command("explain", short_help="Show structure, promise, route and laws.")
@_input_argument
@options.to_option
@options.via_option
@options.encoding_options
@click.option("--draw", metavar="FILE", help="Draw a step's graph, tree or poset as .svg or .png.")
@click.option(
    "--step", type=int, metavar="N", help="Draw the problem after N steps; by default the last that can be."
)
@options.json_option
@options.input_options
def explain_command(source: Input, path: str | None, as_json: bool, **choices: Any) -> None:
    """Show the structure found, the promise, the route, and each step's size and law."""
    from reducer.operations.explaining import explain, report_text

    report = explain(source.load(path), **choices)
    print_json(report) if as_json else print(report_text(report))


@click.command("sample", short_help="Print uniform solutions.")
@_input_argument
@click.option("-n", type=click.IntRange(min=0), default=1, metavar="N", help="How many; one by default.")
@click.option("--seed", type=int, default=0, metavar="S", help="The same seed gives the same solutions.")
@options.via_option
@options.timeout_option
@_memory_option
@options.json_option
@options.input_options
def sample_command(source: Input, path: str | None, as_json: bool, **choices: Any) -> None:
    """Print exactly uniform solutions, one a line, in the source's names."""
    from reducer.operations.sampling import sample

    problem = source.load(path)
    options.print_solutions(problem, sample(problem, **choices), as_json)
