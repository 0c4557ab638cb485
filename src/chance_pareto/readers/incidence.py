"""Items and the elements that they cover or serve, in the one canonical form."""

from dataclasses import replace

import numpy as np
from scipy.sparse import coo_array, csr_array

from chance_pareto.model.reading import AS_FOUND, Reading
from chance_pareto.model.structures import Incidence
from chance_pareto.readers import headings, limits
from chance_pareto.readers.amounts import checked
from chance_pareto.readers.entries import Entries
from chance_pareto.readers.headings import means
from chance_pareto.readers.labels import canonical_order
from chance_pareto.readers.messages import counted, quote
from chance_pareto.readers.pairs import Wanted, named_ends
from chance_pareto.readers.places import from_distances, from_points
from chance_pareto.readers.shapes import ambiguous_lists, opened, table_entries
from chance_pareto.readers.table import Table


def read_sets(source: object, reading: Reading = AS_FOUND) -> Incidence:
    """Which elements each item covers: as listed, or as far as a radius reaches.

    >>> sets = read_sets({"b": ["y"], "a": ["x", "y"]})
    >>> sets.labels, sets.elements, sets.matrix.toarray().tolist()
    (['a', 'b'], ['x', 'y'], [[1.0, 1.0], [0.0, 1.0]])
    """
    return _read(source, "sets" if reading.radius is None else "numbers", reading)


def read_similarity(source: object, reading: Reading = AS_FOUND) -> Incidence:
    """How well each item serves each element. Distances are taken from a ceiling.

    >>> read_similarity([[1, 0.5], [0, 2]]).matrix.nnz
    3
    """
    return _read(source, "numbers", reading)


def _read(source: object, wanted: Wanted, reading: Reading) -> Incidence:
    found = opened(source, wanted, reading)
    origin, kind = found.origin, reading.kind or (reading.metric and "points")
    if isinstance(found, Table) and not (
        kind or reading.layout or named_ends(found.headings, wanted)
    ):
        names = [found.heading(at) for at in found.picked(reading.columns or ())] or found.headings
        if axes := headings.coordinates_among(names):
            on_globe = means(headings.LATITUDE, names[axes[0]])
            if wanted == "sets" and on_globe:
                raise origin.error(
                    f"these are coordinates: add {origin.flag('radius', 5)} or the like."
                )
            kind = "points" if on_globe or reading.radius is not None else None
    if isinstance(found, Entries) and found.undirected is not None:
        raise origin.error("this is a graph. Use the objective graph-coverage.")
    points = ceiling = None
    if kind == "points":
        entries, points, ceiling = from_points(found, reading)
    else:
        entries = table_entries(found, wanted, reading) if isinstance(found, Table) else found
        if not entries.labels or not entries.elements:
            raise origin.error("there must be at least one item and one element.")
        limits.check_shape(origin, entries.matrix.shape, entries.numbers.size)
        if wanted == "sets":
            entries = _as_sets(entries, reading)
        elif (kind or _kind_of(entries, reading)) == "distances":
            entries, ceiling = from_distances(entries, reading)
        else:
            checked(entries.numbers, entries.blame)
            entries.refuse_repeats()
            entries = replace(entries, form=f"{entries.form}, as similarities: larger is better")

    rows, columns = canonical_order(entries.labels), canonical_order(entries.elements)
    matrix = csr_array(entries.matrix, dtype=np.float64)[rows][:, columns].sorted_indices()
    matrix.eliminate_zeros()
    labels, elements = [entries.labels[at] for at in rows], [entries.elements[at] for at in columns]
    size = f"{counted(len(labels), 'item')} and {counted(len(elements), 'element')}"
    return Incidence(
        labels,
        elements,
        matrix,
        (f"read {size} from {origin.described(entries.form)}", *origin.notes),
        given_order=labels if origin.is_file else entries.labels,
        given_elements=elements if origin.is_file or entries.is_listed else entries.elements,
        ceiling=ceiling,
        points=points and replace(points, coordinates=points.coordinates[rows]),
    )


def _as_sets(entries: Entries, reading: Reading) -> Entries:
    numbers, origin = checked(entries.numbers, entries.blame), entries.origin
    is_amount = (numbers != 0) & (numbers != 1)
    if is_amount.any():
        doubt = bool(entries.lines) or entries.is_listed or entries.is_full()
        if numbers.ndim == 2 and not doubt:
            could_be_lists = np.diff(np.sort(numbers)).all() and not (numbers % 1).any()
            doubt = could_be_lists or (
                2 * is_amount.any(axis=0).sum() < numbers.shape[1] and entries.is_headed
            )
        if doubt and not reading.layout and len(reading.columns or ()) != 3:
            raise ambiguous_lists(origin)
        origin.notes.append("took each non-zero entry as 'covers', whatever its value")
    covers = csr_array(entries.matrix) != 0
    if repeats := np.count_nonzero(numbers) - covers.nnz:
        origin.notes.append(f"dropped {counted(int(repeats), 'repeated pair')}")
    return replace(entries, matrix=coo_array(covers))


def _kind_of(entries: Entries, reading: Reading) -> str:
    """Taking distances for similarities would choose the farthest, so any sign of them stops."""
    origin, (height, width), heading = entries.origin, entries.matrix.shape, entries.heading
    is_similarity = means(headings.SIMILARITY, heading)
    if means(headings.DISTANCE, heading) and not is_similarity:
        return "distances"
    numbers, doubt = entries.numbers, None
    if reading.radius is not None:
        doubt = "a radius needs distances or points"
    elif not is_similarity:
        doubt = f"the column {quote(heading)} may hold distances, which are better when smaller"
    elif not means("similarity", heading) and entries.is_nearest_itself():
        doubt = "each item has a 0 for itself, as with distances or travel times"
    elif not heading and any(map(headings.speaks_of_distance, [entries.caption, origin.title])):
        doubt = "its name or title speaks of distances or travel times"
    elif numbers.ndim == 2 and height > 2:
        is_narrow = (np.ptp(numbers, axis=0) < numbers.min(axis=0) / 10).all() and numbers.max() > 1
        is_tall = width in (2, 3) and (height >= 5 * width or is_narrow) and height > width
        if is_tall or (numbers < 0).any() or headings.coordinates_among(entries.elements):
            doubt = "the rows may be the coordinates of points, and no similarity is negative"
    if doubt:
        kinds = ", ".join(origin.flag("kind", kind) for kind in ("distances", "points"))
        raise origin.error(
            f"{doubt}. Say what the numbers are: {kinds} or {origin.flag('kind', 'similarities')}."
        )
    return "similarities"
