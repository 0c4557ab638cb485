"""Run an algorithm."""

import time
from array import array
from typing import TYPE_CHECKING, NamedTuple

from chance_pareto.kernel.archive import Archive
from chance_pareto.model import Samples, SetFunction, Weights
from chance_pareto.model.registry import code_at
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY, declared
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.monitor import Monitor, OnProgress
from chance_pareto.search.run import MakeProver, Run, checkpoints
from chance_pareto.search.settings import Settings
from chance_pareto.store.hashes import digest

if TYPE_CHECKING:
    from chance_pareto.search.plugins.plugin import Plugin

# In the order in which they are hashed. To change this is to change every seeded run.
RELEASED_SETTINGS = "budget", "alpha", "algorithm", "evaluator", "samples", "iterations", "seed"


class Outcome(NamedTuple):
    archive: Archive
    seconds: float
    progress: list[tuple[int, float]]  # iteration, and the best value by then


def search(
    function: SetFunction,
    weights: Weights,
    settings: Settings,
    samples: Samples | None = None,
    *,
    trace: "array[float] | None" = None,
    on_progress: OnProgress | None = None,
    vector_path: str | None = None,
    watch: Monitor | None = None,
    make_prover: MakeProver | None = None,
    plugin: "Plugin | None" = None,
) -> Outcome:
    algorithm = plugin or code_at(ALGORITHM_REGISTRY[settings.algorithm].code)
    archive = make_archive(function, weights, settings, samples, vector_path)
    stream = plugin.stream if plugin else settings.algorithm
    key = run_key(function, weights, settings._replace(algorithm=stream))
    watch = watch or Monitor(function)
    watch.on_progress = on_progress or watch.on_progress
    run = Run(archive, function, weights, settings, key, trace, watch, make_prover, [])
    start = time.perf_counter()
    with watch.stoppable():
        algorithm(run)
    seconds, watch.value = time.perf_counter() - start, archive.point(-1)[0]
    if declared(settings.algorithm).iterates:  # one that ended early stays at its best
        skipped = checkpoints(settings.iterations)[len(run.progress) :]
        run.progress.extend((checkpoint, watch.value) for checkpoint in skipped)
    return Outcome(archive, seconds, run.progress)


def run_key(function: SetFunction, weights: Weights, settings: Settings) -> bytes:
    """The random generator's state: a hash of the whole cell and the seed.

    Two cells therefore share no stream, even at the same seed. A setting that was added after
    the first release counts only where it is set, so that every earlier run still replays.
    """
    named, defaults = settings._asdict(), settings._field_defaults
    released = [named.pop(name) for name in RELEASED_SETTINGS]
    added = sorted((name, given) for name, given in named.items() if given != defaults[name])
    identity = (function.fingerprint, weights.fingerprint, *released, *added)
    return bytes.fromhex(digest(0, *identity) + digest(1, *identity))
