"""Influence under independent cascades, as the coverage of reverse-reachable sets.

A set of seeds reaches a random vertex exactly if it meets that vertex's reverse-reachable set
(Borgs, Brautbar, Chayes and Lucier, 2014). So the share of such sets that it meets estimates its
spread.
"""

import copy
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait

import numpy as np
from scipy import sparse

from chance_pareto.errors import InputError
from chance_pareto.kernel.objectives.cascades import ReverseReachable
from chance_pareto.model.coverage import closed_neighbourhoods, coverage
from chance_pareto.model.fixed_point import MAX_ENTRY, Floats, flat
from chance_pareto.model.parts import SetFunction
from chance_pareto.model.structures import Graph
from chance_pareto.model.totals import total
from chance_pareto.store.hashes import digest

PILOT = 256  # sets whose sizes decide how many are drawn, and which are then dropped
FEWEST, USUAL = 256, 250_000
SETS_OF_A_VERTEX = 300  # on average; small sets need more for the same relative error
# What the default number of sets may take: arcs to try, and vertices to store.
USUAL_WORK, USUAL_ENTRIES = 4e8, 8e6
MAX_ENTRIES = 200_000_000
LONG_TO_SORT = 10_000_000  # entries
WORK_A_SECOND, WORK_AN_ENTRY = 4e7, 50  # of a time limit, most of which is left to the search
DRAWING_SHARE = 0.5  # of a time limit, for both samples
LEAST_SECONDS = 0.2  # that they may take, however short the limit
TRIAL_SHARE = 1 / 8  # of the sets of one sample, that are timed before it is drawn


def network(graph: Graph, values: Floats | None = None) -> SetFunction:
    """What `with_cascades` draws from. Its rows are those of graph coverage."""
    closed, n = closed_neighbourhoods(graph), len(graph.labels)
    worth = np.ones(n) if values is None else values
    arrays = {
        "starts": flat(closed.indptr, np.int32),
        "elements": flat(closed.indices, np.int32),
        "values": flat(worth, np.float64),
    }
    if graph.probabilities is not None:  # of the entries that are no vertex's own, in order
        arrays["probabilities"] = flat(graph.probabilities, np.float64)
    fingerprint, dropped = digest("network", *arrays.values()), sorted(graph.dropped, key=str)
    if not (whole := total(worth.tolist())) < MAX_ENTRY:
        label = graph.labels[int(worth.argmax())]
        raise InputError(f"the value of {label!r} is too large to add up. Use a larger unit.")
    return SetFunction(
        "influence", graph.labels, fingerprint, whole, False, n, graph.notes, dropped, arrays
    )


def with_cascades(
    network: SetFunction,
    probability: float | None = None,
    cascades: int | None = None,
    seconds: float | None = None,
) -> SetFunction:
    """Sets to search on, and as many fresh ones.

    Both depend on these arguments alone, unless the `seconds` of a time limit are too few for them.
    """
    if probability is not None and "probabilities" in network.arrays:
        network = _without_probabilities(network, probability)
    drawing = _Drawing(network, probability)
    trial = _Trial(drawing.with_another_stream(), seconds) if seconds else None
    if trial and trial.affordable(2 * PILOT) < 2 * PILOT:  # no time for a pilot
        wanted = cascades or FEWEST
    else:
        wanted = _wanted(drawing, len(network.labels), cascades, seconds)
    count, notes = trial.affordable(wanted) if trial else wanted, network.notes
    if count < wanted:
        notes = [*notes, f"the time limit left room for {count:,} cascades, not {wanted:,}"]
    searched, fresh = (drawing.function(count) for _ in range(2))
    return network._replace(
        fingerprint=searched.fingerprint,
        total=searched.total,
        n_elements=searched.n_elements,
        notes=notes,
        arrays=searched.arrays,
        cascades=count,
        fresh=fresh.arrays,
    )


def _wanted(drawing: "_Drawing", n: int, cascades: int | None, seconds: float | None) -> int:
    pilot, repeats = drawing.sets(PILOT)
    entries = pilot.nnz / PILOT  # to store; a larger sample repeats itself more
    if cascades is None:
        mean_size = np.diff(pilot.indptr) @ repeats / PILOT
        wanted = max(USUAL, SETS_OF_A_VERTEX * n / mean_size)
        work = drawing.work / PILOT + 1
        most = min(USUAL_WORK / work, USUAL_ENTRIES / entries)
        if seconds:
            most = min(most, seconds * WORK_A_SECOND / (work + WORK_AN_ENTRY * entries))
        cascades = max(int(min(wanted, most)), FEWEST)
    if cascades * entries > MAX_ENTRIES:
        raise InputError(
            f"{cascades:,} cascades would hold about {cascades * entries:,.0f} vertices in all, "
            f"and the limit is {MAX_ENTRIES:,}. Give a lower number of cascades, or probability."
        )
    return cascades


