"""The number formats and the columns that several tables share."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from chance_pareto.report.cells import Cell, distinct, grouped
from chance_pareto.report.names import algorithm_name, budget_name, evaluator_name
from chance_pareto.report.tables.model import Column, Entry, ReportTable


def decimal(number: float) -> str:
    return f"{number:.2f}" if number == 0 or abs(number) >= 1 else f"{number:.3g}"


def whole_or_decimal(number: float) -> str:
    return f"{number:.0f}" if float(number).is_integer() else decimal(number)


def rounded(number: float) -> str:
    return f"{number:.0f}"


def probability(number: float) -> str:
    return f"{number:.3g}" if number == 0 or number >= 1e-3 else f"{number:.1e}"


def percent(share: float) -> str:
    return f"{share:z.2%}"


def duration(seconds: float) -> str:
    return f"{seconds:.2f}" if seconds >= 0.1 else f"{seconds:.3f}"


_CELL_COLUMNS = {
    column.key: column
    for column in (
        Column("graph", "Graph", numeric=False),
        Column("weights", "Weights", numeric=False),
        Column("budget", "B", budget_name, numeric=False),
        Column("alpha", "α", "{:g}".format),
        Column("samples", "T"),
        Column("algorithm", "Algorithm", algorithm_name, numeric=False),
        Column("evaluator", "Evaluator", evaluator_name, numeric=False),
    )
}
INSTANCE_FIELDS = ("graph", "weights", "budget", "alpha")


def cell_columns(fields: Sequence[str] = Cell._fields) -> list[Column]:
    return [_CELL_COLUMNS[field] for field in fields]


def under(group: str, prefix: str, columns: Sequence[Column]) -> list[Column]:
    """The columns under a shared heading, with `prefix` before their CSV names."""
    return [replace(column, key=f"{prefix}_{column.key}", group=group) for column in columns]


def side_by_side(
    cells: Sequence[Cell],
    *,
    down: Sequence[str],
    across: Sequence[str],
    columns: Sequence[Column],
    entries: Callable[[Cell], Sequence[Entry]],
) -> ReportTable:
    """A row for each setting of the `down` fields, and `columns` for each of the `across` fields.

    Combinations that a ragged study lacks stay blank.
    """

    def settings(cell: Cell, fields: Sequence[str]) -> tuple[Entry, ...]:
        return tuple(getattr(cell, field) for field in fields)

    groups = distinct(settings(cell, across) for cell in cells)
    header = cell_columns(down)
    for group in groups:
        names = (
            column.show(part) for column, part in zip(cell_columns(across), group, strict=True)
        )
        header += under(", ".join(names), "_".join(map(str, group)), columns)

    # A union of grids may come back to a graph; its rows still belong together.
    by_graph = [cell for same in grouped(cells, lambda cell: cell.graph).values() for cell in same]
    rows = []
    for labels, members in grouped(by_graph, lambda cell: settings(cell, down)).items():
        filled = {settings(cell, across): entries(cell) for cell in members}
        blank = [None] * len(columns)
        rows.append([*labels, *(entry for group in groups for entry in filled.get(group, blank))])
    return ReportTable(header, rows)
