"""The `chance-pareto` command."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Sequence

from chance_pareto import __version__
from chance_pareto.failure import run_or_explain

EXAMPLES = """\
examples:
  chance-pareto solve roads.csv --weights costs.csv --budget 5000 --alpha 0.05
  chance-pareto solve sites.csv --objective set-coverage --values people.csv \\
      --scenarios invoices.csv --budget 5000 --alpha 0.1 --plot front.png
  chance-pareto solve ca-GrQc.txt.gz --largest-component --weights iid --budget "n^2/2" \\
      --alpha 0.1 --algorithm asw-gsemo --evaluator sampling --samples 250
"""


def main(arguments: Sequence[str] | None = None) -> None:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if given[:1] == ["workflow"]:  # all that follows is Snakemake's to parse
        from chance_pareto.pipeline.launch import run_workflow

        run_or_explain(lambda: run_workflow(given[1:]))
    else:
        run_or_explain(lambda: _solve(_parser().parse_args(given)))


def _solve(options: argparse.Namespace) -> None:
    from chance_pareto import export
    from chance_pareto.api import solve

    settings = dict(vars(options))
    _, as_json, front, plot, trace = map(
        settings.pop, ("command", "json", "front", "plot", "trace")
    )
    inputs = [options.problem, options.weights, options.scenarios, options.values]
    export.check_destinations(tables=[front, trace], picture=plot, inputs=inputs)
    result = solve(**settings, trace=bool(trace), progress=True)
    text = json.dumps(result.to_dict()) if as_json else str(result)
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    if front:
        export.write_front(result, front)
    if plot:
        export.write_plot(result, plot)
    if trace:
        export.write_trace(result, trace)


def _parser() -> argparse.ArgumentParser:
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
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    for add_options in (_problem_options, _cost_options, _search_options, _output_options):
        add_options(solve)
    commands.add_parser("workflow", help="run the pipeline here; takes Snakemake's arguments")
    return parser


def _problem_options(parser: argparse.ArgumentParser) -> None:
    from chance_pareto.model import OBJECTIVES

    add = parser.add_argument_group("problem").add_argument
    add(
        "problem",
        metavar="FILE",
        help="a graph (edge list, Matrix Market, DIMACS, GraphML or GML, packed or not), or what "
        "--objective needs",
    )
    add(
        "--objective",
        choices=OBJECTIVES,
        default=OBJECTIVES[0],
        metavar="NAME",
        help="graph-coverage (default): a vertex covers itself and its neighbours; "
        "set-coverage: FILE has rows of item,element; "
        "facility-location: FILE is a similarity matrix, or rows of item,element,similarity",
    )
    add("--values", metavar="FILE", help="rows of element,value for coverage (default: 1 each)")
    add("--largest-component", action="store_true", help="drop the graph's other components")


def _cost_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("costs")
    add = group.add_mutually_exclusive_group(required=True).add_argument
    add(
        "--weights",
        metavar="iid|degree|FILE",
        help="one of the paper's two models, or a table with the columns item, mean, and either "
        "dispersion (uniform on mean ± dispersion) or std (normal)",
    )
    add(
        "--scenarios",
        metavar="FILE",
        help="observed costs, a column for each item and a row for each observation; the risk is "
        "certified on rows that the search did not see",
    )
    add = group.add_argument
    add("--budget", required=True, metavar="B", help="a number, or arithmetic in n such as 200*n")
    add("--alpha", required=True, metavar="A", help="the permitted risk, between 0 and 1")


def _search_options(parser: argparse.ArgumentParser) -> None:
    from chance_pareto.settings import ALGORITHMS, DEFAULT_SAMPLES, EVALUATORS, PAPER_ITERATIONS

    add = parser.add_argument_group("search").add_argument
    add(
        "--algorithm",
        default="hybrid",
        metavar="NAME",
        help=f"{', '.join(ALGORITHMS)} (default: hybrid)",
    )
    add(
        "--evaluator",
        metavar="NAME",
        help=f"{', '.join(EVALUATORS)} (default: exact, or gaussian-bound for unequal dispersions; "
        "sampling with --samples or --scenarios)",
    )
    add(
        "--samples",
        type=count,
        metavar="T",
        help=f"scenarios of the sampling evaluator (default: {DEFAULT_SAMPLES})",
    )
    add(
        "--iterations",
        type=count,
        metavar="N",
        help=f"length of the search (default: {PAPER_ITERATIONS:,}; hybrid may take fewer)",
    )
    add("--seed", type=count, default=1, metavar="S", help="for the random choices (default: 1)")


def _output_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object in place of the summary")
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
