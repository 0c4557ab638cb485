"""Build the facility-location objective, from similarities or from distances."""

import math

import numpy as np
from scipy.sparse import csr_array

from chance_pareto.errors import InputError
from chance_pareto.model.columns import column_maxima, most_similar_first
from chance_pareto.model.fixed_point import (
    FINE,
    MAX_ENTRY,
    Floats,
    Mask,
    are_whole,
    flat,
    grid_unit,
    is_coarse_for,
    on_grid,
)
from chance_pareto.model.parts import SetFunction
from chance_pareto.model.regrets import Regrets, median_of_positive, round_above, usable_rows
from chance_pareto.model.structures import Incidence
from chance_pareto.model.totals import total
from chance_pareto.store.hashes import digest


def facility_location(similarity: Incidence, values: Floats | None = None) -> SetFunction:
    """An element's similarities, or its distances, count as many times as its value."""
    given = similarity.matrix if similarity.distances is None else similarity.distances
    (n_items, n_elements), weights = given.shape, np.ones(given.shape[1])
    own = {
        "starts": flat(given.indptr, np.int32),
        "elements": given.indices.astype(np.int32, copy=False).data,
        "similarities" if similarity.distances is None else "distances": given.data.data,
    }
    if values is not None:
        own["values"], weights = flat(values, np.float64), values
    function = SetFunction(
        "facility-location", similarity.labels, "", 0, False, n_elements, similarity.notes, [], {}
    )._replace(given=own, element_labels=list(map(str, similarity.elements)))
    weighted = _times(given.data, None if values is None else values[given.indices])
    has_gaps = given.nnz < n_items * n_elements or weighted.max(initial=0) >= MAX_ENTRY / 2
    if similarity.distances is not None and has_gaps:
        function = DistanceRegrets(function, np.ones(n_items, dtype=bool)).function(math.inf)
        return function._replace(is_coarse=True)
    matrix, ceilings = similarity.matrix, None
    if similarity.ceiling is not None:
        ceilings = _times(np.full(n_elements, similarity.ceiling), weights)
    worths = _times(matrix.data, None if values is None else values[matrix.indices])
    rows = csr_array((worths, matrix.indices, matrix.indptr), matrix.shape)
    function = _with_worths(function, rows, ceilings)
    can_refit = similarity.ceiling is None or similarity.distances is not None
    if can_refit and function.rounding and is_coarse_for(weighted, function.rounding):
        return function._replace(is_coarse=True)
    is_needed = function.rounding or values is not None or similarity.distances is not None
    return function._replace(given=own if is_needed else None, element_labels=())


def _times(numbers: Floats, factors: Floats | None) -> Floats:
    """Without overflow."""
    with np.errstate(over="ignore", invalid="ignore"):
        products = numbers if factors is None else np.where(factors > 0, numbers * factors, 0)
    return np.minimum(products, MAX_ENTRY) if products.max(initial=0) > MAX_ENTRY else products


def _with_worths(function: SetFunction, worths: csr_array, ceilings: Floats | None) -> SetFunction:
    """`ceilings` are what each element would be worth at no distance."""
    best = column_maxima(worths)
    reach = float(best[best > 0].sum() if ceilings is None else ceilings.sum())
    unit = grid_unit(reach)
    is_on_grid = unit <= 1 and are_whole(worths.data)
    rounded = worths.data if is_on_grid else on_grid(worths.data, reach, np.rint)
    # A worth is a difference or a product of the user's numbers, which may have rounded as well.
    numbers = (np.asarray(own) for own in (function.given or {}).values() if own.format == "d")
    is_exact = unit <= 1 and all(map(are_whole, numbers))
    is_exact = is_exact and (is_on_grid or np.array_equal(rounded, worths.data))
    rounding = 0.0 if is_exact else unit
    rows = csr_array((rounded, worths.indices, worths.indptr), worths.shape)
    if not rows.data.all():
        rows = rows.copy()
        rows.eliminate_zeros()
    arrays = {
        "starts": flat(rows.indptr, np.int32),
        "elements": rows.indices.astype(np.int32, copy=False).data,
        "similarities": rows.data.data,
        **most_similar_first(rows, unit),
    }
    return function._replace(
        arrays=arrays,
        fingerprint=digest("facility", *arrays.values()),
        total=float(on_grid(best, reach, np.rint).sum()),
        integral=(is_on_grid or are_whole(rows.data)) and rounding < FINE,
        ceiling=None if ceilings is None else float(on_grid(ceilings, reach, np.rint).sum()),
        rounding=rounding,
    )


