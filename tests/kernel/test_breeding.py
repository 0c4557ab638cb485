"""The breeding of sets of sites for coverage, beside plain sums and brute force."""

import itertools

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

from chance_pareto import solve
from chance_pareto.kernel.local.breeding import Breeding
from chance_pareto.kernel.local.shifts import Shifts
from chance_pareto.search import breeding


def district(n, radius, seed):
    random = np.random.default_rng(seed)
    points = random.uniform(0, 1, (n, 2))
    return cdist(points, points) <= radius, random.integers(0, 1000, n)


def bred(covers, values, sites, locked=()):
    rows = sparse.csr_array(covers)
    arrays = (own.astype(np.int32).data for own in (rows.indptr, rows.indices))
    shifts = Shifts(bytes(range(32)), *arrays, values.tolist(), locked)
    shifts.become(sites)
    return Breeding(shifts, 4, breeding.RECIPE.scaled(max(shifts.site_losses())))


def value_of(covers, values, sites):
    return values[covers[list(sites)].any(axis=0)].sum()


@pytest.mark.parametrize("radius", [0, 0.08, 0.3, 2])
@pytest.mark.parametrize("size", [3, 30, 290])
def test_every_member_has_its_stated_value_and_keeps_the_locks(size, radius):
    covers, values = district(300, radius, size)
    covers[5] = False
    population = bred(covers, values, range(size), locked=[0, 1, 298, 299])
    for _ in range(4):
        population.advance(20_000_000)
        for value, sites in population.ranked():
            assert (len(set(sites)), sites[:2], sites[-1] < 298) == (size, [0, 1], True)
            assert value == value_of(covers, values, sites)
    assert population.ranked()[0][0] >= value_of(covers, values, range(size))


@pytest.mark.parametrize("seed", range(4))
def test_it_reaches_the_optimum_of_a_small_problem(seed):
    covers, values = district(20, 0.25, seed)
    population = bred(covers, values, range(4))
    population.advance(5_000_000)
    best = max(value_of(covers, values, own) for own in itertools.combinations(range(20), 4))
    assert population.ranked()[0][0] == best


def test_a_better_set_from_elsewhere_is_admitted():
    population = bred(np.eye(9, dtype=bool), np.arange(9), [0, 1, 2])
    population.admit([6, 7, 8])
    population.admit([3, 4, 5])
    assert population.ranked() == [(21, [6, 7, 8])]
    with pytest.raises(ValueError, match="a member has 3 items"):
        population.admit([1])


def test_the_solver_breeds_only_where_near_sites_are_alike(monkeypatch):
    calls, anneal = [], breeding.Breeder.anneal
    monkeypatch.setattr(breeding.Breeder, "anneal", lambda *own: calls.append(1) or anneal(*own))
    covers, values = district(900, 0.09, 1)
    values = values * np.where(np.arange(900) % 2, 1e-3, 1e9)
    given = {"objective": "set-coverage", "values": values, "max_items": 25, "iterations": 20_000}
    given |= {"time_limit": 20, "layout": "matrix"}
    shuffled = np.random.default_rng(1).permuted(covers, axis=1)
    solve(shuffled * 1, **given, gap=0.2)
    assert not calls
    solve(covers * 1, **given | {"max_items": 70}, gap=1e-4)  # which cover nearly all
    assert not calls
    result = solve(covers * 1, **given, gap=0.02, include=[3], exclude=[4])
    assert calls
    assert (3 in result.selection, 4 in result.selection, result.size) == (True, False, 25)
    assert result.value == pytest.approx(value_of(covers, values, result.selection), rel=1e-12)
