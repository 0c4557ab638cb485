"""Cut back a best set that the search takes to fit, and that does not.

The search adds costs on a grid, and compares in floating point. So at the very edge of the budget
even a sound evaluator can accept a set that the user's own numbers refuse.
"""

import math

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.problem import Problem
from chance_pareto.search.evaluators import EVALUATOR_REGISTRY


def cut_back(archive: Archive, problem: Problem, evaluator: str) -> None:
    """An unsound evaluator's answer stays as it is, and its risk says what it is worth."""
    if not (EVALUATOR_REGISTRY[evaluator].is_sound or problem.costs.are_certain):
        return

    def breaks(items: list[int]) -> bool:
        return problem.fits(items) is False

    while breaks(archive.items(-1)):
        walker, means = Walker(archive, from_best=True), problem.costs.expected
        for item in sorted(walker.items(), key=lambda item: (not means[item], walker.loss(item))):
            if walker.flip_within(item, math.inf, offer=False) and not breaks(walker.items()):
                break
        (Walker(archive, place=-2) if len(archive) > 1 else walker).end_archive()
        walker.offer()
