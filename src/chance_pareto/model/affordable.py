"""Costs on a grid that suits one budget: without the items that it can never afford."""

from collections.abc import Callable, Sequence

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import MAX_ENTRY, WORTH_REFITTING, Floats, Mask, flat, on_grid
from chance_pareto.model.parts import Weights
from chance_pareto.model.weights import MAX_SCALE
from chance_pareto.store.hashes import digest

SLACK = 1e-8  # relative; an item that may fit after all is kept
MOST_LOST = 1e-3  # of a number, by rounding it away from safety


def moments_may_fit(weights: Weights, margin: float, budget: float, helpers: Mask | None) -> Mask:
    """An item's quantile is at least its mean and `margin` scales.

    `helpers` are the items that may lower a set's quantile, where any can. It is then still at
    least the sum of its items', some of which may be negative.
    """
    means, scales = np.asarray(weights.own("means")), np.asarray(weights.own("scales"))
    with np.errstate(over="ignore", invalid="ignore"):
        least = means + scales * (margin - SLACK)
        if helpers is not None:
            least = np.maximum(least, 0) + float(np.minimum(least[helpers], 0).sum())
        return np.asarray(~(least > budget * (1 + SLACK)))


def rows_may_fit(weights: Weights, n_items: int, budget: float, alpha: float) -> Mask:
    table = np.reshape(weights.own("observations"), (n_items, -1))
    return np.asarray((table > budget * (1 + SLACK)).mean(axis=1) <= alpha * (1 + SLACK))


def refitted_moments(
    weights: Weights, is_usable: Mask, alpha: float, labels: Sequence[object]
) -> Weights | None:
    means, scales = (_capped(weights.own(name), is_usable) for name in ("means", "scales"))
    for numbers, limit, noun in ((means, MAX_ENTRY, "cost"), (scales, MAX_SCALE, "spread")):
        if numbers.max() > limit:
            label = labels[int(np.where(is_usable, numbers, 0).argmax())]
            raise InputError(
                f"the {noun} of {label!r}, {numbers.max():g}, is too large to add up; the limit "
                f"is {limit:g}. Use a larger unit."
            )
    squares = scales**2
    # Above an alpha of a half, more variance lets more fit.
    to_safety: Callable[[Floats], Floats] = np.floor if alpha > 0.5 else np.ceil
    rounded = {
        "means": _safely_down(means, means.sum()),
        "scales": on_grid(scales, scales.sum(), np.ceil),
        "squares": on_grid(squares, squares.sum(), to_safety),
    }
    return _if_finer(weights, rounded, ["means", "squares"], is_usable, labels)


def refitted_rows(
    weights: Weights, is_usable: Mask, budget: float, labels: Sequence[object]
) -> Weights | None:
    """A row is over the budget by any cost that is, however far."""
    table = _capped(weights.own("observations"), is_usable).reshape(len(is_usable), -1)
    table = np.minimum(table, 2 * budget or 1)
    rounded = {"observations": _safely_down(table, table.sum(axis=0).max()).ravel()}
    return _if_finer(weights, rounded, ["observations"], is_usable, labels)


def _if_finer(
    weights: Weights,
    rounded: dict[str, Floats],
    compared: list[str],
    is_usable: Mask,
    labels: Sequence[object],
) -> Weights | None:
    """The first of the arrays that are compared holds the costs."""

    def by_item(numbers: memoryview | Floats) -> Floats:
        return np.reshape(numbers, (len(is_usable), -1))

    def has_improved(name: str) -> bool:
        old, new = by_item(weights.arrays[name]), by_item(rounded[name])
        is_finer = old.sum(axis=0).max() > WORTH_REFITTING * new.sum(axis=0).max()
        return bool(is_finer or (np.abs(old - new) > MOST_LOST * new)[is_usable].any())

    if not any(map(has_improved, compared)):
        return None
    arrays = {name: flat(numbers, np.float64) for name, numbers in rounded.items()}
    costs = weights.own(compared[0]), rounded[compared[0]]
    given, searched = (by_item(numbers) * is_usable[:, None] for numbers in costs)
    return weights._replace(
        arrays=arrays,
        fingerprint=digest(weights.distribution, *arrays.values()),
        notes=[*weights.notes, *_note_on_rounding(given, searched, labels)],
    )


def _capped(given: memoryview, is_usable: Mask) -> Floats:
    """The numbers of an item that is set aside are never added, and only fill its place."""
    table = np.reshape(given, (len(is_usable), -1))
    return np.asarray(given).clip(max=table[is_usable].max(initial=0))


def _safely_down(costs: Floats, reach: float) -> Floats:
    """Down, so that decimals that add up to the budget fit it; but up where that loses too much."""
    lower = on_grid(costs, reach, np.floor)
    return np.where(costs - lower > MOST_LOST * costs, on_grid(costs, reach, np.ceil), lower)


def _note_on_rounding(given: Floats, searched: Floats, labels: Sequence[object]) -> list[str]:
    raised = np.argwhere(searched > given)
    if not len(raised):
        return []
    small, large = tuple(raised[0]), searched.max(axis=1).argmax()
    return [
        f"beside the cost of {labels[large]!r}, floats cannot hold that of {labels[small[0]]!r}: "
        f"the search rounded it up, from {given[small]:g} to {searched[small]:g}"
    ]
