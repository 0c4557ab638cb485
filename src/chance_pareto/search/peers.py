"""Other algorithms of the literature. docs/peers.md defines them."""

import math

from chance_pareto.kernel.evolution import Evolution
from chance_pareto.kernel.pools import ThreeObjectives, TwoOfEachSize
from chance_pareto.kernel.selection import SELECTIONS
from chance_pareto.search.run import Run


def run_pomc(run: Run) -> None:
    budget = run.settings.budget
    run.archive.cut = max(math.nextafter(2 * budget, 0), budget)
    uniform = SELECTIONS["gsemo"](budget, run.settings.iterations)
    try:
        run.drive(Evolution(run.archive, uniform, run.key, run.trace))
    finally:
        run.archive.cut_at_budget()


def run_eamc(run: Run) -> None:
    run.drive(TwoOfEachSize(run.archive, run.key, run.trace))


def run_gsemo_3d(run: Run) -> None:
    run.drive(ThreeObjectives(run.archive, run.key, run.trace))
