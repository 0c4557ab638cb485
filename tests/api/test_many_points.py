"""Facility location on a k-d tree, beside the matrix of all distances."""

import itertools
import pickle

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from chance_pareto import InputError, assess, solve
from chance_pareto.kernel.bounds.descent import Descent
from chance_pareto.kernel.spatial.dual import SpatialDual
from chance_pareto.model import SetFunction
from chance_pareto.model.reading import Reading
from chance_pareto.problem import objective_of
from chance_pareto.readers import limits
from chance_pareto.risk.knapsack import knapsack

from problems import set_function

MEDIAN = {"objective": "facility-location", "kind": "points"}
METRICS = ["euclidean", "cityblock", "chebyshev", "great-circle"]


@pytest.fixture
def on_a_tree(monkeypatch):
    monkeypatch.setattr(limits, "MATRIX_PAIRS", 0)


def distances(sites, places, metric):
    if metric != "great-circle":
        return cdist(sites, places, metric)
    (lat, lon), (to_lat, to_lon) = np.radians(sites).T[..., None], np.radians(places).T
    across = np.cos(lat) * np.cos(to_lat) * np.sin((lon - to_lon) / 2) ** 2
    return 2 * 6371.0088 * np.arcsin(np.sqrt(np.sin((lat - to_lat) / 2) ** 2 + across))


def scattered(n, seed, shape="towns"):
    random = np.random.default_rng(seed)
    return {
        "towns": random.uniform(-70, 70, (5, 2))[np.arange(n) % 5] + random.normal(0, 1.5, (n, 2)),
        "ties": random.integers(0, 7, (n, 2)) * 1.0,
        "globe": random.uniform([-90, -180], [90, 180], (n, 2)).round(-1),
        "line": np.arange(n)[:, None] / 8,
        "space": random.normal(0, 1e-7, (n, 3)) + 1e3,
    }[shape]


@pytest.mark.parametrize(
    ("metric", "shape"),
    [*itertools.product(METRICS, ["towns", "ties"]), ("euclidean", "line"), ("cityblock", "space")],
)
@pytest.mark.parametrize(("n", "n_places"), [(257, None), (33, 700), (500, 31), (1, 5)])
def test_every_move_has_the_value_of_the_matrix(n, n_places, metric, shape, on_a_tree):
    sites, random = scattered(n, 1, shape), np.random.default_rng(n)
    demand = n_places and scattered(n_places, 2, shape)
    apart = distances(sites, sites if demand is None else demand, metric)
    values = random.integers(0, 4, apart.shape[1]) * 10.0 ** random.integers(-1, 2, apart.shape[1])
    reading = Reading(kind="points", metric=metric)
    function = set_function(
        sites, MEDIAN["objective"], reading=reading, demand=demand, values=values
    )
    assert "sites" in function.arrays
    worths, objective = (apart.max() - apart) * values, objective_of(function)
    close = {"rel": 1e-9, "abs": 1e-9 * function.ceiling}
    assert function.total == pytest.approx(worths.max(axis=0).sum(), **close)
    walker, score = objective.walker(), objective.scorer()
    for size in [1, 2, 9, 0, 40, 3, 1]:
        items = sorted(random.permutation(n)[:size].tolist())
        walker.jump(items)
        best = worths[items].max(axis=0, initial=0)
        assert walker.value == score(items) == pytest.approx(best.sum(), **close)
        assert walker.gains() == pytest.approx((worths - best).clip(min=0).sum(axis=1), **close)


@pytest.mark.parametrize(
    ("metric", "shape"),
    [*itertools.product(METRICS, ["towns", "ties", "globe"]), ("chebyshev", "space")],
)
@pytest.mark.parametrize("width", [1, 4, 32])
def test_no_site_is_paid_less_than_its_profit(width, metric, shape, on_a_tree):
    points, random = scattered(1024, 9, shape), np.random.default_rng(width)
    reading, values = Reading(kind="points", metric=metric), random.uniform(1, 9, 1024)
    arrays = set_function(points, MEDIAN["objective"], reading=reading, values=values).arrays
    order, apart = np.asarray(arrays["order"]), distances(points, points, metric)
    dual = SpatialDual(np.zeros(1024).data, **arrays)
    for reach in (0.02, 0.3, 1):
        radii = apart.max() * reach * random.uniform(0.5, 1, 1024)
        levels = (values * (arrays["form"][2] - radii))[order]
        true = (radii - apart).clip(min=0) @ values
        dual.prepay(levels.data, np.arange(0, 1024, width, dtype=np.int32).data, width)
        profits, states = np.zeros(1024), np.zeros(1024, np.int8)
        Descent(dual, knapsack(np.ones(1024), 3).compiled(states), levels.data, np.zeros(1024).data)
        dual.write_profits(levels.data, profits.data)
        assert (profits >= true - 1e-7 * true.max()).all()
        if width == 1 or (reach == 1 and shape == "towns"):
            assert np.median(profits / true) == pytest.approx(1, rel=1e-7 if width == 1 else 0.02)


