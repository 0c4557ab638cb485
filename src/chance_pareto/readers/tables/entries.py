"""A labelled matrix as it was read, of which graphs, sets and similarities are all made."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_array

from chance_pareto.errors import InputError
from chance_pareto.model.fixed_point import Floats
from chance_pareto.model.geometry import Points
from chance_pareto.model.labels import number_labels
from chance_pareto.readers import limits
from chance_pareto.readers.messages import Origin, quote
from chance_pareto.readers.tables.headings import NO_NUMBER
from chance_pareto.readers.tables.table import Table, is_gap, is_numbering

MORE_THAN_YES_OR_NO = (
    "it holds more than 0 and 1. If each row is a list of elements, use `--layout lists`; if rows "
    "are pairs, `--layout pairs`; if any amount covers its column, `--layout matrix`; for "
    "distances or coordinates, `--radius R`. `--columns A,B` leaves other columns out."
)


@dataclass(frozen=True)
class Entries:
    origin: Origin
    form: str  # how it was read, for the summary
    labels: list[Hashable]
    elements: list[Hashable]
    matrix: coo_array | Floats  # in any order, and perhaps with repeats; a blank cell is NaN
    is_listed: bool = False  # as pairs or lists, so that the elements' order is an accident
    caption: str = ""
    lines: Sequence[int] = ()  # of each listed entry, or of each row
    heading: Hashable = ""  # of the numbers
    undirected: NDArray[np.bool_] | None = None  # of each edge, where a graph's format says
    attributes: Sequence[Mapping[Any, Any]] = ()  # of each edge, where its format names them
    weights: Floats | None = None  # that a graph's format gives its edges, and that make no edge
    probabilities: Floats | None = None  # of each edge, once they are read
    are_distances: bool = False  # of which NaN and infinity are no route
    points: Points | None = None
    worth: str = ""  # as in an Incidence
    axes: Sequence[Hashable] = ()  # the headings of the points' coordinates
    table: Table | None = None  # that they were read from, row by row
    values: Floats | None = None  # of the elements

    def blame(self, at: int, fault: str) -> InputError:
        """About the entry at a flat position."""
        if isinstance(self.matrix, coo_array):
            row, column = self.matrix.row[at], self.matrix.col[at]
        else:
            row, column = divmod(at, len(self.elements))
            at = row  # a full matrix has a line for each row
        pair = f"{quote(self.labels[row])} and {quote(self.elements[column])}"
        line = self.lines[at] if self.lines else None
        return self.origin.error(f"the entry for {pair} {fault}.", line)

    @property
    def numbers(self) -> Floats:
        return np.asarray(self.matrix.data) if isinstance(self.matrix, coo_array) else self.matrix

    @property
    def is_headed(self) -> bool:
        return not is_numbering(self.elements)

    @property
    def is_labelled(self) -> bool:
        return not is_numbering(self.labels)

    def dense(self) -> Floats:
        if not isinstance(self.matrix, coo_array):
            return self.matrix
        limits.check_shape(self.origin, self.matrix.shape, len(self.labels) * len(self.elements))
        table = np.zeros(self.matrix.shape)
        table[self.matrix.coords] = self.matrix.data
        return table

    def as_square(self, more: Sequence[Hashable] = ()) -> tuple[list[Hashable], coo_array]:
        """The entries that are given, where an item and an element of one label are one thing."""
        if isinstance(self.matrix, coo_array):
            (rows, columns), numbers = self.matrix.coords, self.matrix.data
        else:
            rows, columns = np.nonzero(~np.isnan(self.matrix))
            numbers = self.matrix[rows, columns]
        labels, places = number_labels([*self.labels, *self.elements, *more])
        limits.check_shape(self.origin, (len(labels),), len(numbers))
        ends = places[rows], places[len(self.labels) :][columns]
        return labels, coo_array((numbers, ends), shape=(len(labels),) * 2)

    def refuse_repeats(self) -> None:
        """Two numbers for one pair, which a sparse matrix would add up."""
        if isinstance(self.matrix, coo_array):
            positions = self.matrix.row.astype(np.int64) * len(self.elements) + self.matrix.col
            is_first = np.zeros(len(positions), dtype=bool)
            is_first[np.unique(positions, return_index=True)[1]] = True
            if not is_first.all():
                raise self.blame(int(is_first.argmin()), "is repeated")

    def is_full(self) -> bool:
        """Whether every pair has a number other than 0, but for one in each row at most."""
        height, width = self.matrix.shape
        return bool(width > 2 and np.count_nonzero(self.numbers) >= height * (width - 1))

    def is_nearest_itself(self) -> bool:
        """Whether the zeros are where distances have them: between a place and itself."""
        (height, width), own = self.matrix.shape, self.own_elements()
        filled = np.count_nonzero(self.numbers)
        if filled < height * (width - 1) / 2 or np.isin(self.numbers, (0, 1)).all():
            return False
        matrix = self.dense()
        if self.is_labelled and self.is_headed and 2 * (own >= 0).sum() >= height:
            if not matrix[own >= 0, own[own >= 0]].any():
                return True
            if (own != np.arange(height)).any():
                return False
        if height == width and not matrix.diagonal().any():
            return True
        if height == width > 2 and ((matrix <= matrix.diagonal()[:, None]).sum(axis=1) == 1).all():
            return bool((matrix == matrix.T).all())
        zeros = matrix == 0  # some of the places against all, in any order
        most = max(zeros.sum(axis=0).max(), zeros.sum(axis=1).max())
        return bool(max(height, width) > 7 and most == 1 and zeros.sum() == min(height, width) > 2)

    def on_one_axis(self) -> "Entries | None":
        """A square matrix whose rows and columns are the same things; None if labels differ."""
        if ((own := self.own_elements()) >= 0).all():
            return replace(self, elements=[self.labels[at] for at in np.argsort(own)])
        if self.is_headed and self.is_labelled:
            return None
        labels = self.elements if self.is_headed else self.labels
        return replace(self, labels=labels, elements=labels)

    def own_elements(self) -> NDArray[np.intp]:
        """For each item, the element that has its label, or -1."""
        places = {str(label): at for at, label in enumerate(self.elements)}
        return np.array([places.get(str(label), -1) for label in self.labels], dtype=np.intp)


def edge_entries(
    origin: Origin, labels: list[Hashable], ends: ArrayLike, undirected: ArrayLike
) -> Entries:
    """`ends` are positions in `labels`, two for each edge."""
    limits.check(origin, len(labels), limits.MAX_ITEMS, "vertices")
    tails, heads = np.reshape(np.asarray(ends, dtype=np.int64), (-1, 2)).T
    matrix = coo_array((np.ones(len(tails)), (tails, heads)), shape=(len(labels),) * 2)
    both_ways = np.broadcast_to(np.asarray(undirected, dtype=bool), len(tails))
    return Entries(origin, "", labels, labels, matrix, is_listed=True, undirected=both_ways)


def list_entries(origin: Origin, lists: Iterable[tuple[Any, Any]]) -> Entries:
    """From each item and its elements. A mapping in place of a list gives them numbers."""
    items, sizes, members, amounts = [], [], list[Any](), list[Any]()
    for item, listed in lists:
        if isinstance(listed, str | bytes) or not isinstance(listed, Iterable):
            example = f"expected a collection of elements, such as [{quote(listed)}]"
            raise origin.error(f"the set of {quote(item)}: {example}.")
        own = listed.tolist() if isinstance(listed, np.ndarray) else list(listed)
        items.append(item)
        sizes.append(len(own))
        members += own
        amounts += [listed[key] for key in own] if isinstance(listed, dict) else [1] * len(own)
    if origin.is_file and any(isinstance(part, list | dict) for part in members):
        raise origin.error("expected a list of labels under each key, and found nested lists.")
    try:
        (labels, rows), (elements, columns) = (
            number_labels(map(str, side) if origin.is_file else side) for side in (items, members)
        )
        numbers = np.array(list(map(_amount, amounts)), float)
    except (TypeError, ValueError) as error:
        raise origin.error(f"expected lists of labels, or numbers by label ({error}).") from error
    if any(map(is_gap, [*items, *members] if origin.is_file else labels + elements)):
        raise origin.error("a label is missing.")
    shape = len(labels), len(elements)
    matrix = coo_array((numbers, (np.repeat(rows, sizes), columns)), shape=shape)
    attributes = []
    if any(isinstance(amount, dict) for amount in amounts):
        attributes = [amount if isinstance(amount, dict) else {} for amount in amounts]
    return Entries(origin, "lists", labels, elements, matrix, True, attributes=attributes)


def _amount(given: Any) -> Any:
    if isinstance(given, int | float):
        return given
    if isinstance(given, dict):  # an edge's attributes
        return 1
    return np.nan if str(given).lower() in NO_NUMBER else given
