"""The tables that judge methods by value, true risk and time."""

from dataclasses import replace

import pandas as pd

from chance_pareto.report.cells import Cell, new_method_cells
from chance_pareto.report.runs import Runs, keeps_alpha, numbers, risky_methods, runs_above_alpha
from chance_pareto.report.tables.columns import (
    INSTANCE_FIELDS,
    cell_columns,
    decimal,
    duration,
    percent,
    probability,
    side_by_side,
    under,
    whole_or_decimal,
)
from chance_pareto.report.tables.model import Column, Entry, ReportTable

_MEAN = Column("mean", "Mean", decimal)
_SECONDS = Column("seconds", "Seconds", duration)
_VALUE = [_MEAN, Column("min", "Min", whole_or_decimal), Column("max", "Max", whole_or_decimal)]
_BOUND = [
    Column("value", "Value", whole_or_decimal),
    Column("gap", "Gap", percent),
    Column("runs_reaching", "Reached"),
]
_RISK = [
    Column("mean", "Mean", probability),
    Column("max", "Max", probability),
    Column("runs_above_alpha", "Above α"),
    Column("verdict", "Constraint", numeric=False),
]
_COLUMNS = [
    *cell_columns(),
    Column("runs", "Runs"),
    *under("Value", "value", _VALUE),
    *under("Upper bound", "upper_bound", _BOUND),
    *under("Risk", "risk", _RISK),
    _SECONDS,
]
_LEGEND = (
    "Risk is the probability that the selection's weight exceeds B. Reached and Above α count "
    "runs, and no run above α counts as having reached the bound. The gap is the mean value's "
    "shortfall from the upper bound; with distances, it is a share of the total distance. The "
    "bound is for sets that meet the constraint, so a method that breaks it can have a negative "
    "gap."
)
_RISKY_MEANS = (
    "Some runs have a risk above α, and the methods table says which. They are part of the means, "
    "but never count as at the bound."
)


def methods_table(runs: Runs) -> ReportTable:
    rows = [_row(cell, cell_runs) for cell, cell_runs in runs.items()]
    return ReportTable(_COLUMNS, rows, [_risk_summary(runs), _LEGEND])


def new_methods_table(runs: Runs) -> ReportTable:
    def entries(cell: Cell) -> list[Entry]:
        rows = runs[cell]
        reached = f"{_runs_reaching_bound(cell, rows)} of {len(rows)}"
        return [numbers(rows, "value").mean(), reached, numbers(rows, "seconds").mean()]

    cells = new_method_cells(runs)
    table = side_by_side(
        cells,
        down=INSTANCE_FIELDS,
        across=["algorithm", "evaluator"],
        columns=[_MEAN, Column("runs_reaching_bound", "At bound"), _SECONDS],
        entries=entries,
    )
    return replace(table, notes=[_RISKY_MEANS]) if risky_methods(runs, cells) else table


def _row(cell: Cell, rows: pd.DataFrame) -> list[Entry]:
    values, risks = numbers(rows, "value"), numbers(rows, "risk")
    bound = numbers(rows, "upper_bound").min()
    broken, doubtful = runs_above_alpha(cell, rows)
    verdict = "broken" if broken else "not proven" if doubtful else "kept"
    return [
        *cell,
        len(rows),
        *(values.mean(), values.min(), values.max()),
        *(bound, _mean_gap(rows, bound), _runs_reaching_bound(cell, rows)),
        *(risks.mean(), risks.max(), broken + doubtful, verdict),
        numbers(rows, "seconds").mean(),
    ]


def _mean_gap(rows: pd.DataFrame, bound: float) -> float | None:
    if not bound:
        return None
    if "gap" in rows:  # which the runs.csv of release 0.1 lacks
        return float(numbers(rows, "gap").mean())
    return float(1 - numbers(rows, "value").mean() / bound)


def _runs_reaching_bound(cell: Cell, rows: pd.DataFrame) -> int:
    # Without slack: beside one huge value, a billionth of the bound can be all the others.
    reaches = numbers(rows, "value") >= numbers(rows, "upper_bound")
    return int((reaches & keeps_alpha(cell, rows)).sum())


def _risk_summary(runs: Runs) -> str:
    counts = [runs_above_alpha(cell, rows) for cell, rows in runs.items()]
    broken, doubtful = (sum(column) for column in zip(*counts, strict=True))
    total = sum(map(len, runs.values()))
    sentences = []
    if broken:
        sentences.append(
            f"In {broken:,} of {total:,} runs the selection breaks the chance constraint: its true "
            "risk is above α."
        )
    if doubtful:
        sentences.append(
            f"In {doubtful:,} of {total:,} runs only an upper limit on the risk is known, and it "
            "is above α: the constraint is not proven."
        )
    return " ".join(sentences) or "Every run keeps to the chance constraint: no risk is above α."
