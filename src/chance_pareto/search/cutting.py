"""Cut back a best set that the search takes to fit, and that does not.

The search adds costs on a grid, and compares in floating point. So at the very edge of the budget
even a sound evaluator can accept a set that the user's own numbers refuse. An estimate, or a
sample, can be wrong by more.
"""

import math
from bisect import bisect_left

from chance_pareto.kernel.archive import Archive
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.problem import Problem
from chance_pareto.search.evaluators import declared_evaluator


def errs_by_rounding_alone(problem: Problem, evaluator: str) -> bool:
    return declared_evaluator(evaluator).is_sound or problem.costs.are_certain


def cut_back(archive: Archive, problem: Problem, evaluator: str, certify: bool = False) -> float:
    """Returns the least weight of a member that did not fit, or else infinity.

    Unless it is to `certify`, an unsound evaluator's answer stays, and its risk tells its worth.
    """
    is_sure, lightest = errs_by_rounding_alone(problem, evaluator), math.inf
    if not (is_sure or declared_evaluator(evaluator).is_estimate or certify):
        return lightest

    first = sorted(problem.limits.first_set)

    def breaks(items: list[int]) -> bool:
        if items == first:  # nothing is left to cut
            return False
        return problem.fits(items) is False if is_sure else not problem.fits(items)

    while breaks(archive.items(-1)):
        if not is_sure and len(archive) > 2 and breaks(archive.items(-2)):
            places = range(len(archive) - 2)
            place = bisect_left(places, True, key=lambda place: breaks(archive.items(place)))
            Walker(archive, place=place).end_archive()
        walker, means = Walker(archive, from_best=True), problem.costs.expected
        lightest = min(lightest, walker.weight)
        for item in sorted(walker.items(), key=lambda item: (not means[item], walker.loss(item))):
            if walker.flip_within(item, math.inf, offer=False) and not breaks(walker.items()):
                break
        else:  # a limit keeps some of its items in
            walker.jump(first)
        (Walker(archive, place=-2) if len(archive) > 1 else walker).end_archive()
        walker.offer()
    return lightest
