"""Keep released import paths alive, for programs, plug-ins and pickles."""

import os
import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each former module, and the modules that now hold its names.
MOVED = {
    "atomic": "store.atomic",
    "bounds": "proof.bounds proof.duals",
    "budget": "model.budget",
    "certification": "risk.certification",
    "download": "readers.download readers.problems.graph pipeline.graph_dir",
    "export": "api.export",
    "failure": "errors",
    "fixed_point": "model.fixed_point",
    "freshness": "kernel.toolchain.freshness",
    "greedy": "search.greedy",
    "hybrid": "search.hybrid",
    "loading": "readers.loading",
    "objectives": "model.coverage model.facility model.callback",
    "records": "store.records",
    "relaxation": "released_calls risk.relaxation risk.knapsack",
    "result": "api.result",
    "samples": "model.samples",
    "settings": "search.settings released_calls search.choices search.algorithms search.evaluators",
    "storage": "store.binary store.hashes",
    "summary": "api.summary api.emptiness",
    "tracing": "search.tracing search.trace_table",
    "unequal_tail": "risk.unequal_tail",
    "weight_models": "model.weights",
    "search.solver": "solver solver.answering solver.solution",
    "search.watch": "released_calls search.monitor",
    "store.pictures": "pictures",
}
# The folders into which a layer's modules have been sorted, under their own names.
SUBJECTS = {
    "kernel": "objectives evaluators local bounds toolchain",
    "readers": "tables formats problems costs",
}


def present_homes(module: str) -> list[str]:
    """The modules that hold what this one did. Both are named from within the package."""
    layer, _, name = module.partition(".")
    for subject in SUBJECTS.get(layer, "").split():
        stem = os.path.join(os.path.dirname(__file__), layer, subject, name)
        if name.isidentifier() and any(os.path.exists(stem + end) for end in (".py", ".pyx")):
            return [f"{layer}.{subject}.{name}"]
    return MOVED.get(module, module).split()


class ReleasedPaths:
    """A finder and loader, for `sys.meta_path`."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package != "chance_pareto" or present_homes(module) == [module]:
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to load

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        names = present_homes(module.__name__.partition(".")[2])
        homes = [import_module(f"chance_pareto.{name}") for name in names]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update(item for item in vars(home).items() if item[0][0] != "_")
