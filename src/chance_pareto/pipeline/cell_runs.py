"""The runs of one cell: for a study's job, for a method's trial, and for a replay."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

from chance_pareto import solver
from chance_pareto.model import Samples
from chance_pareto.model.registry import code_at
from chance_pareto.problem import Problem
from chance_pareto.search.algorithms import PLUGIN, declared, file_and_name
from chance_pareto.search.choices import Search
from chance_pareto.search.evaluators import STUDIED_EVALUATOR
from chance_pareto.search.monitor import Monitor

READ_PLUGIN = "search.plugins.files:read_plugin"
NOUNS = {"plugin": "algorithm", "evaluator": "evaluator"}  # of a job's words for the user's files


class CellRuns:
    def __init__(self, search: Search, paths: Mapping[str, str], builds: str, name: str) -> None:
        """`paths` are those of the user's code. `name` names the problem where that fails."""
        self.files = {word: code_at(READ_PLUGIN)(path, NOUNS[word]) for word, path in paths.items()}
        self._search, self._builds, self._name = search, builds, name

    @contextmanager
    def own_code(self) -> Iterator[dict[str, Any]]:
        """Loaded afresh, as keywords of `solver.run`."""
        search, loaded = self._search, {}
        with ExitStack() as stack:
            if files := self.files.get("plugin"):
                given = files, file_and_name(search.algorithm)[1], self._builds, self._name
                loaded["plugin"] = stack.enter_context(code_at(PLUGIN.code)(*given, search.params))
            if files := self.files.get("evaluator"):
                given = files, file_and_name(str(search.evaluator))[1], self._builds, self._name
                loaded["evaluator"] = stack.enter_context(code_at(STUDIED_EVALUATOR)(*given))
            yield loaded

    def solved(
        self,
        pose: Callable[[], Problem],
        seed: int,
        samples: Samples | None = None,
        trace: "array[float] | None" = None,
        seconds: float | None = None,
    ) -> solver.Solution:
        """The problem is posed once, unless it has a function that a run may leave its mark on."""
        if not hasattr(self, "problem") or self.problem.function.source:
            self.problem: Problem = pose()
        problem, search = self.problem, self._search._replace(seed=seed)
        if samples and samples.weights_fingerprint != problem.costs.fingerprint:
            samples = problem.costs.draw(samples.scenarios)  # the costs were refitted
        monitor = Monitor(problem.objective, seconds) if seconds else None
        with self.own_code() as own:
            return solver.run(
                problem, search, monitor, samples=samples, trace=trace, with_bound=False, **own
            )


def record_of(solution: solver.Solution) -> dict[str, Any]:
    def as_values(curve: Iterable[tuple[int, float]]) -> list[tuple[int, float]]:
        return [(when, solution.problem.objective.value_at(score)) for when, score in curve]

    archive, _, progress = solution.answer.outcome
    facts = solution.facts() | {"progress": as_values(progress)}
    if declared(solution.settings.algorithm).counts_evaluations:
        facts |= {"evaluations": archive.evaluations, "improvements": as_values(archive.curve())}
    return facts
