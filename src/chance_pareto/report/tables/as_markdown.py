"""A table in GitHub's Markdown, which has no shared headings: each column repeats its own."""

import re
from collections.abc import Iterable

from chance_pareto.report.catalog import Output
from chance_pareto.report.tables.model import ReportTable, Strong


def as_markdown(table: ReportTable, output: Output) -> str:
    headings = (
        f"{column.group}: {column.heading}" if column.group else column.heading
        for column in table.columns
    )
    grid = [
        _row(map(_escape, headings)),
        _row("---:" if column.numeric else "---" for column in table.columns),
        *(_row(map(_entry, row)) for row in [*table.shown_rows(), *table.footer]),
    ]
    paragraphs = [f"# {_escape(output.title)}", *map(_escape, [output.caption, *table.notes])]
    return "\n\n".join([*paragraphs, "\n".join(grid)]) + "\n"


def _row(entries: Iterable[str]) -> str:
    return f"| {' | '.join(entries)} |"


def _entry(text: str) -> str:
    return f"**{_escape(text)}**" if isinstance(text, Strong) else _escape(text)


def _escape(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", " ".join(text.split()))
