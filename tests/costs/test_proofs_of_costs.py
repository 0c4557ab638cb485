"""Every kind of costs with every objective, algorithm and evaluator, against brute force."""

import pickle

import numpy as np
import pytest
from laws import KINDS, optimum, random_costs

from chance_pareto import ALGORITHMS, EVALUATORS, InputError, solve
from chance_pareto.proof import prover
from chance_pareto.risk.rows import ByRows
from chance_pareto.risk.sums.margins import ByMargins
from chance_pareto.risk.tangents import ByTangents

from problems import random_problem

OBJECTIVES = ["sum", "graph-coverage", "set-coverage", "facility-location", "python"]
ALPHAS = [0.2, 0.05, 0.6, 0.002, 0.5]


def posed(objective, n, seed):
    if objective != "sum":
        return random_problem(objective, n, seed)
    values = np.random.default_rng(seed + 99).integers(-4, 30, n) / 4
    return {"problem": values, "objective": "sum"}, lambda items: values[list(items)].sum()


def check_proof(kind, objective, n, seed, alpha, **limits):
    (problem, value), (costs, risk, draws) = posed(objective, n, seed), random_costs(kind, n, seed)
    budget = round(np.median(draws.sum(axis=1)) * (0.35 + 0.1 * (seed % 4)))

    def allows(items):
        is_locked = {*limits.get("include", ())} <= {*items} - {*limits.get("exclude", ())}
        return (
            is_locked
            and not {*items} & {*limits.get("exclude", ())}
            and len(items) <= limits.get("max_items", n)
        )

    best = optimum(value, risk, draws, budget, alpha, allows)
    result = solve(**problem, **costs, **limits, budget=budget, alpha=alpha, iterations=300)
    assert (result.value, result.upper_bound, result.optimal) == (best, best, True)
    assert result.risk == pytest.approx(risk(result.selection, budget), rel=0.003, abs=1e-9)
    assert result.risk <= alpha


@pytest.fixture
def no_enumeration(monkeypatch):
    """So that the linear budgets must do the work, even for a few items."""
    monkeypatch.setattr(prover, "FEW_ITEMS", 0)
    for relaxation in (ByMargins, ByTangents, ByRows):
        monkeypatch.setattr(relaxation, "few_items", 0)


@pytest.mark.parametrize("at", range(len(KINDS)), ids=KINDS)
def test_fourteen_items_are_proven(at):
    check_proof(KINDS[at], OBJECTIVES[at % 5], 14, at, ALPHAS[at % 3])


@pytest.mark.usefixtures("no_enumeration")
@pytest.mark.parametrize("turn", range(4))
@pytest.mark.parametrize("at", range(len(KINDS)), ids=KINDS)
def test_branch_and_bound_finds_the_optimum(at, turn):
    check_proof(
        KINDS[at], OBJECTIVES[turn], 10, 7 * at + turn, ALPHAS[(at + turn) % 5], time_limit=60
    )


@pytest.mark.usefixtures("no_enumeration")
@pytest.mark.parametrize("kind", ["pert", "matrix", "rows"])
def test_limits_hold_too(kind):
    check_proof(kind, "sum", 11, 3, 0.1, max_items=4, include=[1], exclude=[0, 5])


@pytest.mark.parametrize("seed", range(12))
def test_the_search_of_rows_finds_the_optimum_from_a_poor_start(seed):
    check_proof("rows", "sum", 16, seed, [0.01, 0.1, 0.25, 0.8][seed % 4])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("kind", ["lognormal", "one correlation", "singular matrix", "rows"])
def test_every_algorithm_keeps_the_risk_and_gets_a_true_bound(kind, algorithm):
    (problem, value), (costs, risk, draws) = posed("set-coverage", 9, 1), random_costs(kind, 9, 1)
    result = solve(**problem, **costs, budget=90, alpha=0.1, algorithm=algorithm, iterations=5000)
    best = optimum(value, risk, draws, 90, 0.1)
    assert 0.85 * best <= result.value <= best <= result.upper_bound
    assert risk(result.selection, 90) <= 0.1
    front = pickle.loads(pickle.dumps(result)).front
    risks = [risk(items, 90) for items in front["selection"]]
    assert front["risk"].tolist() == pytest.approx(risks, rel=0.01, abs=1e-8)


REFUSED = {
    "triangular": {"exact": "normal costs", "gaussian-bound": "uniform or normal"},
    "lognormal": {
        **dict.fromkeys(["chernoff", "subgaussian", "gaussian-bound"], "bounded"),
        "exact": "normal costs",
    },
    "scipy": dict.fromkeys(
        ["chebyshev", "chernoff", "subgaussian", "gaussian-bound", "exact"], "moments"
    ),
    "matrix": {"chernoff": "independent", "three-moments": "independent"},
    "rows": {
        **dict.fromkeys(["chernoff", "subgaussian", "gaussian-bound"], "bounded"),
        "three-moments": "independent",
    },
}


@pytest.mark.parametrize("evaluator", EVALUATORS)
@pytest.mark.parametrize("kind", REFUSED)
def test_an_evaluator_serves_or_says_why_not(kind, evaluator):
    (problem, _), (costs, risk, draws) = posed("sum", 8, 2), random_costs(kind, 8, 2)
    given = {**problem, **costs, "budget": 110, "alpha": 0.1, "evaluator": evaluator}
    given |= {"algorithm": "gsemo", "iterations": 3000, "certify": costs.get("certify", True)}
    if cause := REFUSED[kind].get(evaluator):
        with pytest.raises(InputError, match=cause):
            solve(**given)
        return
    result = solve(**given)
    assert result.value > 0
    assert risk(result.selection, 110) <= 0.1
    if evaluator == "chebyshev":
        totals = draws[:, result.selection].sum(axis=1)
        assert result.weight == pytest.approx(totals.mean() + 3 * totals.std(), rel=0.02)


@pytest.mark.parametrize("kind", ["pert", "a law for each row", "matrix", "rows"])
def test_an_algorithm_of_ones_own_sees_the_true_moments(kind):
    costs, _, draws = random_costs(kind, 6, 1)
    seen = []
    solve(
        np.ones(6),
        objective="sum",
        **costs,
        budget=50,
        alpha=0.1,
        algorithm=lambda run: seen.append(run),
    )
    assert seen[0].means == pytest.approx(draws.mean(axis=0), rel=0.05)
    assert seen[0].variances == pytest.approx(draws.var(axis=0), rel=0.2)


def test_a_hedge_of_negative_value_is_bought_where_it_pays():
    table = {"item": ["oil", "hedge"], "value": [10, -1], "mean": [8, 1], "std": [3, 3]}
    result = solve(table, correlation=-1, budget=10, alpha=0.01)
    assert (result.selection, result.value, result.risk, result.optimal) == (
        ["oil", "hedge"],
        9,
        0,
        True,
    )


def test_an_included_loss_may_make_the_value_negative():
    result = solve([-0.1, 5.3], [1, 1], objective="sum", budget=1, include=[0])
    assert (result.value, result.optimal) == (-0.1, True)


def test_certify_cuts_the_papers_sampling_back():
    problem, _ = posed("graph-coverage", 120, 1)
    given = {"weights": "iid", "budget": 1500, "alpha": 0.05, "samples": 20, "iterations": 30_000}
    for seed in range(3):
        plain, cut = (
            solve(**problem, **given, algorithm="sw-gsemo", seed=seed, certify=certify)
            for certify in (None, True)
        )
        assert cut.risk <= 0.05 < plain.risk
        assert plain.size - 3 <= cut.size < plain.size
