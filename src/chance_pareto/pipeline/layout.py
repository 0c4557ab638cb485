"""Where the pipeline keeps things. docs/cache.md draws the tree."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from chance_pareto.report.cells import Cell
from chance_pareto.store.atomic import write_text
from chance_pareto.store.binary import damaged

CACHE = "results/cache"


class Task(NamedTuple):
    """A cell of a study, and its files."""

    cell: Cell
    runs: int
    folder: str  # of its records
    bound: str

    @classmethod
    def from_json(cls, fields: dict[str, Any]) -> "Task":
        return cls(**{**fields, "cell": Cell(*fields["cell"])})


def record_path(folder: str, seed: int | str) -> str:
    return f"{folder}/seed-{seed}.json"


def trace_path(folder: str, seed: int | str) -> str:
    return f"{folder}/trace-{seed}.bin"


def plan_path(study_folder: str) -> str:
    return f"{study_folder}/.state/plan.json"


def read_plan(study_folder: str) -> dict[str, Any]:
    path = plan_path(study_folder)
    try:
        return dict(json.loads(Path(path).read_bytes()))
    except ValueError:
        raise damaged(path, "it is not whole JSON") from None


def caption_path(study_folder: str, stage: str, name: str) -> str:
    return f"{study_folder}/.state/captions/{stage}-{name}.rst"


def write_captions(study_folder: str, stage: str, captions: dict[str, str]) -> None:
    """For the report, which reads them as templates of reStructuredText."""
    for name, caption in captions.items():
        literal = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", caption)
        write_text(caption_path(study_folder, stage, name), literal + "\n")


def stamp_path(study_folder: str, stage: str, key: str) -> str:
    """A study's files have fixed names. This one's name says what they were made from."""
    return f"{study_folder}/.state/{stage}-{key}"


def remove_outdated(study_folder: str, stage: str, files: Sequence[str]) -> None:
    """Remove what the stage wrote last time, and no longer does."""
    listing = Path(study_folder, ".state", f"{stage}.txt")
    earlier = listing.read_text(errors="replace").split() if listing.exists() else []
    names = [Path(file).name for file in files]
    for path in Path(study_folder, stage).glob("*"):
        if path.name in earlier and path.name not in names:
            path.unlink()
    write_text(listing, "\n".join(names))
