"""Distances that lack some pairs: which go without saying, and which have no route.

A pair that is not given has no route, unless items and elements are the same places. Then the
distance of a place to itself may be left out, and so may one of the two triangles.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from chance_pareto.model.distances import pairs_within_components, share_of_shortcuts
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.labels import INTEGER
from chance_pareto.model.reading import Reading
from chance_pareto.readers.tables.entries import Entries

# Of the ways through a third place. Distances up to a cutoff have about 0.6, and roads next to 0.
FEWEST_SHORTCUTS = 0.5


def with_implied_pairs(entries: Entries, reading: Reading) -> Entries:
    """With the pairs that go without saying. What may be something else is refused."""
    own = entries.own_elements()
    if reading.layout == "pairs" or (own < 0).all():
        return entries
    to_itself = _distances_to_itself(entries, own)[own >= 0]
    is_left_out, is_hollow = np.isnan(to_itself), not (to_itself > 0).any()
    one_way = None if reading.directed else _one_way_pairs(entries)
    if not is_hollow:  # the labels may be numbers that only happen to agree
        if one_way is not None:
            _check_full_triangle(entries, one_way, reading)
        return entries
    if one_way is not None and _is_triangle(entries, one_way):
        return _mirrored(entries)
    if _is_bare_rectangle(entries):
        return entries
    lacks_rows = entries.numbers.size < len(entries.labels) * len(entries.elements)
    if reading.directed and lacks_rows and is_left_out.any():
        places, pairs = entries.as_square()  # a place may be the end of one-way pairs alone
        return _with_diagonal(replace(entries, labels=places, elements=places, matrix=pairs))

    are_same_places = len(to_itself) == len(entries.labels) == len(entries.elements)
    are_numbered = all(INTEGER.fullmatch(str(label)) for label in entries.labels)
    may_be_unrelated = are_numbered and not are_same_places
    # A list that has a row for a pair with no route is not one of roads.
    is_doubtful = lacks_rows and is_left_out.any() and np.isfinite(entries.numbers).all()
    if is_doubtful and (may_be_unrelated or _may_be_roads(entries, one_way is not None, reading)):
        raise entries.origin.error(
            "some items are elements too, with no distance to themselves, so this may be a list "
            "of roads. Give each pair of places that has a route, in both directions, and 0 from "
            "a place to itself; or use `--directed` for one-way pairs, or `--layout pairs` for "
            "the rows as they are."
        )
    if are_same_places and not reading.directed:
        _check_one_way_routes(entries, reading)
    return _with_diagonal(entries) if is_left_out.any() and not may_be_unrelated else entries


def _is_bare_rectangle(entries: Entries) -> bool:
    """Its rows and columns are numbered alike, and are not the same things."""
    is_square = len(entries.labels) == len(entries.elements)
    return not (is_square or entries.is_listed or entries.is_headed or entries.is_labelled)


def _distances_to_itself(entries: Entries, own: NDArray[np.intp]) -> Floats:
    """For each item that is an element too. NaN where it has none."""
    matrix = entries.matrix
    if isinstance(matrix, coo_array):
        found, is_own = np.full(len(own), np.nan), own[matrix.row] == matrix.col
        found[matrix.row[is_own]] = matrix.data[is_own]
    else:
        found = matrix[np.arange(len(own)), own]
    return np.where(np.isinf(found), np.nan, found)


def _with_diagonal(entries: Entries) -> Entries:
    own, matrix = entries.own_elements(), entries.matrix
    items = np.flatnonzero(own >= 0)
    if np.isnan(_distances_to_itself(entries, own)[items]).any():
        entries.origin.note("took each place to be at 0 from itself, where no distance is given")
    if isinstance(matrix, coo_array):
        apart = own[matrix.row] != matrix.col
        ends = np.r_[matrix.row[apart], items], np.r_[matrix.col[apart], own[items]]
        matrix = coo_array((np.r_[matrix.data[apart], np.zeros(len(items))], ends), matrix.shape)
    else:
        matrix = matrix.copy()
        matrix[items, own[items]] = 0
    return replace(entries, matrix=matrix)


def _pairs(entries: Entries, *, with_infinite: bool = False) -> csr_array:
    """Places by places: from which to which other there is a distance."""
    _, given = entries.as_square()
    kept = ~np.isnan(given.data) if with_infinite else np.isfinite(given.data)
    kept &= given.row != given.col
    return csr_array((kept[kept], (given.row[kept], given.col[kept])), given.shape)


def _one_way_pairs(entries: Entries, *, with_infinite: bool = True) -> csr_array | None:
    """The pairs, if none is given in both directions. An infinite way back is no triangle's."""
    numbers, shared = entries.numbers, np.count_nonzero(entries.own_elements() >= 0)
    n = len(entries.labels) + len(entries.elements) - shared
    if np.count_nonzero(np.isfinite(numbers)) > n * (n + 1) // 2:  # spares a large matrix the rest
        return None
    pairs = _pairs(entries, with_infinite=with_infinite)
    return pairs if pairs.nnz and not pairs.multiply(pairs.T).nnz else None


