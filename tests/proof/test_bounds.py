import networkx as nx
import numpy as np
import pytest
from scipy import optimize, stats

from chance_pareto import solve

from exact import optimum, random_costs, risk_of
from problems import covered_by, random_problem, subsets

OBJECTIVES = ["graph-coverage", "set-coverage", "facility-location", "python"]


@pytest.mark.parametrize("kind", ["equal", "common", "unequal", "normal"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_optimum_lies_between_value_and_bound(objective, kind):
    informative = 0
    for seed, alpha in enumerate([0.001, 0.1, 0.45, 0.5, 0.8, 0.99]):
        random = np.random.default_rng(seed)
        arguments, f = random_problem(objective, 7, seed)
        costs, budget = random_costs(kind, 7, random), float(random.integers(3, 10))
        result = solve(**arguments, weights=costs, budget=budget, alpha=alpha, iterations=5000)
        best = optimum(f, costs, budget, alpha)
        assert result.value == f(result.selection) <= best <= result.upper_bound
        assert result.risk == pytest.approx(float(risk_of(result.selection, costs, budget)))
        assert result.risk <= alpha
        if result.evaluator == "exact" and alpha <= 0.5:
            assert result.value == best
        informative += result.upper_bound < f(range(7))
    assert informative >= 2


def best_by_milp(graph, means, budget, alpha, dispersion):
    """One program for each size, whose margin SciPy's Irwin-Hall law gives."""
    n = len(graph)
    covers = np.hstack([nx.to_numpy_array(graph, range(n)) + np.eye(n), -np.eye(n)])
    best = 0
    for size in range(1, 13):
        margin = dispersion * (2 * stats.irwinhall(size).isf(alpha) - size)
        found = optimize.milp(
            np.r_[np.zeros(n), -np.ones(n)],
            integrality=np.r_[np.ones(n), np.zeros(n)],
            bounds=(0, 1),
            constraints=[
                (covers, 0, np.inf),
                (np.r_[np.ones(n), np.zeros(n)], size, size),
                (np.r_[means, np.zeros(n)], 0, budget - margin),
            ],
        )
        best = max(best, round(-found.fun) if found.success else 0)
    assert not found.success  # so no larger set is feasible either
    return best


@pytest.mark.parametrize("alpha", [0.01, 0.3, 0.9])
@pytest.mark.parametrize("seed", [1, 2])
def test_against_milp_with_unequal_means(seed, alpha):
    graph = nx.gnm_random_graph(60, 100, seed=seed)
    costs = {"mean": np.random.default_rng(seed).uniform(2, 4, 60), "dispersion": np.full(60, 1.5)}
    result = solve(graph, costs, budget=20, alpha=alpha, iterations=50_000)
    best = best_by_milp(graph, costs["mean"], 20, alpha, 1.5)
    assert result.value == covered_by(graph)(result.selection) == best
    assert best <= result.upper_bound <= 1.15 * best


def test_with_scenarios_it_limits_the_sets_that_fit_the_rows():
    arguments, f = random_problem("set-coverage", 8, 1)
    rows = np.random.default_rng(1).lognormal(0, 0.7, (300, 8))
    result = solve(**arguments, scenarios=rows, budget=4, alpha=0.2, iterations=2000)
    fitting = (s for s in subsets(8) if (rows[:, list(s)].sum(axis=1) > 4).mean() <= 0.2)
    assert result.value <= max(map(f, fitting)) <= result.upper_bound < f(range(8))
