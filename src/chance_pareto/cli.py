"""The `chance-pareto` command."""

from __future__ import annotations

import argparse
import csv
import sys
import textwrap
from collections.abc import Sequence
from contextlib import redirect_stdout

from chance_pareto import __version__
from chance_pareto.errors import run_or_explain
from chance_pareto.interrupts import ctrl_c_after_imports
from chance_pareto.model.laws import LAW_OF_SCALE, LAW_REGISTRY, WEIGHT_MODEL_REGISTRY
from chance_pareto.model.objectives import DEFAULT_OBJECTIVE, OBJECTIVE_REGISTRY
from chance_pareto.model.reading import KIND_REGISTRY, LAYOUT_REGISTRY
from chance_pareto.model.registry import Declared, Registry
from chance_pareto.pictures import picture_format
from chance_pareto.pipeline.launch import run_workflow

_LISTED_BELOW = "listed below (default: %(default)s)"
EXAMPLES = """\
examples:
  chance-pareto solve towns.xlsx --radius 10 --max-items 5 --output plan.csv
  chance-pareto solve roads.csv --weights costs.csv --budget 5000 --alpha 0.05
  chance-pareto solve sites.csv --objective set-coverage --values people.csv \\
      --scenarios invoices.csv --budget 5000 --alpha 0.1 --plot front.png
  chance-pareto solve ca-GrQc.txt.gz --largest-component --weights iid --budget "n^2/2" \\
      --alpha 0.1 --algorithm asw-gsemo --evaluator sampling --samples 250
"""


def main(arguments: Sequence[str] | None = None) -> None:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if given[:1] == ["workflow"]:  # all that follows is Snakemake's to parse
        run_or_explain(lambda: run_workflow(given[1:]))
    else:
        run_or_explain(lambda: _solve(given))


@ctrl_c_after_imports()
def _solve(arguments: Sequence[str]) -> None:
    options = _parser().parse_args(arguments)
    from chance_pareto.api import Interrupted, export, solve  # needs NumPy; --help does not

    settings = dict(vars(options))
    _, as_json = map(settings.pop, ("command", "json"))
    paths = {name: settings.pop(name) for name in export.TABLES | export.PICTURES}
    inputs = [options.problem, options.weights, options.scenarios, options.values]
    export.check_destinations([*paths.values()], None, inputs)
    for picture in filter(None, map(paths.get, export.PICTURES)):
        picture_format(picture)
    interruption = None
    try:
        with redirect_stdout(sys.stderr if as_json else sys.stdout):  # a user's algorithm may print
            result = solve(**settings, trace=bool(options.trace), progress=True)
    except Interrupted as error:
        result, interruption = error.result, error
    export.deliver(result, paths, as_json=as_json)
    if interruption:
        raise interruption


