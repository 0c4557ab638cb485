"""How tables and figures spell the names in a study. Unknown names appear as they are."""

import re
from collections.abc import Iterable

from chance_pareto.report.cells import Cell, Method
from chance_pareto.report.variants import Variant
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY
from chance_pareto.search.evaluators import EVALUATOR_REGISTRY
from chance_pareto.search.params import Params, in_words


def algorithm_name(label: str) -> str:
    variant = Variant.parse(label)
    known = ALGORITHM_REGISTRY.get(variant.algorithm)
    return with_params(known.title if known else variant.algorithm, variant.values)


def with_params(name: str, params: Params) -> str:
    return f"{name} ({in_words(params)})" if params else name


def evaluator_name(name: str) -> str:
    return EVALUATOR_REGISTRY[name].title if name in EVALUATOR_REGISTRY else name


def method_name(method: Method) -> str:
    return f"{algorithm_name(method[0])}, {evaluator_name(method[1])}"


def budget_name(budget: str) -> str:
    """Set a square as a superscript.

    >>> budget_name("n^2/2"), budget_name("n^2.5")
    ('n²/2', 'n^2.5')
    """
    return re.sub(r"\^2(?![\d.eE^])", "²", budget)


def setting_name(cell: Cell) -> str:
    """A cell without its method."""
    samples = f", T = {cell.samples}" if cell.samples else ""
    return (
        f"{cell.graph}, {cell.weights} weights, B = {budget_name(cell.budget)}, "
        f"α = {cell.alpha:g}{samples}"
    )


def instance_count(cells: Iterable[Cell]) -> str:
    count = len({cell.instance for cell in cells})
    return "1 instance" if count == 1 else f"{count} instances"
