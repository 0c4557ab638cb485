"""Write a result's front and trace to the files that the user names."""

import json
from collections.abc import Sequence
from pathlib import Path

from chance_pareto.atomic import write_text
from chance_pareto.errors import InputError
from chance_pareto.result import Result

PICTURE_SUFFIXES = (".png", ".pdf", ".svg")


def check_destinations(
    tables: Sequence[str | None], picture: str | None, inputs: Sequence[str | None]
) -> None:
    """Fail before the search, not after it."""
    if picture and Path(picture).suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"{picture}: a picture's name must end in {', '.join(PICTURE_SUFFIXES)}")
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
    from matplotlib.figure import Figure

    from chance_pareto.report.figures.style import save_figure

    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    result.plot(figure.add_subplot())
    save_figure(figure, Path(path))
