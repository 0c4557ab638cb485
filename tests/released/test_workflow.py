"""The release's config keys, profile, targets and outputs keep working."""

import json
import shutil

import pandas as pd
import yaml

from chance_pareto.records import read_record

from problems import ROOT
from released.record import HERE

RELEASED = HERE / "every-key"


def test_every_config_key_gives_the_released_outputs(empty):
    shutil.copytree(ROOT / "examples", empty.folder / "examples")
    empty.config = yaml.safe_load((HERE / "every-key.yaml").read_text())
    empty.run("every-key")
    study = empty.folder / "results/every-key"
    assert all(
        (study / name).stat().st_size for name in (RELEASED / "files.txt").read_text().split()
    )

    ours, released = pd.read_csv(study / "runs.csv"), pd.read_csv(RELEASED / "runs.csv")
    assert list(ours)[: released.shape[1]] == list(released)
    same = released.columns.drop(["seconds", "record", "upper_bound"])
    pd.testing.assert_frame_equal(ours[same], released[same], rtol=1e-9)
    assert (ours["upper_bound"] <= released["upper_bound"]).all()
    fields = read_record(ROOT / "tests/formats/1/seed-1.json").keys()
    assert all(read_record(empty.folder / path).keys() >= fields for path in ours["record"])

    now, then = (json.loads((f / "provenance.json").read_text()) for f in (study, RELEASED))
    assert now.keys() >= then.keys()
    assert all(now[key] == then[key] for key in ("seeds", "graphs", "config"))


def test_the_released_config_targets_and_profile(empty):
    empty.config = yaml.safe_load((HERE / "config.yaml").read_text())
    profile = empty.folder / "my-cluster"
    profile.mkdir()
    shutil.copy(HERE / "slurm-profile.yaml", profile / "config.yaml")
    targets = ["all", "demo", "paper", "tight", "collect_demo", "tables_paper", "figures_tight"]
    jobs = empty.run(*targets, "--dry-run", "--profile", profile)
    rules = "fetch_graph prepare_graph build_instance draw_samples prove_bound trace_search"
    assert jobs.keys() >= {*targets, *rules.split(), "search_batch"}
    assert "search" not in jobs
