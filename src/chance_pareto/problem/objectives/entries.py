"""For the exact solver: an objective with a dual, as what each item is worth to each element."""

import numpy as np

from chance_pareto.model.fixed_point import Floats, grid_unit
from chance_pareto.problem.objectives.base import Objective
from chance_pareto.risk.knapsack import Items

MAX_DECIMALS = 6


def entries_of(objective: Objective, items: Items) -> tuple[Items, Items, Floats]:
    """Each entry of these items' rows: its place among `items`, its element, and its worth."""
    arrays = {name: np.asarray(array) for name, array in objective.stored.arrays.items()}
    starts, lengths = arrays["starts"][items], np.diff(arrays["starts"])[items]
    owners = np.repeat(np.arange(len(items)), lengths)
    entries = np.arange(len(owners)) + (starts - np.cumsum(lengths) + lengths)[owners]
    elements = arrays["elements"][entries].astype(np.intp)
    for name in arrays.keys() & {"similarities", "worths"}:
        return owners, elements, arrays[name][entries]
    values = arrays["values"][elements] if "values" in arrays else np.ones(len(elements))
    return owners, elements, values


def losses_of(objective: Objective) -> Floats:
    losses = objective.losses
    return np.zeros(objective.n_items) if losses is None else np.asarray(losses)


def own_values(objective: Objective) -> Floats | None:
    """Each item's, where no two share an element. A set is then worth their sum."""
    if not objective.has_dual or len(objective.stored.arrays["elements"]) != objective.n_elements:
        return None
    owners, elements, worths = entries_of(objective, np.arange(objective.n_items))
    if len(np.unique(elements)) < len(elements):
        return None
    return np.bincount(owners, worths, objective.n_items) - losses_of(objective)


def least_step(objective: Objective) -> float:
    """The least difference between the scores of two sets, or 0."""
    stored = objective.stored
    worths = np.asarray(stored.arrays.get("similarities", stored.arrays.get("values", [])), float)
    if objective.losses is not None:
        worths = worths + losses_of(objective)
    if objective.is_integral:
        is_exact = worths.size and worths.max() < 2**53
        return max(float(np.gcd.reduce(worths.astype(np.int64))), 1) if is_exact else 1.0
    # Decimals such as 0.1 are off by a rounding error each, which must add up to little.
    error = 4 * grid_unit((stored.ceiling or stored.total) + losses_of(objective).sum())
    for step in (10.0**-places for places in range(1, MAX_DECIMALS + 1) if worths.size):
        is_fine = error * objective.n_elements < step / 1000
        if is_fine and all(_are_multiples(part, step, error) for part in (worths[:99], worths)):
            return 0.99 * step
    return 0.0


def decimal_step(amounts: Floats) -> float:
    """A decimal of which all are multiples, closely enough for any sum of them; or 0."""
    for places in range(MAX_DECIMALS + 1):
        scaled = amounts * 10.0**places
        if scaled.sum() < 1e11 and _are_multiples(scaled, 1, 1e-4 / len(amounts)):
            return float(np.gcd.reduce(np.rint(scaled).astype(np.int64))) / 10.0**places
    return 0.0


def _are_multiples(numbers: Floats, step: float, error: float) -> bool:
    return bool((np.abs(numbers - np.rint(numbers / step) * step) <= error).all())
