"""The plan of a job that summarises a study. It is a file, being too long for a command line."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict

from chance_pareto.errors import ChanceParetoError
from chance_pareto.pipeline import keys
from chance_pareto.pipeline.grids import GraphEntry, StudyEntry, WeightsEntry
from chance_pareto.pipeline.layout import caption_path, made_from_path
from chance_pareto.report.cells import Cell
from chance_pareto.store.atomic import write_text

if TYPE_CHECKING:
    from chance_pareto.report.catalog import Output

SUFFIXES = {"tables": ("csv", "md", "tex", "html"), "figures": ("png", "pdf")}


class Task(NamedTuple):
    """A cell of a study, and its files."""

    cell: Cell
    runs: int
    folder: str  # of its records
    bound: str
    name: str = ""  # that the config gives its method


class StudyConfig(TypedDict):
    """All of the config that one study uses."""

    graphs: dict[str, GraphEntry]
    weights: dict[str, WeightsEntry]
    study: StudyEntry


def describe(
    folder: str,
    tasks: Sequence[Task],
    config: StudyConfig,
    collected: str | None,
    packed: dict[str, Any] | None = None,
) -> str:
    """The first line of a plan. `collected` is the key that runs.csv must have been made from."""
    plan = {"folder": folder, "tasks": tasks, "config": config, "collected": collected}
    return json.dumps(plan | ({"packed": packed} if packed else {}))


def made_from(study_folder: str, stage: str) -> str | None:
    try:
        return Path(made_from_path(study_folder, stage)).read_text(errors="replace")
    except FileNotFoundError:
        return None


class Summary:
    """A plan, as its job reads it."""

    def __init__(self, recipe: keys.Recipe, plan: str, made_from: str) -> None:
        description = Path(plan).read_text(errors="replace").partition("\n")[0]
        self.key = keys.study_key(recipe.code, description)
        self._made_from = Path(made_from)
        self.stage, self.folder = self._made_from.stem, str(self._made_from.parents[1])
        keys.require(plan, self.key, output=self.folder)
        planned = json.loads(description)
        self.tasks = [Task(Cell(*cell), *rest) for cell, *rest in planned["tasks"]]
        self.config: StudyConfig = planned["config"]
        self.packed: dict[str, Any] = planned.get("packed", {})
        self._collected: str | None = planned["collected"]

    def require_collected(self) -> None:
        if made_from(self.folder, "collect") != self._collected:
            raise ChanceParetoError(
                f"{self.folder}/runs.csv is not that of the present config and code. "
                "Start the workflow again."
            )

    def finish(self, outputs: Sequence[Output] = ()) -> None:
        for output in outputs:
            # The report reads captions as templates of reStructuredText.
            literal = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", output.caption)
            write_text(caption_path(self.folder, self.stage, output.name), literal + "\n")
        if self.stage in SUFFIXES:
            suffixes = SUFFIXES[self.stage]
            self._remove_all_but([f"{one.name}.{end}" for one in outputs for end in suffixes])
        write_text(self._made_from, self.key)

    def _remove_all_but(self, names: list[str]) -> None:
        """Of what the stage wrote last time. The user's own files stay."""
        listing = self._made_from.with_suffix(".txt")
        earlier = listing.read_text(errors="replace").split() if listing.exists() else []
        for path in Path(self.folder, self.stage).glob("*"):
            if path.name in earlier and path.name not in names:
                path.unlink()
        write_text(listing, "\n".join(names))
