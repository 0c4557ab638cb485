"""The p-median's own descent and its branching on balls, beside SciPy's solvers."""

import contextlib

import numpy as np
import pytest
from scipy import optimize, sparse
from scipy.spatial.distance import cdist

from chance_pareto import solve
from chance_pareto.model.reading import Reading
from chance_pareto.model.weights import counting_weights
from chance_pareto.problem import Problem
from chance_pareto.proof import prover
from chance_pareto.proof.branching import Ways
from chance_pareto.proof.tree import Tree
from chance_pareto.search.choices import Search, settings_for
from chance_pareto.search.monitor import Monitor, Stop

from problems import set_function

MEDIAN = {"objective": "facility-location", "kind": "distances"}


def least_distance(distances, size, include=(), exclude=(), *, is_whole=True):
    n, m = distances.shape
    lows, highs = np.zeros(n + n * m), np.ones(n + n * m)
    lows[list(include)], highs[list(exclude)] = 1, 0
    served = sparse.hstack([sparse.csr_array((m, n)), sparse.kron(np.ones((1, n)), sparse.eye(m))])
    if_open = sparse.hstack([-sparse.kron(sparse.eye(n), np.ones((m, 1))), sparse.eye(n * m)])
    is_site = np.arange(len(lows)) < n
    return optimize.milp(
        np.r_[np.zeros(n), distances.ravel()],
        integrality=is_site & is_whole,
        bounds=(lows, highs),
        constraints=[(served, 1, 1), (if_open, -np.inf, 0), (is_site * 1, 0, size)],
        options={"mip_rel_gap": 0},
    ).fun


def distances_of(shape, seed):
    random = np.random.default_rng(seed)
    if shape == "unrelated":
        return random.integers(0, 200, (22, 40)) * 1.0
    points = np.indices((7, 7)).reshape(2, -1).T * 100 + random.uniform(-8, 8, (49, 2))
    apart = cdist(points, points)
    return np.floor(apart) if shape == "grid" else apart * 10.0 ** random.uniform(-1, 1, 49)


@pytest.mark.parametrize("shape", ["unrelated", "grid", "weighted"])
def test_even_greedy_has_nearly_the_bound_of_the_linear_relaxation(shape):
    distances = distances_of(shape, 1)
    relaxed = least_distance(distances, 5, is_whole=False)
    result = solve(distances, **MEDIAN, max_items=5, algorithm="greedy")
    assert 0.998 * relaxed <= result.distance_bound <= relaxed + 1


@pytest.mark.parametrize("shape", ["unrelated", "grid"])
def test_the_proof_alone_finds_the_optimum_by_barring_balls(shape, monkeypatch):
    monkeypatch.setattr(prover, "ROUNDING_GAP", 0)
    monkeypatch.setattr(prover, "_entries_for_the_solver", lambda *_: -1)
    monkeypatch.setattr(Tree, "try_the_most_used", lambda _: None)
    monkeypatch.setattr(Ways, "next", lambda _: "ball")
    floors, branch = [], Tree.branch
    monkeypatch.setattr(Tree, "branch", lambda tree: floors.append(tree.top.floors) or branch(tree))
    for seed in range(8):
        distances, size = distances_of(shape, seed), 3 + seed
        locks = ([1], [2, 3]) if seed % 3 == 0 else ([], [])
        function = set_function(distances, "facility-location", reading=Reading(kind="distances"))
        function = function._replace(max_items=size, include=locks[0], exclude=locks[1])
        problem = Problem.of(function, counting_weights(function), size, 0.5)
        monitor = Monitor(problem.objective, time_limit=600)
        proof = prover.Prover(problem, settings_for(problem, Search()), monitor)
        with contextlib.suppress(Stop):
            proof.begin()
            proof.close()
        assert proof.is_finished
        assert monitor.bound == proof.best.value
        found = distances[proof.best.items].min(axis=0).sum()
        assert found == round(least_distance(distances, size, *locks))
    assert any(floors)
