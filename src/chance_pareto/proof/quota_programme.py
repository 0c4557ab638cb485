"""Coverage with quotas as an integer programme: a column for the share of what an element lacks."""

import numpy as np
from scipy import sparse

from chance_pareto.model.fixed_point import Floats
from chance_pareto.problem import Objective
from chance_pareto.problem.objectives.entries import entries_of
from chance_pareto.proof.programme import Programme
from chance_pareto.risk.knapsack import FREE, IN, States


def quota_programme(objective: Objective, states: States, lowest: Floats | None) -> Programme:
    free, inside = np.flatnonzero(states == FREE), np.flatnonzero(states == IN)
    values = np.asarray(objective.stored.arrays["values"])
    held = np.minimum(np.bincount(*entries_of(objective, inside)[1:], len(values)), values)
    items, elements, worths = entries_of(objective, free)
    lacks = values - held
    worths = np.minimum(worths, lacks[elements])
    # An element that the free items cannot fill takes all that each of them brings.
    can_fill = np.bincount(elements, worths, len(values)) > lacks
    is_shared = can_fill[elements]
    own = np.bincount(items[~is_shared], worths[~is_shared], len(free))
    rows, heights = np.cumsum(can_fill)[elements[is_shared]] - 1, lacks[can_fill]
    shape = len(heights), len(free)
    brought = sparse.csr_array((worths[is_shared], (rows, items[is_shared])), shape)
    matrix = sparse.hstack(
        [-brought, sparse.diags_array(heights, shape=(len(heights),) * 2)], "csr"
    )
    empty = sparse.csr_array((0, matrix.shape[1]))
    programme = Programme(free, inside, float(held.sum()), np.r_[own, heights], empty)
    return programme._replace(is_stepwise=False).with_rows(matrix, np.zeros(len(heights)))
