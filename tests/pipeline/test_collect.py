"""What the collecting stage makes of records. The records are made up, so no job runs."""

import json
from types import SimpleNamespace

import pandas as pd
import pytest

from chance_pareto.pipeline.layout import record_path
from chance_pareto.pipeline.stages import collect
from chance_pareto.pipeline.summaries import Task
from chance_pareto.report.cells import Cell
from chance_pareto.store.records import read_record, write_record

from problems import ROOT

RECORD = read_record(ROOT / "tests/formats/1/seed-1.json") | {"seed": 1, "alpha": 0.1, "risk": 0.1}
CELL = Cell("g", "costs", "9", 0.1, None, "gsemo", "exact")


@pytest.fixture
def collected(tmp_path, monkeypatch):
    """Collects a run of another algorithm for each record, and returns the rows of runs.csv."""

    def run(*records, bound=100, costs="path"):
        write_record(tmp_path / "bound.json", RECORD | {"upper_bound": bound})
        tasks = []
        for algorithm, facts in zip(["gsemo", "sw-gsemo", "pomc"], records, strict=False):
            folder = str(tmp_path / algorithm)
            write_record(record_path(folder, 1), RECORD | facts)
            cell = CELL._replace(algorithm=algorithm)
            tasks.append(Task(cell, 1, folder, str(tmp_path / "bound.json")))
        config = {"weights": {"costs": {costs: "costs.csv"}}}
        summary = SimpleNamespace(tasks=tasks, config=config, folder="s", finish=lambda: None)
        monkeypatch.setattr(collect, "Summary", lambda *_: summary)
        monkeypatch.setattr(collect, "versions", dict)
        names = "runs.csv", "progress.csv", "provenance.json", "targets.csv", "ioh"
        collect.run(None, "plan", *(str(tmp_path / name) for name in names), "made_from")
        return pd.read_csv(tmp_path / "runs.csv")

    return run


def final_shares(folder):
    return pd.read_csv(folder / "targets.csv").groupby("algorithm")["share"].max().to_dict()


@pytest.mark.parametrize("best", [90, 0])
def test_a_run_above_alpha_reaches_no_target(collected, tmp_path, best):
    collected({"value": best}, {"value": 120, "risk": 0.3, "improvements": [[1, 50], [2, 120]]})
    assert final_shares(tmp_path) == {"gsemo": 1, "sw-gsemo": 0}
    kept, broken = (json.loads(path.read_text()) for path in sorted(tmp_path.glob("ioh/*/*.json")))
    assert [one["scenarios"][0]["runs"][0]["best"]["y"] for one in (kept, broken)] == [best, -1]
    assert "above alpha" in broken["algorithm"]["info"]
    (data,) = tmp_path.glob("ioh/2_*/*/*.dat")
    assert set(pd.read_csv(data, sep=" ")["raw_y"]) == {-1}


def test_no_target_is_reached_where_every_run_is_above_alpha(collected, tmp_path):
    collected({"value": 90, "risk": 0.2}, {"value": 120, "risk": 0.3})
    assert final_shares(tmp_path) == {"gsemo": 0, "sw-gsemo": 0}


@pytest.mark.parametrize(
    ("record", "costs", "gap", "optimal"),
    [
        ({"value": 80}, "path", 0.2, False),
        ({"value": 100}, "path", 0, True),
        ({"value": 100, "optimal": False}, "path", 0, True),
        ({"value": 110, "risk": 0.3}, "path", -0.1, False),
        ({"value": 100, "risk": 0.3, "risk_kind": "bound"}, "path", 0, False),
        ({"value": 100, "standard_error": 1}, "path", 0, False),
        ({"value": 100, "risk_kind": "certified"}, "scenarios", 0, False),
        ({"value": 100, "risk_kind": "certified", "optimal": True}, "scenarios", 0, True),
        ({"value": 0, "upper_bound": 0, "risk": 0, "size": 0}, "scenarios", 0, False),
        ({"value": 0, "upper_bound": 0, "risk": 0, "size": 0}, "path", 0, True),
        ({"value": 90, "total_distance": 40}, "path", 0.25, False),
        ({"value": 90, "total_distance": 8}, "path", 1, False),
        ({"value": 100, "total_distance": 0}, "path", 0, True),
    ],
)
def test_a_rows_gap_and_whether_it_is_optimal(collected, record, costs, gap, optimal):
    (row,) = collected(record, costs=costs).itertuples()
    assert (row.gap, row.optimal) == (pytest.approx(gap), optimal)
    assert row.expected_weight == RECORD["expected_weight"]


def test_one_run_proves_another_optimal(collected):
    rows = collected({"value": 90}, {"value": 90, "upper_bound": 90}, {"value": 45})
    assert rows["optimal"].tolist() == [True, True, False]
    assert rows["gap"].tolist() == [0, 0, 0.5]


def test_the_occasional_columns_keep_their_place(collected):
    rows = collected({"value": 0}, {"value": 90, "total_distance": 40})
    assert list(rows)[-7:-2] == ["record", "total_distance", "gap", "optimal", "expected_weight"]
