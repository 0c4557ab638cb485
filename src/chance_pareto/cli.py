"""The `chance-pareto` command."""

from __future__ import annotations

import argparse
import sys
import textwrap
from collections.abc import Sequence
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import NamedTuple

from chance_pareto import __version__
from chance_pareto.errors import run_or_explain
from chance_pareto.interrupts import ctrl_c_after_imports
from chance_pareto.model.laws import NAMED_LAWS, WEIGHT_MODEL_REGISTRY
from chance_pareto.model.objectives import OBJECTIVE_REGISTRY
from chance_pareto.model.reading import KIND_REGISTRY, LAYOUT_REGISTRY
from chance_pareto.model.registry import Declared, Registry
from chance_pareto.model.request import Request
from chance_pareto.options import options_of, whole
from chance_pareto.pictures import picture_format
from chance_pareto.pipeline.launch import run_workflow

# In the help, of each step's options.
TITLES = dict.fromkeys(["objective", "cascades", "limits"], "problem") | {
    "reading": "reading FILE",
    "costs": "costs",
    "goal": "costs",
    "search": "search",
}
EXAMPLES = """\
examples:
  chance-pareto solve projects.csv --budget 900 --alpha 0.2 --correlation 0.3
  chance-pareto solve projects.csv --target 90% --alpha 0.2 --limit "staff <= 40" \\
      --report plan.html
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
    elif given[:1] == ["replay"]:
        run_or_explain(lambda: _replay(given))
    else:
        run_or_explain(lambda: _solve(given))


def _replay(arguments: Sequence[str]) -> None:
    options = _parser().parse_args(arguments)
    from chance_pareto.pipeline.replay import replay

    replay(options.archive, whole(1, 10**9).check("runs", options.runs), options.seed)


@ctrl_c_after_imports()
def _solve(arguments: Sequence[str]) -> None:
    options = _parser().parse_args(arguments)
    from chance_pareto.api import Interrupted, assess, export, solve  # needs NumPy; --help does not

    settings = dict(vars(options))
    _, as_json = map(settings.pop, ("command", "json"))
    paths = {name: settings.pop(name) for name in export.TABLES | export.PICTURES}
    inputs = [options.problem, options.weights, options.scenarios, options.values]
    plan = settings.pop("plan", None)
    inputs += [options.demand, options.quota, plan]
    inputs += [options.correlation, (options.scenarios or "").rpartition(":")[0] or None]
    export.check_destinations([*paths.values()], None, inputs)
    for picture in filter(None, map(paths.get, export.PICTURES)):
        picture_format(picture)
    interruption = None
    try:
        with redirect_stdout(sys.stderr if as_json else sys.stdout):  # a user's algorithm may print
            answer = solve if plan is None else partial(assess, Path(plan))
            result = answer(**settings, trace=bool(options.trace), progress=True)
    except Interrupted as error:
        result, interruption = error.result, error
    export.deliver(result, paths, as_json=as_json)
    if interruption:
        raise interruption


def _parser() -> argparse.ArgumentParser:
    # Needs the compiled kernel, which `workflow` may be about to build.
    from chance_pareto.search import algorithms, evaluators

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
        + _glossary(NAMED_LAWS)
        + _glossary(WEIGHT_MODEL_REGISTRY)
        + _glossary(algorithms.ALGORITHM_REGISTRY, algorithms.PLUGIN)
        + _glossary(evaluators.EVALUATOR_REGISTRY, evaluators.OWN_FUNCTION)
        + EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    _problem_options(solve)
    assess = commands.add_parser(
        "assess",
        help="judge a plan of your own",
        description="The value and the risk of your own plan, the limits that it breaks, and how "
        "far it is from the best. The options are those of solve; alpha and the budget may be "
        "left out.",
    )
    assess.add_argument(
        "--plan",
        metavar="FILE",
        required=True,
        help="a label a line; a table with a column item, and perhaps chosen; or what --output "
        "or --json wrote",
    )
    _problem_options(assess)
    commands.add_parser("workflow", help="run the pipeline here; takes Snakemake's arguments")
    replay = commands.add_parser(
        "replay",
        help="check a study that was packed for review",
        description="Run a sample of a packed study's runs again, and say whether they match their "
        "records. This runs the Python or Cython files that are in the archive.",
    )
    replay.add_argument("archive", metavar="ZIP", help="what the target pack_STUDY made")
    replay.add_argument("--runs", type=int, default=20, metavar="N", help="how many (default: 20)")
    replay.add_argument("--seed", type=int, metavar="S", help="for their choice (default: any)")
    return parser


def _problem_options(parser: argparse.ArgumentParser) -> None:
    from chance_pareto.search.choices import Search

    parser.register("action", "yes or no", argparse.BooleanOptionalAction)
    groups = {title: parser.add_argument_group(title) for title in dict.fromkeys(TITLES.values())}
    groups["problem"].add_argument(
        "problem",
        metavar="FILE",
        help="values and costs, a graph, or what --objective needs: a table (text, xlsx or "
        "Parquet), a matrix or one of the usual graph formats, packed or not",
    )
    for step, options in (Request.__annotations__ | {"search": Search}).items():
        _add_flags(groups[TITLES[step]], options)
    _output_options(parser)


def _glossary(registry: Registry[Declared], *more: Declared) -> str:
    entries = (
        textwrap.fill(
            declared.help, 79, initial_indent=f"  {declared.name:<21} ", subsequent_indent=" " * 24
        )
        for declared in (*registry.values(), *more)
    )
    return "\n".join([f"{registry.noun}s:", *entries, "\n"])


def _add_flags(group: argparse._ArgumentGroup, options: type[NamedTuple]) -> None:
    for name, option in options_of(options).items():
        if option.form.flag is not None:
            how = {
                "help": option.help,
                "default": options._field_defaults[name],
                **option.form.flag,
            }
            how |= {"metavar": option.metavar} if option.metavar else {}
            flags = [f"--{own.replace('_', '-')}" for own in (name, option.also) if own]
            group.add_argument(*flags, dest=name, **how)


def _output_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object in place of the summary")
    add("--report", metavar="HTML", help="write one page for whoever decides; it needs no network")
    add("--output", metavar="CSV", help="write what to buy first, with gains and costs; or .xlsx")
    add("--map", metavar="PICTURE", help="draw the chosen points and what they cover")
    add("--front", metavar="CSV", help="write the best set for each smaller budget")
    add("--plot", metavar="PICTURE", help="draw that front: .png, .pdf or .svg")
    add("--trace", metavar="CSV", help="write each offspring that entered a GSEMO's population")
