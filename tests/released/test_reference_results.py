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
    runs = runs[runs.algorithm != "NSGA-II"]  # in Python, it takes over a minute
    runs = runs.replace({"algorithm": {"Ridge": f"{ROOT}/examples/plugins/ridge.pyx:Ridge"}})
    runs = runs.sample(frac=1, random_state=0).drop_duplicates(["algorithm", "evaluator"])
    return [
        pytest.param(run, id=f"{study}-{run['algorithm'].split(':')[-1]}-{run['evaluator']}")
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

    def replayed(*more):
        graph = str(DATA / "ca-GrQc.txt.gz")
        main(["solve", graph, "--largest-component", "--json", *options, *more])
        return json.loads(capsys.readouterr().out)

    result = replayed()
    for name in ("value", "size", "weight", "population"):
        assert result[name] == float(run[name]), name
    # A row has the least bound of any run on its problem.
    assert result["upper_bound"] >= float(run["upper_bound"])
    if run["algorithm"] == "hybrid":
        others = [["--algorithm=gsemo", "--iterations=0"], *([f"--seed={s}"] for s in (1, 2, 3))]
        assert min(replayed(*more)["upper_bound"] for more in others) == float(run["upper_bound"])
    assert result["risk"] == pytest.approx(float(run["risk"]), rel=1e-9, abs=0)
