"""Load a method's own code and, if its problem is at hand, run it for a moment."""

from functools import partial

from chance_pareto.errors import ChanceParetoError
from chance_pareto.pipeline.cell_runs import CellRuns
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.sources import BUILDS
from chance_pareto.pipeline.stages.posing import planned_problem
from chance_pareto.search.choices import Search

SECONDS = 0.2


def run(recipe: Recipe, name: str = "", **paths: str) -> None:
    cell = CellRuns(Search(**recipe.settings["search"]), paths, BUILDS, name)
    with cell.own_code():
        pass
    try:
        if recipe.cached:
            cell.solved(partial(planned_problem, recipe), 1, seconds=SECONDS)
    except ChanceParetoError as error:
        if hasattr(error, "users_traceback"):  # any other may be for want of time
            raise
