"""Costs on a grid that suits one budget: without the items that it can never afford."""

from collections.abc import Callable

import numpy as np
from scipy import special

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import MAX_ENTRY, WORTH_REFITTING, Floats, Mask, flat, on_grid
from chance_pareto.model.parts import SetFunction, Weights
from chance_pareto.model.weights import MAX_SCALE
from chance_pareto.store.hashes import digest

SLACK = 1e-8  # relative; an item that may fit after all is kept
MOST_LOST = 1e-3  # of a number, by rounding it away from safety


def usable_items(function: SetFunction, weights: Weights, budget: float, alpha: float) -> Mask:
    """All that may be in a set that meets the constraint."""
    n = len(function.labels)
    has_room = function.max_items is None or function.max_items > len(function.include)
    is_allowed = ~np.isin(np.arange(n), function.exclude)
    if weights.are_observed:
        table = np.asarray(weights.own("observations")).reshape(n, -1)
        may_fit = (table > budget * (1 + SLACK)).mean(axis=1) <= alpha * (1 + SLACK)
    else:
        with np.errstate(over="ignore", invalid="ignore"):
            may_fit = ~(_least_budgets(weights, alpha, is_allowed) > budget * (1 + SLACK))
    is_usable: Mask = (is_allowed & may_fit & has_room) | np.isin(np.arange(n), function.include)
    return is_usable


def _least_budgets(weights: Weights, alpha: float, is_allowed: Mask) -> Floats:
    """For each item, a budget below which no set that holds it fits."""
    means, scales = np.asarray(weights.own("means")), np.asarray(weights.own("scales"))
    alpha = alpha or 0.5
    if weights.distribution == "normal":
        margin = -float(special.ndtri(alpha))
    else:
        margin = 1 - 2 * alpha if alpha <= 0.5 else -1
    alone: Floats = means + scales * (margin - SLACK)
    if alpha <= 0.5:  # another item never lowers the quantile
        return alone
    # A set's quantile is at least the sum of these, some of which may be negative.
    return np.maximum(alone, 0) + float(np.minimum(alone[is_allowed], 0).sum())


def refitted_weights(
    function: SetFunction, weights: Weights, is_usable: Mask, budget: float, alpha: float
) -> Weights | None:
    """None where the grid that they are on will do. The other items must then be kept out."""
    if weights.are_observed:
        rounded, before = _observations(weights, is_usable, budget), ["observations"]
    else:
        rounded, before = _moments(function, weights, is_usable, alpha), ["means", "squares"]

    def has_improved(name: str) -> bool:
        old, new = (
            np.reshape(arrays[name], (len(is_usable), -1)) for arrays in (weights.arrays, rounded)
        )
        is_finer = old.sum(axis=0).max() > WORTH_REFITTING * new.sum(axis=0).max()
        return bool(is_finer or (np.abs(old - new) > MOST_LOST * new)[is_usable].any())

    if not any(map(has_improved, before)):
        return None
    arrays = {name: flat(numbers, np.float64) for name, numbers in rounded.items()}
    return weights._replace(
        arrays=arrays,
        fingerprint=digest(weights.distribution, *arrays.values()),
        notes=[*weights.notes, *_note_on_rounding(function, weights, rounded, is_usable)],
    )


def _moments(
    function: SetFunction, weights: Weights, is_usable: Mask, alpha: float
) -> dict[str, Floats]:
    means, scales = (_capped(weights.own(name), is_usable) for name in ("means", "scales"))
    for numbers, limit, noun in ((means, MAX_ENTRY, "cost"), (scales, MAX_SCALE, "spread")):
        if numbers.max() > limit:
            label = function.labels[int(np.where(is_usable, numbers, 0).argmax())]
            raise InputError(
                f"the {noun} of {label!r}, {numbers.max():g}, is too large to add up; the limit "
                f"is {limit:g}. Use a larger unit."
            )
    squares = scales**2
    # Above an alpha of a half, more variance lets more fit.
    to_safety: Callable[[Floats], Floats] = np.floor if alpha > 0.5 else np.ceil
    return {
        "means": _safely_down(means, means.sum()),
        "scales": on_grid(scales, scales.sum(), np.ceil),
        "squares": on_grid(squares, squares.sum(), to_safety),
    }


def _observations(weights: Weights, is_usable: Mask, budget: float) -> dict[str, Floats]:
    """A row is over the budget by any cost that is, however far."""
    table = _capped(weights.own("observations"), is_usable).reshape(len(is_usable), -1)
    table = np.minimum(table, 2 * budget or 1)
    return {"observations": _safely_down(table, table.sum(axis=0).max()).ravel()}


def _capped(given: memoryview, is_usable: Mask) -> Floats:
    """The numbers of an item that is set aside are never added, and only fill its place."""
    table = np.reshape(given, (len(is_usable), -1))
    return np.asarray(given).clip(max=table[is_usable].max(initial=0))


def _safely_down(costs: Floats, reach: float) -> Floats:
    """Down, so that decimals that add up to the budget fit it; but up where that loses too much."""
    lower = on_grid(costs, reach, np.floor)
    return np.where(costs - lower > MOST_LOST * costs, on_grid(costs, reach, np.ceil), lower)


def _note_on_rounding(
    function: SetFunction, weights: Weights, rounded: dict[str, Floats], is_usable: Mask
) -> list[str]:
    name = "observations" if weights.are_observed else "means"
    given, searched = (
        np.reshape(numbers, (len(is_usable), -1)) * is_usable[:, None]
        for numbers in (weights.own(name), rounded[name])
    )
    raised = np.argwhere(searched > given)
    if not len(raised):
        return []
    small, large = tuple(raised[0]), searched.max(axis=1).argmax()
    return [
        f"beside the cost of {function.labels[large]!r}, floats cannot hold that of "
        f"{function.labels[small[0]]!r}: the search rounded it up, from {given[small]:g} to "
        f"{searched[small]:g}"
    ]