def regrets(function: SetFunction, is_usable: Mask) -> Regrets:
    kind = SimilarityRegrets if function.ceiling is None else DistanceRegrets
    return kind(function, is_usable)


class _FacilityRegrets(Regrets):
    def __init__(self, function: SetFunction, is_usable: Mask, noun: str) -> None:
        super().__init__(function)
        given = {name: np.asarray(array) for name, array in (function.given or {}).items()}
        shape = len(function.labels), function.n_elements
        matrix = csr_array((given[noun], given["elements"], given["starts"]), shape)
        self.entries = usable_rows(matrix, is_usable)
        self._values = given.get("values", np.ones(function.n_elements))

    def _capped_worths(self, cap: float) -> tuple[csr_array, Floats]:
        tops = self.tops(cap)
        return self.with_data(np.maximum(tops[self.entries.indices] - self.losses, 0)), tops


class SimilarityRegrets(_FacilityRegrets):
    def __init__(self, function: SetFunction, is_usable: Mask) -> None:
        super().__init__(function, is_usable, "similarities")
        worths, self.if_unserved = self.stakes(), np.zeros(function.n_elements)
        np.maximum.at(self.if_unserved, self.entries.indices, worths)
        self.losses = self.if_unserved[self.entries.indices] - worths
        self.at_best = total(self.if_unserved.tolist())
        self.typical = median_of_positive(self.if_unserved)

    def stakes(self) -> Floats:
        return _times(self.entries.data, self._values[self.entries.indices])

    def function(self, cap: float) -> SetFunction:
        worths, tops = self._capped_worths(cap)
        offset = total((self.if_unserved - tops).tolist())
        return _with_worths(self.source, worths, None)._replace(offset=offset, cap=cap)

    def complaint(self) -> str:
        item, element, number = self.largest_entry()
        return f"the similarity of {item!r} and {element!r}, {number:g}"


class DistanceRegrets(_FacilityRegrets):
    """A place with no route to a chosen site loses more than all the others can together."""

    def __init__(self, function: SetFunction, is_usable: Mask) -> None:
        super().__init__(function, is_usable, "distances")
        places, counts = self.entries.indices, self._values > 0
        routes = np.bincount(places, minlength=function.n_elements)
        if is_usable.any() and (cut_off := np.flatnonzero(counts & (routes == 0))).size:
            raise InputError(
                f"there is no route to {function.element_labels[cut_off[0]]!r} from any site"
                f"{'' if is_usable.all() else ' that can be chosen'}. Give it one, leave it out, "
                "or give it a value of 0."
            )
        nearest = np.full(function.n_elements, np.inf)
        np.minimum.at(nearest, places, self.entries.data)
        self.losses = _times(self.entries.data - nearest[places], self._values[places])
        self.at_best = total(_times(nearest[routes > 0], self._values[routes > 0]).tolist())
        most, least = np.zeros(function.n_elements), np.full(function.n_elements, np.inf)
        np.maximum.at(most, places, self.losses)
        np.minimum.at(least, places, np.where(self.losses > 0, self.losses, np.inf))
        self._has_all_routes = (routes[counts] == is_usable.sum()).all()
        worst = float(most.max() if self._has_all_routes else most.sum())
        self.if_unserved = np.where(counts, round_above(worst) if worst else 1.0, 0.0)
        self.typical = median_of_positive(least)

    def stakes(self) -> Floats:
        return self.losses

    def is_worth_capping(self, function: SetFunction) -> bool:
        """A total distance may be tiny beside the ceiling, and then needs every digit."""
        return True

    def tops(self, cap: float) -> Floats:
        return np.minimum(self.if_unserved, min(cap, MAX_ENTRY))

    def function(self, cap: float) -> SetFunction:
        worths, tops = self._capped_worths(cap)
        function = _with_worths(self.source, worths, tops)
        is_capped = not self._has_all_routes or self.losses.max(initial=0) > tops.max()
        return function._replace(offset=self.at_best, cap=float(tops.max()) if is_capped else None)

    def complaint(self) -> str:
        item, element, number = self.largest_entry()
        return (
            f"the distance from {item!r} to {element!r}, {number:g} (for no route, leave a blank)"
        )