def _parser() -> argparse.ArgumentParser:
    # Needs the compiled kernel, which `workflow` may be about to build.
    from chance_pareto.search import algorithms, choices, evaluators

    parser = argparse.ArgumentParser(
        prog="chance-pareto",
        description="Pick the best subset under a budget that may be broken only with "
        "probability alpha.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    solve = commands.add_parser(
        "solve",
        help="solve one problem",
        description="Choose the items of most value whose total cost exceeds the budget with\n"
        "probability at most alpha. Prints the choice, its true risk, and a proven\n"
        "limit on what any other choice could reach.",
        epilog=_glossary(OBJECTIVE_REGISTRY)
        + _glossary(KIND_REGISTRY)
        + _glossary(LAYOUT_REGISTRY)
        + _glossary(WEIGHT_MODEL_REGISTRY)
        + _glossary(algorithms.ALGORITHM_REGISTRY, algorithms.PLUGIN)
        + _glossary(evaluators.EVALUATOR_REGISTRY)
        + EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    _problem_options(solve)
    _reading_options(solve)
    _cost_options(solve)

    add = solve.add_argument_group("search").add_argument
    add("--algorithm", default=algorithms.DEFAULT_ALGORITHM, metavar="NAME", help=_LISTED_BELOW)
    add(
        "--evaluator",
        metavar="NAME",
        help="listed below (default: sampling with --samples, or else the first of "
        f"{', '.join(evaluators.TIGHTEST_FIRST)} that suits the costs)",
    )
    add(
        "--samples",
        type=count,
        metavar="T",
        help=f"scenarios of the sampling evaluator (default: {choices.DEFAULT_SAMPLES})",
    )
    add(
        "--iterations",
        type=count,
        metavar="N",
        help=f"length of the search (default: at most {choices.PAPER_ITERATIONS:,})",
    )
    add("--seed", type=count, default=1, metavar="S", help="for the random choices (default: 1)")
    add(
        "--time-limit",
        type=float,
        metavar="S",
        help="search until the answer is proven, or for S seconds in all (default: a fixed work)",
    )
    add(
        "--gap",
        type=float,
        default=0,
        metavar="G",
        help="stop once proven within this share of the optimum, such as 0.01 (default: 0)",
    )

    _output_options(solve)
    commands.add_parser("workflow", help="run the pipeline here; takes Snakemake's arguments")
    return parser


def _glossary(registry: Registry[Declared], *more: Declared) -> str:
    entries = (
        textwrap.fill(
            declared.help, 79, initial_indent=f"  {declared.name:<21} ", subsequent_indent=" " * 24
        )
        for declared in (*registry.values(), *more)
    )
    return "\n".join([f"{registry.noun}s:", *entries, "\n"])


def _problem_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("problem").add_argument
    add(
        "problem",
        metavar="FILE",
        help="a graph, or what --objective needs: a table (text, xlsx or Parquet), a matrix or one "
        "of the usual graph formats, packed or not",
    )
    add("--objective", default=DEFAULT_OBJECTIVE, metavar="NAME", help=_LISTED_BELOW)
    add("--values", metavar="FILE", help="rows of element,value (default: 1 each)")
    add(
        "--probability",
        type=float,
        metavar="P",
        help="that influence passes along an arc (default: 1 / in-degree)",
    )
    add("--cascades", type=count, metavar="N", help="to estimate influence by (default: by size)")
    add("--largest-component", action="store_true", help="drop the graph's other components")
    add("--directed", action="store_true", help="a vertex covers those that it points to")
    add("--radius", type=float, metavar="R", help="an item covers what is at most R away")
    add("--max-items", type=count, metavar="K", help="choose at most K; needs no costs or budget")
    add("--include", action="append", metavar="LABEL", help="an item that must be in; repeat it")
    add("--exclude", action="append", metavar="LABEL", help="an item that must stay out; repeat it")


def _reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading FILE, where its content leaves a doubt").add_argument
    add("--kind", metavar="NAME", help="what its numbers are; listed below")
    add("--layout", metavar="NAME", help="what its rows are; listed below")
    add(
        "--columns",
        type=lambda text: [name.strip() for name in next(csv.reader([text]))],
        metavar="A,B",
        help="the columns to read, by heading or by number from 1",
    )
    add("--header", action=argparse.BooleanOptionalAction, help="whether its first row is a header")
    add(
        "--metric",
        metavar="NAME",
        help="of points, such as cityblock or cosine (default: great-circle in km for latitude "
        "and longitude, or else euclidean)",
    )
    add("--sheet", metavar="NAME", help="of a workbook; or the array of an npz file")
    add("--encoding", metavar="NAME", help="of any file that is not Unicode, such as cp1251")


def _cost_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("costs")
    add = group.add_mutually_exclusive_group().add_argument
    scales = " or ".join(f"{scale} ({law.help})" for scale, law in LAW_OF_SCALE.items())
    add(
        "--weights",
        metavar="|".join([*WEIGHT_MODEL_REGISTRY, "FILE"]),
        help=f"one of the paper's models, or a table with the columns item, mean, and {scales}; "
        "or with item and cost, for fixed costs",
    )
    add(
        "--scenarios",
        metavar="FILE",
        help=f"observed costs, {LAW_REGISTRY['observed'].help}; the risk is certified on rows that "
        "the search did not see",
    )
    add = group.add_argument
    add("--budget", metavar="B", help="a number, or arithmetic in n such as 200*n")
    add("--alpha", metavar="A", help="the permitted risk, between 0 and 1; fixed costs need none")


def _output_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object in place of the summary")
    add("--output", metavar="CSV", help="write what to buy first, with gains and costs; or .xlsx")
    add("--map", metavar="PICTURE", help="draw the chosen points and what they cover")
    add("--front", metavar="CSV", help="write the best set for each smaller weight")
    add("--plot", metavar="PICTURE", help="draw that front: .png, .pdf or .svg")
    add("--trace", metavar="CSV", help="write each offspring that entered a GSEMO's population")


def count(text: str) -> int:
    """A whole number, which may be written as 1.5e6."""
    if text.isdecimal():
        return int(text)
    if not float(text).is_integer():
        raise ValueError(text)
    return int(float(text))
