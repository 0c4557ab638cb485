"""Simulators and copulas: each stated confidence, by repeated trials against a known law."""

import numpy as np
import pandas as pd
import pytest
from laws import lognormal, optimum
from scipy import integrate, special, stats

from chance_pareto import ALGORITHMS, InputError, solve
from chance_pareto.risk import fresh
from chance_pareto.solver import certifying

from problems import random_problem

N = 12
SHAPES, VALUES = np.linspace(3, 14, N), np.array([9, 7, 12, 10, 15, 11, 19, 14, 22, 17, 25, 21])
GIVEN = {"problem": VALUES, "objective": "sum", "budget": 55, "alpha": 0.1}


def gammas(random, rows):
    return random.gamma(SHAPES, 1, (rows, N))


def gamma_risk(items, budget=55):
    return stats.gamma.sf(budget, SHAPES[items].sum()) if items else 0


BEST = optimum(
    lambda s: VALUES[s].sum(), gamma_risk, gammas(np.random.default_rng(0), 4000), 55, 0.1
)


@pytest.fixture
def few_rows(monkeypatch):
    for name in ("TUNING_ROWS", "FRESH_ROWS"):
        monkeypatch.setattr(certifying, name, 20_000)


def test_a_simulator_loses_next_to_nothing_by_caution():
    result = solve(**GIVEN, scenarios=gammas, iterations=20_000)
    assert gamma_risk(result.selection) <= result.risk <= 0.1
    assert result.value == BEST <= result.upper_bound <= 1.1 * BEST
    assert (result.risk_kind, result.risk_confidence) == ("certified", 0.999)
    assert (result.optimal, result.confidence) == (False, 0.999)
    assert "with 99.9% confidence, nothing can exceed" in str(result)
    assert result.expected_weight == pytest.approx(SHAPES[result.selection].sum(), rel=0.003)
    assert (result.front["risk"] >= result.front["selection"].map(gamma_risk)).all()


def test_the_stated_risks_fail_no_more_often_than_the_doubt_allows(monkeypatch):
    """With a doubt of a fifth, so that failures can be counted. Each set is just too risky."""
    monkeypatch.setattr(fresh, "DOUBT", 0.2)
    monkeypatch.setattr(fresh, "FIRST_ROWS", 100)
    random, sets, failures = np.random.default_rng(1), [[item] for item in range(20)], 0

    def draw(count, items):
        return random.random((len(items), count))

    for _ in range(400):
        risks = fresh.certified_risks(sets, draw, 0.7, 0.299, 6400, lambda: True, 10**6)
        failures += any(risk.probability < 0.3 for risk in risks)
    assert 10 < failures <= 0.2 * 400


@pytest.mark.usefixtures("few_rows")
@pytest.mark.parametrize(("doubt", "most_failures"), [(0.001, 0), (0.3, 12)])
def test_risk_and_bound_hold_in_repeated_trials(monkeypatch, doubt, most_failures):
    """The budget is the best set's own quantile, where a bound is most easily wrong."""
    monkeypatch.setattr(fresh, "DOUBT", doubt)
    shapes, values = np.array([30, 30, 30, 5]), [10, 10, 10, 1]
    given = {"objective": "sum", "alpha": 0.1, "budget": stats.gamma(90).isf(0.1), "samples": 100}
    low_risks = low_bounds = 0
    for seed in range(40):
        result = solve(
            values,
            scenarios=lambda r, k: r.gamma(shapes, 1, (k, 4)),
            **given,
            algorithm="greedy",
            seed=seed,
        )
        low_risks += result.risk < stats.gamma(shapes[result.selection].sum()).sf(result.budget)
        low_bounds += result.upper_bound < 30
    assert max(low_risks, low_bounds) <= most_failures
    assert low_bounds or doubt < 0.1  # so the trial can tell


@pytest.mark.usefixtures("few_rows")
@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("objective", ["facility-location", "python"])
def test_every_algorithm_is_certified(objective, algorithm):
    problem, value = random_problem(objective, N, 2)
    given = {"budget": 55, "alpha": 0.1, "iterations": 2000, "samples": 200}
    result = solve(**problem, scenarios=gammas, **given, algorithm=algorithm)
    assert gamma_risk(result.selection) <= result.risk <= 0.1
    assert result.value == value(result.selection) > 0.7 * result.upper_bound


