"""A table, apart from any file format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

Entry = str | float | None
MISSING = "–"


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

    def shown_rows(self) -> list[list[str]]:
        """The entries as a person reads them."""
        return [
            [
                MISSING if entry is None else column.show(entry)
                for column, entry in zip(self.columns, row, strict=True)
            ]
            for row in self.rows
        ]

    def blocks(self) -> list[list[list[str]]]:
        """The shown rows, split wherever the first column changes."""
        return [list(block) for _, block in groupby(self.shown_rows(), key=lambda row: row[0])]

    def group_spans(self) -> list[tuple[str, int]]:
        """Each shared heading and its number of columns; nothing if there are none."""
        groups = [column.group for column in self.columns]
        return [(name, len(list(span))) for name, span in groupby(groups)] if any(groups) else []
