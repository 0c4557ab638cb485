"""A plan of the user's own, and the law of any result's cost, beside SciPy."""

import json
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from chance_pareto import InputError, assess, solve
from chance_pareto.cli import main

from problems import ROOT

SHAPES = np.array([16.0, 9, 4, 25, 1])
LABELS = ["a", "b, c", "007", "=d", "e f"]
VALUES = pd.DataFrame({"item": LABELS, "value": [9, 7, 4, 11, 1]})
# As gamma laws these have the scale 1, so their sum is a gamma too.
PROJECTS = VALUES.assign(mean=SHAPES, std=SHAPES**0.5)
PLAN, HELD = LABELS[:3], SHAPES[:3]
SPREAD = np.sqrt(0.7 * HELD.sum() + 0.3 * np.sqrt(HELD).sum() ** 2)


def simulator(random, rows):
    return random.gamma(SHAPES, 1, (rows, 5))


ROWS = pd.DataFrame(simulator(np.random.default_rng(0), 20_000), columns=LABELS)
GAMMA, SUM = stats.gamma(HELD.sum()), {"problem": VALUES, "objective": "sum"}
COSTS = {
    "normal": ({"problem": PROJECTS}, stats.norm(HELD.sum(), HELD.sum() ** 0.5), 1e-8),
    "correlated": ({"problem": PROJECTS, "correlation": 0.3}, stats.norm(HELD.sum(), SPREAD), 1e-8),
    "gamma": ({"problem": PROJECTS, "distribution": "gamma"}, GAMMA, 1e-3),
    "simulated": (SUM | {"scenarios": simulator}, GAMMA, 0.01),
    "observed": (SUM | {"scenarios": ROWS}, GAMMA, 0.01),
}


@pytest.mark.parametrize(("given", "law", "closeness"), COSTS.values(), ids=COSTS)
def test_the_risk_and_quantiles_of_a_plan(given, law, closeness):
    plan = assess(PLAN, **given, budget=31, alpha=0.1, iterations=2000)
    for result in (plan, pickle.loads(pickle.dumps(plan))):
        for p in (0.05, 0.5, 0.8, 0.9):
            assert result.quantile(p) == pytest.approx(law.ppf(p), rel=closeness)
    assert plan.risk == pytest.approx(law.sf(31), rel=5 * closeness)
    assert plan.risk_kind == "exact" or plan.risk >= law.sf(31)
    assert (plan.value, plan.optimal, plan.broken_limits) == (20, False, [])
    assert plan.best.risk <= 0.1
    assert "WARNING" in str(plan)
    curve = max(plan.plot_cost().lines, key=lambda line: len(line.get_xdata()))
    costs, chances = (np.asarray(own) for own in curve.get_data())
    assert chances / chances.max() == pytest.approx(law.cdf(costs), abs=0.02)


@pytest.mark.parametrize(("given", "law", "closeness"), COSTS.values(), ids=COSTS)
def test_the_least_budget_for_a_target(given, law, closeness):
    result = solve(**given, target=20, alpha=0.05, iterations=2000)
    assert result.selection == PLAN
    assert result.budget == pytest.approx(law.isf(0.05), rel=2 * closeness)
    assert result.cost_bound <= law.isf(0.05) * (1 + (1e-12 if result.optimal else closeness))
    assert law.sf(result.budget) <= 0.05 * (1 + 1e-8)
    assert result.optimal == (result.risk_kind == "exact")


def test_each_items_share_of_the_risk():
    matrix = np.eye(5)
    matrix[0, 2] = matrix[2, 0] = -0.9
    covariances = (matrix * np.sqrt(np.outer(SHAPES, SHAPES)))[:3, :3]
    plan = assess(PLAN, PROJECTS, correlation=matrix, budget=40)
    shares = plan.ranking.set_index("item")["risk_share"][PLAN].tolist()
    assert shares == pytest.approx(covariances.sum(axis=1) / covariances.sum())
    assert shares[2] < 0
    assert not solve(VALUES.assign(cost=SHAPES), budget=40).ranking["risk_share"].any()


@pytest.mark.parametrize("p", [0, 1e-20, 1, 80, "high", float("nan")])
def test_a_quantile_needs_a_probability(p):
    with pytest.raises(InputError, match="strictly between 0 and 1"):
        solve(PROJECTS, budget=40, alpha=0.1).quantile(p)


def test_what_is_left_out_comes_from_the_plan():
    law = COSTS["normal"][1]
    no_alpha = assess(PLAN, PROJECTS, budget=40)
    assert no_alpha.best.alpha == pytest.approx(law.sf(40))
    assert assess(PLAN, PROJECTS, alpha=0.2).budget == pytest.approx(law.isf(0.2))
    assert assess(PLAN, PROJECTS).best.budget == pytest.approx(law.isf(0.1))
    assert no_alpha.optimal


def test_a_plan_beside_a_target():
    dear = assess(["a", "=d"], PROJECTS, target=20, alpha=0.1)
    needs = [stats.norm(mean, mean**0.5).isf(0.1) for mean in (41, 29)]
    assert [dear.budget, dear.best.budget] == pytest.approx(needs)
    assert dear.gap == pytest.approx(1 - needs[1] / needs[0])
    assert assess(PLAN, PROJECTS, target=20, alpha=0.1).optimal
    short = assess(["a"], PROJECTS, target=20, alpha=0.1)
    assert not short.optimal
    assert "misses the target by 11" in str(short)


