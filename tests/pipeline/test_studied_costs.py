"""Studies whose costs are formulas, are correlated, come from a simulator, or are rows."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from chance_pareto import solve
from chance_pareto.pipeline.generate import generate

from workspace import RUNS, replace

SIMULATOR = """
from sizes import SHAPES
def draw(random, rows):
    return random.gamma(SHAPES, 1, (rows, len(SHAPES)))
"""
PROJECTS = pd.DataFrame({"npv": [9, 7, -2, 12], "mean": [6, 4, 1, 8], "std": 1.5}, list("dcba"))


def selections(workspace):
    paths = pd.read_csv(workspace.folder / RUNS)["record"]
    return [json.loads((workspace.folder / path).read_text())["selection"] for path in paths]


def of_projects(workspace, costs, *methods):
    PROJECTS.rename_axis("item").to_csv(workspace.folder / "projects.csv")
    workspace.config["graphs"]["a"] = {"path": "projects.csv", "objective": "sum"}
    workspace.config["weights"] = {"w": costs}
    workspace.study |= {"weights": ["w"], "budgets": [15], "runs": 1, "chance": [{"alpha": 0.1}]}
    workspace.study["methods"] = [
        dict(zip(("algorithm", "evaluator"), m, strict=True)) for m in methods
    ]


def test_formulas_serve_every_graph_with_their_true_risks(empty):
    empty.config["weights"] = {
        "w": {"mean": "n/10 + degree", "std": "(n/10 + degree)^0.5", "distribution": "gamma"}
    }
    empty.study |= {"graphs": ["a", "b"], "weights": ["w"], "budgets": ["2*n"], "runs": 1}
    empty.study["methods"] += [
        {"algorithm": "hybrid", "evaluator": "three-moments"},
        {"algorithm": "asw-gsemo", "evaluator": "sampling", "certify": True},
    ]
    empty.run(RUNS)
    for row, selection in zip(empty.results().itertuples(), selections(empty), strict=True):
        graph = generate({"vertices": row.n, "links": 3, "clustering": 0.7, "seed": 1})
        shape = (row.n / 10 + np.diff(graph.indptr))[list(map(int, selection))].sum()
        assert row.risk == pytest.approx(stats.gamma.sf(2 * row.n, shape), rel=2e-3)
        assert row.algorithm == "gsemo" or (row.risk <= 0.1 and row.value <= row.upper_bound)

    empty.config["weights"]["w"]["mean"] = "(n / 10) + degree"
    assert "search" not in empty.run(RUNS)
    empty.config["weights"]["w"] |= {"correlation": 0.5}
    empty.study |= {"graphs": ["b"], "methods": empty.study["methods"][:1]}
    assert empty.run(RUNS)["search"] == 1
    assert empty.results()[["risk_kind", "optimal"]].to_numpy().tolist() == [["certified", False]]


def test_a_matrix_of_correlations_counts_by_its_content(empty):
    of_projects(
        empty,
        {"path": "projects.csv", "correlation": "r.csv"},
        ("hybrid", "exact"),
        ("gsemo", "sampling"),
    )
    for entry in (0.9, -0.2):
        matrix = pd.DataFrame(np.eye(4), PROJECTS.index, PROJECTS.index)
        matrix.loc["a", "c"] = matrix.loc["c", "a"] = entry
        matrix.to_csv(empty.folder / "r.csv")
        empty.run(RUNS)
        alone, row = (
            solve(PROJECTS, correlation=matrix, budget=15, alpha=0.1),
            empty.results().iloc[0],
        )
        assert (row.value, row.risk, row.optimal) == (alone.value, alone.risk, True)
        assert row.value == (16 if entry > 0 else 19)


def test_a_simulator_counts_by_its_code_and_may_read_no_data(empty):
    of_projects(empty, {"scenarios": "model.py:draw"}, ("hybrid", "sampling"))
    (empty.folder / "model.py").write_text(SIMULATOR)
    (sizes := empty.folder / "sizes.py").write_text("SHAPES = [6, 4, 1, 8]")
    empty.run(RUNS)
    assert selections(empty) == [["d", "c"]]
    assert stats.gamma.sf(15, 10) <= empty.results()["risk"][0] <= 0.1
    assert not empty.run(RUNS)
    replace(sizes, "8]", "2]")
    empty.run(RUNS)
    assert selections(empty) == [["d", "a"]]
    sizes.write_text("SHAPES = [len(open('projects.csv').read())] * 4")
    assert "reads projects.csv, and a study would miss" in empty.fail(RUNS)


def test_rows_that_are_the_whole_law_are_proven(empty):
    of_projects(
        empty,
        {"scenarios": "rows.csv", "certify": False},
        ("hybrid", "exact"),
        ("gsemo", "sampling"),
    )
    (empty.folder / "rows.csv").write_text("a,b,c,d\n" + "8,1,4,6\n" * 9 + "8,1,4,20\n")
    empty.run(RUNS)
    columns = ["value", "risk", "risk_kind", "optimal"]
    assert empty.results()[columns].to_numpy().tolist() == [
        [21, 0.1, "exact", True],
        [19, 0, "exact", False],
    ]


@pytest.mark.parametrize(
    ("costs", "cause"),
    [
        ({"mean": "n", "low": 1}, "such costs take"),
        ({"mean": "n", "std": 1, "distribution": "pert"}, "pert costs take low, likely, high"),
        ({"mean": "open('x')"}, "nor arithmetic in n and degree"),
        ({"mean": "n", "path": "costs.csv"}, "give either"),
        ({"mean": "n/(degree - 3)"}, "at degree 3: it divides by zero"),
        ({"low": 5, "likely": "degree", "high": "n"}, "is below its low one"),
    ],
)
def test_a_faulty_formula_is_named(empty, costs, cause):
    empty.config["weights"], empty.study["weights"] = {"w": costs}, ["w"]
    assert cause in empty.fail(RUNS)


def test_another_numpy_draws_again_where_it_could_draw_otherwise(empty, tmp_path):
    empty.config["weights"] = {"w": {"low": 1, "likely": 2, "high": "n"}}
    empty.study |= {"weights": ["iid", "w"], "runs": 1}
    assert empty.run(RUNS)["draw_samples"] == 2
    (facts := tmp_path / "libraries/numpy-99.0.dist-info").mkdir(parents=True)
    (facts / "METADATA").write_text("Name: numpy\nVersion: 99.0\n")
    empty.environment["PYTHONPATH"], empty.forks = str(facts.parent), False
    jobs = empty.run(RUNS)
    assert (jobs["draw_samples"], jobs["search"]) == (1, 1)
