"""A follow-up paper: swept parameters, one's own evaluator and objective, and its archive."""

import json
import shutil
import zipfile

import pandas as pd
import pytest
import yaml

from chance_pareto import solve
from chance_pareto.cli import main

from workspace import PATH, RUNS, Workspace, replace

MINE = """
def search(run, size, rate=None):
    assert rate in (None, 0.001)
    while run.evaluations_left:
        run.evaluate(run.random.choice(run.n, size=size, replace=False))

def late(run, fails):
    if fails == run.budget:
        raise LookupError("out of ideas")
    run.evaluate([0])
"""
WEIGH = """
from lib.factors import FACTOR
def padded(items, costs):
    return FACTOR * costs.samples[:, items].sum(axis=1).mean()
"""
WORTH = """
def worth(items):
    return sum(items) ** 0.5
"""
OWN = {"algorithm": "mine.py:search", "evaluator": "sampling"}


def write_code(folder):
    (folder / "lib").mkdir(parents=True)
    texts = {"mine.py": MINE, "weigh.py": WEIGH, "worth.py": WORTH, "lib/factors.py": "FACTOR = 1"}
    for name, text in texts.items():
        (folder / name).write_text(text)


def test_a_new_value_runs_only_its_own_cells(finished):
    write_code(finished.folder)
    finished.study["methods"].append(OWN | {"params": (params := {"size": [1, 2], "rate": "1e-3"})})
    assert finished.run(RUNS)["search"] == 6
    params["size"].insert(0, 3)
    assert finished.run(RUNS)["search"] == 3
    runs = finished.results()[3:]
    assert [json.loads(own) for own in runs["params"]] == [
        {"rate": 0.001, "size": size} for size in runs["size"]
    ]
    assert set(runs["algorithm"]) == {"mine.py:search"}

    del finished.study["methods"][1:]
    finished.study["iterations"] = [50, 500]
    assert finished.run(RUNS)["search"] == 3
    finished.study["methods"].append(OWN | {"params": params | {"iterations": 500}})
    assert "search" not in finished.run("s")
    assert finished.results()["iterations"].tolist() == [50] * 3 + [500] * 12
    assert {path.name for path in finished.folder.glob("results/s/figures/sweep-*.png")} == {
        "sweep-iterations.png",
        "sweep-size.png",
    }


def test_fresh_samples_are_those_of_solve_and_leave_the_surrogates_alone(empty):
    (empty.folder / "g.txt").write_text(PATH)
    empty.config["graphs"]["a"] = {"path": "g.txt"}
    empty.study["methods"].append({"algorithm": "gsemo", "evaluator": "chebyshev"})
    empty.study["runs"] = 2
    empty.run(RUNS)
    empty.study["fresh_samples"], empty.config["seeds_per_job"] = True, 2
    assert empty.run(RUNS) == {"search_batch": 1, "collect_s": 1}
    given = {"budget": "5*n", "alpha": 0.1, "samples": 20, "iterations": 500, "algorithm": "gsemo"}
    alone = [
        solve(empty.folder / "g.txt", "iid", **given, seed=seed, fresh_samples=True).weight
        for seed in (1, 2)
    ]
    assert empty.results()["weight"][:2].tolist() == pytest.approx(alone)
    assert alone[0] != alone[1]


def test_an_evaluator_and_an_objective_count_by_their_content(empty):
    write_code(empty.folder)
    empty.config["graphs"]["a"] = {"objective": "worth.py:worth", "items": [4, 9, 12, 1, 3]}
    empty.study |= {"runs": 1, "budgets": ["3.5*n"]}
    empty.study["methods"] = [
        {"algorithm": "gsemo", "evaluator": "weigh.py:padded"},
        {"algorithm": "hybrid", "evaluator": "exact"},
    ]
    empty.run(RUNS)
    assert empty.results()[["value", "optimal"]].to_numpy().tolist() == [
        [5, False],
        [21**0.5, True],
    ]
    assert not empty.run(RUNS)
    replace(empty.folder / "lib/factors.py", "1", "3")
    assert empty.run(RUNS) == {"search": 1, "collect_s": 1}
    assert empty.results()["size"][0] == 1

    replace(empty.folder / "worth.py", "0.5", "2.0")
    empty.run("s")
    runs = empty.results()
    assert runs["value"][1] == 21**2
    assert (runs["upper_bound"].tolist(), runs["optimal"].any()) == ([float("inf")] * 2, False)
    (empty.folder / "worth.py").write_text(f"open('mine.yaml').close()\n{WORTH}")
    assert "the objective reads mine.yaml, and a study would miss" in empty.fail(RUNS)


@pytest.mark.parametrize(
    ("method", "causes"),
    [
        (OWN | {"params": {"sise": 1}, "name": "Mine"}, ["method Mine", "Did you mean 'size'"]),
        (OWN | {"params": {"size": [1, 99]}}, ["search (size=99)", "line 5", "larger sample"]),
        ({"algorithm": "gsemo", "evaluator": "mine.py:late"}, ["mine.py:late", "AttributeError"]),
        (OWN | {"params": {"size": {1: 2}}}, ["reads a key as 1"]),
        (OWN | {"params": {"size": []}}, ["mine.py:search", "size has no values"]),
        (OWN | {"algorithm": "gsemo", "params": {"k": 1}}, ["gsemo takes no params"]),
    ],
)
def test_a_faulty_method_stops_the_study_before_any_job(empty, method, causes):
    write_code(empty.folder)
    empty.study["methods"].append(method)
    attempt = empty.attempt("s")
    assert attempt.returncode
    assert [cause for cause in causes if cause not in attempt.stdout] == []
    assert "chance_pareto/" not in attempt.stdout
    assert not empty.cached("*.bin")


