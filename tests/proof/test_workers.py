"""HiGHS in a process of its own."""

import math
import signal
import sys

import numpy as np
import pytest
from scipy import sparse

from chance_pareto.proof import workers
from chance_pareto.proof.workers import solve_stoppably


def knapsack(n=40, rows=5):
    random = np.random.default_rng(1)
    use = sparse.csr_array(random.integers(1, 100, (rows, n)).astype(float))
    return {
        "costs": -use.sum(axis=0) / rows - random.integers(1, 50, n),
        "floors": np.zeros(n),
        "n_binary": n,
        "matrix": (use.indptr, use.indices, use.data),
        "lows": np.full(rows, -np.inf),
        "highs": use.sum(axis=1) / 4,
        "seconds": math.inf,
    }


def history():
    reports = []

    def report(news):
        reports.append(np.asarray(news).tolist())
        return True

    return solve_stoppably(knapsack(20), report, lambda: False), reports


@pytest.fixture
def started(monkeypatch):
    """The workers that the test starts. Every model goes to one."""
    made = []

    class Noted(workers.Worker):
        def __init__(self):
            super().__init__()
            made.append(self)

    workers._end_idle_workers()
    monkeypatch.setattr(workers, "SMALL_MODEL", 0)
    monkeypatch.setattr(workers, "Worker", Noted)
    return made


def test_a_process_a_thread_and_a_process_that_has_died_all_give_the_same(started, monkeypatch):
    first = history()
    started[0]._process.send_signal(signal.SIGINT)  # as a terminal sends it between two solves
    second = history()
    (worker,) = started
    worker._process.kill()
    worker._process.wait()
    after_its_death = history()
    monkeypatch.setattr(sys, "executable", "/opt/qgis")
    assert first == second == after_its_death == history()
    assert first[0]["is_finished"]
    assert len(started) == 2


def test_it_is_ended_without_being_asked(started):
    reports = []
    hard = knapsack(500, 30)  # which would take days
    ending = solve_stoppably(hard, lambda news: not reports.append(news), lambda: bool(reports))
    assert ending == {"least": -math.inf, "is_finished": False}
    assert started[0].has_died


def test_ctrl_c_ends_it(started):
    def interrupted(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_stoppably(knapsack(500, 30), interrupted, lambda: False)
    assert started[0].has_died