@pytest.mark.parametrize("metric", METRICS)
def test_the_one_best_site_among_thousands(metric, on_a_tree):
    points = scattered(3000, 10)
    least = distances(points, points, metric).sum(axis=1).min()
    result = solve(points, **MEDIAN, metric=metric, max_items=1, iterations=20_000)
    assert 0.9 * least < result.distance_bound <= least * (1 + 1e-12)
    assert result.total_distance == pytest.approx(least, rel=1e-4)


@pytest.mark.parametrize("algorithm", ["hybrid", "greedy", "gsemo"])
@pytest.mark.parametrize("metric", METRICS)
def test_the_optimum_lies_between_the_bound_and_the_true_distance(metric, algorithm, monkeypatch):
    points, random = scattered(150, 3), np.random.default_rng(3)
    values = random.integers(0, 50, 150)
    given = MEDIAN | {"metric": metric, "values": values, "include": [7], "exclude": [8, 9]}
    best = solve(points, **given, max_items=12, time_limit=60)
    monkeypatch.setattr(limits, "MATRIX_PAIRS", 0)
    result = solve(points, **given, max_items=12, algorithm=algorithm, iterations=40_000)
    apart = distances(points, points, metric)
    assert best.optimal
    assert result.total_distance == pytest.approx(apart[result.selection].min(axis=0) @ values)
    assert 0.97 * best.total_distance <= result.distance_bound <= best.total_distance
    assert result.total_distance <= best.total_distance * (1.02 if algorithm == "hybrid" else 1.3)
    assert result.value + result.total_distance == pytest.approx(best.value + best.total_distance)
    order = result.ranking["item"].tolist()
    along = np.minimum.accumulate(apart[order]) @ values
    assert result.ranking["total_distance"].tolist() == pytest.approx(along)


@pytest.mark.parametrize(
    "question",
    [
        {"budget": 14, "alpha": 0.05},
        {"budget": 14, "alpha": 0.05, "limits": "count per side <= 3"},
        {"target": "distance <= 130", "alpha": 0.05},
    ],
    ids=["budget", "limits", "target"],
)
def test_costs_limits_and_targets_agree_with_the_matrix(question, monkeypatch):
    points, means = scattered(80, 4), np.random.default_rng(4).uniform(1, 3, 80)
    costs = {"mean": means, "std": means / 5}
    costs |= {"side": np.where(points[:, 0] > 0, "east", "west")} if "limits" in question else {}
    best = solve(points, costs, **MEDIAN, **question, time_limit=60)
    monkeypatch.setattr(limits, "MATRIX_PAIRS", 0)
    result = solve(points, costs, **MEDIAN, **question, iterations=40_000)
    assert (best.optimal, result.risk <= 0.05) == (True, True)
    if "target" in question:
        assert result.total_distance <= 130
        assert 0.7 * best.budget < result.cost_bound <= best.budget <= result.budget * (1 + 1e-9)
    else:
        assert 0.7 * best.total_distance < result.distance_bound <= best.total_distance
        assert best.total_distance - 1e-9 <= result.total_distance < 1.1 * best.total_distance


def test_more_points_than_a_matrix_can_hold():
    points = scattered(15_000, 5)
    result = solve(points, **MEDIAN, max_items=300, time_limit=600, gap=0.04)
    assert (result.size, result.gap <= 0.04) == (300, True)
    true = cdist(points[result.selection], points).min(axis=0).sum()
    assert pickle.loads(pickle.dumps(result)).total_distance == pytest.approx(true, rel=1e-12)
    with pytest.raises(InputError, match=r"225,000,000 distances .* so do up to 3 coordinates"):
        solve(points, **MEDIAN, max_items=3, metric="canberra")


def test_a_plan_is_assessed_and_a_stored_problem_opens(on_a_tree, tmp_path):
    points = scattered(90, 6)
    true = cdist(points[[3, 4]], points).min(axis=0).sum()
    assessed = assess([3, 4], points, **MEDIAN, max_items=2)
    assert assessed.distance_bound <= assessed.total_distance == pytest.approx(true)
    set_function(points, MEDIAN["objective"], reading=Reading(kind="points")).save(tmp_path / "f")
    opened = objective_of(SetFunction.load(tmp_path / "f"))
    assert opened.figures([3, 4], opened.scorer()([3, 4])).total_distance == pytest.approx(true)


@pytest.mark.parametrize("points", [np.zeros((40, 2)), scattered(40, 7, "ties") % 2])
def test_a_site_on_each_distinct_point_leaves_no_distance(points, on_a_tree):
    result = solve(points, **MEDIAN, max_items=6, iterations=2000)
    assert (result.total_distance, result.optimal) == (0, True)
    assert result.size == len(np.unique(points, axis=0))


def test_a_far_point_gets_the_finer_grid_of_a_matrix_or_a_message(on_a_tree, monkeypatch):
    points = np.r_[scattered(30, 8), [[1e17, 0]]]
    result = solve(points, **MEDIAN, max_items=3)
    apart = cdist(points, points)
    least = min(apart[[*own, 30]].min(axis=0).sum() for own in itertools.combinations(range(30), 2))
    assert result.total_distance == pytest.approx(least)
    monkeypatch.setattr(limits, "MAX_ENTRIES", 900)
    with pytest.raises(InputError, match="a point that is far from all others"):
        solve(points, **MEDIAN, max_items=3)
