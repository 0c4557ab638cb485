"""The search through the sets of a few items, beside brute force."""

import numpy as np
import pytest
from scipy import sparse, stats

from chance_pareto import solve
from chance_pareto.kernel.bounds.few import FewSearch
from chance_pareto.proof import few
from chance_pareto.search import hybrid

N = 15
SETS = (np.arange(1 << N)[:, None] >> np.arange(N)) & 1


def covering(random):
    covers = random.random((N, 128)) < random.uniform(0.1, 0.4, (N, 1))
    covers[:, random.integers(60, 128) :] = False
    return covers, (SETS.astype(np.float32) @ covers > 0).sum(axis=1)


@pytest.mark.parametrize("seed", range(40))
def test_the_search_meets_the_best_set_and_none_that_does_not_fit(seed):
    random = np.random.default_rng(seed)
    covers, values = covering(random)
    costs = [np.ones(N), covers.sum(axis=1) + 1.0, 10 ** random.uniform(-6, 6, N)][seed % 3]
    room, places = costs[random.random(N) < 0.4].sum() * (1 + 1e-8), int(random.integers(1, 8))
    fits = (SETS @ costs <= room) & (SETS.sum(axis=1) <= places)
    words = np.packbits(covers, axis=1).view(np.uint64).ravel()
    # With the best value as its threshold from the start, every limit is at its tightest.
    for first in (0, max(values[fits].max() - 1, 0)):
        search, best = FewSearch(words.data, costs.tolist(), room, places), first
        while not search.is_finished:
            if found := search.advance(500, best + 1):
                at = sum(1 << item for item in found)
                assert fits[at]
                assert values[at] > best
                best = values[at]
        assert best == values[fits].max()


@pytest.mark.usefixtures("unaided")
def test_the_proof_ends_on_the_optimum(monkeypatch):
    settled, settles = [], few.FewProof.settles
    monkeypatch.setattr(hybrid.Hybrid, "_until_the_time_is_up", lambda own: own._prover.close())
    monkeypatch.setattr(hybrid.LocalSearch, "polish", lambda *_: None)
    monkeypatch.setattr(hybrid.Hybrid, "_specialise", lambda *_: None)
    monkeypatch.setattr(few.FewProof, "suits", lambda *_: True)
    monkeypatch.setattr(few.FewProof, "settles", lambda *a: settled.append(1) or settles(*a))
    for seed in range(24):
        random = np.random.default_rng(seed)
        covers, values = covering(random)
        means = covers.sum(axis=1) + 1.0
        stds = [0 * means, 0 * means + 5, means * random.uniform(0, 0.5, N)][seed % 3]
        needs = SETS @ means + stats.norm.isf(0.1) * np.sqrt(SETS @ stds**2)
        budget, locks = 0.33 * means.sum() + 0.01, {"include": [0], "exclude": [1]}
        locks = locks if seed % 2 else {}
        fits = (needs <= budget) & ((SETS[:, 0] > SETS[:, 1]) | (not locks))
        given = {"objective": "set-coverage", "budget": budget, "alpha": 0.1, "time_limit": 60}
        result = solve(sparse.csr_array(covers), {"mean": means, "std": stds}, **given, **locks)
        assert (result.value, result.optimal) == (values[fits].max(), True)
    assert len(settled) >= 12


def test_it_proves_a_dense_problem_and_leaves_unequal_values_to_the_dual(monkeypatch):
    settled, settles = [], few.FewProof.settles
    monkeypatch.setattr(few.FewProof, "settles", lambda *a: settled.append(1) or settles(*a))
    covers = np.random.default_rng(0).random((60, 200)) < 0.2
    given = {"objective": "set-coverage", "max_items": 3, "time_limit": 60}
    solve(sparse.csr_array(covers), values=np.arange(200) % 3 + 1, **given | {"time_limit": 0.5})
    assert not settled
    result = solve(sparse.csr_array(covers), **given)
    best = (covers[:, None, None] | covers[:, None] | covers).sum(axis=3).max()
    assert (result.value, result.optimal, bool(settled)) == (best, True, True)