def test_each_broken_limit_is_named():
    table = PROJECTS.assign(staff=[3, 3, 3, 1, 1], requires=["e f", *[""] * 4])
    given = {"limits": ["staff <= 8", "count >= 1"], "exclude": ["007"], "max_items": 2}
    broken = " | ".join(assess(PLAN, table, budget=99, alpha=0.1, **given).broken_limits)
    for part in ("staff <= 8, as the plan has 9", "a requires e f", "007", "max_items"):
        assert part in broken
    assert "count" not in broken
    hopeless = assess(PLAN, table, budget=99, alpha=0.1, limits="staff >= 50")
    assert (hopeless.best, hopeless.value) == (None, 20)


def test_a_plan_on_a_graph_and_a_plan_of_nothing(tmp_path):
    (tmp_path / "none.csv").write_text("rank,item,gain,cost,value,total_cost,risk_share\n")
    assert assess(tmp_path / "none.csv", PROJECTS, budget=10).size == 0
    graph = nx.karate_club_graph()
    plan = assess([0, 1], graph, max_items=2)
    assert (plan.value, plan.best.value) == (len({*graph[0], *graph[1]}), 31)
    nothing = assess([], PROJECTS, budget=10, alpha=0.1)
    assert (nothing.value, nothing.risk, nothing.quantile(0.9)) == (0, 0, 0)


MARKS = [True, True, True, False, False]
FILES = {
    "lines": "a\nb, c\n007\n",
    "windows": '\ufeffitem\r\nA\r\n"b, c"\r\n007\r\n\r\n',
    "marked": PROJECTS.assign(chosen=MARKS).to_csv(index=False, sep=";"),
    "crosses": VALUES.assign(funded=["x", "x", "x", "", ""]).to_csv(index=False),
    "json": json.dumps(PLAN),
}


@pytest.mark.parametrize(
    "plan",
    [
        *FILES,
        set(PLAN),
        np.array(PLAN),
        pd.Series(MARKS, LABELS),
        dict(zip(LABELS, MARKS, strict=True)),
        VALUES[:3],
    ],
    ids=lambda plan: plan if isinstance(plan, str) else type(plan).__name__,
)
def test_each_form_of_a_plan(plan, tmp_path):
    if isinstance(plan, str):
        (path := tmp_path / "plan").write_text(FILES[plan], "utf-8", newline="")
        plan = path
    assert assess(plan, PROJECTS, budget=40, alpha=0.1).selection == PLAN


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("aa\n007\n", "'aa'"),
        ("item,chosen\na,0.5\n007,1\n", "must hold yes or no"),
        ("item,wanted\na,yes\n007,no\n", "may mark the plan's items"),
        ("item,buy\na,Yes\n007,No\n=d,no\ne f,\n", "may mark the plan's items"),
        ("item,buy\na,no\n007,no\n", "may mark the plan's items"),
        ("item,chosen,funded\na,1,0\n007,1,1\n", "may each mark the plan"),
    ],
)
def test_a_plan_that_is_in_doubt_is_refused(text, cause, tmp_path):
    (tmp_path / "plan.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        assess(tmp_path / "plan.csv", PROJECTS, budget=40, alpha=0.1)


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx", "plan.json"])
def test_what_solve_wrote_is_assessed_as_optimal(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    PROJECTS.to_csv("p.csv", index=False)
    terms = ["p.csv", "--budget", "65", "--alpha", "0.1", "--json"]
    main(["solve", *terms, "--output", name.replace("json", "txt")])
    (tmp_path / "plan.json").write_text(printed := capsys.readouterr().out)
    main(["assess", *terms, "--plan", name])
    solved, plan = json.loads(printed), json.loads(capsys.readouterr().out)
    assert "=d" in solved["selection"]
    assert (plan["selection"], plan["optimal"], plan["gap"]) == (solved["selection"], True, 0)
    assert plan["ranking"] == solved["ranking"]
    assert solved["front"][-1]["selection"] == solved["selection"]


@pytest.mark.parametrize("budget", [1500, 2000, 2500])
def test_a_plan_is_never_shut_out_of_its_own_comparison(budget):
    path = ROOT / "examples/projects/projects.csv"
    plan = assess(solve(path, budget=budget, alpha=0.2), path, budget=budget)
    assert (plan.best.value, plan.upper_bound, plan.optimal) == (plan.value, plan.value, True)


def test_a_worse_plan_is_not_offered_as_the_best():
    plan = assess(PLAN, **COSTS["simulated"][0], alpha=0.1, iterations=500)
    assert plan.upper_bound >= plan.value
    assert "no better plan was found" in str(plan)


def test_a_budget_that_is_worked_out_holds_its_set():
    laws = dict.fromkeys("ab", stats.poisson(3))
    counted = solve({"a": 5, "b": 4}, laws, objective="sum", target=9, alpha=0.1)
    assert (counted.budget, counted.quantile(0.5)) == (9, 6)
    assert assess([0, 1], {"value": [1, 1], "cost": [9e9, 1e-5]}).risk == 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("target", "selection"), [(0, []), (1, ["a"])])
@pytest.mark.parametrize(
    "costs",
    [
        {"weights": {"cost": [0, 3], "staff": [1, 1]}, "limits": "staff <= 1"},
        {"scenarios": lambda random, rows: random.uniform(1, 2, (rows, 2)) * [0, 1]},
        {"scenarios": np.c_[np.zeros(200), np.linspace(1, 2, 200)]},
    ],
)
def test_a_target_that_costs_nothing(costs, target, selection):
    result = solve({"a": 1, "b": 1}, objective="sum", target=target, alpha=0.1, **costs)
    assert (result.budget, "b" in result.selection) == (0, False)
    assert set(result.selection) >= set(selection)
