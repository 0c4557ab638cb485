"""SciPy's LinearConstraint, whose columns are the items in the problem's own order."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction
from chance_pareto.model.fixed_point import MAX_ENTRY
from chance_pareto.model.inequality import Limit


def rows_of(
    constraint: Any, name: str, function: SetFunction, order: Sequence[Hashable]
) -> Iterator[Limit]:
    """A dropped vertex may have a column. It is never chosen."""
    numbers = {label: at for at, label in enumerate(function.labels)}
    matrix = sparse.csr_array(constraint.A, dtype=float, copy=True)
    if matrix.shape[1] != len(order):
        order = [label for label in order if label in numbers]
    if matrix.shape[1] != len(order):
        raise InputError(
            f"{name} has {matrix.shape[1]:,} columns, and needs one for each of the "
            f"{len(order):,} items"
        )
    lows, highs = (np.broadcast_to(end, matrix.shape[0]) for end in (constraint.lb, constraint.ub))
    if not (np.abs(matrix.data) < MAX_ENTRY).all() or np.isnan([lows, highs]).any():
        raise InputError(f"{name} holds NaN, or an amount that is infinite or too large to add up")
    if (is_empty := (lows > highs) | (lows == np.inf) | (highs == -np.inf)).any():
        raise InputError(f"no amount is between the ends of row {is_empty.argmax()} of {name}")
    matrix.sum_duplicates()
    items = np.array([numbers.get(label, -1) for label in order])[matrix.indices]
    for row, (first, end) in enumerate(pairwise(matrix.indptr)):
        kept = first + np.flatnonzero(items[first:end] >= 0)
        own = items[kept].tolist(), matrix.data[kept].tolist()
        yield Limit(f"row {row} of {name}", *own, float(lows[row]), float(highs[row]))
