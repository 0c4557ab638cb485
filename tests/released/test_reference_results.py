"""The committed results are what today's code gives."""

import json

import pandas as pd
import pytest

from chance_pareto.cli import main

from problems import DATA, ROOT, needs_data

REFERENCE = ROOT / "results/reference"
STUDIES = sorted(folder.name for folder in REFERENCE.iterdir())


def some_runs(study):
    """On ca-GrQc, a run of each method, with the other settings spread by a fixed shuffle."""
    path = REFERENCE / study / "runs.csv"
    runs = pd.read_csv(path, dtype=str, keep_default_na=False).query("graph == 'ca-GrQc'")
    runs = runs.sample(frac=1, random_state=0).drop_duplicates(["algorithm", "evaluator"])
    return [
        pytest.param(run, id=f"{study}-{run['algorithm']}-{run['evaluator']}")
        for run in runs.to_dict("records")
    ]


@needs_data
@pytest.mark.parametrize("run", [run for study in STUDIES for run in some_runs(study)])
def test_a_row_replays_through_the_command(run, capsys):
    names = [
        "weights",
        "budget",
        "alpha",
        "samples",
        "algorithm",
        "evaluator",
        "iterations",
        "seed",
    ]
    options = [f"--{name}={run[name]}" for name in names if run[name]]
    main(["solve", str(DATA / "ca-GrQc.txt.gz"), "--largest-component", "--json", *options])
    result = json.loads(capsys.readouterr().out)
    for name in ("value", "size", "weight", "population", "upper_bound"):
        assert result[name] == float(run[name]), name
    assert result["risk"] == pytest.approx(float(run["risk"]), rel=1e-9, abs=0)
