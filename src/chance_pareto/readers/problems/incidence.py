"""Items and the elements that they cover or serve, in the one canonical form."""

import os
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from chance_pareto.errors import InputError
from chance_pareto.model.distances import below_ceiling
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.labels import canonical_order
from chance_pareto.model.radius import within_radius
from chance_pareto.model.reading import AS_FOUND, Reading
from chance_pareto.model.structures import Incidence
from chance_pareto.readers import limits
from chance_pareto.readers.messages import counted, quote
from chance_pareto.readers.problems.demand import with_demand
from chance_pareto.readers.problems.layouts import table_entries
from chance_pareto.readers.problems.pairs import Structure
from chance_pareto.readers.problems.places import from_distances, from_points
from chance_pareto.readers.problems.shapes import read_source
from chance_pareto.readers.tables.amounts import check, checked
from chance_pareto.readers.tables.entries import MORE_THAN_YES_OR_NO, Entries
from chance_pareto.readers.tables.headings import (
    DISTANCE,
    LATITUDE,
    MEAN,
    SIMILARITY,
    coordinates_among,
    key,
    means,
    mentions,
    named_ends,
    speaks_of_distance,
)
from chance_pareto.readers.tables.table import Table


class Extras(NamedTuple):
    """What is read besides the items and their elements."""

    demand: object = None  # points that are the elements
    values_of_demand: bool = True
    amounts: bool = False  # that an item gives each of its elements
    takes_a_tree: bool = False  # so that many points need no matrix


PLAIN = Extras()
TREE_POINTS = "up to 3 coordinates with a euclidean, cityblock or chebyshev metric"


def read_sets(source: object, reading: Reading = AS_FOUND, extras: Extras = PLAIN) -> Incidence:
    """Which elements each item covers: as listed, or as far as a radius reaches.

    >>> sets = read_sets({"b": ["y"], "a": ["x", "y"]})
    >>> sets.labels, sets.elements, sets.matrix.toarray().tolist()
    (['a', 'b'], ['x', 'y'], [[1.0, 1.0], [0.0, 1.0]])
    """
    wanted: Structure = "sets" if reading.radius is None else "numbers"
    return _canonical(_read(source, wanted, reading, extras))


def read_similarity(
    source: object, reading: Reading = AS_FOUND, extras: Extras = PLAIN
) -> Incidence:
    """How well each item serves each element. Distances are taken from a ceiling."""
    return _canonical(_read(source, "numbers", reading, extras))


def _read(source: object, wanted: Structure, reading: Reading, extras: Extras) -> Entries:
    if extras.demand is not None:
        if reading.kind not in (None, "points"):
            raise InputError(f"demand goes with points. {reading.kind.title()} name their own")
        reading = reading._replace(kind="points")
    found = read_source(source, wanted, reading)
    if isinstance(found, Entries) and found.undirected is not None:
        raise found.origin.error("this is a graph, for `--objective graph-coverage`.")
    if reading.kind == "points" or reading.metric or _has_coordinates(found, reading):
        if wanted == "sets":
            raise found.origin.error("these are coordinates, so coverage needs `--radius R`.")
        points = from_points(found, reading)
        if extras.demand is not None:
            points = with_demand(points, extras.demand, reading, extras.values_of_demand)
        if extras.takes_a_tree and reading.radius is None and _suits_a_tree(points):
            nothing = coo_array((len(points.labels), len(points.elements)))
            return replace(points, matrix=nothing, are_distances=False)
        return _by_distance(points, reading.radius)
    has_amounts = extras.amounts and wanted == "sets"
    entries = (
        found if isinstance(found, Entries) else table_entries(found, wanted, reading, has_amounts)
    )
    if not entries.labels or not entries.elements:
        raise found.origin.error("there must be at least one item and one element.")
    limits.check_shape(found.origin, entries.matrix.shape, entries.numbers.size)
    if wanted == "sets":
        return _as_amounts(entries, reading) if has_amounts else _as_sets(entries, reading)
    if (reading.kind or _kind_of(entries, reading)) == "distances":
        return _by_distance(from_distances(entries, reading), reading.radius)
    if not reading.kind and not (is_given := np.isfinite(entries.numbers)).all():
        at = int(is_given.argmin())
        fault = "is infinite" if np.isinf(entries.numbers.flat[at]) else "is missing, or NaN"
        raise entries.blame(at, f"{fault}. For distances with no route, use `--kind distances`")
    check(entries.numbers, entries.blame)
    entries.refuse_repeats()
    form = f"{entries.form}, as similarities: larger is better"
    return replace(entries, form=form, are_distances=False)


