"""The steps of one call: check its options, read its inputs, and solve."""

import math
import time
from array import array
from collections.abc import Mapping
from contextlib import nullcontext
from typing import Any

from chance_pareto.api.collecting import collect_result
from chance_pareto.api.progress import progress_bar
from chance_pareto.api.reading import Parts, read_parts
from chance_pareto.api.result import Interrupted, Result
from chance_pareto.interrupts import ctrl_c_absorbed
from chance_pareto.model.request import Goal, Request
from chance_pareto.options import checked
from chance_pareto.readers.sources import ProblemSource
from chance_pareto.search.algorithms import is_plugin
from chance_pareto.search.choices import Search
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.plugins.evaluator import OwnEvaluator, load_evaluator
from chance_pareto.search.plugins.plugin import Plugin, load_plugin
from chance_pareto.solver import run

SECONDS_TO_REPORT = 1.5e-6  # for each item and element, kept back from a time limit
RISK_SHARE = 0.1  # of it, at most, for the risk of the answer


class Job:
    """One call's options, checked, and the time at which it began."""

    def __init__(self, options: Mapping[str, Any], started: float) -> None:
        self.request, self.search = Request.of(options), checked(Search, options)
        self._started, self._trace, self._progress = started, options["trace"], options["progress"]
        self._plugin: Plugin | None = None
        self._evaluator: OwnEvaluator | None = None
        if is_plugin(options["algorithm"]):
            self._plugin = load_plugin(options["algorithm"], self.search.params)
            self.search = self.search._replace(algorithm=self._plugin.name)
        self.search.check_params()
        if is_plugin(options["evaluator"]):
            self._evaluator = load_evaluator(options["evaluator"])
            self.search = self.search._replace(evaluator=self._evaluator.name)

    @property
    def seconds_left(self) -> float:
        return self._started + (self.search.time_limit or math.inf) - time.perf_counter()

    def read(self, source: ProblemSource, *, for_a_plan: bool = False) -> Parts:
        return read_parts(source, self.request, self.search.time_limit, for_a_plan=for_a_plan)

    def solved(self, parts: Parts, goal: Goal) -> Result:
        problem, time_limit = parts.posed(goal, self.seconds_left), self.search.time_limit
        entered = array("d") if self._trace else None
        monitor = Monitor(problem.objective, time_limit, started=self._started)
        monitor.outlives_ctrl_c = True
        monitor.reserve(SECONDS_TO_REPORT * (problem.n_items + problem.objective.n_elements))
        monitor.reserve(min(problem.costs.seconds_for_a_risk, (time_limit or 0) * RISK_SHARE))
        with ctrl_c_absorbed(monitor.absorbs_ctrl_c):
            with progress_bar(monitor) if self._progress else nullcontext():
                solution = run(
                    problem,
                    self.search,
                    monitor,
                    trace=entered,
                    plugin=self._plugin,
                    evaluator=self._evaluator,
                )
            result = collect_result(solution, monitor, entered)
        if monitor.was_interrupted:
            raise Interrupted(result)
        return result
