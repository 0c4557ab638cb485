"""Write a result's ranking, front, trace and pictures to the files that the user names."""

import csv
import io
import json
import re
from collections.abc import Sequence
from pathlib import Path

from chance_pareto.api.result import Result
from chance_pareto.errors import InputError
from chance_pareto.readers.libraries import library
from chance_pareto.store.atomic import write_bytes, write_text
from chance_pareto.store.pictures import picture_format, save_figure

_FORMULA = re.compile(r"\s*[=+@]|[\t\r\n]|\s*-(?![0-9]+\Z)")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


def check_destinations(
    tables: Sequence[str | None], picture: str | None, inputs: Sequence[str | None]
) -> None:
    """Fail before the search, not after it."""
    if picture:
        picture_format(picture)
    taken = {Path(name).resolve() for name in inputs if name}
    for name in filter(None, [*tables, picture]):
        path = Path(name).resolve()
        if path.is_dir():
            raise InputError(f"{name} is a folder; name a file to write")
        if path in taken:
            raise InputError(f"{name} is also an input or another output; choose another name")
        taken.add(path)


def write_ranking(result: Result, path: str) -> None:
    """A workbook if the name says so, and CSV otherwise. No label becomes a formula."""
    table = result.ranking.reset_index()
    labels = [str(label) for label in table["item"]]
    if Path(path).suffix.lower() == ".xlsx":
        book, content = library("openpyxl").Workbook(), io.BytesIO()
        book.active.append(list(table.columns))
        for row in (
            table.assign(item=[_CONTROL.sub(" ", text) for text in labels]).to_numpy().tolist()
        ):
            book.active.append(row)
        for cell in book.active["B"]:
            cell.data_type, cell.number_format = "s", "@"
        book.save(content)
        write_bytes(path, content.getvalue())
        return
    guarded = [f"'{label}" if _FORMULA.match(label) else label for label in labels]
    text = table.assign(item=guarded).to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC)
    text = ",".join(table.columns) + text[text.index("\n") :]
    write_text(path, text if text.isascii() else f"\ufeff{text}")  # or Excel guesses a code page


def write_front(result: Result, path: str) -> None:
    """Selections are JSON lists: any label survives, and no spreadsheet sees a formula."""
    selections = [json.dumps(labels, ensure_ascii=False) for labels in result.front["selection"]]
    write_text(path, result.front.assign(selection=selections).to_csv(index=False))


def write_trace(result: Result, path: str) -> None:
    assert result.trace is not None
    write_text(path, result.trace.to_csv(index=False))


def write_plot(result: Result, path: str) -> None:
    save_figure(result.plot().figure.figure, path)


def write_map(result: Result, path: str) -> None:
    save_figure(result.map().figure.figure, path)


# By the command's flags.
TABLES = {"output": write_ranking, "front": write_front, "trace": write_trace}
PICTURES = {"plot": write_plot, "map": write_map}
