"""Tables 1 to 6, in the paper's layout."""

from dataclasses import replace

from chance_pareto.report.cells import (
    ASW_GSEMO,
    Cell,
    at_largest_samples,
    distinct,
    sampling_cells,
    surrogate_cells,
)
from chance_pareto.report.runs import Runs, numbers, sample_std
from chance_pareto.report.tables.columns import (
    decimal,
    probability,
    rounded,
    side_by_side,
    whole_or_decimal,
)
from chance_pareto.report.tables.model import MISSING, Column, Entry, ReportTable
from chance_pareto.report.tables.significance import kruskal_wallis, method_for, methods_note

POPULATIONS_GRAPH = "ca-AstroPh"

_SURROGATE_ROWS = ("graph", "budget", "alpha")
_SAMPLING_ROWS = (*_SURROGATE_ROWS, "samples")
_MIN, _MAX = Column("min", "Min", whole_or_decimal), Column("max", "Max", whole_or_decimal)
_MEAN, _STD = Column("mean", "Mean", decimal), Column("std", "Std", decimal)
_SIZE, _POPULATION = Column("size", "|S|", rounded), Column("population", "Population", rounded)
_P_VALUE = Column("p_value", "p-value", probability)


def algorithms_table(runs: Runs, *, weights: str) -> ReportTable:
    """Tables 1 and 5."""

    def entries(cell: Cell) -> list[Entry]:
        values, sizes = numbers(runs[cell], "value"), numbers(runs[cell], "size")
        return [values.min(), values.max(), values.mean(), sample_std(values), sizes.mean()]

    return side_by_side(
        sampling_cells(runs, weights),
        down=_SAMPLING_ROWS,
        across=["algorithm"],
        columns=[_MIN, _MAX, _MEAN, _STD, _SIZE],
        entries=entries,
    )


def populations_table(runs: Runs) -> ReportTable:
    """Table 2: the paper's graph if the study has it, or else the study's last."""
    cells = sampling_cells(runs, "iid")
    graphs = distinct(cell.graph for cell in cells)
    graph = POPULATIONS_GRAPH if POPULATIONS_GRAPH in graphs else graphs[-1]
    return side_by_side(
        [cell for cell in cells if cell.graph == graph],
        down=_SAMPLING_ROWS,
        across=["algorithm"],
        columns=[_POPULATION],
        entries=lambda cell: [numbers(runs[cell], "population").mean()],
    )


def surrogates_table(runs: Runs, *, weights: str, with_size: bool) -> ReportTable:
    """Tables 3 and 6."""
    sampled = {
        cell.instance: numbers(runs[cell], "value")
        for cell in at_largest_samples(sampling_cells(runs, weights))
        if cell.algorithm == ASW_GSEMO
    }

    def entries(cell: Cell) -> list[Entry]:
        values = numbers(runs[cell], "value")
        size = [numbers(runs[cell], "size").mean()] if with_size else []
        p = kruskal_wallis(values, sampled[cell.instance]) if cell.instance in sampled else None
        return [values.mean(), sample_std(values), *size, p]

    table = side_by_side(
        surrogate_cells(runs, weights),
        down=_SURROGATE_ROWS,
        across=["evaluator"],
        columns=[_MEAN, _STD, _SIZE, _P_VALUE] if with_size else [_MEAN, _STD, _P_VALUE],
        entries=entries,
    )
    notes = ["The p-values are not corrected for multiple testing. Wholly tied groups have p = 1."]
    notes += methods_note(
        method_for(numbers(runs[cell], "value"), sampled[cell.instance])
        for cell in surrogate_cells(runs, weights)
        if cell.instance in sampled
    )
    if any(None in row for row in table.rows):
        notes.append(f"A dash ({MISSING}) marks a single run, or a cell that the study lacks.")
    return replace(table, notes=notes)


def surrogate_sizes_table(runs: Runs) -> ReportTable:
    """Table 4."""
    return side_by_side(
        surrogate_cells(runs, "iid"),
        down=_SURROGATE_ROWS,
        across=["evaluator"],
        columns=[_POPULATION, _SIZE],
        entries=lambda cell: [numbers(runs[cell], name).mean() for name in ("population", "size")],
    )
