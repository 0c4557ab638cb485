"""Keep the import paths of release 0.1 alive, for programs and pickles. Nothing here uses them."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each former module, and the modules that now hold its names.
MOVED = {
    "atomic": "store.atomic",
    "bounds": "proof.bounds proof.duals",
    "budget": "model.budget",
    "certification": "risk.certification search.choices",
    "download": "readers.download readers.graph pipeline.graph_dir",
    "export": "api.export",
    "failure": "errors",
    "fixed_point": "model.fixed_point",
    "freshness": "kernel.freshness",
    "greedy": "search.greedy",
    "hybrid": "search.hybrid",
    "loading": "readers.loading",
    "objectives": "model.coverage model.facility model.callback",
    "records": "store.records",
    "relaxation": "proof.relaxation",
    "result": "api.result",
    "samples": "model.samples",
    "settings": "search.settings search.choices search.algorithms search.evaluators",
    "solver": "search.solver",
    "storage": "store.binary store.hashes",
    "summary": "api.summary",
    "tracing": "search.tracing search.trace_table",
    "unequal_tail": "risk.unequal_tail",
    "weight_models": "model.weights",
}


class ReleasedPaths:
    """A finder and loader, for `sys.meta_path`."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package != "chance_pareto" or module not in MOVED:
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to load

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        names = MOVED[module.__name__.partition(".")[2]].split()
        homes = [import_module(f"chance_pareto.{name}") for name in names]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update(item for item in vars(home).items() if item[0][0] != "_")
