"""A graph's keys work as the keywords of `solve` do."""

import pandas as pd
import pytest

from chance_pareto import solve
from chance_pareto.store.records import read_record

from problems import ROOT
from workspace import RUNS

VILLAGES = str(ROOT / "examples/clinics/villages.csv")
LOCKS = {"max_items": 3, "include": ["V017"], "exclude": ["V122"]}
GRAPHS = {
    "near": {"path": VILLAGES, "values": VILLAGES, "radius": 10, **LOCKS},
    "median": {
        "path": VILLAGES,
        "objective": "facility-location",
        "columns": ["name", 2, 3],
        **LOCKS,
    },
    "calls": {
        "path": "calls.csv",
        "directed": True,
        "columns": [2, 3],
        "encoding": "cp1251",
        "max_items": 1,
    },
}
METHODS = [{"algorithm": name, "evaluator": "exact"} for name in ("hybrid", "gsemo")]


def assert_as_the_library(space, **costs):
    runs, bounds = pd.read_csv(space.folder / RUNS), []
    for run in runs.itertuples():
        options = dict(space.config["graphs"][run.graph])
        problem = space.folder / options.pop("path")
        search = {"algorithm": run.algorithm, "iterations": 500, "seed": run.seed}
        result = solve(problem, **options, **search, **costs)
        assert read_record(space.folder / run.record)["selection"] == result.selection
        assert run.value == result.value
        bounds.append(result.upper_bound)
        if run.graph == "median":
            assert run.total_distance == result.total_distance
    least = pd.Series(bounds).groupby(runs["graph"]).transform("min")
    assert runs["upper_bound"].tolist() == pytest.approx(least.tolist(), rel=1e-15)


def test_a_method_takes_a_time_limit_and_a_gap(empty):
    limits = [{"time_limit": "3e-1"}, {"time_limit": 1e5, "gap": 0.5}]
    methods = [method | limit for method, limit in zip(METHODS, limits, strict=True)]
    empty.config["graphs"] = {"a": GRAPHS["near"]}
    empty.config["studies"]["s"] = {"graphs": ["a"], "methods": methods, "iterations": 10**12}
    empty.config["studies"]["s"]["runs"] = 1
    assert empty.run(RUNS)["search"] == 2
    runs = pd.read_csv(empty.folder / RUNS)
    assert (runs["value"] >= runs["upper_bound"] / 2).all()

    methods[0]["time_limit"] = 0.2
    assert empty.run(RUNS)["search"] == 1
    methods.append(METHODS[0])
    empty.run(RUNS)
    assert {*empty.results()["params"].fillna("")} == {"", '{"time_limit": 0.2}'}
    methods[-1] = METHODS[0] | {"gap": 5}
    assert "gap must be a share" in empty.fail(RUNS)


def test_the_best_few_need_no_weights_budget_or_chance(empty):
    rows = "1,а,цель\n2,б,цель\n3,в,цель\n4,г,а\n5,г,б\n"  # noqa: RUF001
    (empty.folder / "calls.csv").write_bytes(rows.encode("cp1251"))
    empty.config["graphs"] = {name: dict(entry) for name, entry in GRAPHS.items()}
    empty.config["studies"]["s"] = {
        "graphs": list(GRAPHS),
        "methods": METHODS,
        "iterations": 500,
        "runs": 2,
    }
    empty.run("s")
    assert_as_the_library(empty)

    empty.config["graphs"]["near"]["include"] = ["V018"]
    empty.config["graphs"]["calls"]["directed"] = False
    assert empty.run(RUNS)["search"] == 8
    assert_as_the_library(empty)


def test_fixed_costs_need_no_chance(empty):
    pd.read_csv(VILLAGES)[["name", "cost"]].to_excel(empty.folder / "costs.xlsx", index=False)
    empty.config["graphs"] = {"a": GRAPHS["near"]}
    del empty.study["chance"]
    empty.study.update(weights=["costs.xlsx"], budgets=[330], methods=METHODS, runs=1)
    empty.run(RUNS)
    assert_as_the_library(empty, weights=empty.folder / "costs.xlsx", budget=330)
    empty.study["weights"] = [VILLAGES]
    assert "give alpha" in empty.fail(RUNS)


def test_a_known_graph_with_a_count_is_another_problem(empty):
    empty.run(RUNS)
    assert empty.results()["size"].min() > 2
    empty.config["graphs"]["a"] |= {"max_items": 2, "include": [39]}
    empty.run(RUNS)
    records = [read_record(empty.folder / path) for path in pd.read_csv(empty.folder / RUNS).record]
    assert all(record["size"] == 2 and "39" in record["selection"] for record in records)