def _suits_a_tree(entries: Entries) -> bool:
    pairs = len(entries.labels) * len(entries.elements)
    return bool(entries.points and entries.points.fit_a_tree and pairs > limits.MATRIX_PAIRS)


def with_all_distances(structure: Incidence) -> Incidence:
    """Of points that were read without."""
    assert structure.points
    distances = _full(structure.points.distances())
    matrix, ceiling = below_ceiling(distances)
    matrix.eliminate_zeros()
    return replace(structure, matrix=matrix, ceiling=ceiling, distances=distances)


def _by_distance(entries: Entries, radius: float | None) -> Entries:
    """Points or distances, as what each item covers or else as all their distances."""
    if radius is not None:
        covers = within_radius(entries.points or entries.matrix, radius, limits.MAX_ENTRIES)
        form = f"{entries.form}, within {radius:g}"
        return replace(entries, matrix=covers, form=form, are_distances=False)
    if not entries.points:
        return entries
    pairs = len(entries.labels) * len(entries.elements)
    hint = "" if entries.points.fit_a_tree else f", and so do {TREE_POINTS}"
    what = f"distances (a radius needs fewer{hint})"
    limits.check(entries.origin, pairs, limits.MAX_ENTRIES, what)
    return replace(entries, matrix=entries.points.distances(), are_distances=True)


def _has_coordinates(found: Table | Entries, reading: Reading) -> bool:
    """Elements too may be called x and y, so those need a radius to go with them."""
    if isinstance(found, Entries) or reading.kind or reading.layout:
        return False
    names = [found.heading(at) for at in found.picked(reading.columns)]
    axes = [] if named_ends(names, is_graph=False) else coordinates_among(names)
    return bool(axes) and (mentions(LATITUDE, names[axes[0]]) or reading.radius is not None)


def _canonical(entries: Entries) -> Incidence:
    origin, points = entries.origin, entries.points
    rows, columns = canonical_order(entries.labels), canonical_order(entries.elements)
    distances, ceiling = None, None
    if entries.are_distances:
        distances = _routes(entries.matrix, rows, columns)
        matrix, ceiling = below_ceiling(distances)
    else:
        matrix = _compressed(entries.matrix)
        if (rows, columns) != (sorted(rows), sorted(columns)):
            matrix = matrix[rows][:, columns]
        matrix.sort_indices()
    if not matrix.data.min(initial=1) > 0:
        matrix.eliminate_zeros()
    labels, elements = [entries.labels[at] for at in rows], [entries.elements[at] for at in columns]
    size = f"{counted(len(labels), 'item')} and {counted(len(elements), 'element')}"
    notes = (f"read {size} from {origin.described(entries.form)}", *origin.notes)
    given_order = labels if origin.is_file else entries.labels
    given = elements if origin.is_file or entries.is_listed else entries.elements
    demand = None if not points or points.demand is None else points.demand[columns]
    points = points and replace(points, coordinates=points.coordinates[rows], demand=demand)
    return Incidence(
        labels,
        elements,
        matrix,
        notes,
        given_order,
        given,
        ceiling,
        points,
        entries.worth,
        distances,
        None if entries.values is None else entries.values[columns],
        None if entries.table is None else (entries.table, rows),
    )


def _routes(given: coo_array | Floats, rows: list[int], columns: list[int]) -> csr_array:
    """The finite entries, zeros among them, with the rows and columns in this order."""
    if isinstance(given, coo_array):
        kept = np.isfinite(given.data)
        items = np.argsort(rows).astype(np.int32)[given.row[kept]]
        elements = np.argsort(columns).astype(np.int32)[given.col[kept]]
        routes = csr_array((given.data[kept], (items, elements)), given.shape, dtype=np.float64)
        routes.sort_indices()
        return routes
    if (rows, columns) != (sorted(rows), sorted(columns)):
        given = given[np.ix_(rows, columns)]
    if (kept := np.isfinite(given)).all():
        return _full(given)
    starts = np.r_[0, np.count_nonzero(kept, axis=1).cumsum()].astype(np.int32)
    elements = np.broadcast_to(np.arange(len(columns), dtype=np.int32), given.shape)[kept]
    return csr_array((given[kept], elements, starts), shape=given.shape)


