"""A table, apart from any file format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

Entry = str | float | None
MISSING = "–"


class Strong(str):
    """Text that is set in bold."""

    __slots__ = ()


@dataclass(frozen=True)
class Column:
    key: str
    """Its name in the CSV file, which holds the entries unrounded."""
    heading: str
    show: Callable[[Any], str] = str
    group: str = ""
    """A heading that it shares with its neighbours."""
    numeric: bool = True
    prose_width: float | None = None
    """For sentences, which must wrap: its share of the page's width."""


@dataclass(frozen=True)
class ReportTable:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]
    notes: Sequence[str] = ()
    footer: Sequence[Sequence[str]] = ()
    """Rows that sum the columns up."""
    unrounded: "ReportTable | None" = None
    """For the CSV file, where an entry here is several numbers."""
    row_headings: int = 0
    """If any, the table stays upright on a page, in parts that each repeat these columns."""

    def shown_rows(self) -> list[list[str]]:
        """The entries as a person reads them."""
        return [
            [_shown(column, entry) for column, entry in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    def blocks(self) -> list[list[list[str]]]:
        """The shown rows, split wherever the first column changes."""
        blocks = [list(block) for _, block in groupby(self.shown_rows(), key=lambda row: row[0])]
        if self.row_headings and len(blocks) == len(self.rows):
            blocks = [self.shown_rows()]
        return blocks + ([list(map(list, self.footer))] if self.footer else [])

    def part(self, places: Sequence[int]) -> "ReportTable":
        """These columns alone, and the rows that have an entry in them beside their headings."""
        rows = [[row[at] for at in places] for row in self.rows]
        return ReportTable(
            [self.columns[at] for at in places],
            [row for row in rows if any(one is not None for one in row[self.row_headings :])],
            footer=[[row[at] for at in places] for row in self.footer],
            row_headings=self.row_headings,
        )

    def group_spans(self) -> list[tuple[str, int]]:
        """Each shared heading and its number of columns; nothing if there are none."""
        groups = [column.group for column in self.columns]
        return [(name, len(list(span))) for name, span in groupby(groups)] if any(groups) else []


def _shown(column: Column, entry: Entry) -> str:
    if isinstance(entry, Strong):
        return entry
    return MISSING if entry is None else column.show(entry)
