"""Distances and points, as what an item covers within a radius or how well it serves."""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.geometry import GREAT_CIRCLE, ROUNDING, Points, metric_named
from chance_pareto.model.reading import Reading
from chance_pareto.readers import headings, limits
from chance_pareto.readers.amounts import checked
from chance_pareto.readers.entries import Entries
from chance_pareto.readers.headings import means
from chance_pareto.readers.messages import examples, quote
from chance_pareto.readers.table import Table
from chance_pareto.readers.wide import matrix_entries


def from_points(found: Table | Entries, reading: Reading) -> tuple[Entries, Points, float | None]:
    origin, entries = found.origin, found
    if isinstance(entries, Table):
        axes = [entries.headings[at] for at in headings.coordinates_among(entries.headings)]
        entries = matrix_entries(entries, reading._replace(columns=reading.columns or axes or None))
    limits.check(origin, int(np.prod(entries.matrix.shape)), limits.MAX_ENTRIES, "coordinates")
    checked(entries.numbers, entries.blame, signed=True)
    coordinates = (
        entries.matrix.toarray() if isinstance(entries.matrix, coo_array) else entries.matrix
    )
    names, labels, flag = entries.elements, entries.labels, origin.flag
    odd = [
        name
        for name in names
        if means(f"{headings.VALUE}|{headings.MEAN}|{headings.LATITUDE}", name)
    ]
    axes = headings.coordinates_among(names)
    on_globe = len(names) == len(axes) == 2 and means(headings.LATITUDE, names[axes[0]])
    if entries.is_listed or not coordinates.size or (odd and not on_globe and not reading.columns):
        cause = (
            f"the column {examples(odd)} may be no coordinate" if odd else "expected coordinates"
        )
        raise origin.error(f"{cause}. Name the coordinates, as in {flag('columns', ['x', 'y'])}.")
    metric = metric_named(reading.metric or (GREAT_CIRCLE if on_globe else "euclidean"))
    if metric == GREAT_CIRCLE:
        coordinates = coordinates[:, axes] if on_globe else coordinates
        if coordinates.shape[1] != 2 or (np.abs(coordinates) > (90, 360)).any():
            raise origin.error(
                "great circles need a latitude from -90 to 90, then a longitude, in degrees. "
                f"Check their order. For projected coordinates, use {flag('metric', 'euclidean')}."
            )
    points = Points(coordinates, metric)
    apart = "great circles in km" if metric == GREAT_CIRCLE else f"{metric} distance"
    at = examples(names) if entries.is_headed else f"{len(names)} coordinates"
    entries = Entries(origin, f"points at {at}, by {apart}", labels, labels, coordinates)
    if reading.radius is not None:
        near = coo_array(points.within(reading.radius, limits.MAX_ENTRIES))
        return (
            replace(entries, matrix=near, form=f"{entries.form}, within {reading.radius:g}"),
            points,
            None,
        )
    limits.check(origin, len(labels) ** 2, limits.MAX_ENTRIES, "distances (a radius needs fewer)")
    similarities, ceiling = _below_ceiling(points.distances())
    return replace(entries, matrix=similarities), points, ceiling


def from_distances(entries: Entries, reading: Reading) -> tuple[Entries, float | None]:
    origin, radius = entries.origin, reading.radius
    entries.refuse_repeats()
    if not entries.is_listed and len(entries.labels) == len(entries.elements):
        entries = entries.on_one_axis(if_unlabelled=True)
    is_dense = not isinstance(entries.matrix, coo_array)
    numbers = np.nan_to_num(entries.numbers, posinf=np.inf) if is_dense else entries.numbers
    checked(numbers, entries.blame, finite=radius is None)
    entries = _completed(entries, reading)
    matrix, form = entries.matrix, f"{entries.form}, as distances"
    if isinstance(matrix, coo_array) and radius is not None:
        near = coo_array((matrix.data <= radius * ROUNDING, matrix.coords), shape=matrix.shape)
        return replace(entries, matrix=near, form=f"{form}, within {radius:g}"), None
    if isinstance(matrix, coo_array):
        matrix = _dense(entries)
    if np.isnan(matrix).any():
        row, column = np.argwhere(np.isnan(matrix))[0]
        raise origin.error(
            f"there is no distance from {quote(entries.labels[row])} to "
            f"{quote(entries.elements[column])}. Give every pair, and a large number for no way."
        )
    if radius is not None:
        near = coo_array(matrix <= radius * ROUNDING)
        return replace(entries, matrix=near, form=f"{form}, within {radius:g}"), None
    similarities, ceiling = _below_ceiling(matrix)
    return replace(entries, matrix=similarities, form=form), ceiling


def _dense(entries: Entries) -> Floats:
    if not isinstance(entries.matrix, coo_array):
        return entries.matrix
    limits.check_shape(entries.origin, entries.matrix.shape, int(np.prod(entries.matrix.shape)))
    table = np.full(entries.matrix.shape, np.nan)
    table[entries.matrix.coords] = entries.matrix.data
    return table


def _completed(entries: Entries, reading: Reading) -> Entries:
    """Among one set of places, each is at 0 from itself, and one triangle stands for both."""
    matrix, origin = entries.matrix, entries.origin
    if not isinstance(matrix, coo_array):
        if not np.isnan(matrix).any():
            return entries
        matrix = coo_array((matrix[(known := ~np.isnan(matrix))], np.nonzero(known)), matrix.shape)
    own = entries.own_elements()
    if (own < 0).all() or matrix.nnz == np.prod(matrix.shape):
        return entries
    places = list({str(label): label for label in [*entries.labels, *entries.elements]}.values())
    position, n = {str(place): at for at, place in enumerate(places)}, len(places)
    tails = matrix.row.astype(np.int64)
    heads = np.array([position[str(element)] for element in entries.elements])[matrix.col]
    apart = tails != heads
    tails, heads, lengths = tails[apart], heads[apart], matrix.data[apart]
    pairs = len(np.unique(np.minimum(tails, heads) * n + np.maximum(tails, heads)))
    is_one_set = not matrix.data[~apart].any() and n > 2 and reading.layout != "pairs"
    if is_one_set and pairs == len(tails) == n * (n - 1) // 2 and not reading.directed:
        origin.notes.append("took each distance for both directions")
        tails, heads, lengths = np.r_[tails, heads], np.r_[heads, tails], np.r_[lengths, lengths]
    elif not (is_one_set and (len(tails) == 2 * pairs or reading.directed) and (own >= 0).all()):
        if is_one_set and (~apart).sum() < (own >= 0).sum() and reading.radius is not None:
            raise origin.error(
                "some items are elements too, and have no distance to themselves, so this may be a "
                "list of roads. Give each pair of places within the radius, in both directions; "
                f"or, to take just the rows as they are, use {origin.flag('layout', 'pairs')}."
            )
        return entries
    ends = np.r_[tails, np.arange(n)], np.r_[heads, np.arange(n)]
    whole = coo_array((np.r_[lengths, np.zeros(n)], ends), shape=(n, n))
    full = replace(entries, labels=places, elements=places, matrix=whole)
    return full if isinstance(entries.matrix, coo_array) else replace(full, matrix=_dense(full))


def _below_ceiling(distances: Floats) -> tuple[Floats, float]:
    """The ceiling is the longest distance, unless an item would then be worth nothing."""
    ceiling = float(distances.max())
    if (distances.min(axis=1) == ceiling).any() or len(distances) == 2:
        ceiling = 2 * ceiling or 1.0
    return ceiling - distances, ceiling
