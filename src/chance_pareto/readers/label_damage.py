"""Catch the damage that would turn one label into two, or a gap into a label."""

import re
import unicodedata

from chance_pareto.readers.labels import INTEGER, appearance
from chance_pareto.readers.messages import examples, quote
from chance_pareto.readers.table import SPREADSHEET_ERROR, Row, Table

_GAP = re.compile(r"nan|n/?a|null|none|[-+]?inf", re.I)
_RUN_TOGETHER = re.compile(r"\d+[ \t,;]+\d+")
_AS_FLOAT = re.compile(r"[0-9]{1,15}(\.0+|(\.[0-9]+)?[eE]\+[0-9]{2})")


def check_label_columns(
    table: Table, rows: list[Row], first: list[str], second: list[str], *, shared: bool
) -> None:
    """Check two columns of labels, which are `shared` if both name the same things."""
    # Built from the bottom up, so that each label ends up with its first line.
    lines = [row.line for row in reversed(rows)]
    columns = [dict(zip(reversed(column), lines, strict=True)) for column in (first, second)]
    for column in columns:
        _check_strays(table, column)
    for column in [columns[1] | columns[0]] if shared else columns:
        _check_twins(table, column)


def _check_strays(table: Table, first_lines: dict[str, int]) -> None:
    """Look at the labels that are not integers, which stand out in a numbered column."""
    strays = [label for label in first_lines if not INTEGER.fullmatch(label)]
    strays.sort(key=first_lines.__getitem__)
    if not strays:
        return
    numbered = 2 * len(strays) < len(first_lines)
    for label in strays:
        if SPREADSHEET_ERROR.fullmatch(label) or (numbered and _GAP.fullmatch(label)):
            raise table.text.error(
                f"{quote(label)} stands where a label belongs. Complete the row, or remove it.",
                first_lines[label],
            )
    line = first_lines[strays[0]]
    if len(strays) == len(first_lines) and all(map(_RUN_TOGETHER.fullmatch, strays)):
        raise table.text.error(
            f"{quote(strays[0])} looks like two labels. Use one separator throughout.", line
        )
    if numbered:
        table.text.notes.append(
            f"most labels in {table.text.name} are integers, but not {examples(strays)} "
            f"(line {line}); put # before any row that is not data"
        )


def _check_twins(table: Table, first_lines: dict[str, int]) -> None:
    seen: dict[str, str] = {}
    for label in sorted(first_lines, key=first_lines.__getitem__):
        twin = seen.setdefault(_meaning(label), label)
        if twin != label:
            raise table.text.error(
                f"{label!a} looks like another spelling of {twin!a} (line {first_lines[twin]}). "
                "Spell them alike, or further apart.",
                first_lines[label],
            )


def _meaning(label: str) -> str:
    """What a label reads as: 1.0 and a full-width 1 both read as 1."""
    if _AS_FLOAT.fullmatch(label) and float(label).is_integer():
        return str(int(float(label)))
    return unicodedata.normalize("NFKC", label) if label.isdecimal() else appearance(label)
