"""A workbook's sheets as rows of text, with what a reader of the text alone would miss."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any

from chance_pareto.model.reading import Reading
from chance_pareto.readers import limits
from chance_pareto.readers.formats.delimited import without_margin
from chance_pareto.readers.formats.libraries import library
from chance_pareto.readers.formats.sheet_layout import Merge, SheetLayout, layout_of
from chance_pareto.readers.messages import MOST_NAMED, Origin, examples
from chance_pareto.readers.tables.cells import ErrorValue, Merged, NoValue, Percentage, Uncomputed
from chance_pareto.readers.tables.sheet import FaultyLine, Row, Sheet

# A script that computes no formulas asks for this, and stores nothing or 0 as their values.
_ASKS_FOR_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")


def read_workbook(origin: Origin, data: bytes, reading: Reading) -> tuple[Sheet, ...]:
    facts = zipfile.ZipFile(io.BytesIO(data)).read("xl/workbook.xml")
    is_calculated = not _ASKS_FOR_CALCULATION.search(facts)
    sheets, hidden, n_cells = [], [], 0
    with warnings.catch_warnings(action="ignore"):  # they concern styles
        book = library("openpyxl").load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for page in book.worksheets:
            if page.sheet_state != "visible" and page.title != reading.sheet:
                hidden.append(page.title)
                continue
            with page._get_source() as xml:
                layout = layout_of(origin, xml)
            n_cells += layout.n_cells
            limits.check(origin, n_cells, limits.MAX_FIELDS, "cells")
            limits.check_expansion(origin, n_cells, len(data), limits.MAX_FIELDS_PER_BYTE, "cells")
            if rows := list(_rows(page, layout, is_calculated)):
                sheets.append(_sheet(origin, page.title, rows, layout, reading))
    if hidden and reading.sheet not in book.sheetnames:
        origin.hidden_sheets.extend(hidden)
        origin.note(f"left out the hidden sheet {examples(hidden, MOST_NAMED)} in {origin.name}")
    if not sheets:
        raise origin.error("the workbook is empty.")
    return tuple(sheets)


def _rows(page: Any, layout: SheetLayout, is_calculated: bool) -> Iterator[Row]:
    page.reset_dimensions()  # which some programs state wrongly
    for line, cells in enumerate(page.rows, 1):
        fields: list[str] = []
        for column, cell in enumerate(cells, 1):
            is_text = layout.formulas.get((line, column))
            if is_text is not None and _lacks_result(cell.value, is_text, is_calculated):
                fields.append(Uncomputed("=...", cell.coordinate))
            else:
                fields.append(_field(cell))
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            yield Row(line, fields)


def _lacks_result(value: object, is_text: bool, is_calculated: bool) -> bool:
    return (value is None and not is_text) if is_calculated else not value


def _field(cell: Any) -> str:
    if cell.value is None:
        return ""
    text = str(cell.value).strip()
    if cell.data_type == "e":
        return ErrorValue(text, cell.coordinate)
    if cell.data_type == "n" and cell.has_style and "%" in cell.number_format:
        return Percentage(text, cell.coordinate)
    return text


def _sheet(
    origin: Origin, name: str, rows: list[Row], layout: SheetLayout, reading: Reading
) -> Sheet:
    notes = []
    if filled := _fill_down(rows, layout.merges):
        notes.append(f"took the merged cells {examples(filled)} in {origin.name} for each row")
    used = {at for row in rows for at, field in enumerate(row.fields, 1) if field}
    if hidden := [at for at in sorted(used) if any(at in run for run in layout.hidden_columns)]:
        letters = examples([*map(library("openpyxl.utils").get_column_letter, hidden)], MOST_NAMED)
        notes.append(f"read the hidden column {letters} in {origin.name} like any other")
    fields = (field for row in rows for field in row.fields)
    if first := next((field for field in fields if isinstance(field, Percentage)), None):
        example = f"{first} in cell {first.address}"
        notes.append(f"took percentages in {origin.name} as they are stored, such as {example}")
    faulty_lines = [*_merged_across(rows, layout.merges, used), *_without_values(rows, reading)]
    lines = [row.line for row in rows if row.line in layout.hidden_rows]
    return Sheet(origin, without_margin(rows), ",", None, name, notes, faulty_lines, lines)


def _fill_down(rows: list[Row], merges: list[Merge]) -> list[str]:
    """Give each row the merged cells that reach into it. Returns their addresses."""
    lines, filled = [row.line for row in rows], []
    for address, left, top, _, bottom in merges:
        spanned = rows[bisect_left(lines, top) : bisect_right(lines, bottom)]
        if len(spanned) > 1 and spanned[0].line == top and (shown := spanned[0].field(left - 1)):
            filled.append(address)
            for row in spanned:
                row.fields.extend([""] * (left - len(row.fields)))
                row.fields[left - 1] = (
                    shown if isinstance(shown, NoValue) else Merged(shown, address)
                )
    return filled


def _merged_across(rows: list[Row], merges: list[Merge], used: set[int]) -> Iterator[FaultyLine]:
    """A cell that spans columns of data would leave all but the first of them blank."""
    by_line = {row.line: row for row in rows}
    for address, left, top, right, _ in merges:
        is_filled = top in by_line and by_line[top].field(left - 1)
        if is_filled and not used.isdisjoint(range(left + 1, right + 1)):
            cause = f"the merged cells {address} span several columns"
            yield FaultyLine(top, f"{cause}. Unmerge them, and give each column its own cell.")


def _without_values(rows: list[Row], reading: Reading) -> Iterator[FaultyLine]:
    """Without formulas' values a table's shape cannot be told, and a list takes any text."""
    if reading.layout == "lists":
        kind: type[NoValue] = NoValue
    elif not reading.columns:
        kind = Uncomputed
    else:
        return
    for row in rows:
        if cell := next((field for field in row.fields if isinstance(field, kind)), None):
            yield FaultyLine(row.line, f"an entry {cell.fault}.")
