"""For each instance, the best value that truly fits, beside the lowest proven bound."""

import pandas as pd

from chance_pareto.report.cells import grouped
from chance_pareto.report.runs import Runs, keeps_alpha
from chance_pareto.report.tables.columns import (
    INSTANCE_FIELDS,
    cell_columns,
    percent,
    whole_or_decimal,
)
from chance_pareto.report.tables.model import Column, Entry, ReportTable

_COLUMNS = [
    *cell_columns(INSTANCE_FIELDS),
    Column("value", "Best value", whole_or_decimal),
    Column("upper_bound", "Upper bound", whole_or_decimal),
    Column("gap", "Gap", percent),
    Column("optimal", "Optimal", numeric=False),
]


def best_table(runs: Runs) -> ReportTable:
    rows: list[list[Entry]] = []
    for instance, cells in grouped(runs, lambda cell: cell.instance).items():
        fitting = pd.concat(runs[cell][keeps_alpha(cell, runs[cell])] for cell in cells)
        if fitting.empty:
            rows.append([*instance, None, float(runs[cells[0]]["upper_bound"].min()), None, "no"])
            continue
        best = fitting.iloc[int(fitting["value"].argmax())]
        value, bound = float(best["value"]), float(best["upper_bound"])
        # The runs.csv of release 0.1 has neither of these.
        gap, is_optimal = best.get("gap", 1 - value / (bound or 1)), best.get("optimal", False)
        rows.append([*instance, value, bound, float(gap), "yes" if is_optimal else "no"])
    proven = sum(row[-1] == "yes" for row in rows)
    return ReportTable(_COLUMNS, rows, [f"{proven} of {len(rows)} are proven optimal."])
