"""The studies beyond and competition, and that they leave a user's own config alone."""

import numpy as np
import pandas as pd
import pytest
import yaml

from chance_pareto.pipeline.competition import contest
from chance_pareto.pipeline.shipped import with_shipped

from problems import ROOT

SHIPPED = {
    path.stem: yaml.safe_load(path.read_text()) for path in ROOT.glob("workflow/studies/*.yaml")
}


def test_a_part_changes_a_shipped_study_and_a_whole_one_replaces_it():
    def merged(**given):
        return with_shipped(given, SHIPPED.values())

    ours, mine = SHIPPED["beyond"]["studies"]["beyond"], {"graphs": ["g"], "methods": []}
    assert merged(studies={"beyond": {"runs": 2}})["studies"]["beyond"] == ours | {"runs": 2}
    assert merged(studies={"beyond": mine})["studies"]["beyond"] == mine
    config = merged(graphs={"ioh-2100": {"path": "mine.txt"}})
    assert (config["graphs"], [*config["studies"]]) == (
        {"ioh-2100": {"path": "mine.txt"}},
        ["beyond"],
    )


@pytest.mark.parametrize("number", range(2100, 2140))
def test_a_problem_is_that_of_the_competitions_own_evaluator(number):
    ioh = pytest.importorskip("ioh")
    graph, costs, budget = contest(number)
    assert SHIPPED["competition"]["graphs"][f"ioh-{number}"] == {"ioh": number, "budget": budget}
    theirs = ioh.get_problem(number, problem_class=ioh.ProblemClass.GRAPH)
    order, covered = np.random.default_rng(number).permutation(len(graph.labels)), set()
    for size, item in enumerate(order, 1):
        covered |= {item, *graph.indices[graph.indptr[item] : graph.indptr[item + 1]]}
        weight = costs["mean"][order[:size]].sum() + np.linalg.norm(costs["std"][order[:size]])
        value = theirs(np.isin(range(len(order)), order[:size]).astype(int))
        if weight > budget:
            assert value < 0
            break
        assert value == len(covered)


def test_the_competition_runs_and_agrees_with_its_reference(empty):
    pytest.importorskip("ioh")
    change = {"graphs": ["ioh-2116", "ioh-2130"], "runs": 1, "more_grids": []}
    change["methods"] = [{"algorithm": "asw-gsemo", "evaluator": "exact"}]
    empty.config["studies"]["competition"] = (
        SHIPPED["competition"]["studies"]["competition"] | change
    )
    empty.config["graphs"] |= {
        name: SHIPPED["competition"]["graphs"][name] for name in change["graphs"]
    }
    empty.run("results/competition/runs.csv")
    ours = empty.results("competition")
    reference = pd.read_csv(ROOT / "results/reference/competition/runs.csv")
    both = ours.merge(reference, on=["graph", "algorithm", "seed"])
    assert len(both) == 2
    assert both[["value_x", "weight_x"]].to_numpy() == pytest.approx(
        both[["value_y", "weight_y"]].to_numpy()
    )