def _without_probabilities(network: SetFunction, probability: float) -> SetFunction:
    arrays = {name: array for name, array in network.arrays.items() if name != "probabilities"}
    note = f"the probability of {probability:g} holds for every arc, in place of the arcs' own"
    return network._replace(
        arrays=arrays, fingerprint=digest("network", *arrays.values()), notes=[*network.notes, note]
    )


class _Drawing:
    def __init__(self, network: SetFunction, probability: float | None) -> None:
        arrays = {name: np.asarray(array) for name, array in network.arrays.items()}
        starts, ends, values = arrays["starts"], arrays["elements"], arrays["values"]
        n, self._network = len(values), network
        closed = sparse.csr_array((np.ones(len(ends), np.int8), ends, starts), shape=(n, n))
        by_tail = (closed - sparse.eye_array(n, dtype=np.int8)).sorted_indices()
        if by_arc := "probabilities" in arrays:
            by_tail.data = arrays["probabilities"]
        arcs = sparse.csc_array(by_tail)
        if by_arc:
            odds = arcs.data
        elif probability is None:
            odds = 1 / np.maximum(np.diff(arcs.indptr), 1)
        else:
            odds = np.full(n, probability)
        self._arcs = (
            flat(arcs.indptr, np.int32),
            flat(arcs.indices, np.int32),
            flat(odds, np.float64),
        )
        self._by_arc, self._identity = by_arc, (network.fingerprint, probability)
        self._up_to = np.cumsum(values if network.total else np.ones(n))
        self._seed(*self._identity)

    def _seed(self, *identity: object) -> None:
        key = bytes.fromhex(digest("arcs", *identity) + digest("more arcs", *identity))
        self._reachable = ReverseReachable(*self._arcs, key, self._by_arc)
        self._bits = np.random.PCG64(int(digest("roots", *identity), 16))

    def with_another_stream(self) -> "_Drawing":
        other = copy.copy(self)
        other._seed("trial", *self._identity)
        return other

    @property
    def work(self) -> int:
        return self._reachable.work

    def sets(self, count: int) -> tuple[sparse.csc_array, Floats]:
        """Vertices by distinct sets, and how often each came. A root's odds are its value."""
        levels = ((self._bits.random_raw(count) >> 11) + 1) * 2.0**-53 * self._up_to[-1]
        roots = flat(np.searchsorted(self._up_to, levels), np.int32)
        starts, vertices, repeats = (
            np.frombuffer(part, np.int32) for part in self._reachable.draw(roots)
        )
        entries, shape = np.ones(len(vertices), np.int8), (len(self._up_to), len(repeats))
        return sparse.csc_array((entries, vertices, starts), shape=shape), repeats / 1

    def function(self, count: int) -> SetFunction:
        matrix, repeats = self.sets(count)
        values = repeats * (self._network.total / count)

        def build() -> SetFunction:
            return coverage(self._network.kind, self._network.labels, matrix.tocsr(), values, [])

        return build() if matrix.nnz < LONG_TO_SORT else _interruptibly(build)


def _interruptibly(build: Callable[[], SetFunction]) -> SetFunction:
    """Ctrl-C is not heard inside a call of SciPy, but is by a thread that waits for one."""
    result: Future[SetFunction] = Future()

    def work() -> None:
        try:
            result.set_result(build())
        except BaseException as error:  # for the thread that waits to raise
            result.set_exception(error)

    threading.Thread(target=work, daemon=True).start()  # an executor would hold up the exit
    while not wait([result], timeout=0.1).done:  # the signal may have reached another thread
        pass
    return result.result()


class _Trial:
    """Times sets that are then dropped, to learn how many fit in a time limit.

    To stop a sample by the clock would favour small sets. So its size is fixed before it is drawn,
    by sets that are independent of it.
    """

    def __init__(self, drawing: _Drawing, time_limit: float) -> None:
        self._drawing, self._allowed = drawing, max(DRAWING_SHARE * time_limit, LEAST_SECONDS)
        self._count, self._seconds = 0, 0.0

    def affordable(self, wanted: int) -> int:
        """The size of each of two samples. Enough sets are timed to meet any rare large ones."""
        while self._count < (needed := math.ceil(TRIAL_SHARE * self._fitting(wanted))):
            piece = min(3 * self._count + 1, needed - self._count)
            start = time.perf_counter()
            self._drawing.function(piece)
            self._seconds += time.perf_counter() - start
            self._count += piece
        return self._fitting(wanted)

    def _fitting(self, wanted: int) -> int:
        if not self._seconds:
            return wanted
        return max(min(wanted, int(self._allowed / 2 * self._count / self._seconds)), 2)
