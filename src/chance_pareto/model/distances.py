"""Tables of distances: the entries that go without saying, and distances as similarities."""

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.fixed_point import Floats


def completed(known: coo_array, directed: bool) -> coo_array | None:
    """Each place is at 0 from itself, and one whole triangle stands for both.

    None where the entries are not evidently those of one set of places.
    """
    n, apart = known.shape[0], known.row != known.col
    tails, heads, lengths = known.row[apart].astype(np.int64), known.col[apart], known.data[apart]
    pairs = len(np.unique(np.minimum(tails, heads) * n + np.maximum(tails, heads)))
    if known.data[~apart].any():
        return None
    if not directed and pairs == len(tails) == n * (n - 1) // 2 and n > 2:
        tails, heads, lengths = np.r_[tails, heads], np.r_[heads, tails], np.r_[lengths, lengths]
    elif not directed and len(tails) != 2 * pairs:
        return None
    ends = np.r_[tails, np.arange(n)], np.r_[heads, np.arange(n)]
    return coo_array((np.r_[lengths, np.zeros(n)], ends), shape=(n, n))


def without_placeholders(square: Floats) -> Floats:
    """An infinite diagonal, or a triangle of zeros below or above a full one, only fills space."""
    is_below = np.tri(len(square), k=-1, dtype=bool)
    for side in (is_below, is_below.T):
        if not square[side].any() and square[side.T].all():
            square = np.where(side, np.nan, square)
    if np.isposinf(square.diagonal()).all():
        square = np.where(is_below | is_below.T, square, 0)
    return square


def below_ceiling(distances: Floats) -> tuple[Floats, float]:
    """The ceiling is the longest distance, or twice that where a site might be worth nothing."""
    ceiling = float(distances.max())
    if ((distances == ceiling).sum(axis=1) >= distances.shape[1] - 1).any():
        ceiling = 2 * ceiling or 1.0
    return ceiling - distances, ceiling
