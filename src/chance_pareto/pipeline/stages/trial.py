"""Load a method's own code and, if its problem is at hand, run it for a moment."""

import time
from functools import partial

from chance_pareto.errors import ChanceParetoError
from chance_pareto.pipeline.cell_runs import CellRuns
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.sources import BUILDS
from chance_pareto.pipeline.stages.posing import planned_problem
from chance_pareto.search.choices import Search

SECONDS = 0.2, 0.8, 3.2  # the first may all go on imports and samples
FEW_EVALUATIONS = 10


def run(recipe: Recipe, name: str = "", **paths: str) -> None:
    cell = CellRuns(Search(**recipe.settings["search"]), paths, BUILDS, name)
    with cell.own_code():
        pass
    try:
        for seconds in SECONDS if recipe.cached else ():
            started = time.perf_counter()
            answer = cell.solved(partial(planned_problem, recipe), 1, seconds=seconds).answer
            has_ended = time.perf_counter() - started < seconds
            has_run = answer.outcome.seconds > seconds / 2
            if has_ended or has_run or answer.outcome.archive.evaluations >= FEW_EVALUATIONS:
                break
    except ChanceParetoError as error:
        if hasattr(error, "users_traceback"):  # any other may be for want of time
            raise
