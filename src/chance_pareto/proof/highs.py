"""Ask HiGHS for the sets of a programme that reach a threshold, allowing for its tolerances."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from chance_pareto.model.fixed_point import Floats
from chance_pareto.proof.highs_model import Model
from chance_pareto.proof.programme import Programme
from chance_pareto.proof.scaling import LARGEST, ROW_ALLOWANCE, SMALLEST, scale_of
from chance_pareto.proof.workers import solve_stoppably
from chance_pareto.risk.knapsack import Row
from chance_pareto.search.monitor import Monitor

# After scaling. HiGHS allows as much in the gap as in a row, and 1e-7 in each reduced cost.
COLUMN_ALLOWANCE, RELATIVE_ALLOWANCE = 1e-7, 1e-10


class Reply(NamedTuple):
    bound: float  # on the sets that reach the threshold
    is_finished: bool
    work: int


class Listener(NamedTuple):
    on_set: Callable[[list[int]], object]
    goes_on: Callable[[float, int], bool]  # is told the bound so far, and the work
    monitor: Monitor


def tolerance_of(programme: Programme) -> float:
    """How far from the truth HiGHS may put a bound."""
    absolute = ROW_ALLOWANCE + COLUMN_ALLOWANCE * len(programme.worths)
    total = abs(programme.constant) + float(np.abs(programme.worths).sum())
    return absolute / scale_of(programme.worths) + RELATIVE_ALLOWANCE * total


def ask(
    programme: Programme,
    rows: Sequence[Row],
    threshold: float,
    listener: Listener,
    start: Sequence[int] | None = None,
) -> Reply:
    """The sets are only candidates: they may be worth less, or break a row by a tolerance.

    HiGHS is not told the threshold. The listener stops it once its bound has fallen below that.
    It may be given a good set to `start` from.
    """
    scale, tolerance, checks = scale_of(programme.worths), tolerance_of(programme), 0

    def bound_from(least: float) -> float:
        return max(programme.constant - least / scale + tolerance, threshold - tolerance)

    def report(news: Floats | float) -> bool:
        nonlocal checks
        if isinstance(news, float):
            checks += 1
            return listener.goes_on(bound_from(news), checks)
        listener.on_set(programme.items_of(news))
        return True

    model = model_of(programme, rows, listener.monitor.seconds_left)
    if start is not None:
        model["start"] = np.isin(programme.free, start).astype(float)
    ending = solve_stoppably(model, report, lambda: listener.monitor.is_out_of_time)
    return Reply(bound_from(ending["least"]), ending["is_finished"], checks)


def model_of(programme: Programme, rows: Sequence[Row], seconds: float) -> Model:
    """HiGHS minimises, so the objective is negated."""
    n_layers, loose = programme.layers.shape[0], [_loosened(row, programme) for row in rows]
    others = np.zeros(len(programme.worths) - len(programme.free))
    own = (sparse.csr_array([np.r_[row.coefficients, others]]) for row in loose)
    matrix = sparse.vstack([programme.layers, *own], format="csr")
    return Model(
        costs=-scale_of(programme.worths) * programme.worths,
        floors=np.zeros(len(programme.worths)) + programme.floors,
        n_binary=len(programme.free),
        matrix=(matrix.indptr, matrix.indices, matrix.data),
        lows=np.r_[np.full(n_layers, -np.inf), [row.low for row in loose]],
        highs=np.r_[np.zeros(n_layers) + programme.rooms, [row.high for row in loose]],
        seconds=seconds,
    )


def _loosened(row: Row, programme: Programme) -> Row:
    """On the free items alone, and scaled. Every set that meets the row meets this one."""
    coefficients, taken = row.coefficients[programme.free], row.coefficients[programme.inside].sum()
    if (coefficients % 1 == 0).all() and np.abs(coefficients).max() <= LARGEST:
        return Row(coefficients, row.low - taken, row.high - taken)
    factor = scale_of(coefficients)
    scaled = factor * coefficients
    dropped = np.where(np.abs(scaled) < SMALLEST, scaled, 0)
    low = factor * (row.low - taken) - dropped.clip(min=0).sum() - ROW_ALLOWANCE
    high = factor * (row.high - taken) - dropped.clip(max=0).sum() + ROW_ALLOWANCE
    return Row(scaled - dropped, low, high)
