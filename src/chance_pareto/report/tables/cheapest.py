"""The table of the cells that have a target."""

import pandas as pd

from chance_pareto.report.cells import Cell
from chance_pareto.report.runs import Runs, numbers
from chance_pareto.report.tables.columns import (
    cell_columns,
    decimal,
    duration,
    percent,
    probability,
    under,
    whole_or_decimal,
)
from chance_pareto.report.tables.model import Column, Entry, ReportTable

_BUDGET = [
    Column("mean", "Mean", decimal),
    Column("min", "Min", whole_or_decimal),
    Column("max", "Max", whole_or_decimal),
]
_BOUND = [
    Column("value", "Value", whole_or_decimal),
    Column("gap", "Gap", percent),
    Column("runs_optimal", "Optimal"),
]
_COLUMNS = [
    *cell_columns(),
    Column("runs", "Runs"),
    *under("Budget needed", "budget", _BUDGET),
    *under("Lower bound", "cost_bound", _BOUND),
    Column("risk_max", "Highest risk", probability),
    Column("seconds", "Seconds", duration),
]
_LEGEND = "The gap is the mean of 1 − bound / budget. Optimal counts the runs that are proven so."


def cheapest_table(runs: Runs) -> ReportTable:
    return ReportTable(_COLUMNS, [_row(cell, rows) for cell, rows in runs.items()], [_LEGEND])


def _row(cell: Cell, rows: pd.DataFrame) -> list[Entry]:
    budgets = numbers(rows, "budget_value")
    return [
        *cell,
        len(rows),
        *(budgets.mean(), budgets.min(), budgets.max()),
        *(
            numbers(rows, "cost_bound").max(),
            numbers(rows, "gap").mean(),
            int(rows["optimal"].sum()),
        ),
        numbers(rows, "risk").max(),
        numbers(rows, "seconds").mean(),
    ]
