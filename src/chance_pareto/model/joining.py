"""Add what a table of items says of them to a problem's limits. It needs no NumPy."""

from collections.abc import Sequence
from typing import Protocol

from chance_pareto.errors import InputError
from chance_pareto.model.inequality import Limit
from chance_pareto.model.parts import SetFunction


class Said(Protocol):
    @property
    def include(self) -> Sequence[int]: ...

    @property
    def exclude(self) -> Sequence[int]: ...

    @property
    def linear(self) -> Sequence[Limit]: ...


def joined(function: SetFunction, said: Said) -> SetFunction:
    """A limit that two tables can fill takes the columns of this later one."""
    if not (said.include or said.exclude or said.linear):
        return function
    inside, outside = {*function.include, *said.include}, {*function.exclude, *said.exclude}
    names = {name for name, *_ in said.linear}
    linear = [*(limit for limit in function.linear if limit[0] not in names), *said.linear]
    return locked(function, inside, outside)._replace(linear=linear or ())


def locked(function: SetFunction, inside: set[int], outside: set[int]) -> SetFunction:
    if both := inside & outside:
        raise InputError(f"{function.labels[min(both)]!r} is both included and excluded")
    if (most := function.max_items) is not None and len(inside) > most:
        raise InputError(f"{len(inside):,} items are included, and max_items allows {most:,}")
    return function._replace(include=sorted(inside) or (), exclude=sorted(outside) or ())


def unfilled(function: SetFunction) -> list[str]:
    """The rules for which no table has had the columns."""
    filled = {name for name, *_ in function.linear}
    return [rule for rule in function.rules if rule not in filled]


def with_limits_of(function: SetFunction, costs: Said) -> SetFunction:
    """The costs' table is the last that could fill a rule."""
    if rules := unfilled(function := joined(function, costs)):
        raise InputError(
            f"the limit {rules[0]!r} names a column that is not there. Put it in the table of "
            "costs, or in the problem's own list of items or points."
        )
    return function
