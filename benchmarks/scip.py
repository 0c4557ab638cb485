"""The second-order cone model of a problem with normal costs, for SCIP."""

from typing import Any, NamedTuple

import numpy as np
from pyscipopt import Model, quicksum
from scipy import sparse, stats


class Reply(NamedTuple):
    value: float  # of its set, by our own count; 0 if it has none that truly fits
    bound: float
    optimal: bool


def scip_solve(arguments: dict[str, Any], seconds: float) -> Reply:
    """For the arguments of `solve`. The time to build the model is not counted."""
    table = sparse.csc_array(arguments["problem"], dtype=float)
    means, stds = arguments["weights"]["mean"], arguments["weights"]["std"]
    z, budget = stats.norm.isf(arguments["alpha"]), arguments["budget"]
    model = Model()
    model.hideOutput()
    chosen, spread = [model.addVar(vtype="B") for _ in means], model.addVar()
    pairs = zip(stds, chosen, strict=True)
    model.addCons(quicksum(std**2 * x * x for std, x in pairs) <= spread * spread)
    pairs = zip(means, chosen, strict=True)
    model.addCons(quicksum(mean * x for mean, x in pairs) + z * spread <= budget)
    if arguments["objective"] == "set-coverage":
        table = sparse.csc_array((table != 0) * arguments.get("values", np.ones(table.shape[1])))
        add_element = _covered
    else:
        add_element = _served
    for start, end in zip(table.indptr, table.indptr[1:], strict=False):
        add_element(
            model, [chosen[item] for item in table.indices[start:end]], table.data[start:end]
        )
    model.setMaximize()
    model.setParam("limits/time", seconds)
    model.optimize()

    items = [at for at, x in enumerate(chosen) if model.getNSols() and model.getVal(x) > 0.5]
    fits = means[items].sum() + z * np.linalg.norm(stds[items]) <= budget * (1 + 1e-9)
    value = table.tocsr()[items].max(axis=0).sum() if items and fits else 0
    bound = min(model.getDualbound(), table.max(axis=0).sum())
    return Reply(float(value), bound, model.getStatus() == "optimal")


def _covered(model: Model, coverers: list[Any], worths: Any) -> None:
    if coverers:
        model.addCons(model.addVar(ub=1, obj=worths[0]) <= quicksum(coverers))


def _served(model: Model, servers: list[Any], worths: Any) -> None:
    """One variable for each distinct similarity, which SCIP likes better than one for each pair."""
    levels, above = np.unique(worths)[::-1], 0
    for level, lower in zip(levels, [*levels[1:], 0], strict=True):
        reached = model.addVar(ub=1, obj=level - lower)
        model.addCons(
            reached <= above + quicksum(servers[at] for at in np.flatnonzero(worths == level))
        )
        above = reached
