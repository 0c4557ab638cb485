"""The table that sets each cell beside the published one."""

from statistics import median

from chance_pareto.report.agreement import (
    TOLERATED_ERRORS,
    Agreement,
    Difference,
    compare_with_paper,
)
from chance_pareto.report.published import PUBLISHED_RUNS
from chance_pareto.report.runs import Runs
from chance_pareto.report.tables.columns import cell_columns, decimal, percent, rounded, under
from chance_pareto.report.tables.model import Column, Entry, ReportTable

_IN_ERRORS = Column("standard_errors", "SEs", "{:+z.1f}".format)
_VALUE = [
    Column("ours", "Ours", decimal),
    Column("published", "Paper", decimal),
    _IN_ERRORS,
    Column("relative_difference", "Diff.", percent),
]
_COUNT = [Column("ours", "Ours", rounded), Column("published", "Paper", rounded), _IN_ERRORS]
_COLUMNS = [
    *cell_columns(),
    Column("runs", "Runs"),
    *under("Mean value", "value", _VALUE),
    Column("verdict", "Verdict", numeric=False),
    *under("Mean |S|", "size", _COUNT),
    *under("Mean population", "population", _COUNT),
]
_METHOD = (
    "A difference is ours minus the paper's. Its standard error uses both standard deviations, "
    f"our number of runs and the paper's {PUBLISHED_RUNS}. The paper gives no standard deviation "
    "for |S| or the population, so ours stands in for it; the paper's stands in for that of a "
    f"single run. The verdict is on the value, which agrees within {TOLERATED_ERRORS} SE."
)


def comparison_table(runs: Runs) -> ReportTable:
    agreement = compare_with_paper(runs)
    rows: list[list[Entry]] = []
    for cell in runs:
        if found := agreement.cells.get(cell):
            value = [*_entries(found.value), found.value.relative, _verdict(found.value)]
            sizes = [*_entries(found.size), *_entries(found.population)]
            rows.append([*cell, found.runs, *value, *sizes])
        elif cell in agreement.left_out:
            no_value, no_sizes = [None] * len(_VALUE), [None] * (2 * len(_COUNT))
            rows.append([*cell, 0, *no_value, "not comparable", *no_sizes])
    notes = [agreement.headline(), *agreement.caveats(), *_size_notes(agreement), _METHOD]
    return ReportTable(_COLUMNS, rows, notes)


def _entries(difference: Difference | None) -> list[Entry]:
    if difference is None:
        return [None] * len(_COUNT)
    return [difference.ours, difference.published, difference.errors]


def _verdict(value: Difference) -> str:
    if value.agrees:
        return "agrees"
    return "higher" if value.ours > value.published else "lower"


def _size_notes(agreement: Agreement) -> list[str]:
    cells = agreement.cells.values()
    sizes = {
        "Mean |S|": [cell.size for cell in cells],
        "Mean population size": [cell.population for cell in cells if cell.population],
    }
    return [
        f"{name} is within {TOLERATED_ERRORS} SE in {sum(one.agrees for one in found)} of the "
        f"{len(found)} cells that publish it. The median relative difference is "
        f"{median(abs(one.relative) for one in found):.2%}."
        for name, found in sizes.items()
        if found
    ]
