"""A job, as the plan knows it."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from chance_pareto.pipeline.command import CALLS_PYTHON
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.search.choices import Search


class Job(NamedTuple):
    path: str  # of its output, or of its cell's folder
    recipe: Recipe
    files: Mapping[str, str] = {}  # the user's own
    name: str = ""  # of its problem, for a message

    @property
    def words(self) -> dict[str, str]:
        """Its arguments, apart from its files."""
        return {"settings": json.dumps(self.recipe.settings), "name": self.name}

    @property
    def calls_python(self) -> bool:
        """In every iteration, as far as the plan can tell."""
        return bool(CALLS_PYTHON.intersection(self.recipe.code.names))

    @property
    def search(self) -> Search:
        return Search(**self.recipe.settings["search"])


def job_for(pattern: str, recipe: Recipe) -> Job:
    return Job(pattern.format(key=recipe.key), recipe)
