"""Put a problem whose numbers span many digits on grids that are fine enough for its budget.

First the items that can never be chosen are set aside. Then the objective's losses are capped just
above those of a good set, as model/regrets.py explains. The result depends on the problem, the
budget and alpha alone, so all the runs of a study and their bound speak of the same scores.
"""

import math
from typing import NamedTuple

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction
from chance_pareto.model.fixed_point import FINE, MAX_ENTRY, WORTH_REFITTING, Mask
from chance_pareto.model.registry import code_at
from chance_pareto.model.regrets import Regrets
from chance_pareto.problem import Problem, costs_of, objective_of
from chance_pareto.search.choices import Search, settings_for
from chance_pareto.search.engine import Setup
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.run import MakeProver
from chance_pareto.solver.answering import checked_answer

PROBE_ITERATIONS = 30_000
PROBE_SHARE = 0.1  # of the time that is left, for each probe


def refitted(given: Problem, seconds: float, make_prover: MakeProver | None) -> Problem:
    """The prover is a last resort, before the problem is refused."""
    objective, is_usable, problem = given.objective, _usable_items(given), with_finer_costs(given)
    # Where nothing is gained, no item is set aside either, and every run stays as it was.
    narrowed = _narrowed(given, is_usable)._replace(costs=problem.costs)
    if objective.stored.is_coarse and objective.kind.regrets:
        regrets: Regrets = code_at(objective.kind.regrets)(objective.stored, is_usable)
        capped = _Capping(regrets, narrowed, seconds).finest(make_prover)
        if capped is not objective.stored:
            problem = narrowed._replace(objective=objective_of(capped))
    return problem


def with_finer_costs(given: Problem) -> Problem:
    if not given.costs.stored.is_coarse:
        return given
    is_usable = _usable_items(given)
    finer = given.costs.refitted(is_usable, given.budget, given.alpha, given.objective.labels)
    if not finer:
        return given
    return _narrowed(given, is_usable)._replace(costs=costs_of(finer, given.n_items))


def _narrowed(given: Problem, is_usable: Mask) -> Problem:
    limits = given.limits._replace(exclude=np.flatnonzero(~is_usable).tolist())
    return given._replace(limits=limits, before_refitting=given)


def _usable_items(problem: Problem) -> Mask:
    """All that may be in a set that meets the constraint."""
    items, limits = np.arange(problem.n_items), problem.limits
    has_room = limits.max_items is None or limits.max_items > len(limits.include)
    is_allowed = ~np.isin(items, limits.exclude)
    may_fit = problem.costs.may_fit(problem.budget, problem.tail, is_allowed)
    return np.asarray((is_allowed & may_fit & has_room) | np.isin(items, limits.first_set))


class _Capping(NamedTuple):
    regrets: Regrets
    problem: Problem
    seconds: float

    def finest(self, make_prover: MakeProver | None) -> SetFunction:
        regrets = self.regrets
        if regrets.at_best >= MAX_ENTRY:
            raise InputError(f"{regrets.complaint()}, is too large to add up. Use a larger unit.")
        function = self._finer(regrets.source, math.inf) or regrets.source
        function = self._capped(function, "greedy")
        if function.rounding > FINE * regrets.typical:
            function = self._capped(function, "hybrid")
        if function.rounding > regrets.typical and make_prover:
            function = self._capped(function, "hybrid", make_prover)
        if function.rounding > regrets.typical:
            raise InputError(
                f"{regrets.complaint()}, is so large that floats cannot add numbers such as "
                f"{regrets.typical:g} to it, and it cannot be set aside. Make it smaller."
            )
        return function

    def _capped(
        self, function: SetFunction, algorithm: str, make_prover: MakeProver | None = None
    ) -> SetFunction:
        """A set from a coarse grid is rough, and a finer grid may give a better one."""
        if not self.regrets.is_worth_capping(function):
            return function
        probe = self.problem._replace(objective=objective_of(function))
        settings = settings_for(probe, Search(algorithm, iterations=PROBE_ITERATIONS))
        limit = None if self.seconds == math.inf else max(PROBE_SHARE * self.seconds, 1e-3)
        setup = Setup(Monitor(probe.objective, limit, gap=0), make_prover=make_prover)
        loss = self.regrets.loss_of(checked_answer(probe, settings, setup).items)
        finer = self._finer(function, self.regrets.cap_above(loss))
        return self._capped(finer, algorithm, make_prover) if finer else function

    def _finer(self, function: SetFunction, cap: float) -> SetFunction | None:
        """Scores that are still the user's own values are given up only for a much finer grid."""
        gain = WORTH_REFITTING if function.cap is None else 2
        is_finer = gain * self.regrets.reach(cap) < (function.ceiling or function.total)
        return self.regrets.function(cap) if is_finer else None
