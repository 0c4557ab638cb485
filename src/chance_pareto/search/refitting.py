"""Put a problem whose numbers span many digits on grids that are fine enough for its budget.

First the items that can never be chosen are set aside. Then the objective's losses are capped just
above those of a good set, as model/regrets.py explains. The result depends on the problem, the
budget and alpha alone, so all the runs of a study and their bound speak of the same scores.
"""

import math
from typing import NamedTuple

import numpy as np

from chance_pareto.errors import InputError
from chance_pareto.model import SetFunction, Weights
from chance_pareto.model.affordable import refitted_weights, usable_items
from chance_pareto.model.fixed_point import FINE, MAX_ENTRY, WORTH_REFITTING
from chance_pareto.model.registry import code_at
from chance_pareto.model.regrets import Regrets
from chance_pareto.search.choices import checked_choices, settle
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.run import MakeProver
from chance_pareto.search.solver import answer

PROBE_ITERATIONS = 30_000
PROBE_SHARE = 0.1  # of the time that is left, for each probe


def refitted(
    function: SetFunction,
    weights: Weights,
    budget: float,
    alpha: float,
    seconds: float = math.inf,
    make_prover: MakeProver | None = None,
) -> tuple[SetFunction, Weights]:
    """The prover is a last resort, before the problem is refused."""
    is_usable = usable_items(function, weights, budget, alpha)
    narrowed = function._replace(exclude=np.flatnonzero(~is_usable).tolist())
    if finer := weights.is_coarse and refitted_weights(function, weights, is_usable, budget, alpha):
        function, weights = narrowed, finer
    if function.is_coarse and function.objective and function.objective.regrets:
        regrets: Regrets = code_at(function.objective.regrets)(narrowed, is_usable)
        capping = _Capping(regrets, weights, budget, alpha, seconds)
        # Where nothing is gained, no item is set aside either, and every run stays as it was.
        if (capped := capping.finest(make_prover)) is not narrowed:
            function = capped
    return function._replace(is_coarse=False), weights._replace(is_coarse=False)


class _Capping(NamedTuple):
    regrets: Regrets
    weights: Weights
    budget: float
    alpha: float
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
        choices = checked_choices(
            self.budget, self.alpha or None, algorithm, iterations=PROBE_ITERATIONS
        )
        settings = settle(function, self.weights, choices)
        limit = None if self.seconds == math.inf else max(PROBE_SHARE * self.seconds, 1e-3)
        watch = Monitor(function, limit, gap=0)
        found = answer(function, self.weights, settings, watch=watch, make_prover=make_prover)
        loss = self.regrets.loss_of(found.outcome.archive.items(found.place))
        finer = self._finer(function, self.regrets.cap_above(loss))
        return self._capped(finer, algorithm, make_prover) if finer else function

    def _finer(self, function: SetFunction, cap: float) -> SetFunction | None:
        """Scores that are still the user's own values are given up only for a much finer grid."""
        gain = WORTH_REFITTING if function.cap is None else 2
        is_finer = gain * self.regrets.reach(cap) < (function.ceiling or function.total)
        return self.regrets.function(cap) if is_finer else None
