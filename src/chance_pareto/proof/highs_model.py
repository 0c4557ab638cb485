"""One integer programme through HiGHS, by its documented options alone.

A worker process runs this module's code by itself. So it imports nothing of the package, and what
goes in and out is made of built-in types and arrays.
"""

import math
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, NotRequired, TypedDict

import highspy
import numpy as np
from numpy.typing import NDArray

OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0, "mip_abs_gap": 0}
_STATUS = highspy.HighsModelStatus
_CUT_SHORT = _STATUS.kInterrupt, _STATUS.kTimeLimit


class Model(TypedDict):
    """Minimise costs · x, for x from `floors` to 1, where lows <= matrix · x <= highs."""

    costs: NDArray[np.float64]
    floors: NDArray[np.float64]
    n_binary: int  # the first columns
    matrix: tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]  # as CSR
    lows: NDArray[np.float64]
    highs: NDArray[np.float64]
    seconds: float
    start: NotRequired[NDArray[np.float64]]  # for the binary columns


class Ending(TypedDict):
    least: float  # no solution costs less
    is_finished: bool


# It is told of each solution and, as a float, of the bound so far. It says whether to go on.
Report = Callable[[NDArray[np.float64] | float], bool]


def solve_model(model: Model, report: Report) -> Ending:
    solver = _loaded(model)

    def on_check(event: Any) -> None:
        event.interrupt(not report(float(event.data_out.mip_dual_bound)))

    def on_solution(event: Any) -> None:
        report(np.array(event.data_out.mip_solution))

    solver.cbMipInterrupt.subscribe(on_check)
    solver.cbMipImprovingSolution.subscribe(on_solution)
    solver.run()
    status, facts = solver.getModelStatus(), solver.getInfo()
    if facts.primal_solution_status == highspy.kSolutionStatusFeasible:
        report(np.array(solver.getSolution().col_value))
    if status == _STATUS.kOptimal:
        least = min(facts.mip_dual_bound, facts.objective_function_value)
        return Ending(least=least, is_finished=True)
    if status == _STATUS.kInfeasible:
        return Ending(least=math.inf, is_finished=True)
    has_bound = status in _CUT_SHORT and facts.valid
    return Ending(least=facts.mip_dual_bound if has_bound else -math.inf, is_finished=False)


def relaxed(model: Model) -> list[NDArray[np.float64]] | None:
    """The linear relaxation's solution, its reduced costs and its rows' prices, if it has any."""
    solver = _loaded(model | {"n_binary": 0})
    solver.run()
    if solver.getModelStatus() != _STATUS.kOptimal:
        return None
    solution = solver.getSolution()
    return [np.array(part) for part in (solution.col_value, solution.col_dual, solution.row_dual)]


def serve(connection: Connection) -> None:
    """Solve each model that comes, until the other end closes."""

    def report(news: NDArray[np.float64] | float) -> bool:
        connection.send(news)
        return bool(connection.recv())

    while True:
        connection.send(solve_model(connection.recv(), report))


def _loaded(model: Model) -> highspy.Highs:
    n_columns, kinds = len(model["costs"]), highspy.HighsVarType
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = len(model["lows"]), n_columns
    lp.col_cost_ = model["costs"]
    lp.col_lower_, lp.col_upper_ = model["floors"], np.ones(n_columns)
    lp.row_lower_, lp.row_upper_ = model["lows"], model["highs"]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = model["matrix"]
    n_continuous = n_columns - model["n_binary"]
    lp.integrality_ = [kinds.kInteger] * model["n_binary"] + [kinds.kContinuous] * n_continuous
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in (OPTIONS | {"time_limit": max(model["seconds"], 0.001)}).items():
        solver.setOptionValue(name, value)
    solver.passModel(lp)
    if "start" in model:
        solver.setSolution(model["n_binary"], np.arange(model["n_binary"]), model["start"])
    return solver
