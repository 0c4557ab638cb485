"""A table for programs and spreadsheets: one header row, numbers unrounded, no notes."""

import csv
import io

from chance_pareto.report.tables.model import Entry, ReportTable

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_csv(table: ReportTable) -> str:
    table, text = table.unrounded or table, io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_field(column.key) for column in table.columns)
    writer.writerows(map(_field, row) for row in table.rows)
    return text.getvalue()


def _field(entry: Entry) -> str:
    if entry is None:
        return ""
    if isinstance(entry, str):
        # The apostrophe keeps a spreadsheet from running the text as a formula.
        return f"'{entry}" if entry.startswith(_FORMULA_STARTS) else entry
    # Twelve digits drop the rounding noise that differs between machines.
    return f"{entry:.12g}"
