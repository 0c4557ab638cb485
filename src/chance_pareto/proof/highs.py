"""Ask HiGHS for the sets of a programme that reach a threshold, allowing for its tolerances."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from chance_pareto.model.fixed_point import Floats
from chance_pareto.proof.programme import Programme, Row

LARGEST = 1024  # coefficient of the objective, and of each row, after scaling by a power of two
# In those units. HiGHS allows 1e-6 in a row and in the gap, and 1e-7 in each reduced cost.
ROW_ALLOWANCE, COLUMN_ALLOWANCE, RELATIVE_ALLOWANCE = 1e-5, 1e-7, 1e-10
OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0, "mip_abs_gap": 0}
_STATUS = highspy.HighsModelStatus
_FINISHED = _STATUS.kOptimal, _STATUS.kInfeasible, _STATUS.kObjectiveBound
_CUT_SHORT = _STATUS.kInterrupt, _STATUS.kTimeLimit, _STATUS.kSolutionLimit


class Reply(NamedTuple):
    bound: float  # on the sets that reach the threshold
    is_finished: bool
    work: int


class Listener(NamedTuple):
    on_set: Callable[[list[int]], object]
    goes_on: Callable[[float, int], bool]  # is told the bound so far, and the work
    seconds: float = math.inf


def tolerance_of(programme: Programme) -> float:
    """How far from the truth HiGHS may put a bound."""
    absolute = ROW_ALLOWANCE + COLUMN_ALLOWANCE * len(programme.worths)
    total = programme.constant + float(programme.worths.sum())
    return absolute / _scale(programme.worths) + RELATIVE_ALLOWANCE * total


def ask(programme: Programme, rows: Sequence[Row], threshold: float, listener: Listener) -> Reply:
    """The sets are only candidates: they may be worth less, or break a row by a tolerance."""
    scale, tolerance = _scale(programme.worths), tolerance_of(programme)
    cutoff = threshold - 2 * tolerance
    solver, checks, is_abandoned = _loaded(programme, rows, scale), 0, False
    solver.setOptionValue("objective_bound", (programme.constant - cutoff) * scale)
    solver.setOptionValue("time_limit", max(listener.seconds, 0.001))

    def bound_from(least: float) -> float:
        return max(programme.constant - least / scale, cutoff) + tolerance

    def on_check(event: Any) -> None:
        nonlocal checks
        checks += 1
        bound = bound_from(event.data_out.mip_dual_bound)
        event.interrupt(is_abandoned or not listener.goes_on(bound, checks))

    def on_solution(event: Any) -> None:
        listener.on_set(programme.items_of(np.array(event.data_out.mip_solution)))

    solver.cbMipInterrupt.subscribe(on_check)
    solver.cbMipImprovingSolution.subscribe(on_solution)
    with ThreadPoolExecutor(1) as thread:  # so that Ctrl-C is never raised inside the solver
        try:
            thread.submit(solver.run).result()
        finally:
            is_abandoned = True
    status, facts = solver.getModelStatus(), solver.getInfo()
    if facts.primal_solution_status == highspy.kSolutionStatusFeasible:
        listener.on_set(programme.items_of(np.array(solver.getSolution().col_value)))
    if status == _STATUS.kOptimal:
        least = min(facts.mip_dual_bound, facts.objective_function_value)
    elif status in _FINISHED:
        least = math.inf
    else:
        least = facts.mip_dual_bound if status in _CUT_SHORT and facts.valid else -math.inf
    return Reply(bound_from(least), status in _FINISHED, checks)


def _scale(coefficients: Floats) -> float:
    return math.ldexp(LARGEST, -math.frexp(np.abs(coefficients).max(initial=0) or 1)[1])


def _loaded(programme: Programme, rows: Sequence[Row], scale: float) -> highspy.Highs:
    """It minimises, so the objective is negated."""
    n_layers, n_columns = programme.layers.shape
    parts, lows, highs = [programme.layers], [-np.inf] * n_layers, [0.0] * n_layers
    for row in rows:
        coefficients, taken = row.coefficients[programme.free], row.coefficients[programme.inside]
        is_whole = (coefficients % 1 == 0).all() and np.abs(coefficients).max() <= LARGEST
        factor = 1.0 if is_whole else _scale(coefficients)
        parts.append(sparse.csr_array([np.r_[factor * coefficients, np.zeros(n_layers)]]))
        lows.append((row.low - taken.sum()) * factor - ROW_ALLOWANCE * (not is_whole))
        highs.append((row.high - taken.sum()) * factor + ROW_ALLOWANCE * (not is_whole))
    matrix = sparse.vstack(parts, format="csr")
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = matrix.shape
    model.col_cost_ = -scale * programme.worths
    model.col_lower_, model.col_upper_ = np.zeros(n_columns), np.ones(n_columns)
    model.row_lower_, model.row_upper_ = np.array(lows), np.array(highs)
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
    model.a_matrix_.value_ = matrix.data
    kinds = highspy.HighsVarType
    model.integrality_ = [kinds.kInteger] * len(programme.free) + [kinds.kContinuous] * n_layers
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in OPTIONS.items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    return solver
