"""Write a ranking as a workbook."""

from __future__ import annotations

import gc
import io
import sys
from typing import TYPE_CHECKING, Any

from chance_pareto.api.labels import for_xml
from chance_pareto.errors import StorageError
from chance_pareto.readers.formats.libraries import library
from chance_pareto.store.atomic import write_bytes

if TYPE_CHECKING:
    import pandas as pd

LONGEST_CELL = 32_767  # Excel's limit


def write_workbook(table: pd.DataFrame, path: str) -> None:
    """The second column is `item`. Each label there is a text cell, and so no formula."""
    labels = [str(label) for label in table["item"]]
    cells = [for_xml(label, LONGEST_CELL) for label in labels]
    book = library("openpyxl").Workbook()
    book.active.append(list(table.columns))
    for row in table.assign(item=cells).to_numpy().tolist():
        book.active.append(row)
    for cell in book.active["B"]:
        cell.data_type, cell.number_format = "s", "@"
    write_bytes(path, _packed(book, path))
    if changed := sum(cell != label for cell, label in zip(cells, labels, strict=True)):
        print(
            f"{path}: changed {changed:,} of the labels, as a cell cannot hold their length or one "
            "of their characters. --json gives them as they are.",
            file=sys.stderr,
        )


def _packed(book: Any, path: str) -> bytes:
    """openpyxl first writes each sheet to a temporary file, which may fail."""
    content, usual_hook = io.BytesIO(), sys.unraisablehook
    # Its abandoned writer would fail again when it is freed, and print a traceback.
    sys.unraisablehook = lambda _: None
    try:
        try:
            book.save(content)
            return content.getvalue()
        except MemoryError:
            raise
        except Exception as error:  # an OSError; or where lxml is installed, one of its own
            cause = getattr(error, "strerror", None) or str(error)
        gc.collect()
    finally:
        sys.unraisablehook = usual_hook
    raise StorageError(
        f"cannot write {path}, which needs a temporary file: {cause}. Free some space, or name "
        "another folder in TMPDIR, then run the same command again."
    )