def _fills_triangle(one_way: csr_array) -> bool:
    n = one_way.shape[0]
    return bool(n > 2 and one_way.nnz == n * (n - 1) // 2)


def _is_triangle(entries: Entries, one_way: csr_array) -> bool:
    """One that lacks some pairs must show in another way that it is a triangle."""
    n, matrix = one_way.shape[0], entries.matrix
    if _fills_triangle(one_way):
        return True
    if n < 3 or len(entries.labels) != len(entries.elements):
        return False
    if isinstance(matrix, coo_array):
        has_a_row_for_each_pair = np.isnan(matrix.data).any() and matrix.nnz >= n * (n - 1) // 2
        return bool(has_a_row_for_each_pair or one_way.nnz == pairs_within_components(one_way))
    is_given = ~np.isnan(matrix)
    is_one_sided = not np.triu(is_given, 1).any() or not np.tril(is_given, -1).any()
    return is_one_sided and len(matrix) >= n - 1


def _mirrored(entries: Entries) -> Entries:
    places, given = entries.as_square()
    kept = np.isfinite(given.data) & (given.row != given.col)
    tails, heads, lengths = given.row[kept], given.col[kept], given.data[kept]
    both = coo_array((np.tile(lengths, 2), (np.r_[tails, heads], np.r_[heads, tails])), given.shape)
    entries.origin.note("took each distance for both directions; `--directed` keeps it one-way")
    return _with_diagonal(replace(entries, labels=places, elements=places, matrix=both))


def _may_be_roads(entries: Entries, is_one_way: bool, reading: Reading) -> bool:
    """Roads join neighbours alone. Distances join a neighbour's neighbours too."""
    if is_one_way:
        return True
    pairs = _pairs(entries)
    # So few pairs are also what a short radius leaves of all distances.
    if reading.radius is not None and not (pairs != pairs.T).nnz:
        return False
    return share_of_shortcuts(pairs) < FEWEST_SHORTCUTS


def _check_full_triangle(entries: Entries, one_way: csr_array, reading: Reading) -> None:
    """It may have lost its diagonal, and a row and a column with it."""
    origin, is_near_pairs = entries.origin, entries.is_listed and reading.radius is not None
    is_bare_array = not (origin.is_file or entries.is_listed or entries.is_labelled)
    if _fills_triangle(one_way) and not (is_near_pairs or is_bare_array):
        raise origin.error(
            "the distances fill one triangle, and its diagonal is not 0. If it stands for both, "
            "give the other too, or a diagonal of 0; if the other has no routes, use `--directed`."
        )


def _check_one_way_routes(entries: Entries, reading: Reading) -> None:
    if len(entries.labels) < 3 or _one_way_pairs(entries, with_infinite=False) is None:
        return
    cause = "no pair of places has a distance in both directions"
    if reading.radius is None:
        cure = "Give both; or if the routes are one-way, use `--directed`"
        raise entries.origin.error(f"{cause}. {cure}.")
    entries.origin.note(f"{cause}, so each was taken as one-way")
