"""Budgets: a number, or arithmetic in n that is rounded down."""

import ast
import math

from chance_pareto.errors import InputError
from chance_pareto.model.arithmetic import NoValueError, names_in, parsed, value_of

MAX_BUDGET = 1e200


def budget_value(budget: str | float, n: int) -> float:
    """The budget B for a problem of n items.

    >>> budget_value("n^2/2", 11), budget_value("0.07*n", 100), budget_value(12.5, 11)
    (60.0, 7.0, 12.5)
    """
    tree = _parse(budget)
    try:
        value = value_of(tree, {"n": n})
    except NoValueError as cause:
        raise InputError(f"the budget {budget!r} has no value: {cause}") from None
    if not 0 <= value <= MAX_BUDGET:
        raise InputError(f"the budget {budget!r} is {'negative' if value < 0 else 'too large'}")
    return float(math.floor(value) if names_in(tree) else value)


def canonical_budget(budget: str | float) -> str:
    """One spelling for budgets that differ in spaces, brackets or notation alone."""
    tree = _parse(budget)
    return ast.unparse(tree) if names_in(tree) else repr(budget_value(budget, 1))


def _parse(budget: str | float) -> ast.expr:
    if tree := parsed(budget, ["n"]):
        return tree
    raise InputError(
        f"the budget {budget!r} is neither a number nor arithmetic in n, "
        "such as 5000, 200*n or n^2/2"
    )
