"""From a study's cells to the cache's samples, bounds and runs, and the job that makes each."""

from collections.abc import Mapping
from typing import Any

from chance_pareto.model.budget import canonical_budget
from chance_pareto.model.request import simulator_file
from chance_pareto.options import among, changed
from chance_pareto.pipeline import layout
from chance_pareto.pipeline.cell_runs import NOUNS
from chance_pareto.pipeline.grids import Method, objective_kind
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.launch import ROOT
from chance_pareto.pipeline.on_demand import (
    LAWS_OF_MODELS,
    LAWS_OF_ROWS,
    LAWS_OF_SIMULATORS,
    LAWS_OF_TABLES,
    ProblemCode,
    of_plugin,
)
from chance_pareto.pipeline.planned_job import Job, job_for
from chance_pareto.pipeline.problem_plan import MODELS, ProblemPlan
from chance_pareto.pipeline.summaries import Task
from chance_pareto.report.cells import Cell
from chance_pareto.search.algorithms import file_and_name, is_plugin
from chance_pareto.search.choices import Search
from chance_pareto.search.params import as_text


class Plan(ProblemPlan):
    """Asking for a task registers its jobs in `jobs`, and those of its problem."""

    def task(
        self, cell: Cell, iterations: int, runs: int, method: Method, fresh_samples: bool = False
    ) -> Task:
        entry = self.config["graphs"][cell.graph]
        costs = self._costs_entry(cell.weights)
        laws = LAWS_OF_MODELS if cell.weights in MODELS else LAWS_OF_TABLES
        if is_sample := "scenarios" in costs:
            laws = LAWS_OF_SIMULATORS if simulator_file(costs["scenarios"]) else LAWS_OF_ROWS
        objective = objective_kind(entry)
        cached = self._problem(cell.graph, cell.weights)
        code = ProblemCode(
            objective.with_quota() if "quota" in entry else objective,
            laws,
            has_values=bool(entry.keys() & {"values", "demand"}),
            is_correlated="correlation" in costs,
            may_have_limits=(cell.graph, cell.weights) in self._may_have_limits,
            has_target=cell.target is not None,
            own_modules=tuple(self._modules_of_objective(entry)),
        )
        goal: dict[str, Any] = {"alpha": cell.alpha}
        goal |= (
            {"target": cell.target} if cell.target else {"budget": canonical_budget(cell.budget)}
        )
        proving = Recipe(
            self.code("bound", *code.for_bound()), cached, _keyed(goal, code.libraries_to_solve())
        )
        bound = self._add(job_for(layout.BOUND, proving))
        if cell.samples and not (is_sample or fresh_samples):
            cached = cached | {"samples": self._samples(code, cached["instance"], cell.samples)}
        options = among(Search, costs) | among(Search, method)
        search = Search(
            **options, samples=cell.samples, iterations=iterations, fresh_samples=fresh_samples
        )
        return Task(cell, runs, self._cell(cell, code, cached, goal, search), bound)

    def _cell(
        self,
        cell: Cell,
        code: ProblemCode,
        cached: Mapping[str, str],
        goal: dict[str, Any],
        search: Search,
    ) -> str:
        """The folder of its records."""
        on_demand, files, hashes = [*code.for_search(search)], dict[str, str](), {}
        for word, noun in NOUNS.items():
            if is_plugin(reference := getattr(search, noun)):
                path, name = file_and_name(reference)
                files |= self._located({word: path}, ROOT)
                plugin = self.plugin(files[word], noun)
                without_folder: dict[str, Any] = {noun: f"{plugin.main}:{name}"}
                search = search._replace(**without_folder)
                hashes[word] = plugin.digest
                on_demand += of_plugin(plugin)
        about = f"graph {cell.graph}, weights {cell.weights}" if files else ""
        libraries = code.libraries_to_solve(search.needs_bound)
        settings = goal | {"search": changed(search), "libraries": libraries}
        if search.params:  # the order within a mapping counts, and a key sorts the settings
            settings["params"] = as_text(search.params)
        recipe = Recipe(self.code("search", *on_demand), cached, settings, hashes)
        key = layout.cell_name(search.algorithm, cell.evaluator, recipe.key)
        folder = layout.CELL.format(code=recipe.code.digest[:12], key=key)
        return self._add(Job(folder, recipe, files, about))

    def _samples(self, code: ProblemCode, instance: str, count: int) -> str:
        drawing = self.code("samples", *code.of_laws())
        recipe = Recipe(drawing, {"instance": instance}, _keyed({"count": count}, code.libraries))
        return self._add(Job(layout.SAMPLES.format(key=f"{recipe.key}-T{count}"), recipe))


def _keyed(settings: dict[str, Any], libraries: list[str]) -> dict[str, Any]:
    return settings | {"libraries": libraries} if libraries else settings
