"""A study's costs by formula: each column is arithmetic in n and an item's degree."""

import ast
from collections.abc import Mapping, Sequence
from typing import Any

from chance_pareto.errors import InputError
from chance_pareto.model.arithmetic import NoValueError, names_in, parsed, value_of
from chance_pareto.model.laws import NAMED_LAWS

NAMES = "n", "degree"
COLUMNS = tuple(dict.fromkeys(name for law in NAMED_LAWS.values() for name in law.parameters))
MAX_COST = 1e200


def formulas_of(entry: Mapping[str, Any]) -> dict[str, str]:
    """Each in one spelling. They must be the columns of a law."""
    formulas = {name: ast.unparse(_parse(name, entry[name])) for name in COLUMNS if name in entry}
    named = entry.get("distribution")
    laws = [NAMED_LAWS[named.lower()]] if named else list(NAMED_LAWS.values())
    if formulas and not any(set(law.parameters) == formulas.keys() for law in laws):
        ways = "; or ".join(dict.fromkeys(", ".join(law.parameters) for law in laws))
        raise InputError(f"{named or 'such'} costs take {ways}, and not {', '.join(formulas)}")
    return formulas


def need_degrees(formulas: Mapping[str, str]) -> bool:
    return any("degree" in names_in(_parse(*named)) for named in formulas.items())


def columns_from(formulas: Mapping[str, str], degrees: Sequence[int]) -> dict[str, list[float]]:
    def column(name: str, formula: str) -> list[float]:
        tree, values = _parse(name, formula), {}
        for degree in set(degrees):
            try:
                value = value_of(tree, {"n": len(degrees), "degree": degree})
                if abs(value) > MAX_COST:
                    raise NoValueError("it is too large")
            except NoValueError as cause:
                raise InputError(
                    f"{name}: {formula} has no value at degree {degree}: {cause}"
                ) from None
            values[degree] = float(value)
        return [values[degree] for degree in degrees]

    return {name: column(name, formula) for name, formula in formulas.items()}


def _parse(name: str, formula: str | float) -> ast.expr:
    if tree := parsed(formula, NAMES):
        return tree
    raise InputError(
        f"{name}: {formula!r} is neither a number nor arithmetic in n and degree, such as n/2 or "
        "10 + degree^2"
    )
