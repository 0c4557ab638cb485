"""Studies with limits, targets, quotas and demand, beside `solve`."""

import networkx as nx
import pandas as pd
import pytest

from chance_pareto import solve

from problems import ROOT
from workspace import RUNS, replace

HYBRID = {"algorithm": "hybrid", "evaluator": "exact"}
GSEMO = {"algorithm": "asw-gsemo", "evaluator": "exact"}


def test_a_study_of_targets_alone_finds_dominating_sets(empty):
    nx.write_edgelist(nx.karate_club_graph(), empty.folder / "club.txt", data=False)
    empty.config["graphs"]["a"] = {"path": "club.txt"}
    for name in ("weights", "budgets", "chance"):
        del empty.study[name]
    empty.study |= {"targets": ["100%", 31], "methods": [HYBRID, GSEMO], "runs": 1}
    empty.run("s")
    table = pd.read_csv(empty.folder / "results/s/tables/cheapest.csv")
    assert table["cost_bound_value"].tolist() == [4, 4, 2, 2]
    runs = empty.results()
    assert (runs["budget_value"] == runs["size"]).all()
    assert (runs["optimal"] == (runs["size"] == runs["cost_bound"])).all()
    assert runs["optimal"][runs["algorithm"] == "hybrid"].all()
    empty.study["targets"].append("50%")
    assert empty.run("s")["search"] == 2


def test_limits_and_links_count_by_their_content(empty):
    path = empty.folder / "p.csv"
    path.write_text((ROOT / "examples/projects/programme.csv").read_text())
    limits = ["staff <= 32", "count per department >= 1"]
    empty.config["graphs"]["a"] = {"path": "p.csv", "objective": "sum", "limits": limits}
    methods = [own | {"evaluator": "three-moments"} for own in (HYBRID, GSEMO)]
    empty.study |= {"weights": ["p.csv"], "budgets": [2000], "targets": [1500], "runs": 1}
    empty.study |= {"chance": [{"alpha": 0.2}], "methods": methods}
    values = []
    for edit in (("9,transport", "9,transport"), ("220,3,transport", "220,9,transport")):
        replace(path, *edit)
        empty.run(RUNS)
        for row in empty.results().itertuples():
            goal = {"target": 1500} if "target" in str(row.budget) else {"budget": 2000}
            search = {"algorithm": row.algorithm, "iterations": 500}
            alone = solve(path, limits=limits, alpha=0.2, **goal, **search)
            assert (row.value, row.budget_value) == pytest.approx((alone.value, alone.budget))
        values.append(empty.results()["value"][0])
        empty.study.pop("targets", None)
        del methods[1:]
    assert values[0] > values[1]
    limits.append("count >= 12")
    assert "no set meets these limits together" in empty.fail(RUNS)


def test_demand_and_quotas_count_by_their_content(empty):
    (empty.folder / "sites.csv").write_text("name,x,y\na,0,0\nb,1,0\nc,9,0\n")
    (people := empty.folder / "people.csv").write_text("name,x,y,population\np,0,1,5\nq,9,1,4\n")
    (quotas := empty.folder / "quotas.csv").write_text("element,quota\np,2\nq,1\n")
    given = {"path": "sites.csv", "demand": "people.csv", "quota": "quotas.csv", "radius": 2}
    empty.config["graphs"]["a"] = given | {"max_items": 1}
    for name in ("weights", "budgets", "chance"):
        del empty.study[name]
    empty.study |= {"methods": [HYBRID, GSEMO], "runs": 1}
    for path, old, new, value in [
        (people, "p", "p", 4),
        (people, "1,5", "1,9", 4.5),
        (quotas, "p,2", "p,1", 9),
    ]:
        replace(path, old, new)
        empty.run(RUNS)
        assert empty.results()[["value", "optimal"]].to_numpy().tolist() == [[value, True]] * 2


@pytest.mark.parametrize(
    ("graph", "study", "cause"),
    [
        ({}, {"targets": ["120%"]}, "more than all that can be reached"),
        ({"target": 5}, {}, "has its own target"),
        ({"limits": ["count < 3"]}, {}, "needs <= or >="),
        ({"limits": ["staff <= 3"]}, {}, "names a column that is not there"),
    ],
)
def test_a_faulty_question_is_named(empty, graph, study, cause):
    empty.config["graphs"]["a"] |= graph
    empty.study |= study
    assert cause in empty.fail(RUNS)
