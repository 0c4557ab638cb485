"""Print a result, and write its tables and pictures to the files that the user names."""

import csv
import json
import math
import os
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from chance_pareto.api.labels import encodable
from chance_pareto.api.result import Result
from chance_pareto.api.workbook import write_workbook
from chance_pareto.errors import ChanceParetoError, InputError, StorageError
from chance_pareto.pictures import picture_format, save_figure
from chance_pareto.store.atomic import cannot_write, is_stream, write_text

_FORMULA = re.compile(r"\s*[=+@]|[\t\r\n]|\s*-(?![0-9]+\Z)")


def check_destinations(
    tables: Sequence[str | None], picture: str | None, inputs: Sequence[str | None]
) -> None:
    """Fail before the search, not after it."""
    if picture:
        picture_format(picture)
    taken = {os.path.realpath(name) for name in inputs if name}
    for name in filter(None, [*tables, picture]):
        path = os.path.realpath(name)
        if os.path.isdir(path):
            raise InputError(f"{name} is a folder; name a file to write")
        if is_stream(name) and Path(name).is_char_device():
            continue  # /dev/null or a terminal, where nothing is overwritten
        if path in taken:
            raise InputError(f"{name} is also an input or another output; choose another name")
        taken.add(path)


def deliver(result: Result, paths: Mapping[str, str | None], *, as_json: bool) -> None:
    """Print it, and write the file of each flag that has one. One failure costs no other output."""
    failures: list[ChanceParetoError | BrokenPipeError] = []
    try:
        _print(_as_json(result) if as_json else str(result))
    except (StorageError, BrokenPipeError) as error:
        failures.append(error)
    for flag, write in (TABLES | PICTURES).items():
        try:
            if path := paths.get(flag):
                write(result, path)
        except ChanceParetoError as error:
            failures.append(error)
    # A reader that has seen enough, such as `head`, needs no message.
    explained = [error for error in failures if isinstance(error, ChanceParetoError)]
    if len(explained) > 1:
        raise StorageError("\nerror: ".join(map(str, explained)))
    if failures:
        raise (explained or failures)[0]


def _as_json(result: Result) -> str:
    """JSON has no infinity, so where there is no bound it is null."""
    return json.dumps(_finite(result.to_dict()))


def _finite(fact: object) -> object:
    if isinstance(fact, dict):
        return {name: own if name == "selection" else _finite(own) for name, own in fact.items()}
    if isinstance(fact, list):
        return list(map(_finite, fact))
    return None if fact == math.inf else fact


def _print(text: str) -> None:
    if sys.stdout is None:
        raise StorageError("cannot write to standard output: it is closed.")
    try:
        print(encodable(text, sys.stdout.encoding or "utf-8"), flush=True)
    except OSError as error:
        # Or Python would try the text again as it exits, and report that failure too.
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise
        raise cannot_write("to standard output", error) from error


def write_ranking(result: Result, path: str) -> None:
    """A workbook if the name says so, and CSV otherwise. No label becomes a formula."""
    table = result.ranking.reset_index()
    if Path(path).suffix.lower() == ".xlsx":
        write_workbook(table, path)
        return
    labels = [encodable(str(label)) for label in table["item"]]
    guarded = [f"'{label}" if _FORMULA.match(label) else label for label in labels]
    text = table.assign(item=guarded).to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC)
    text = ",".join(table.columns) + text[text.index("\n") :]
    write_text(path, text if text.isascii() else f"\ufeff{text}")  # or Excel guesses a code page


def write_front(result: Result, path: str) -> None:
    """Selections are JSON lists: any label survives, and no spreadsheet sees a formula."""
    selections = [
        encodable(json.dumps(labels, ensure_ascii=False)) for labels in result.front["selection"]
    ]
    write_text(path, result.front.assign(selection=selections).to_csv(index=False))


def write_trace(result: Result, path: str) -> None:
    if (trace := (result.best or result).trace) is None:
        raise InputError(f"there was no search, so there is no trace for {path}")
    write_text(path, trace.to_csv(index=False))


def write_plot(result: Result, path: str) -> None:
    save_figure(result.plot().figure.figure, path)


def write_map(result: Result, path: str) -> None:
    save_figure(result.map().figure.figure, path)


# By the command's flags.
TABLES = {
    "output": write_ranking,
    "front": write_front,
    "trace": write_trace,
    "report": Result.report,
}
PICTURES = {"plot": write_plot, "map": write_map}
