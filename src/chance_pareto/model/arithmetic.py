"""Arithmetic in a few names, which is parsed and worked out exactly, and never run as code."""

import ast
import operator
from collections.abc import Callable, Collection, Mapping
from fractions import Fraction

MAX_LENGTH = 200
MAX_POWER_BITS = 4096


class NoValueError(ArithmeticError):
    """Its text says why."""


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    bits = max(base.numerator.bit_length(), base.denominator.bit_length())
    if bits * abs(exponent) > MAX_POWER_BITS:
        raise OverflowError
    if base < 0 and exponent.denominator > 1:
        raise NoValueError("it cannot hold the root of a negative number")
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


def parsed(formula: str | float, names: Collection[str]) -> ast.expr | None:
    """None where it is no arithmetic in these names."""

    def is_allowed(node: ast.AST) -> bool:
        if isinstance(node, ast.Constant):
            return type(node.value) in (int, float)
        if isinstance(node, ast.Name):
            return node.id in names
        return isinstance(node, ast.BinOp | ast.UnaryOp | ast.Load) or type(node) in OPERATORS

    text = str(formula).strip().replace("^", "**")
    try:
        tree = ast.parse(text, mode="eval").body if len(text) <= MAX_LENGTH else None
    except (SyntaxError, ValueError):
        return None
    return tree if tree and all(map(is_allowed, ast.walk(tree))) else None


def names_in(tree: ast.expr) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def value_of(tree: ast.expr, names: Mapping[str, int]) -> Fraction:
    try:
        return _value(tree, names)
    except NoValueError:
        raise
    except (ArithmeticError, ValueError) as error:
        is_division = isinstance(error, ZeroDivisionError)
        raise NoValueError("it divides by zero" if is_division else "it is too large") from None


def _value(node: ast.expr, names: Mapping[str, int]) -> Fraction:
    if isinstance(node, ast.BinOp):
        operands = _value(node.left, names), _value(node.right, names)
        return Fraction(OPERATORS[type(node.op)](*operands))
    if isinstance(node, ast.UnaryOp):
        return Fraction(OPERATORS[type(node.op)](_value(node.operand, names)))
    if isinstance(node, ast.Name):
        return Fraction(names[node.id])
    assert isinstance(node, ast.Constant)
    return Fraction(repr(node.value))
