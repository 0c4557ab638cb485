"""Tables of points, and of distances."""

import math
from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array

from chance_pareto.model.distances import without_placeholders
from chance_pareto.model.geometry import GREAT_CIRCLE, Points, metric_named
from chance_pareto.model.reading import Reading
from chance_pareto.readers.messages import examples
from chance_pareto.readers.problems.routes import with_implied_pairs
from chance_pareto.readers.problems.wide import matrix_entries
from chance_pareto.readers.tables.amounts import check
from chance_pareto.readers.tables.entries import Entries
from chance_pareto.readers.tables.headings import (
    LATITUDE,
    MEAN,
    TRAIT,
    VALUE,
    coordinates_among,
    means,
    mentions,
)
from chance_pareto.readers.tables.table import Table


def from_points(found: Table | Entries, reading: Reading) -> Entries:
    worth, table = "", found if isinstance(found, Table) else None
    if isinstance(found, Table):
        worth = found.named(*found.find(VALUE)[:1])
        chosen = reading.columns or [found.headings[at] for at in coordinates_among(found.headings)]
        found = matrix_entries(found, reading._replace(columns=chosen, kind="points"))
    origin, labels, names = found.origin, found.labels, found.elements
    check(found.numbers, found.blame, signed=True)
    coordinates, axes = found.dense(), coordinates_among(names)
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
    unit = " in km" if metric == GREAT_CIRCLE else ""
    form = f"points at {at}, by {metric} distance{unit}"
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
    points = Points(coordinates, metric)
    entries = Entries(origin, form, labels, labels, coordinates, points=points, worth=worth)
    return replace(entries, axes=names, table=table)


def from_distances(entries: Entries, reading: Reading) -> Entries:
    """A pair that is absent, NaN or infinite has no route."""
    origin, is_square = entries.origin, len(entries.labels) == len(entries.elements)
    entries.refuse_repeats()
    if entries.numbers.ndim == 2 and is_square and len(entries.labels) > 2:
        entries = replace(entries, matrix=without_placeholders(entries.numbers))
    if (is_negative := entries.numbers < 0).any():
        at = int(is_negative.argmax())
        cure = "Where there is no route, leave it blank"
        raise entries.blame(at, f"is negative ({entries.numbers.flat[at]:g}). {cure}")
    if not entries.is_listed and is_square:
        entries = entries.on_one_axis() or entries
    if _without_route(entries):
        entries = with_implied_pairs(entries, reading)
        lacking, pairs = _without_route(entries), math.prod(entries.matrix.shape)
        if lacking == pairs and reading.radius is None:
            raise origin.error("no pair has a distance. Check that the routing found any route.")
        if lacking:
            origin.note(f"no distance is given for {lacking:,} of {pairs:,} pairs: no route there")
            _note_cut_off(entries)
    return replace(entries, form=f"{entries.form}, as distances", are_distances=True)


def _note_cut_off(entries: Entries) -> None:
    """A whole row or column without a route is often a place that missed the road network."""
    has_route, matrix = np.isfinite(entries.numbers), entries.matrix
    if isinstance(matrix, coo_array):
        sides = zip(matrix.coords, matrix.shape, strict=True)
        counts = [np.bincount(side[has_route], minlength=size) for side, size in sides]
    else:
        counts = [np.count_nonzero(has_route, axis=axis) for axis in (1, 0)]
    axes = zip(("from", "to"), (entries.labels, entries.elements), counts, strict=True)
    for way, labels, routes in axes:
        if cut_off := [labels[at] for at in np.flatnonzero(routes == 0)]:
            entries.origin.note(f"no route leads {way} {examples(cut_off)}")


def _without_route(entries: Entries) -> int:
    return math.prod(entries.matrix.shape) - int(np.count_nonzero(np.isfinite(entries.numbers)))
