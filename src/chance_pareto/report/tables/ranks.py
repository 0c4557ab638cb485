"""The table of mean ranks."""

from chance_pareto.report.cells import at_largest_samples
from chance_pareto.report.curves import INFEASIBLE
from chance_pareto.report.ranks import LEVEL, ranks_of, verdict_in_words
from chance_pareto.report.runs import Runs, keeps_alpha, runs_above_alpha
from chance_pareto.report.tables.columns import cell_columns, decimal, probability
from chance_pareto.report.tables.model import Column, Entry, ReportTable

_COLUMNS = [
    *cell_columns(["algorithm", "evaluator"]),
    Column("mean_rank", "Mean rank", decimal),
    Column("instances_best", "Best on"),
    Column("instances", "Of"),
    Column("runs_above_alpha", "Runs above α"),
    Column("against_first", "Against the first", numeric=False),
    Column("critical_difference", "CD", decimal),
    Column("friedman_p_value", "p", probability),
]


def ranks_table(runs: Runs) -> ReportTable:
    found = ranks_of(runs)
    is_best = found.ranks == found.ranks.min(axis=1, keepdims=True)
    # Where every run on an instance is above alpha, the methods tie and none is the best.
    is_best &= [[keeps_alpha(cell, runs[cell]).any() for cell in block] for block in found.blocks]
    rows: list[list[Entry]] = []
    for column in found.means.argsort(kind="stable"):
        mean, cells = found.means[column], [block[column] for block in found.blocks]
        is_worse = found.is_significant and mean - found.means.min() >= found.critical_difference
        rows.append(
            [
                *cells[0].method,
                *(mean, int(is_best[:, column].sum()), len(cells)),
                sum(sum(runs_above_alpha(cell, runs[cell])) for cell in cells),
                "worse" if is_worse else "no difference shown" if rows else None,
                *(found.critical_difference, found.p_value),
            ]
        )
    notes = [
        f"{verdict_in_words(found)}. Where p is below {LEVEL}, two methods differ if their "
        "mean ranks are at least CD apart (Nemenyi's test). Both tests take the instances as "
        "independent, which those on one graph are not quite.",
        f"A run whose risk is above α counts as infeasible, with the value {INFEASIBLE}.",
    ]
    if left_out := len(at_largest_samples(runs)) - found.ranks.size:
        notes.append(
            f"Not every method ran on every instance. This is the largest complete part of the "
            f"study, and leaves out {left_out} cells."
        )
    return ReportTable(_COLUMNS, rows, notes)
