"""The annealing of the p-median, beside plain sums and brute force."""

import itertools
from threading import current_thread

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from chance_pareto import solve
from chance_pareto.kernel.local.relocation import Relocation
from chance_pareto.proof.prover import Prover
from chance_pareto.search import hybrid, relocating
from chance_pareto.search.monitor import Stop


def relocation(similarities, sites, locked=()):
    order = np.argsort(-similarities.T, axis=1, kind="stable")
    ranked = np.take_along_axis(similarities.T, order, axis=1)
    starts = np.r_[0, np.cumsum((ranked > 0).sum(axis=1))].astype(np.int32)
    arrays = starts, order[ranked > 0].astype(np.int32), ranked[ranked > 0]
    return Relocation(bytes(range(32)), len(similarities), sites, locked, *map(memoryview, arrays))


def planar(n, seed):
    points = np.random.default_rng(seed).uniform(0, 1000, (n, 2))
    return np.floor(cdist(points, points))


@pytest.mark.parametrize("radius", [2000, 90])
@pytest.mark.parametrize("size", [2, 9, 60])
def test_its_account_never_flatters_and_it_keeps_the_locks(size, radius):
    similarities = (radius - planar(300, size)).clip(min=0)
    search = relocation(similarities, range(size), locked=[0, 298, 299])
    first = search.value
    for temperature in (1e9, 300, 30, 0):
        search.anneal(200_000, temperature)
        sites = search.items()
        assert (len(set(sites)), sites[0], sites[-1] < 298) == (size, 0, True)
        assert search.value <= similarities[sites].max(axis=0).sum()
    assert first < search.value == similarities[sites].max(axis=0).sum()
    if size == 2:  # the lists are whole
        without = [similarities[[site]].sum() for site in sites]
        assert sorted(search.site_losses()) == sorted(search.value - np.array(without))


@pytest.mark.parametrize("seed", range(4))
def test_it_reaches_the_optimum_of_a_small_problem(seed):
    similarities = 1500 - planar(18, seed)
    search = relocation(similarities, range(4))
    for temperature in [*np.geomspace(300, 3, 20), 0]:
        search.anneal(20_000, temperature)
    sets = itertools.combinations(range(18), 4)
    assert search.value == max(similarities[list(own)].max(axis=0).sum() for own in sets)


@pytest.mark.parametrize("size", [2, 3])
def test_it_can_go_on_from_another_set(size):
    similarities = 1500 - planar(200, size)  # with so few sites, the lists are whole
    search, random = relocation(similarities, range(size)), np.random.default_rng(1)
    for _ in range(20):
        sites = sorted([search.items()[0], *random.choice(200, size - 1, replace=False).tolist()])
        if len(set(sites)) < size:
            continue
        search.become(sites)
        assert (search.items(), search.value) == (sites, similarities[sites].max(axis=0).sum())
        search.anneal(5000, 100)
    for wrong in ([0], [0] * size, [*range(size - 1), 200], [-1, *range(size - 1)]):
        with pytest.raises(ValueError, match=f"a set has {size} of the 200 items"):
            search.become(wrong)


def test_a_call_returns_the_best_of_its_coolings(monkeypatch):
    values, returned = [], []
    cool, anneal = relocating.Relocator._cool, relocating.Relocator.anneal
    far = np.random.default_rng(1).integers(1, 1000, (150, 150))

    def scrambling(own, search, *given):
        cool(own, search, *given)
        search.anneal(10_000, 1e9 * (len(values) % 2))  # spoils every second cooling
        values.append(far[search.items()].min(axis=0).sum())

    def noting(own, *given):
        sites = anneal(own, *given)
        returned.append((far[sites].min(axis=0).sum(), values.copy()))
        raise Stop

    monkeypatch.setattr(relocating.Relocator, "_cool", scrambling)
    monkeypatch.setattr(relocating.Relocator, "anneal", noting)
    monkeypatch.setattr(hybrid, "LONG_ROW", 0)  # or a bound might end the run before it
    solve(far, objective="facility-location", kind="distances", max_items=3, time_limit=60)
    [(total, totals)] = returned
    assert total == min(totals) < totals[-1]


def test_the_first_bound_may_be_left_to_the_provers_thread(monkeypatch):
    far = planar(70, 2)
    given = {"objective": "facility-location", "kind": "distances", "max_items": 5}
    best = solve(far, **given, time_limit=60)
    threads, begin = [], Prover.begin
    monkeypatch.setattr(Prover, "begin", lambda own: threads.append(current_thread()) or begin(own))
    monkeypatch.setattr(hybrid, "LONG_ROW", 0)
    result = solve(far, **given, time_limit=60)
    assert (best.optimal, result.optimal, result.value) == (True, True, best.value)
    assert [thread is current_thread() for thread in threads] == [False]


def test_the_solver_uses_it_only_where_a_count_is_all_that_binds(monkeypatch):
    calls, anneal = [], relocating.Relocator.anneal
    monkeypatch.setattr(
        relocating.Relocator, "anneal", lambda *given: calls.append(1) or anneal(*given)
    )
    given = {"objective": "facility-location", "kind": "distances", "iterations": 20_000}
    given["time_limit"] = 20
    far = np.random.default_rng(1).integers(1, 1000, (60, 60))
    solve(far, {"cost": np.linspace(1, 2, 60)}, budget=9, gap=0.05, **given)
    assert not calls
    result = solve(far, max_items=6, include=[3], exclude=[4], **given)
    assert calls
    assert (3 in result.selection, 4 in result.selection, result.size) == (True, False, 6)
    assert result.total_distance == far[result.selection].min(axis=0).sum()
