"""For SCIP: the second-order cone model of normal costs, and the big-M model of rows."""

from typing import Any, NamedTuple

import numpy as np
from pyscipopt import Model, quicksum
from scipy import sparse, stats


class Reply(NamedTuple):
    value: float  # of its set, by our own count; 0 if it has none that truly fits
    bound: float
    optimal: bool


def scip_solve(arguments: dict[str, Any], seconds: float, loadings: Any = None) -> Reply:
    """For the arguments of `solve`. The time to build the model is not counted.

    Correlated costs have `loadings` on a few factors, which gives SCIP its smallest cone.
    """
    table = sparse.csc_array(arguments["problem"], dtype=float)
    means, stds = arguments["weights"]["mean"], arguments["weights"]["std"]
    z, budget = stats.norm.isf(arguments["alpha"]), arguments["budget"]
    model = Model()
    model.hideOutput()
    chosen, spread = [model.addVar(vtype="B") for _ in means], model.addVar()
    loadings = np.zeros((len(means), 0)) if loadings is None else loadings
    shared, own = loadings * stds[:, None], stds**2 * (1 - (loadings**2).sum(axis=1))
    factors = [model.addVar(lb=None) for _ in shared.T]
    for factor, column in zip(factors, shared.T, strict=True):
        model.addCons(factor == _total(column, chosen))
    squares = quicksum(variance * x * x for variance, x in zip(own, chosen, strict=True))
    model.addCons(squares + quicksum(factor * factor for factor in factors) <= spread * spread)
    model.addCons(_total(means, chosen) + z * spread <= budget)
    if arguments["objective"] == "set-coverage":
        table = sparse.csc_array((table != 0) * arguments.get("values", np.ones(table.shape[1])))
        add_element = _covered
    else:
        add_element = _served
    for start, end in zip(table.indptr, table.indptr[1:], strict=False):
        add_element(
            model, [chosen[item] for item in table.indices[start:end]], table.data[start:end]
        )
    items = _maximised(model, chosen, seconds)
    std = np.sqrt(own[items].sum() + (shared[items].sum(axis=0) ** 2).sum())
    fits = means[items].sum() + z * std <= budget * (1 + 1e-9)
    value = table.tocsr()[items].max(axis=0).sum() if items and fits else 0
    bound = min(model.getDualbound(), table.max(axis=0).sum())
    return Reply(float(value), bound, model.getStatus() == "optimal")


def scip_on_rows(arguments: dict[str, Any], seconds: float) -> Reply:
    """A binary for each row says whether it may be broken."""
    values, rows, budget = arguments["problem"], arguments["scenarios"], arguments["budget"]
    may_break = int(arguments["alpha"] * len(rows) + 1e-9)
    model = Model()
    model.hideOutput()
    chosen = [model.addVar(vtype="B", obj=value) for value in values]
    broken = [model.addVar(vtype="B") for _ in rows]
    for row, is_broken in zip(rows, broken, strict=True):
        model.addCons(_total(row, chosen) <= budget + max(row.sum() - budget, 0) * is_broken)
    model.addCons(quicksum(broken) <= may_break)
    items = _maximised(model, chosen, seconds)
    fits = (rows[:, items].sum(axis=1) > budget).sum() <= may_break
    return Reply(values[items].sum() * fits, model.getDualbound(), model.getStatus() == "optimal")


def _total(coefficients: Any, chosen: list[Any]) -> Any:
    return quicksum(each * x for each, x in zip(coefficients, chosen, strict=True))


def _maximised(model: Model, chosen: list[Any], seconds: float) -> list[int]:
    model.setMaximize()
    model.setParam("limits/time", seconds)
    model.optimize()
    return [at for at, x in enumerate(chosen) if model.getNSols() and model.getVal(x) > 0.5]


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
