"""Greedy, hybrid and frontier-gsemo."""

import csv

import numpy as np
import pytest

from chance_pareto import EVALUATORS, solve
from chance_pareto.model.weights import paper_model
from chance_pareto.settings import resolve
from chance_pareto.solver import answer, describe

from peers import ioh_graphs
from problems import (
    DATA,
    ROOT,
    collaboration_graph,
    covered_by,
    needs_data,
    random_problem,
    set_function,
)

GRQC = {"problem": DATA / "ca-GrQc.txt.gz", "weights": "iid", "largest_component": True}
with (ROOT / "benchmarks/tight-budgets.csv").open() as table:
    TIGHT = [row for row in csv.DictReader(table) if row["graph"] == "ca-GrQc"]


def test_lazy_greedy_takes_what_plain_greedy_takes():
    graph = collaboration_graph(120)
    f, means = covered_by(graph), np.random.default_rng(0).uniform(1, 3, 120)
    chosen = []
    while fitting := [v for v in graph if v not in chosen and means[[*chosen, v]].sum() <= 20]:
        chosen.append(max(fitting, key=lambda v: (f([*chosen, v]) - f(chosen)) / means[v]))
    costs = {"mean": means, "std": np.zeros(120)}
    result = solve(graph, costs, budget=20, alpha=0.1, algorithm="greedy")
    assert result.selection == sorted(chosen)


def test_the_best_single_item_guards_greedy():
    sets = {"cheap": [0, 1], "dear": range(2, 100)}
    costs = {"item": ["cheap", "dear"], "mean": [1, 100], "std": [0, 0]}
    result = solve(sets, costs, objective="set-coverage", budget=100, alpha=0.1, algorithm="greedy")
    assert result.selection == ["dear"]


@pytest.mark.parametrize("evaluator", EVALUATORS)
@pytest.mark.parametrize("objective", ["graph-coverage", "facility-location"])
def test_hybrid_is_never_worse_than_greedy(objective, evaluator):
    arguments, _ = random_problem(objective, 80, 3)
    function = set_function(**arguments)
    weights = paper_model("iid", function)

    def best(**choices):
        settings = resolve(
            function, weights, budget="12*n", alpha=0.05, evaluator=evaluator, **choices
        )
        return describe(function, settings, answer(function, weights, settings))

    greedy = best(algorithm="greedy")
    assert greedy["size"] > 1
    for iterations in [0, 7, 5000]:
        hybrid = best(iterations=iterations)
        assert hybrid["value"] >= greedy["value"]
        assert hybrid["weight"] <= hybrid["budget"]


@needs_data
@pytest.mark.parametrize("row", TIGHT[1::2], ids=lambda row: row["budget"])
def test_hybrid_nears_the_best_known_value_on_a_real_graph(row):
    result = solve(**GRQC, budget=row["budget"], alpha=row["alpha"])
    assert result.size == int(row["largest_size"])
    assert 0.998 * int(row["best_known"]) <= result.value <= int(row["upper_bound"])
    assert int(row["best_known"]) <= result.upper_bound <= 1.015 * result.value


@needs_data
def test_frontier_gsemo_covers_a_real_graph():
    result = solve(**GRQC, budget="n^2", alpha=0.1, algorithm="frontier-gsemo", samples=250)
    assert result.value == result.upper_bound == 4158


def test_graph_coverage_agrees_with_ioh():
    ioh = pytest.importorskip("ioh")
    number, graph = ioh_graphs()[0]
    problem = ioh.get_problem(number, problem_class=ioh.ProblemClass.GRAPH)
    result = solve(graph, "iid", budget="8*n", alpha=0.4, algorithm="gsemo", iterations=5000)
    assert len(result.front) > 5
    for member in result.front.itertuples():
        assert problem([int(v in member.selection) for v in sorted(graph)]) == member.value
