"""Costs that move together: the check that their correlations can all hold."""

from collections.abc import Hashable, Sequence

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats, flat
from chance_pareto.model.parts import Weights
from chance_pareto.store.hashes import digest

MAX_ITEMS = 10_000  # of a matrix
NOISE = 1e-8  # in an entry, or in an eigenvalue


def correlated(
    weights: Weights, correlation: float | Floats, labels: Sequence[Hashable]
) -> Weights:
    n = len(labels)
    if isinstance(correlation, np.ndarray):
        correlation = _simplest(_checked_matrix(correlation, labels))
    elif not -1 <= correlation <= 1:
        raise InputError(f"a correlation is from -1 to 1, not {correlation:g}")
    if isinstance(correlation, float) and 1 + (n - 1) * correlation < -NOISE:
        raise InputError(
            f"{n:,} costs cannot all have a correlation of {correlation:g} with each other: the "
            f"least is {-1 / (n - 1):.4g}"
        )
    if weights.are_certain:
        note = "the costs are fixed, so the correlation has no effect"
        return weights._replace(notes=[*weights.notes, note])
    if isinstance(correlation, float):
        if not correlation or n == 1:
            return weights
        fingerprint = digest(weights.fingerprint, correlation)
        return weights._replace(fingerprint=fingerprint, correlation=correlation)
    matrix = {"correlations": flat(correlation, np.float64)}
    return weights._replace(
        fingerprint=digest(weights.fingerprint, *matrix.values()),
        parameters=(weights.parameters or {}) | matrix,
    )


def _checked_matrix(matrix: Floats, labels: Sequence[Hashable]) -> Floats:
    is_diagonal = np.eye(len(matrix), dtype=bool)
    faults = (
        (is_diagonal & (np.abs(matrix - 1) > NOISE), "must be 1. Give no covariances"),
        (np.abs(matrix) > 1 + NOISE, "must be from -1 to 1"),
        (np.abs(matrix - matrix.T) > NOISE, "must be the same both ways, and is {mirrored:g} too"),
    )
    for is_wrong, fault in faults:
        if is_wrong.any():
            row, column = divmod(int(is_wrong.argmax()), len(matrix))
            other = "itself" if row == column else repr(str(labels[column]))
            raise InputError(
                f"the correlation of {str(labels[row])!r} with {other}, {matrix[row, column]:g}, "
                f"{fault.format(mirrored=matrix[column, row])}."
            )
    matrix = np.where(is_diagonal, 1, (matrix + matrix.T) / 2).clip(-1, 1)
    _require_all_to_hold(matrix, labels)
    return matrix


def _require_all_to_hold(matrix: Floats, labels: Sequence[Hashable]) -> None:
    from scipy import linalg

    factor, failed_at = linalg.lapack.dpotrf(matrix + NOISE * np.eye(len(matrix)), lower=True)
    if not failed_at:
        return
    # The mix of the items up to the first failure that would have a negative variance.
    last = failed_at - 1
    mix = np.r_[linalg.cho_solve((factor[:last, :last], True), matrix[:last, last]), -1]
    named = sorted({last, *np.argsort(-np.abs(mix), kind="stable")[:3].tolist()})
    raise InputError(
        "the correlations cannot all hold, above all those among "
        f"{', '.join(repr(str(labels[item])) for item in named)}: some mix of the costs would have "
        "a negative variance. Move them towards 0, or give more digits."
    )


def _simplest(matrix: Floats) -> float | Floats:
    """One number, where all pairs have the same."""
    first = float(matrix[0, -1])
    return first if np.count_nonzero(matrix != first) <= len(matrix) * (first != 1) else matrix
