"""The promise of --scenarios: the risk is at most alpha, with 95% confidence."""

import numpy as np
import pytest
from scipy import stats

from chance_pareto import InputError, solve
from chance_pareto.model.weights import observed
from chance_pareto.risk.certification import certified_prefix
from chance_pareto.settings import resolve
from chance_pareto.solver import answer

from problems import collaboration_graph, set_function

N, ALPHA, BUDGET = 40, 0.1, 25


def draw_costs(random, rows):
    """Heavy-tailed, with a shock that all items share."""
    return random.lognormal(0, 0.4, (rows, 1)) * (0.5 + random.pareto(2.5, (rows, N)))


def test_the_promise_holds_in_simulation():
    random = np.random.default_rng(0)
    function = set_function({item: [item] for item in range(N)}, "set-coverage")
    future = draw_costs(random, 40_000)
    certified, uncertified = [], []
    for _ in range(300):
        weights = observed(draw_costs(random, 300))
        settings = resolve(function, weights, budget=BUDGET, alpha=ALPHA, iterations=3000)
        found = answer(function, weights, settings)
        for risks, place in [(certified, found.place), (uncertified, -1)]:
            risks.append(
                (future[:, found.outcome.archive.items(place)].sum(axis=1) > BUDGET).mean()
            )
    broken = sum(risk > ALPHA for risk in certified)
    assert stats.binomtest(broken, 300, 0.05, alternative="greater").pvalue > 0.01
    assert np.median(certified) > ALPHA / 3  # it is not kept by choosing little
    assert sum(risk > ALPHA for risk in uncertified) > broken  # nor without the certificate


def test_testing_stops_at_the_first_failure():
    held_out = np.array([[1.0] * 100, [1.0] * 80 + [9.0] * 20, [1.0] * 97 + [9.0] * 3])
    assert len(certified_prefix([[], [0], [1], [2]], held_out, 5, ALPHA)) == 2
    limit = stats.binomtest(3, 100, alternative="less").proportion_ci(0.95).high
    assert certified_prefix([[2]], held_out, 5, ALPHA) == [(pytest.approx(limit), "certified")]


def test_too_few_rows_are_told_how_many_would_do():
    rows = draw_costs(np.random.default_rng(1), 39)
    problem = {"problem": collaboration_graph(N), "budget": 500, "iterations": 100}
    with pytest.raises(InputError, match=r"38 scenarios.*needs 39"):
        solve(**problem, scenarios=rows[:38], alpha=ALPHA)
    result = solve(**problem, scenarios=rows, alpha=ALPHA)
    assert (result.value, result.risk_kind) == (N, "certified")
    assert result.risk <= ALPHA
    assert "95% confidence" in str(result)
    assert result.front["selection"].iloc[-1] == result.selection


def test_an_item_that_was_free_in_the_search_rows_is_not_trusted():
    order = np.argsort(np.random.PCG64(0).random_raw(100), kind="stable")
    rows = np.zeros((100, 1))
    rows[order[50:]] = 10
    result = solve({"a": [1]}, objective="set-coverage", scenarios=rows, budget=1, alpha=ALPHA)
    assert (result.selection, result.risk) == ([], 0)
