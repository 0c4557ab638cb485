r"""A table to \input into a LaTeX document."""

import re
from collections.abc import Iterable
from dataclasses import replace

from chance_pareto.report.catalog import Output
from chance_pareto.report.tables.model import Column, ReportTable, Strong

PACKAGES = r"\usepackage{array,booktabs,graphicx,longtable,lscape}"
ROWS_ON_A_PAGE = 40
PAGE_POINTS = 345  # the width of the text in the class `article`
LETTER_POINTS, PADDING_POINTS = 4.4, 5  # in small type
LONGEST_WORD = 16  # letters
BREAK, PIECE = "\u200b", re.compile(r"[^:/_.]{1,9}[:/_.]?|.")
LONG_WORD = re.compile(rf"\S{{{LONGEST_WORD + 1},}}")

# As in the (μ+λ) EA. pdfLaTeX knows none of these.
_SYMBOLS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ≤≥≠≈±×∞→"
_COMMANDS = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma
    tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega leq geq neq
    approx pm times infty to"""
_REPLACEMENTS = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {letter: f"$\\{name}$" for letter, name in zip(_SYMBOLS, _COMMANDS.split(), strict=True)}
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
        "−": "$-$",
        "†": r"\dag{}",
    }
)


def as_latex(table: ReportTable, output: Output) -> str:
    # LaTeX numbers the table itself.
    title = re.sub(r"^Table \d+: ", "", output.title)
    text = _escape(f"{title[:1].upper()}{title[1:]}. {output.caption}")
    caption = rf"\caption{{{text}}}\label{{tab:{output.name}}}"
    layout = _long_table if len(table.rows) > ROWS_ON_A_PAGE else _floating_table
    layout = _upright_parts if table.row_headings else layout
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


def _upright_parts(table: ReportTable, caption: str) -> list[str]:
    """As many columns side by side as fit the narrowest usual page, and the rest below them."""
    widths, fixed = _widths(table), range(table.row_headings)
    room, parts = PAGE_POINTS - sum(widths[: len(fixed)]), [list[int]()]
    for place in range(len(fixed), len(widths)):
        if parts[-1] and sum(widths[at] for at in parts[-1]) + widths[place] > room:
            parts.append([])
        parts[-1].append(place)
    lines = [r"\begingroup\scriptsize\setlength{\LTcapwidth}{\linewidth}"]
    lines.append(rf"\setlength{{\tabcolsep}}{{{PADDING_POINTS / 2}pt}}")
    for places in ([*fixed, *part] for part in parts):
        part = _breakable(table.part(places))
        sides = ("left" if column.numeric else "right" for column in part.columns)
        alignments = "".join(
            rf">{{\ragged{side}\arraybackslash}}p{{{widths[at] - PADDING_POINTS:.0f}pt}}"
            for side, at in zip(sides, places, strict=True)
        )
        lines.append(rf"\begin{{longtable}}{{{alignments}}}")
        if caption:
            lines += [caption + r" \\", *_header(part), r"\endfirsthead"]
        lines += [*_header(part), r"\endhead", r"\bottomrule", r"\endfoot", *_body(part)]
        lines += [r"\end{longtable}"] + [r"\addtocounter{table}{-1}"] * (not caption)
        caption = ""
    return [*lines, *_notes(table), r"\par\endgroup"]


def _breakable(table: ReportTable) -> ReportTable:
    """A name such as folder/file.py:function has no place of its own to break at."""

    def name(text: str) -> str:
        return LONG_WORD.sub(lambda word: BREAK.join(PIECE.findall(word[0])), text)

    columns = [
        replace(own, heading=name(own.heading), show=str if own.numeric else name)
        for own in table.columns
    ]
    return replace(table, columns=columns, rows=table.shown_rows())


def _widths(table: ReportTable) -> list[float]:
    """In points. A number stays on one line; names wrap."""
    widths: list[float] = []
    for column, entries in zip(table.columns, zip(*table.shown_rows(), strict=True), strict=True):
        names = [column.heading, *(row[len(widths)] for row in table.footer)]
        words = [word for name in names for word in name.split()]
        longest = max(min(len(text), LONGEST_WORD) for text in [*words, *entries])
        longest = max(longest, *map(len, entries)) if column.numeric else longest
        widths.append(LETTER_POINTS * longest + 2 + PADDING_POINTS)
    return widths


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
    return " & ".join(map(_entry, entries)) + r" \\"


def _entry(text: str) -> str:
    escaped = _escape(text).replace(BREAK, r"\allowbreak{}")
    return rf"\textbf{{{escaped}}}" if isinstance(text, Strong) else escaped


def _escape(text: str) -> str:
    escaped = " ".join(text.split()).translate(_REPLACEMENTS)
    return re.sub(r"^-(?=\d)", "$-$", escaped)
