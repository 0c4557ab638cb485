"""Ways in which a file could pass for up to date when it is not."""

import os
import shlex
import shutil
import time

import pytest

from workspace import PATH, RUNS, replace

TABLES = {
    "graph.txt": (PATH, "1 2\n1 3\n1 4\n1 5\n"),
    "values.csv": [f"vertex,value\n1,{one}\n2,1\n3,1\n4,1\n5,1\n" for one in (1, 9)],
    "costs.csv": [
        "item,mean,std\n" + "".join(f"{item},{mean},1\n" for item in range(1, 6)) for mean in (5, 9)
    ],
    "seen.csv": ["1,2,3,4,5\n" + f"{cost},5,5,5,6\n" * 60 for cost in (5, 9)],
}


def with_files(workspace):
    for name, (usual, other) in TABLES.items():
        (workspace.folder / name).write_text(usual)
        (workspace.folder / f"{name}.other").write_text(other)
    workspace.config["graphs"]["a"] = {"path": "graph.txt", "values": "values.csv"}
    workspace.config["weights"] = {"seen": {"scenarios": "seen.csv"}}
    workspace.study["runs"] = 1


@pytest.mark.parametrize(
    ("name", "stage", "weights"),
    [
        ("graph.txt", "prepare", "iid"),
        ("values.csv", "prepare", "iid"),
        ("costs.csv", "costs", "costs.csv"),
        ("seen.csv", "costs", "seen"),
    ],
)
def test_an_input_edited_and_put_back_while_its_job_runs(empty, name, stage, weights):
    with_files(empty)
    empty.study["weights"] = [weights]
    empty.around_jobs(stage, f"cp -p {name} kept; cp {name}.other {name}", f"cp -p kept {name}")
    assert "nothing was written" in empty.fail(RUNS)
    assert not empty.cached("instances/*")
    assert bool(empty.cached("graphs/*")) == (stage == "costs")


def test_code_edited_and_put_back_while_its_job_runs(finished):
    engine, before = finished.own_checkout() / "search/engine.py", finished.results()
    finished.study["runs"] = 4
    path = shlex.quote(str(engine))

    def edit_with(script):
        finished.around_jobs(
            "search", f"cp -p {path} kept; sed '{script}' kept >{path}", f"cp -p kept {path}"
        )

    edit_with("s/digest(0,/digest(2,/")
    assert "nothing was written" in finished.fail(RUNS)
    assert len(finished.cached("seed-*.json")) == 3
    edit_with("s/^import time/import time  # harmless/")
    assert finished.run(RUNS) == {"search": 1, "collect_s": 1}

    # Python's own bytecode cache would miss this edit.
    del finished.environment["CHANCE_PARETO_PYTHON"]
    replace(engine, "digest(0,", "digest(2,")
    assert finished.run(RUNS)["search"] == 4
    assert not finished.results()["weight"][:3].equals(before["weight"])


def test_a_changed_study_needs_no_hook_metadata_or_trigger(finished):
    bare = ["--no-hooks", "--rerun-triggers", "mtime"]
    shutil.rmtree(finished.folder / ".snakemake")
    for path in (finished.folder / "results/s").rglob("*"):  # as from another time zone
        os.utime(path, (time.time() + 3600,) * 2)
    finished.study["runs"] = 2
    finished.run("results/s/tables/methods.csv", *bare)
    assert len(finished.results()) == 2
    assert ",gsemo,sampling,2," in (finished.folder / "results/s/tables/methods.csv").read_text()


def test_no_report_is_made_of_an_outdated_study(finished):
    finished.study["runs"] = 2
    assert "out of date" in finished.fail("s", "--report", "report.html")


def test_touch_and_dry_runs_leave_no_false_belief(finished):
    finished.study["runs"] = 2
    finished.run(RUNS, "--dry-run")
    finished.study["runs"] = 3
    assert finished.run(RUNS) == {}
    finished.study["runs"] = 4
    finished.run(RUNS, "--touch", "--workflow-profile", "none")
    finished.run(RUNS, "--workflow-profile", "none")
    assert len(finished.results()) == 4


@pytest.mark.parametrize(("path", "cause"), [("gone.txt", "No such file"), ("{x}.txt", "Rename")])
def test_old_results_do_not_stand_in_for_an_unusable_input(finished, path, cause):
    (finished.folder / "{x}.txt").write_text(PATH)
    finished.config["graphs"]["a"] = {"path": path}
    assert cause in finished.fail(RUNS)


def test_a_url_without_a_fingerprint_cannot_change_its_graph(empty):
    served = empty.folder.parent / "served.txt"
    served.write_text(PATH)
    empty.config["graphs"]["a"] = {"url": served.as_uri()}
    empty.run(RUNS)
    served.write_text(PATH + "5 6\n")
    for folder in ("downloads", "graphs"):
        shutil.rmtree(empty.folder / "results/cache" / folder)
    empty.study["runs"] = 4
    assert "is not the graph that its URL gave before" in empty.fail(RUNS)
    assert len(empty.cached("seed-*.json")) == 3
