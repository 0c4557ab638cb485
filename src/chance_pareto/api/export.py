"""Write a result's front and trace to the files that the user names."""

import json
from collections.abc import Sequence
from pathlib import Path

from chance_pareto.api.result import Result
from chance_pareto.errors import InputError
from chance_pareto.store.atomic import write_text
from chance_pareto.store.pictures import picture_format, save_figure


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


def write_front(result: Result, path: str) -> None:
    """Selections are JSON lists: any label survives, and no spreadsheet sees a formula."""
    selections = [json.dumps(labels, ensure_ascii=False) for labels in result.front["selection"]]
    write_text(path, result.front.assign(selection=selections).to_csv(index=False))


def write_trace(result: Result, path: str) -> None:
    assert result.trace is not None
    write_text(path, result.trace.to_csv(index=False))


def write_plot(result: Result, path: str) -> None:
    save_figure(result.plot().figure.figure, path)
