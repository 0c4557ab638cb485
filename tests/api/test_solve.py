import pickle
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from chance_pareto import InputError, solve

from problems import collaboration_graph, covered_by

GRAPH = collaboration_graph(80)
QUICK = {"budget": "6*n", "alpha": 0.1, "iterations": 3000}


def outcome(result):
    return [str(label) for label in result.selection], result.value, result.weight, result.risk


@pytest.mark.parametrize("options", [{}, {"algorithm": "asw-gsemo", "samples": 50}])
def test_a_graph_a_matrix_and_a_file_give_one_result(tmp_path, options):
    edges = [f"{b} {a}\n" for a, b in reversed(list(GRAPH.edges))]
    (tmp_path / "graph.txt").write_text("".join(edges))
    forms = [GRAPH, nx.to_scipy_sparse_array(GRAPH, range(80)), tmp_path / "graph.txt"]
    first, *others = (outcome(solve(form, "degree", **QUICK, **options)) for form in forms)
    assert others == [first, first]


def test_costs_follow_labels_and_arrays_follow_the_graphs_order():
    graph = nx.Graph([("z", "y"), ("y", "x")])
    table = pd.DataFrame({"mean": [9, 9, 1], "std": 0.1}, index=["x", "y", "z"])
    arrays = {"mean": np.array([1, 9, 9]), "std": np.full(3, 0.1)}
    for costs in (table, arrays):
        assert solve(graph, costs, budget=2, alpha=0.1).selection == ["z"]


def test_the_front_ends_at_the_selection_and_survives_pickling():
    result = pickle.loads(pickle.dumps(solve(GRAPH, "iid", **QUICK)))
    front = result.front
    assert front["value"].tolist() == list(map(covered_by(GRAPH), front["selection"]))
    assert front["risk"].is_monotonic_increasing
    assert front.iloc[-1][["selection", "risk"]].tolist() == [result.selection, result.risk]
    assert any(
        list(line.get_ydata())[:2] == front["value"][:2].tolist() for line in result.plot().lines
    )


def test_a_trace_holds_the_three_weights():
    result = solve(GRAPH, "iid", **QUICK, algorithm="asw-gsemo", samples=100, trace=True)
    trace = result.trace
    assert trace["value"].max() == result.value
    assert trace["sampled"].equals(trace["weight"])
    size = trace["size"]
    np.testing.assert_allclose(trace["chebyshev"], 80 * size + np.sqrt(9 * size * 80**2 / 3))
    np.testing.assert_allclose(trace["chernoff"], 80 * size + np.sqrt(240 * size * np.log(10)))
    assert set(trace["from_window"]) == {True, False}


@pytest.mark.parametrize("algorithm", ["gsemo", "hybrid"])
@pytest.mark.parametrize("failing_call", [1, 30, 300])
def test_an_objectives_exception_reaches_the_caller(algorithm, failing_call):
    calls = []

    def objective(items):
        calls.append(items)
        if len(calls) == failing_call:
            raise KeyError("mine")
        return len(items) ** 0.5

    with pytest.raises(KeyError, match="mine"):
        solve(objective, "iid", items="abcdefghijkl", **QUICK, algorithm=algorithm)


def test_an_objective_need_not_start_at_zero():
    result = solve(lambda items: len(items) - 2, "iid", items="abcdef", budget="4*n", alpha=0.1)
    assert (result.size, result.value) == (2, 0)
    assert result.front["value"].tolist() == [-2, -1, 0]


def test_decimal_costs_fill_their_budget():
    costs = {"mean": [0.1] * 3 + [0.7], "std": [0] * 4}
    result = solve(np.eye(4), costs, objective="facility-location", budget=0.3, alpha=0.01)
    assert (result.selection, result.risk, result.upper_bound) == ([0, 1, 2], 0, 3)


def test_a_budget_that_affords_nothing_says_why():
    result = solve(GRAPH, "iid", budget=100, alpha=0.1)
    assert (result.selection, result.value, result.upper_bound, result.risk) == ([], 0, 0, 0)
    assert "affords no item" in str(result)
    assert "needs 144" in str(result)


def test_a_broken_promise_is_said_plainly():
    result = solve(GRAPH, "iid", budget="7*n", alpha=0.001, evaluator="chernoff")
    assert result.risk > 0.001
    assert "the risk exceeds alpha" in str(result)
    assert "WARNING" not in str(solve(GRAPH, "iid", **QUICK))


UNEQUAL = {"mean": np.full(80, 2.0), "dispersion": np.linspace(0, 1, 80)}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"alpha": 1}, "strictly between 0 and 1"),
        ({"alpha": float("nan")}, "strictly between 0 and 1"),
        ({"algorithm": "gsmeo"}, "Did you mean 'gsemo'"),
        ({"evaluator": "best"}, "unknown evaluator"),
        ({"samples": 0}, "samples must be"),
        ({"iterations": 2.5}, "iterations must be"),
        ({"seed": -1}, "seed must be"),
        ({"weights": None}, "either weights"),
        ({"weights": UNEQUAL, "evaluator": "exact"}, "use gaussian-bound"),
        ({"values": np.full(80, 1e300)}, "the value of '.*', 1e\\+300, is too large to add up"),
        ({"problem": len}, "needs `items`"),
        ({"problem": lambda items: None, "items": "ab"}, "finite number"),
        ({"problem": {1: [2]}, "objective": "set-coverage", "weights": "degree"}, "need a graph"),
    ],
)
def test_bad_arguments_are_named(change, cause):
    with pytest.raises(InputError, match=cause):
        solve(**{"problem": GRAPH, "weights": "iid", **QUICK, **change})


@pytest.mark.parametrize(
    ("module", "absent"),
    [
        ("api", ["snakemake", "pandas", "matplotlib"]),
        ("pipeline.stages.search", ["numpy"]),
        ("pipeline.stages.bound", ["scipy"]),
    ],
)
def test_what_is_not_imported(module, absent):
    code = f"import sys, chance_pareto.{module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert f"chance_pareto.{module}" in loaded
    assert not set(absent) & set(loaded)


def test_the_front_of_scenarios_without_a_budget():
    result = solve(nx.path_graph(4), scenarios=np.ones((5, 4)), max_items=2)
    assert result.front[["value", "risk"]].to_numpy().tolist() == [[0, 0], [3, 0], [4, 0]]


def test_a_budget_that_only_a_cautious_evaluator_finds_too_small():
    costs = {"mean": [10, 11], "std": [1, 1]}
    result = solve(nx.path_graph(2), costs, budget=15, alpha=0.01, evaluator="chebyshev")
    assert "chebyshev evaluator is too cautious" in result.notes[-1]
