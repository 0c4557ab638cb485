"""Tables of distances: their patterns of pairs, and distances as similarities."""

import numpy as np
from scipy import sparse
from scipy.sparse import csr_array

from chance_pareto.model.fixed_point import Floats

SAMPLED_PLACES = 100


def pairs_within_components(pairs: csr_array) -> int:
    """How many pairs of places are joined, directly or not."""
    # SciPy loads csgraph, which is slow, on this first use.
    _, component = sparse.csgraph.connected_components(pairs, directed=False)
    sizes = np.bincount(component)
    return int(sizes @ (sizes - 1)) // 2


def share_of_shortcuts(pairs: csr_array) -> float:
    """Of the ways from a to b to c, the share for which a to c is a pair too."""
    starts = np.flatnonzero(np.diff(pairs.indptr))
    starts = starts[:: len(starts) // SAMPLED_PLACES + 1]
    first_steps = pairs[starts].astype(np.float64)
    ways = first_steps @ pairs
    to_others = ways.sum() - ways[np.arange(len(starts)), starts].sum()
    return float(ways.multiply(first_steps).sum() / to_others) if to_others else 1.0


def without_placeholders(square: Floats) -> Floats:
    """An infinite diagonal, or a triangle of zeros below or above a full one, only fills space."""
    is_below = np.tri(len(square), k=-1, dtype=bool)
    for side in (is_below, is_below.T):
        if not square[side].any() and square[side.T].all():
            square = np.where(side, np.nan, square)
    if np.isposinf(square.diagonal()).all():
        square = np.where(is_below | is_below.T, square, 0)
    return square


def below_ceiling(distances: csr_array) -> tuple[csr_array, float]:
    """The ceiling is the longest distance, or twice that where a site might be worth nothing."""
    ceiling = float(distances.data.max())
    at_ceiling = np.searchsorted(np.flatnonzero(distances.data == ceiling), distances.indptr)
    if (np.diff(at_ceiling) >= np.diff(distances.indptr) - 1).any():
        ceiling = 2 * ceiling or 1.0
    # The indices are copied, since the zeros are then removed in place.
    parts = ceiling - distances.data, distances.indices.copy(), distances.indptr.copy()
    return csr_array(parts, shape=distances.shape), ceiling
