"""Distances and points, as what an item covers within a radius or how well it serves."""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.distances import below_ceiling, completed, without_placeholders
from chance_pareto.model.geometry import GREAT_CIRCLE, ROUNDING, Points, metric_named
from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.amounts import checked
from chance_pareto.readers.entries import Entries
from chance_pareto.readers.headings import (
    LATITUDE,
    MEAN,
    TRAIT,
    VALUE,
    coordinates_among,
    means,
    mentions,
)
from chance_pareto.readers.messages import examples, quote
from chance_pareto.readers.table import Table
from chance_pareto.readers.wide import matrix_entries


def from_points(found: Table | Entries, reading: Reading) -> Entries:
    worth = ""
    if isinstance(found, Table):
        worth = found.named(*found.find(VALUE)[:1])
        chosen = reading.columns or [found.headings[at] for at in coordinates_among(found.headings)]
        found = matrix_entries(found, reading._replace(columns=chosen, kind="points"))
    origin, labels, names = found.origin, found.labels, found.elements
    checked(found.numbers, found.blame, signed=True)
    coordinates, axes = found.dense(0), coordinates_among(names)
    on_globe = len(names) == len(axes) == 2 and mentions(LATITUDE, names[axes[0]])
    odd = [name for name in names if means(f"{VALUE}|{MEAN}|{TRAIT}|{LATITUDE}", name)]
    if found.is_listed or not coordinates.size or (odd and not on_globe and not reading.columns):
        cause = (
            f"the column {examples(odd)} may be no coordinate" if odd else "expected coordinates"
        )
        raise origin.error(f"{cause}. Name the coordinates, as in `--columns x,y`.")
    metric = metric_named(reading.metric or (GREAT_CIRCLE if on_globe else "euclidean"))
    if metric == GREAT_CIRCLE:
        coordinates = coordinates[:, axes] if on_globe else coordinates
        if len(names) != 2 or (np.abs(coordinates) > (90, 360)).any():
            raise origin.error(
                "great circles need a latitude from -90 to 90, then a longitude, in degrees. "
                "Check their order. For projected coordinates, use `--metric euclidean`."
            )
    at = examples(names) if found.is_headed else f"{len(names)} coordinates"
    form = f"points at {at}, by {metric} distance{' in km' * (metric == GREAT_CIRCLE)}"
    may_be_degrees = (
        len(names) == 2 and np.abs(coordinates).max() <= 180 and (coordinates % 1).any()
    )
    extent = math.hypot(*np.ptp(coordinates, axis=0))
    is_spanned = 0 < extent <= min(reading.radius or 0, np.abs(coordinates).min(axis=0).max())
    if may_be_degrees and is_spanned and not (on_globe or reading.metric):
        raise origin.error(
            "the radius spans all the points, so they may be in degrees. If so, name the latitude "
            "and then the longitude, as in `--columns 3,2`, with `--metric great-circle`; if not, "
            "use `--metric euclidean`."
        )
    points = Points(coordinates, metric, worth)
    entries = Entries(origin, form, labels, labels, coordinates, points=points)
    if reading.radius is not None:
        return replace(entries, matrix=coo_array(points.within(reading.radius, limits.MAX_ENTRIES)))
    limits.check(origin, len(labels) ** 2, limits.MAX_ENTRIES, "distances (a radius needs fewer)")
    similarities, ceiling = below_ceiling(points.distances())
    return replace(entries, matrix=similarities, ceiling=ceiling)


def from_distances(entries: Entries, reading: Reading) -> Entries:
    """A pair that is not listed is beyond any radius. A blank in a table is a gap."""
    radius, is_table = reading.radius, entries.numbers.ndim == 2
    entries.refuse_repeats()
    if is_table and len(entries.labels) == len(entries.elements) > 2:
        entries = replace(entries, matrix=without_placeholders(entries.numbers))
    given = np.nan_to_num(entries.numbers, posinf=np.inf) if is_table else entries.numbers
    checked(given, entries.blame, finite=radius is None)
    if not entries.is_listed and len(entries.labels) == len(entries.elements):
        entries = entries.on_one_axis() or entries
    if np.count_nonzero(~np.isnan(entries.numbers)) < np.prod(entries.matrix.shape):
        entries = _completed(entries, reading)
    entries = replace(entries, form=f"{entries.form}, as distances")
    if isinstance(matrix := entries.matrix, coo_array) and radius is not None and not is_table:
        near = matrix.data <= radius * ROUNDING
        return replace(entries, matrix=coo_array((near, matrix.coords), shape=matrix.shape))
    distances = entries.dense(np.nan)
    for row, column in np.argwhere(np.isnan(distances))[:1]:
        pair = f"{quote(entries.labels[row])} to {quote(entries.elements[column])}"
        cure = "Give every pair, with a large number where there is no way"
        raise entries.origin.error(f"there is no distance from {pair}. {cure}.")
    if radius is not None:
        return replace(entries, matrix=coo_array(distances <= radius * ROUNDING))
    similarities, ceiling = below_ceiling(distances)
    return replace(entries, matrix=similarities, ceiling=ceiling)


def _completed(entries: Entries, reading: Reading) -> Entries:
    places, known = entries.as_square()
    shared = len(entries.labels) + len(entries.elements) - len(places)
    if not shared or reading.layout == "pairs":
        return entries
    if (whole := completed(known, reading.directed)) is not None:
        return replace(entries, labels=places, elements=places, matrix=whole)
    own = known.data[known.row == known.col]
    if reading.radius is not None and entries.is_listed and len(own) < shared and not own.any():
        raise entries.origin.error(
            "some items are elements too, with no distance to themselves, so this may be a list "
            "of roads. Give each pair of places within the radius, in both directions; or use "
            "`--directed` for one-way pairs, or `--layout pairs` for the rows as they are."
        )
    return entries
