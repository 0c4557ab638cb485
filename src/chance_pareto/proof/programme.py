"""What is left of a problem, once some items are in or out, as an integer programme.

There is a binary for each free item. An element's worth is cut into layers, one for each distinct
entry, and a layer counts if the one above it does or one of its own items is chosen. Coverage has
one layer an element. For the p-median this is the radius formulation (Elloumi, 2010).
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from chance_pareto.model.fixed_point import Floats, are_whole
from chance_pareto.model.linear import LinearLimits
from chance_pareto.model.registry import code_at
from chance_pareto.problem import Objective, Problem
from chance_pareto.problem.objectives.entries import entries_of, losses_of
from chance_pareto.proof.scaling import loosened
from chance_pareto.risk.knapsack import FREE, IN, Items, Row, States


class Programme(NamedTuple):
    """Maximise constant + worths · x, for x from `floors` to 1, where layers · x <= rooms."""

    free: Items  # the first columns, which are binary
    inside: Items
    constant: float
    worths: Floats
    layers: sparse.csr_array
    rooms: Floats | float = 0
    floors: Floats | float = 0
    is_stepwise: bool = True  # once the items are chosen, each other column is best at 0 or 1

    @property
    def size(self) -> int:
        return int(self.layers.nnz) + 2 * len(self.free)

    def items_of(self, solution: Floats) -> list[int]:
        chosen = self.free[solution[: len(self.free)] > 0.5]
        return sorted([*self.inside.tolist(), *chosen.tolist()])

    def with_rows(self, matrix: sparse.csr_array, highs: Floats) -> "Programme":
        """They are over its first columns, and are loosened."""
        matrix, highs = loosened(matrix, highs)
        matrix.resize(len(highs), len(self.worths))
        rooms = np.r_[np.broadcast_to(self.rooms, self.layers.shape[0]), highs]
        return self._replace(layers=sparse.vstack([self.layers, matrix], format="csr"), rooms=rooms)

    def within(self, linear: LinearLimits | None) -> "Programme":
        if not linear:
            return self
        return self.with_rows(linear.matrix[:, self.free], -linear.excess(self.inside.tolist()))

    def cheapest(self, costs: Floats, target: float) -> "Programme":
        """The other way round: of the sets that reach the target, the most is the least cost."""
        worths, n_free = self.worths, len(self.free)
        noise = 4 * (len(worths) + 2) * math.ulp(abs(self.constant) + float(np.abs(worths).sum()))
        noise *= not are_whole(np.r_[worths, self.constant]) or noise > len(worths)
        spare = max(self.constant + float(worths.clip(min=0).sum()) - target + noise, 0)
        floors = 1 - spare / np.maximum(worths, max(spare, 1e-300)) if spare else (worths > 0) * 1.0
        is_whole = self.is_stepwise | (np.arange(len(worths)) < n_free)
        reaching = self.with_rows(
            sparse.csr_array([-worths]), np.array([self.constant - target + noise])
        )
        return reaching._replace(
            constant=-float(costs[self.inside].sum()),
            worths=np.r_[-costs[self.free], np.zeros(len(worths) - n_free)],
            floors=np.where(is_whole, floors > 1e-9, floors),
        )


class Question(NamedTuple):
    programme: Programme
    rows: Sequence[Row]  # which the sets of interest meet, or nearly


def programme_of(problem: Problem, states: States, lowest: Floats | None = None) -> Programme:
    """No set of interest leaves an element worth less than `lowest`. Others may be overvalued."""
    objective = problem.objective
    programme: Programme = code_at(objective.kind.programme)(objective, states, lowest)
    return programme.within(problem.limits.linear)


def layered_programme(objective: Objective, states: States, lowest: Floats | None) -> Programme:
    free, inside = np.flatnonzero(states == FREE), np.flatnonzero(states == IN)
    floors = np.zeros(objective.n_elements)
    np.maximum.at(floors, *entries_of(objective, inside)[1:])
    items, elements, worths = entries_of(objective, free)
    if lowest is not None:
        is_low = worths < lowest[elements]
        np.maximum.at(floors, elements[is_low], worths[is_low])
    kept = np.flatnonzero(worths > floors[elements])
    kept = kept[np.lexsort((-worths[kept], elements[kept]))]
    items, elements, worths = items[kept], elements[kept], worths[kept]

    is_alone = np.bincount(elements, minlength=len(floors))[elements] == 1
    own = np.bincount(items[is_alone], (worths - floors[elements])[is_alone], len(free))
    items, elements, worths = items[~is_alone], elements[~is_alone], worths[~is_alone]
    heights, layers = _layers(items, elements, worths, floors, len(free))
    losses = losses_of(objective)
    constant = float(floors.sum() - losses[inside].sum())
    return Programme(free, inside, constant, np.r_[own - losses[free], heights], layers)


def worths_at_rank(objective: Objective, items: Items, rank: int) -> Floats:
    """For each element, the entry that so many of these items come before, or else 0."""
    _, elements, worths = entries_of(objective, items)
    order = np.lexsort((-worths, elements))
    elements, worths, found = elements[order], worths[order], np.zeros(objective.n_elements)
    is_at_rank = np.arange(len(order)) - np.searchsorted(elements, elements) == rank
    found[elements[is_at_rank]] = worths[is_at_rank]
    return found


def _layers(
    items: Items, elements: Items, worths: Floats, floors: Floats, n_free: int
) -> tuple[Floats, sparse.csr_array]:
    """From entries by element, the best first. Layers that have the same items above are one."""
    is_top = np.diff(elements, prepend=-1) != 0
    firsts = np.flatnonzero(is_top | (np.diff(worths, prepend=0) != 0))
    ends, is_top = np.r_[firsts[1:], len(items)][: len(firsts)], is_top[firsts]
    below = np.where(np.roll(is_top, -1), floors[elements[firsts]], np.roll(worths[firsts], -1))
    columns: dict[tuple[int, bytes], int] = {}
    places, above, starts, indices = [], -1, [0], list[int]()
    for first, end, top in zip(firsts.tolist(), ends.tolist(), is_top.tolist(), strict=True):
        key = -1 if top else above, items[first:end].tobytes()
        if key not in columns:
            columns[key] = n_free + len(columns)
            indices += [*items[first:end].tolist(), *([] if top else [above]), columns[key]]
            starts.append(len(indices))
        places.append((above := columns[key]) - n_free)
    signs = np.full(len(indices), -1.0)
    signs[np.array(starts[1:], dtype=np.intp) - 1] = 1
    matrix = sparse.csr_array((signs, indices, starts), shape=(len(columns), n_free + len(columns)))
    return np.bincount(places, worths[firsts] - below, len(columns)).astype(float), matrix
