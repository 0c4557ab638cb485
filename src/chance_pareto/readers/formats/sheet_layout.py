"""What openpyxl does not tell of a sheet that it streams: what is hidden, merged or a formula."""

from dataclasses import dataclass, field
from typing import IO, NamedTuple
from xml.parsers import expat

from chance_pareto.readers import limits
from chance_pareto.readers.formats.libraries import library
from chance_pareto.readers.messages import Origin

_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14  # of the format


class Merge(NamedTuple):
    address: str
    left: int
    top: int
    right: int
    bottom: int


@dataclass
class SheetLayout:
    """Rows and columns count from 1."""

    n_cells: int = 0  # with the blanks before each row's last cell
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    # By row and column, whether the result is declared to be text, which may be empty.
    formulas: dict[tuple[int, int], bool] = field(default_factory=dict)


def layout_of(origin: Origin, xml: IO[bytes]) -> SheetLayout:
    """It builds no cells, so a sheet that is too large is refused at little cost."""
    utils, layout = library("openpyxl.utils"), SheetLayout()
    row = column = in_row = 0
    is_text = False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, in_row, is_text
        name = tag.rpartition(":")[2]
        if name == "c":
            letters, previous = attributes.get("r", "").rstrip("0123456789"), column
            column = utils.column_index_from_string(letters) if letters else column + 1
            layout.n_cells += max(column - previous, 1)
            in_row, is_text = in_row + 1, attributes.get("t") == "str"
            limits.check(origin, in_row, _MOST_COLUMNS, "cells of a row", row)
        elif name == "extLst":  # its rules of formatting have formulas, which are no cell's
            column = 0
        elif name == "f" and column:
            layout.formulas[row, column] = is_text
        elif name == "row":
            row, column, in_row = int(float(attributes.get("r", row + 1))), 0, 0
            layout.n_cells += 1
            limits.check(origin, row, _MOST_ROWS, "rows of a sheet")
            limits.check(origin, layout.n_cells, limits.MAX_FIELDS, "cells")
            if _is_hidden(attributes, "ht"):
                layout.hidden_rows.add(row)
        elif name == "col" and "min" in attributes and _is_hidden(attributes, "width"):
            layout.hidden_columns.append(range(int(attributes["min"]), int(attributes["max"]) + 1))
        elif name == "mergeCell":
            layout.merges.append(
                Merge(attributes["ref"], *utils.range_boundaries(attributes["ref"]))
            )

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.ParseFile(xml)
    return layout


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size, 1)) == 0