def _compressed(matrix: coo_array | Floats) -> csr_array:
    """It may hold zeros. A full matrix is not worth searching for them."""
    if isinstance(matrix, coo_array) or np.count_nonzero(matrix) < matrix.size / 2:
        return csr_array(matrix, dtype=np.float64)
    return _full(matrix)


def _full(matrix: Floats) -> csr_array:
    height, width = matrix.shape
    columns = np.arange(width, dtype=np.int32)
    starts = np.arange(height + 1, dtype=np.int32) * width
    numbers = np.array(matrix, dtype=np.float64, order="C").ravel()
    full = csr_array((numbers, np.tile(columns, height), starts), shape=matrix.shape)
    full.has_canonical_format = True
    return full


def _as_sets(entries: Entries, reading: Reading) -> Entries:
    """In memory and in Matrix Market, any amount covers, unless the numbers may be no amounts."""
    numbers, origin = checked(entries.numbers, entries.blame), entries.origin
    if (is_amount := (numbers != 0) & (numbers != 1)).any():
        doubt = bool(entries.lines) or entries.is_listed or entries.is_full()
        if numbers.ndim == 2 and not doubt:
            is_distinct = numbers.shape[1] == 2 or np.diff(np.sort(numbers)).all()
            may_be_lists = is_distinct and not (numbers % 1).any()
            doubt = may_be_lists or (entries.is_headed and is_amount.any(axis=0).mean() < 0.5)
        if doubt and not reading.layout and len(reading.columns or ()) != 3:
            raise origin.error(MORE_THAN_YES_OR_NO)
        origin.note("took each non-zero entry as 'covers', whatever its value")
    covers = csr_array(entries.matrix) != 0
    if repeats := np.count_nonzero(numbers) - covers.nnz:
        origin.note(f"dropped {counted(int(repeats), 'repeated pair')}")
    return replace(entries, matrix=coo_array(covers))


def _as_amounts(entries: Entries, reading: Reading) -> Entries:
    numbers = checked(entries.numbers, entries.blame)
    if not (entries.is_listed or reading.columns):
        for name in filter(partial(means, f"{MEAN}|status|locked(in|out)"), entries.elements):
            raise entries.origin.error(
                f"the column {quote(name)} may be no element. Name those that are, as in "
                "`--columns A,B`."
            )
    if np.isin(numbers, (0, 1)).all() and not entries.heading:
        return _as_sets(entries, reading)
    entries.refuse_repeats()
    return replace(entries, form=f"{entries.form}, as amounts")


def _kind_of(entries: Entries, reading: Reading) -> str:
    """To take distances for similarities is to choose the farthest, so any sign of them stops."""
    origin, numbers, heading = entries.origin, entries.numbers, entries.heading
    title = os.path.basename(origin.name) if origin.is_file else ""
    title += " ".join(["", *origin.formats])
    headed = 0 if entries.is_listed else sum(map(speaks_of_distance, entries.elements[:20]))
    says_distance = means(DISTANCE, heading) and not means(SIMILARITY, heading)
    if entries.are_distances or says_distance or key(heading) == "dissimilarity":
        return "distances"
    if reading.radius is not None:
        doubt = "a radius needs distances or coordinates"
    elif not means(SIMILARITY, heading) or speaks_of_distance(heading):
        doubt = f"the column {quote(heading)} may hold distances, which are better when smaller"
    elif not means("similarity", heading) and entries.is_nearest_itself():
        doubt = (
            "each item has a 0, or its least number, for itself, as with distances or travel times"
        )
    elif headed > 1 or (not heading and any(map(speaks_of_distance, [entries.caption, title]))):
        doubt = "its name, title or header speaks of distances or travel times"
    elif numbers.ndim == 2 and len(numbers) > 2 and _may_be_coordinates(entries):
        doubt = "the rows may be coordinates"
        if numbers.min() < 0:
            doubt += ": no similarity is negative"
    else:
        return "similarities"
    kinds = "`--kind distances`, `--kind points` or `--kind similarities`"
    raise origin.error(f"{doubt}. Say what the numbers are: {kinds}.")


def _may_be_coordinates(entries: Entries) -> bool:
    numbers, (height, width) = entries.numbers, entries.matrix.shape
    is_narrow = (np.ptp(numbers, axis=0) < numbers.min(axis=0) / 10).all() and numbers.max() > 1
    is_tall = width in (2, 3) and height > width and (height >= 5 * width or is_narrow)
    return bool(is_tall or (numbers < 0).any() or coordinates_among(entries.elements))
