"""Run an algorithm."""

import time
from array import array
from typing import TYPE_CHECKING, NamedTuple

from chance_pareto.kernel.archive import Archive
from chance_pareto.model import Samples
from chance_pareto.model.registry import code_at
from chance_pareto.options import changed
from chance_pareto.problem import Costs, Problem
from chance_pareto.search.algorithms import ALGORITHM_REGISTRY, declared
from chance_pareto.search.assembly import make_archive
from chance_pareto.search.choices import ENDINGS, Search
from chance_pareto.search.monitor import Monitor
from chance_pareto.search.params import as_text
from chance_pareto.search.run import MakeProver, Run, checkpoints
from chance_pareto.search.settings import Settings
from chance_pareto.store.hashes import digest

if TYPE_CHECKING:
    from chance_pareto.search.plugins.evaluator import OwnEvaluator
    from chance_pareto.search.plugins.plugin import Plugin

DEFAULTS = Search()


class Setup(NamedTuple):
    """What a run works with, besides its problem and settings."""

    monitor: Monitor
    samples: Samples | None = None
    trace: "array[float] | None" = None  # takes the offspring that enter the population
    plugin: "Plugin | None" = None
    make_prover: MakeProver | None = None
    vector_path: str | None = None  # for tests; the processor's best by default
    search: Search = DEFAULTS
    evaluator: "OwnEvaluator | None" = None

    def with_samples_of(self, costs: Costs, settings: Settings) -> "Setup":
        """They are drawn, unless none are needed or these are of those costs."""
        count, given = settings.samples, self.samples
        if not count or (given and given.weights_fingerprint == costs.fingerprint):
            return self
        is_fresh = self.search.fresh_samples
        return self._replace(
            samples=costs.draw_afresh(count, settings.seed) if is_fresh else costs.draw(count)
        )

    def new_archive(self, problem: Problem, settings: Settings) -> Archive:
        own = self.evaluator
        compiled = own.compiled(problem.costs, settings, self.samples) if own else None
        return make_archive(problem, settings, self.samples, self.vector_path, compiled)


class Outcome(NamedTuple):
    archive: Archive
    seconds: float
    progress: list[tuple[int, float]]  # iteration, and the best value by then


def execute(problem: Problem, settings: Settings, setup: Setup) -> Outcome:
    monitor, plugin = setup.monitor, setup.plugin
    aimed = problem.target and declared(settings.algorithm).aimed
    algorithm = plugin or code_at(aimed or ALGORITHM_REGISTRY[settings.algorithm].code)
    archive = setup.new_archive(problem, settings)
    streams = settings._replace(
        algorithm=plugin.stream if plugin else settings.algorithm,
        evaluator=setup.evaluator.stream if setup.evaluator else settings.evaluator,
    )
    key = stream_key(problem, streams, setup.search)
    stored = problem.function, problem.costs.stored
    run = Run(archive, *stored, settings, key, setup.trace, monitor, setup.make_prover, [])
    run.problem, run.search = problem, setup.search
    start = time.perf_counter()
    with monitor.stoppable():
        algorithm(run)
    seconds, monitor.value = time.perf_counter() - start, archive.point(-1).value
    if declared(settings.algorithm).iterates:  # one that ended early stays at its best
        skipped = checkpoints(settings.iterations)[len(run.progress) :]
        run.progress.extend((checkpoint, monitor.value) for checkpoint in skipped)
    return Outcome(archive, seconds, run.progress)


def stream_key(problem: Problem, settings: Settings, search: Search = DEFAULTS) -> bytes:
    """The random generator's state: a hash of the whole cell and the seed.

    Two cells therefore share no stream, even at the same seed. An option that is no field of
    `Settings` counts only where it is set, so that every earlier run still replays.
    """
    counted = (*Settings._fields, *ENDINGS)
    options = changed(search) | ({"params": as_text(search.params)} if search.params else {})
    added = sorted(item for item in options.items() if item[0] not in counted)
    identity = (*problem.fingerprints, *settings, *added)
    return bytes.fromhex(digest(0, *identity) + digest(1, *identity))
