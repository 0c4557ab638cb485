"""Run one or more seeds of a cell."""

import os
from array import array
from typing import Any

from chance_pareto import __version__
from chance_pareto.errors import ChanceParetoError
from chance_pareto.kernel.freshness import built_from
from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.search.settings import resolve
from chance_pareto.search.solver import answer, describe
from chance_pareto.store.hashes import digest
from chance_pareto.store.records import write_record


def run(
    kernel: str,
    graph: str,
    instance: str,
    samples: str | None,
    cell: dict[str, Any],
    outputs: dict[str, str],
    traced: bool = False,
) -> None:
    """`outputs` gives each seed's path: of its record, or of its trace if `traced`."""
    if kernel != digest(built_from()):
        raise ChanceParetoError("the kernel changed while the workflow ran. Start it again.")
    function, weights = SetFunction.load(graph), Weights.load(instance)
    stored = Samples.load(samples) if samples else None
    for seed, path in outputs.items():
        if len(outputs) > 1 and os.path.exists(path):  # from an earlier try of this batch
            continue
        settings = resolve(function, weights, **cell, seed=int(seed))
        trace = array("d") if traced else None
        found = answer(function, weights, settings, stored, trace=trace)
        if trace is not None:
            from chance_pareto.search.tracing import save_trace

            save_trace(path, memoryview(trace), settings, weights.distribution)
            continue
        origin = {
            "package_version": __version__,
            "kernel": kernel,
            "fingerprint": function.fingerprint,
            "weights_fingerprint": weights.fingerprint,
        }
        facts = describe(function, settings, found)
        write_record(path, {**origin, **facts, "progress": found.outcome.progress})
