"""A table as a page that needs no other file."""

from html import escape

from chance_pareto.report.catalog import Output
from chance_pareto.report.tables.model import Column, ReportTable, Strong

_STYLE = """\
body { font: 15px/1.45 system-ui, sans-serif; margin: 1.5rem; color: #1a1a1a; background: #fff }
h1 { font-size: 1.25rem }
p { max-width: 52rem }
table { border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums }
thead { position: sticky; top: 0; background: #eef2f5 }
tbody { border-bottom: 1px solid #777 }
tbody tr:hover { background: #f5f7f9 }
th, td { padding: 0.2rem 0.6rem; text-align: right; vertical-align: top; white-space: nowrap }
.group { text-align: center; border-bottom: 1px solid #777; border-inline: 6px solid #eef2f5 }
.text { text-align: left }
.prose { text-align: left; white-space: normal; max-width: 32rem; padding-block: 0.5rem }"""


def as_html(table: ReportTable, output: Output) -> str:
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(output.title)}</title>\n<style>\n{_STYLE}\n</style>\n</head>\n<body>",
        f"<h1>{escape(output.title)}</h1>",
        *(f"<p>{escape(text)}</p>" for text in [output.caption, *table.notes]),
        "<table>\n<thead>",
    ]
    if spans := table.group_spans():
        lines.append(f"<tr>{''.join(_group(name, width) for name, width in spans)}</tr>")
    lines += [_row("th", table, [column.heading for column in table.columns]), "</thead>"]
    for block in table.blocks():
        lines += ["<tbody>", *(_row("td", table, row) for row in block), "</tbody>"]
    return "\n".join([*lines, "</table>\n</body>\n</html>\n"])


def _group(name: str, width: int) -> str:
    style = ' class="group"' if name else ""
    return f'<th colspan="{width}"{style}>{escape(name)}</th>'


def _row(tag: str, table: ReportTable, entries: list[str]) -> str:
    cells = (
        f"<{tag}{_class(column)}>{_entry(entry)}</{tag}>"
        for column, entry in zip(table.columns, entries, strict=True)
    )
    return f"<tr>{''.join(cells)}</tr>"


def _entry(text: str) -> str:
    return f"<strong>{escape(text)}</strong>" if isinstance(text, Strong) else escape(text)


def _class(column: Column) -> str:
    if column.prose_width:
        return ' class="prose"'
    return "" if column.numeric else ' class="text"'
