"""Time limits, gaps and Ctrl-C. Clocks are stood in for, or else only an end is asked for."""

import itertools
import pickle
import types

import networkx as nx
import numpy as np
import pytest

from chance_pareto import ALGORITHMS, InputError, Interrupted, solve
from chance_pareto.api import solving
from chance_pareto.search import monitor

from problems import covered_by

GRAPH = nx.random_regular_graph(9, 400, seed=1)  # whose optimum is far from being proven
MEANS = np.random.default_rng(1).uniform(1, 2, 400)
HARD = {"weights": {"mean": MEANS, "std": MEANS / 5}, "budget": 45, "alpha": 0.05}


@pytest.fixture
def clock(monkeypatch):
    clock = types.SimpleNamespace(now=0.0)
    clock.perf_counter = lambda: clock.now
    monkeypatch.setattr(monitor, "time", clock)
    monkeypatch.setattr(solving, "time", clock)
    return clock


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_time_limit_ends_an_endless_search(algorithm):
    result = solve(GRAPH, **HARD, algorithm=algorithm, iterations=1e12, time_limit=0.3)
    assert result.value == covered_by(GRAPH)(result.selection) <= result.upper_bound
    assert result.risk <= 0.05
    assert not result.optimal


def test_a_proof_ends_it_before_its_limit():
    result = solve(nx.karate_club_graph(), max_items=3, iterations=1e12, time_limit=1e6)
    assert (result.value, result.upper_bound, result.optimal, result.gap) == (33, 33, True, 0)


@pytest.mark.parametrize(("algorithm", "gap"), [("hybrid", 0.1), ("gsemo", 0.3)])
def test_a_gap_ends_it_too(algorithm, gap):
    result = solve(GRAPH, **HARD, algorithm=algorithm, iterations=1e12, gap=gap)
    assert 0 < result.gap == pytest.approx(1 - result.value / result.upper_bound)
    assert result.gap <= gap


@pytest.mark.parametrize("algorithm", ["hybrid", "greedy", "gsemo"])
@pytest.mark.parametrize("limit", [2, 20, 100])
def test_a_slow_function_is_cut_short_in_time(clock, algorithm, limit):
    def slow(items):
        clock.now += 0.01
        return covered_by(GRAPH)(items)

    result = solve(slow, **HARD, items=range(400), algorithm=algorithm, time_limit=limit)
    assert clock.now <= limit + max(1, limit / 10)
    assert result.value == covered_by(GRAPH)(result.selection) <= result.upper_bound
    assert result.size or "the time limit came before" in str(result)
    assert result.size or limit == 2


def test_without_a_limit_the_clock_changes_nothing(clock):
    first = solve(GRAPH, **HARD, iterations=50_000)
    ticks = itertools.count(step=1000)
    clock.perf_counter = lambda: next(ticks)
    second = solve(GRAPH, **HARD, iterations=50_000)
    assert first.to_dict() | {"seconds": 0} == second.to_dict() | {"seconds": 0}
    assert first.front.equals(second.front)


@pytest.mark.parametrize("algorithm", ["hybrid", "gsemo"])
def test_ctrl_c_leaves_the_best_so_far(algorithm):
    calls = itertools.count()

    def impatient(items):
        if next(calls) == 8000:
            raise KeyboardInterrupt
        return covered_by(GRAPH)(items)

    with pytest.raises(KeyboardInterrupt) as caught:
        solve(impatient, **HARD, items=range(400), algorithm=algorithm)
    assert isinstance(caught.value, Interrupted)
    assert next(calls) == 8001  # the answer waited for no further call
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result.ranking["gain"].sum() == result.value
    assert 100 < result.value == covered_by(GRAPH)(result.selection) < result.upper_bound
    assert result.risk <= 0.05
    assert "interrupted" in str(result)


def test_with_distances_the_gap_is_of_the_total_distance():
    points = np.random.default_rng(1).random((60, 2))
    given = {"objective": "facility-location", "kind": "points", "max_items": 4}
    rough, best = solve(points, **given, algorithm="greedy"), solve(points, **given)
    assert 0 < rough.gap == pytest.approx(1 - rough.distance_bound / rough.total_distance)
    assert rough.distance_bound <= best.total_distance == best.distance_bound
    assert (best.optimal, rough.optimal) == (True, False)


def test_greedy_keeps_a_bounded_front_of_a_large_problem():
    result = solve(nx.cycle_graph(60_000), max_items=15_000, algorithm="greedy")
    assert (result.value, result.optimal) == (45_000, True)
    assert 100 < result.population < 2000


@pytest.mark.parametrize(
    "bad", [{"time_limit": x} for x in (0, -1, "soon", np.nan)] + [{"gap": x} for x in (-0.1, 1, 5)]
)
def test_bad_limits_are_named(bad):
    with pytest.raises(InputError, match=f"{next(iter(bad))} must be"):
        solve(GRAPH, **HARD, **bad)
