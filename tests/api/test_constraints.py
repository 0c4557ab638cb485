"""Counts, locks, fixed costs and distances, in every combination, against brute force."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist

from chance_pareto import ALGORITHMS, InputError, solve

from exact import random_costs, risk_of
from problems import random_problem, subsets

N = 8
OBJECTIVES = ["graph-coverage", "set-coverage", "facility-location", "python"]
OBJECTIVES += ["directed", "radius", "p-median"]
COSTS = ["none", "fixed", "equal", "common", "unequal", "normal"]


def problem_of(objective, seed):
    random = np.random.default_rng(seed)
    if objective == "directed":
        graph = nx.gnm_random_graph(N, 11, seed=seed, directed=True)
        return {"problem": graph, "directed": True}, lambda s: len(
            set(s).union(*map(graph.succ.get, s))
        )
    if objective not in ("radius", "p-median"):
        return random_problem(objective, N, seed)
    points, demand = random.integers(0, 12, (N, 2)), random.integers(0, 6, N)
    apart = cdist(points, points, "cityblock")
    given = {"problem": points, "kind": "points", "metric": "cityblock", "values": demand}
    if objective == "radius":
        covered = {"objective": "set-coverage", "radius": 4}
        return given | covered, lambda s: demand[(apart[list(s)] <= 4).any(axis=0)].sum()
    served = {"objective": "facility-location"}
    return given | served, lambda s: -demand @ apart[list(s)].min(axis=0) if s else -math.inf


def constraints_of(random, needs_count):
    order = random.permutation(N).tolist()
    inside, outside = order[: random.integers(3)], order[3 : 3 + random.integers(3)]
    most = int(random.integers(max(len(inside), 1), 5))
    return (most if needs_count or random.random() < 0.6 else None), inside, outside


def allowed(items, most, inside, outside):
    return len(items) <= (most or N) and set(inside) <= set(items) and not set(outside) & set(items)


@pytest.mark.parametrize(("objective", "kind"), [*itertools.product(OBJECTIVES, COSTS)])
def test_risk_and_bound_are_true(objective, kind):
    reached = 0
    for seed in range(len(ALGORITHMS)):
        random = np.random.default_rng([seed, COSTS.index(kind), OBJECTIVES.index(objective)])
        arguments, f = problem_of(objective, seed)
        most, inside, outside = constraints_of(random, kind == "none")
        costs, budget, alpha = random_costs(kind, N, random), random.integers(8, 16), 0
        if kind == "none":
            budget = math.inf
        elif kind == "fixed":
            costs["std"] = np.zeros(N)
            arguments |= {"weights": {"cost": costs["mean"]}, "budget": budget}
        else:
            alpha = random.choice([0.01, 0.2, 0.7])
            arguments |= {"weights": costs, "budget": budget, "alpha": alpha}
        arguments |= {"max_items": most, "include": inside, "exclude": outside, "iterations": 2000}

        def risk(items, costs=costs, budget=budget):
            return 0 if budget == math.inf else risk_of(items, costs, budget)

        if risk(inside) > alpha:
            with pytest.raises(InputError, match=r"included items .* do not fit the budget"):
                solve(**arguments)
            continue
        result = solve(**arguments, algorithm=ALGORITHMS[seed])
        chosen = result.selection
        feasible = (s for s in subsets(N) if allowed(s, most, inside, outside) and risk(s) <= alpha)
        best = max(map(f, feasible))
        assert allowed(chosen, most, inside, outside)
        assert result.risk == pytest.approx(float(risk(chosen)), rel=1e-3, abs=1e-12)
        assert risk(chosen) <= alpha
        assert all(allowed(s, most, inside, outside) for s in result.front["selection"])
        if objective == "p-median":
            assert result.total_distance == -f(chosen)
            assert result.distance_bound <= -best
        else:
            assert result.value == f(chosen)
            assert result.upper_bound >= best
        assert "(optimal)" not in str(result) or f(chosen) == best
        if result.algorithm in ("greedy", "hybrid") and alpha < 0.5:
            rest = ([i for i in chosen if i != item] for item in set(chosen) - set(inside))
            assert all(f(others) < f(chosen) for others in rest)
        reached += f(chosen) == best
    assert reached >= 2


@pytest.mark.parametrize("seed", range(8))
def test_observed_costs_keep_the_constraints(seed):
    random = np.random.default_rng(seed)
    arguments, f = random_problem("set-coverage", N, seed)
    most, inside, outside = constraints_of(random, False)
    rows = random.gamma(9, random.uniform(0.1, 0.3, N), (400, N))
    locks = {"max_items": most, "include": inside, "exclude": outside}
    result = solve(**arguments, **locks, scenarios=rows, budget=9, alpha=0.1)

    def share(items):
        return (rows[:, list(items)].sum(axis=1) > 9).mean()

    assert allowed(result.selection, most, inside, outside)
    assert share(result.selection) <= 0.1
    fitting = (s for s in subsets(N) if allowed(s, most, inside, outside) and share(s) <= 0.1)
    assert result.upper_bound >= max(map(f, fitting))
    with pytest.raises(InputError, match="do not fit the budget"):
        solve(**arguments, include=range(N), scenarios=rows, budget=9, alpha=0.1)


SETS = {"A": list("pqr"), "B": list("rs"), "C": ["t"], "D": ["p"]}
COVER = {"problem": SETS, "objective": "set-coverage"}
PRICES = {"A": 10, "B": 10, "C": 2, "D": 1}


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("price", [0, 1])
def test_an_item_that_adds_nothing_is_left_out_unless_included(algorithm, price):
    given = COVER | {"weights": PRICES | {"D": price}, "budget": 100, "iterations": 3000}
    assert solve(**given, algorithm=algorithm).selection == list("ABC")
    assert solve(**given, algorithm=algorithm, include=["D"]).selection == list("ABCD")


def test_scenarios_leave_it_out_too():
    rows = np.tile(list(PRICES.values()), (100, 1))
    result = solve(**COVER, scenarios=rows, budget=100, alpha=0.1, algorithm="greedy")
    assert result.selection == result.front["selection"].iloc[-1] == list("ABC")
    assert result.ranking["cost"].tolist() == [2, 10, 10]


@pytest.mark.parametrize("evaluator", ["sampling", "chebyshev", "chernoff", "gaussian-bound"])
def test_every_evaluator_takes_fixed_costs_and_locks(evaluator):
    given = COVER | {"weights": PRICES, "budget": 12, "include": "C", "evaluator": evaluator}
    result = solve(**given, algorithm="asw-gsemo", iterations=500, trace=True)
    assert (result.selection, result.weight, result.risk) == (["A", "C"], 12, 0)
    assert result.trace["chebyshev"].equals(result.trace["weight"])


def test_the_ranking_is_by_gain_for_cost_after_what_is_included():
    ranking = solve(**COVER, weights=PRICES, budget=100, include=["B"]).ranking
    assert ranking.to_dict("list") == {
        "risk_share": [0, 0, 0],
        "item": ["B", "C", "A"],
        "gain": [2, 1, 2],
        "cost": [10, 2, 10],
        "value": [2, 3, 5],
        "total_cost": [10, 12, 22],
    }
    assert solve(**COVER, max_items=0).ranking.empty


def test_costs_without_a_budget_are_only_reported():
    result = solve(**COVER, weights=PRICES, max_items=1)
    assert (result.selection, result.budget, result.expected_weight) == (["A"], None, 10)
    assert "Cost       10\n" in str(result)
    assert not {"Cost", "Risk"} & set(str(solve(**COVER, max_items=1)).split())


def test_one_site_is_better_than_none_however_far():
    for table, values in ([[0]], [1]), ([[0, 5], [5, 0]], [0, 3]), ([[7, 7]], [1, 1]):
        given = {"objective": "facility-location", "kind": "distances", "values": values}
        result = solve(table, **given, max_items=1, exclude=[1] * (len(table) - 1))
        assert (result.selection, result.total_distance) == ([0], np.dot(table[0], values))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"max_items": None}, "give a budget"),
        ({"max_items": -1}, "max_items must be"),
        ({"max_items": 1.5}, "max_items must be"),
        ({"include": ["A", "B", "C"]}, "3 items are included, and max_items allows 2"),
        ({"include": ["A"], "exclude": ["a"]}, "'A' is both"),
        ({"exclude": ["Z"]}, "exclude: there is no item 'Z'"),
        ({"budget": 3}, "either weights"),
        ({"weights": "iid", "budget": 30}, "give alpha"),
        ({"kind": "distance"}, "Did you mean 'distances'"),
        ({"kind": "distances"}, "radius"),
        ({"radius": -1}, "radius must be"),
        ({"radius": 1, "objective": "facility-location"}, "goes with the objective set-coverage"),
        ({"radius": 1, "kind": "similarities"}, "not with similarities"),
        ({"directed": True}, "only a graph"),
        ({"columns": "A,B"}, "must be a list"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"sheet": "a"}, "only a workbook"),
    ],
)
def test_bad_options_are_named(change, cause):
    with pytest.raises(InputError, match=cause):
        solve(**COVER | {"max_items": 2} | change)