def test_the_trial_outlasts_slow_preparations(empty):
    write_code(empty.folder)
    empty.config["weights"], empty.study["weights"] = {"w": {"mean": 3, "std": 1}}, ["w"]
    empty.study["methods"] = [{"algorithm": "gsemo", "evaluator": "mine.py:late"}]
    assert "no job was started" in empty.attempt(RUNS).stdout


def test_the_order_within_a_parameter_counts(empty):
    (empty.folder / "m.py").write_text("def first(run, of): run.evaluate([[*of.values()][0]])")
    orders = [{"z": 0, "a": 39}, {"a": 39, "z": 0}]
    empty.study["methods"] = [OWN | {"algorithm": "m.py:first", "params": {"of": orders}}]
    empty.study["runs"] = 1
    empty.run(RUNS)
    assert empty.results()["value"].nunique() == 2


def test_finished_runs_outlive_a_fault_that_no_trial_meets(empty):
    write_code(empty.folder)
    empty.study |= {"budgets": [200, 300], "runs": 1}
    empty.study["methods"] = [OWN | {"algorithm": "mine.py:late", "params": {"fails": 300}}]
    said = empty.attempt(RUNS, "--keep-going").stdout
    assert "LookupError: out of ideas" in said
    assert "mine.py:late, with graph a, weights iid, budget 300, alpha 0.1, fails=300" in said
    assert len(empty.cached("seed-1.json")) == 1


@pytest.fixture(scope="session")
def packed(tmp_path_factory):
    """Some of its files are named by paths that lead out of its folder."""
    author = Workspace(tmp_path_factory.mktemp("author") / "work")
    write_code(author.folder)
    write_code(far := author.folder.parent / "far away")
    (far / "g.txt").write_text(PATH)
    author.config["graphs"] = {
        "a": {"path": str(far / "g.txt")},
        "b": {"objective": "worth.py:worth", "items": 6},
    }
    author.study |= {"graphs": ["a", "b"], "runs": 1, "iterations": 99}
    author.study["methods"] = [
        OWN | {"params": {"size": 2}},
        {"algorithm": "asw-gsemo", "evaluator": "../far away/weigh.py:padded"},
    ]
    timed = {"algorithm": "greedy", "evaluator": "exact", "time_limit": 9}
    author.study["more_grids"] = [{"graphs": ["a"], "methods": [timed]}]
    author.run("pack_s")
    assert not author.run("pack_s")
    archive = shutil.copy(author.folder / "results/s/s.zip", tmp_path_factory.mktemp("reviewer"))
    results = author.results()
    shutil.rmtree(author.folder.parent)
    return archive, results


def test_an_archive_replays_with_nothing_beside_it(packed, capsys):
    main(["replay", packed[0]])
    said = capsys.readouterr().out
    assert "runs.csv agrees with all 5 records." in said
    assert "1 runs had a time limit" in said
    assert said.count("\nmatches ") == 4
    main(["replay", packed[0], "--runs", "2"])
    assert "All 2 replayed runs match" in capsys.readouterr().out


def test_its_config_makes_the_study_again(packed, empty):
    with zipfile.ZipFile(packed[0]) as archive:
        assert {"results/s/tables/summary.tex", "results/s/provenance.json"} < {*archive.namelist()}
        archive.extractall(empty.folder, [n for n in archive.namelist() if "results/" not in n])
    empty.config = yaml.safe_load((empty.folder / "study.yaml").read_text())
    empty.run(RUNS)
    pd.testing.assert_frame_equal(
        *(own.drop(columns="evaluator") for own in (empty.results(), packed[1]))
    )


@pytest.mark.parametrize(
    ("ending", "old", "new", "finding"),
    [
        ("factors.py", "1", "4", "DIFFERS  ASW-GSEMO"),
        ("runs.csv", "sampling,1,", "sampling,1,1", "runs.csv differs from the record"),
        ("runs.csv", "0.1,20,", "0.3,20,", "seed 1, in alpha."),
        ("runs.csv", ",False,", ",True,", "seed 1, in optimal."),
        ("mine.py", "assert rate", "assert open('absent')", "raised FileNotFoundError"),
        ("seed-1.json", '"value": ', '"value": 1', "has been changed"),
        ("manifest.json", '"version": 1', '"version": 2', "upgrade"),
        ("manifest.json", '"mine.py"', '"../mine.py"', "outside it"),
        ("manifest.json", "{", "", "no whole archive"),
    ],
)
def test_what_was_changed_does_not_match(packed, tmp_path, capsys, ending, old, new, finding):
    with zipfile.ZipFile(packed[0]) as whole, zipfile.ZipFile(tmp_path / "s.zip", "w") as changed:
        for name in whole.namelist():
            edit = (old.encode(), new.encode()) if name.endswith(ending) else (b"", b"")
            changed.writestr(name, whole.read(name).replace(*edit))
    with pytest.raises(SystemExit, match=r"^error: ") as stop:
        main(["replay", str(tmp_path / "s.zip")])
    assert finding in capsys.readouterr().out + str(stop.value)
