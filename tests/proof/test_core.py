"""The tabu search over the items in doubt, beside SciPy's integer solver."""

import numpy as np
import pytest
from scipy import optimize

from chance_pareto.api.reading import read_parts
from chance_pareto.kernel.local.tabu import TabuSearch
from chance_pareto.model.request import Request
from chance_pareto.proof import core
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.search.monitor import Monitor


def knapsacks(seed):
    """One with three resources, and its optimum."""
    random = np.random.default_rng(seed)
    uses = random.integers(1, 100, (3, 30))
    values, room = uses.sum(axis=0) + random.integers(0, 200, 30), uses.sum(axis=1) // 2
    rows, exactly = optimize.LinearConstraint(uses, ub=room), {"mip_rel_gap": 0}
    best = optimize.milp(-values, constraints=rows, integrality=1, bounds=(0, 1), options=exactly)
    given = {"objective": "sum", "weights": {"cost": uses[0]}, "budget": float(room[0])}
    request = Request.of(given | {"limits": optimize.LinearConstraint(uses[1:], ub=room[1:])})
    return read_parts(values, request, None).posed(request.goal, 60), round(-best.fun)


def searched(problem, time_limit, work, incumbent=None):
    incumbent = incumbent or Incumbent(problem)
    incumbent.consider([0])
    core.most_valuable(problem, incumbent, Monitor(problem.objective, time_limit)).search(work)
    return incumbent


@pytest.mark.parametrize("time_limit", [None, 600])
@pytest.mark.parametrize("seed", range(3))
def test_it_reaches_the_optimum_of_a_small_problem(seed, time_limit):
    problem, optimum = knapsacks(seed)
    assert searched(problem, time_limit, 2e8).value == optimum


def test_starts_that_are_stuck_give_way_to_the_proofs_thread(monkeypatch):
    starts = []

    class Counting:
        def __init__(self, *given):
            self.own = TabuSearch(*given)
            starts.append(0)

        def __getattr__(self, name):
            starts[-1] += name == "restart"
            return getattr(self.own, name)

    problem, _ = knapsacks(0)
    best = searched(problem, None, 2e8)
    monkeypatch.setattr(core, "TabuSearch", Counting)
    for time_limit in (600, None):
        searched(problem, time_limit, 2e8, best)
    assert starts[0] == core.TRIAL_STARTS < starts[1] / 4
