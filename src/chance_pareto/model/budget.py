"""Budgets: a number, or arithmetic in n that is rounded down."""

import ast
import math
import operator
from collections.abc import Callable
from fractions import Fraction

from chance_pareto.errors import InputError

MAX_LENGTH = 200
MAX_BUDGET = 1e200
MAX_POWER_BITS = 4096


def budget_value(budget: str | float, n: int) -> float:
    """The budget B for a problem of n items.

    >>> budget_value("n^2/2", 11), budget_value("0.07*n", 100), budget_value(12.5, 11)
    (60.0, 7.0, 12.5)
    """
    tree = _parse(budget)
    try:
        value = _evaluate(tree, Fraction(n))
    except InputError:
        raise
    except (ArithmeticError, ValueError) as error:
        cause = "it divides by zero" if isinstance(error, ZeroDivisionError) else "it is too large"
        raise InputError(f"the budget {budget!r} has no value: {cause}") from None
    if not 0 <= value <= MAX_BUDGET:
        raise InputError(f"the budget {budget!r} is {'negative' if value < 0 else 'too large'}")
    return float(math.floor(value) if _mentions_n(tree) else value)


def canonical_budget(budget: str | float) -> str:
    """One spelling for budgets that differ in spaces, brackets or notation alone."""
    tree = _parse(budget)
    return ast.unparse(tree) if _mentions_n(tree) else repr(budget_value(budget, 1))


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    bits = max(base.numerator.bit_length(), base.denominator.bit_length())
    if bits * abs(exponent) > MAX_POWER_BITS:
        raise OverflowError
    if base < 0 and exponent.denominator > 1:
        raise InputError("a budget cannot hold the root of a negative number")
    return Fraction(base**exponent)


OPERATORS: dict[type[ast.AST], Callable[..., Fraction | int]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Pow: _power,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


def _parse(budget: str | float) -> ast.expr:
    text = str(budget).strip().replace("^", "**")
    try:
        tree = ast.parse(text, mode="eval").body if len(text) <= MAX_LENGTH else None
    except (SyntaxError, ValueError):
        tree = None
    if tree is None or not all(_allowed(node) for node in ast.walk(tree)):
        raise InputError(
            f"the budget {budget!r} is neither a number nor arithmetic in n, "
            "such as 5000, 200*n or n^2/2"
        )
    return tree


def _allowed(node: ast.AST) -> bool:
    if isinstance(node, ast.Constant):
        return type(node.value) in (int, float)
    if isinstance(node, ast.Name):
        return node.id == "n"
    return isinstance(node, ast.BinOp | ast.UnaryOp | ast.Load) or type(node) in OPERATORS


def _mentions_n(tree: ast.expr) -> bool:
    return any(isinstance(node, ast.Name) for node in ast.walk(tree))


def _evaluate(node: ast.expr, n: Fraction) -> Fraction:
    if isinstance(node, ast.BinOp):
        operands = _evaluate(node.left, n), _evaluate(node.right, n)
        return Fraction(OPERATORS[type(node.op)](*operands))
    if isinstance(node, ast.UnaryOp):
        return Fraction(OPERATORS[type(node.op)](_evaluate(node.operand, n)))
    return Fraction(repr(node.value)) if isinstance(node, ast.Constant) else n