@pytest.mark.usefixtures("few_rows")
def test_without_a_certificate_the_risk_is_still_stated():
    given = {**GIVEN, "scenarios": gammas, "samples": 10, "algorithm": "gsemo", "iterations": 5000}
    result = solve(**given, certify=False)
    assert 0.1 < gamma_risk(result.selection) <= result.risk
    assert "WARNING" in str(result)
    assert solve(**given).risk <= 0.1


@pytest.mark.usefixtures("few_rows")
@pytest.mark.parametrize("correlation", [0.6, -0.5, np.array([[1, 0.6], [0.6, 1]])])
def test_a_copula_has_the_risk_of_its_integral(correlation):
    first, second, rho = lognormal(10, 6), stats.triang(0.2, 4, 15), np.min(correlation)

    def given(score):
        room = second.cdf(32 - first.ppf(special.ndtr(score)))
        return stats.norm.pdf(score) * stats.norm.sf(
            special.ndtri(room), rho * score, (1 - rho**2) ** 0.5
        )

    truth = integrate.quad(given, -7, 7, limit=200)[0]
    for evaluator in (None, "chebyshev"):
        result = solve(
            [1, 1],
            [first, second],
            objective="sum",
            correlation=correlation,
            budget=32,
            alpha=0.45,
            evaluator=evaluator,
        )
        assert (result.size, result.risk_kind) == (2, "certified")
        assert truth <= result.risk <= truth + 0.015


@pytest.mark.usefixtures("few_rows")
def test_labelled_columns_go_by_label_and_may_be_negative(tmp_path):
    (tmp_path / "prices.py").write_text("PRICES = {'b': 9, 'rebate': -3, 'a': 1}")
    (tmp_path / "model.py").write_text(
        "from prices import PRICES\n"
        "def draw(random, rows):\n"
        "    return {name: price + random.random(rows) for name, price in PRICES.items()}"
    )
    values = pd.Series({"a": 1, "b": 5, "rebate": 0})
    result = solve(
        values, objective="sum", scenarios=f"{tmp_path}/model.py:draw", budget=8.5, alpha=0.01
    )
    assert result.selection == ["b", "rebate"]


@pytest.mark.usefixtures("few_rows")
def test_a_huge_cost_hides_none_of_the_others():
    def with_one_more(random, rows):
        return np.column_stack([gammas(random, rows), np.full(rows, 1e30)])

    result = solve(**GIVEN | {"problem": [*VALUES, 50]}, scenarios=with_one_more, iterations=20_000)
    assert 0.97 * BEST <= result.value <= BEST <= result.upper_bound <= 1.1 * BEST


def fails_later(random, rows):
    return gammas(random, rows) if rows < 100 else 1 / 0


def with_a_gap(random, rows):
    return np.where(np.arange(N) == 3, np.nan, gammas(random, rows))


@pytest.mark.parametrize(
    ("simulator", "cause"),
    [
        (fails_later, r"fails_later raised ZeroDivisionError.*test_drawn_costs.py, line \d+"),
        (lambda random, rows: gammas(random, rows).T, r"gave the shape \(12, 23\)"),
        (lambda random, rows: gammas(random, 5).tolist(), r"must give 23 rows"),
        (lambda random, rows: None, "NoneType"),
        (lambda rows: None, "two arguments"),
        (lambda random, rows: gammas(np.random.default_rng(1), rows), "same rows twice"),
        (with_a_gap, "the cost of '3' in row 0 is NaN"),
        ("model.py", "FILE.py:NAME"),
        ("nowhere.py:draw", "cannot read the simulator"),
    ],
)
def test_a_faulty_simulator_is_named(simulator, cause):
    with pytest.raises(InputError, match=cause):
        solve(**GIVEN, scenarios=simulator)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"evaluator": "chebyshev"}, "needs moments"),
        ({"correlation": 0.5}, "their own law"),
        ({"alpha": 1e-9}, "needs an alpha of 1e-06"),
        ({"include": [9, 10, 11, 8, 7], "iterations": 100}, "included items"),
    ],
)
def test_what_a_simulator_cannot_serve_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        solve(**{**GIVEN, "scenarios": gammas, **change})
