r"""A table to \input into a LaTeX document."""

import re
from collections.abc import Iterable

from chance_pareto.report.catalog import Output
from chance_pareto.report.tables.model import Column, ReportTable

PACKAGES = r"\usepackage{array,booktabs,graphicx,longtable,lscape}"
ROWS_ON_A_PAGE = 40

_GREEK = "alpha beta gamma delta epsilon lambda mu rho sigma tau"  # as in the (μ+λ) EA
_REPLACEMENTS = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {letter: f"$\\{name}$" for letter, name in zip("αβγδελμρστ", _GREEK.split(), strict=True)}
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": "$<$",
        ">": "$>$",
        "|": "$|$",
        # At the start of a row, the line break before would take these two as its arguments.
        "[": "{[}",
        "*": "{*}",
        "²": r"\textsuperscript{2}",
        "–": "--",
    }
)


def as_latex(table: ReportTable, output: Output) -> str:
    # LaTeX numbers the table itself.
    title = re.sub(r"^Table \d+: ", "", output.title)
    text = _escape(f"{title[:1].upper()}{title[1:]}. {output.caption}")
    caption = rf"\caption{{{text}}}\label{{tab:{output.name}}}"
    layout = _long_table if len(table.rows) > ROWS_ON_A_PAGE else _floating_table
    return "\n".join([f"% Needs {PACKAGES}", *layout(table, caption)]) + "\n"


def _floating_table(table: ReportTable, caption: str) -> list[str]:
    return [
        r"\begin{table}[htbp]",
        caption,
        r"\smallskip\footnotesize\setlength{\tabcolsep}{4pt}",
        r"\centerline{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"\begin{{tabular}}{{{_alignments(table)}}}",
        *_header(table),
        *_body(table),
        r"\bottomrule",
        r"\end{tabular}}}",
        *_notes(table),
        r"\end{table}",
    ]


def _long_table(table: ReportTable, caption: str) -> list[str]:
    """A longtable cannot be scaled to fit, so it gets small type and a turned page."""
    return [
        r"\begin{landscape}",
        r"\scriptsize\setlength{\tabcolsep}{2.5pt}\setlength{\LTcapwidth}{\linewidth}",
        rf"\begin{{longtable}}{{{_alignments(table)}}}",
        caption + r" \\",
        *_header(table),
        r"\endfirsthead",
        *_header(table),
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *_body(table),
        r"\end{longtable}",
        *_notes(table),
        r"\end{landscape}",
    ]


def _alignments(table: ReportTable) -> str:
    return "".join(map(_alignment, table.columns))


def _alignment(column: Column) -> str:
    if column.prose_width:
        return rf">{{\raggedright\arraybackslash}}p{{{column.prose_width}\linewidth}}"
    return "r" if column.numeric else "l"


def _header(table: ReportTable) -> list[str]:
    shared, rules, first = [], [], 1
    for name, width in table.group_spans():
        shared.append(rf"\multicolumn{{{width}}}{{c}}{{{_escape(name)}}}")
        if name:
            rules.append(rf"\cmidrule(lr){{{first}-{first + width - 1}}}")
        first += width
    upper = [" & ".join(shared) + r" \\", "".join(rules)] if shared else []
    return [r"\toprule", *upper, _row(column.heading for column in table.columns), r"\midrule"]


def _body(table: ReportTable) -> list[str]:
    lines = [line for block in table.blocks() for line in [r"\midrule", *map(_row, block)]]
    return lines[1:]


def _notes(table: ReportTable) -> list[str]:
    return [rf"\par\smallskip\noindent {_escape(note)}" for note in table.notes]


def _row(entries: Iterable[str]) -> str:
    return " & ".join(map(_escape, entries)) + r" \\"


def _escape(text: str) -> str:
    escaped = " ".join(text.split()).translate(_REPLACEMENTS)
    return re.sub(r"^-(?=\d)", "$-$", escaped)
