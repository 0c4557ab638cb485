"""Snakemake's options do what Snakemake says, with and without batches."""

import shutil
import subprocess
import tomllib

import pytest
import yaml

from problems import ROOT
from workspace import RUNS

PREPARATION = {"prepare_graph": 1, "build_instance": 1, "draw_samples": 1}
batched_or_not = pytest.mark.parametrize(
    ("seeds_per_job", "searches"), [(1, {"search": 3}), (2, {"search_batch": 2})]
)


@batched_or_not
def test_forcing_redoes_and_deleting_deletes(finished, seeds_per_job, searches):
    finished.config["seeds_per_job"] = seeds_per_job
    results, before = finished.results(), finished.ages("seed-*.json")
    everything = {**PREPARATION, "prove_bound": 1, **searches, "collect_s": 1}
    assert finished.run(RUNS, "--forceall") == everything
    after = finished.ages("seed-*.json")
    assert all(after[path] > age for path, age in before.items())
    assert finished.results().equals(results)

    forced = finished.run(RUNS, "--dry-run", "--forcerun", "draw_samples")
    assert forced == {"draw_samples": 1, **searches, "collect_s": 1}
    if seeds_per_job > 1:
        assert finished.run(RUNS, "-n", "--forcerun", "search") == {**searches, "collect_s": 1}
    summary = finished.attempt(RUNS, "--summary").stdout
    assert all(str(path.relative_to(finished.folder)) in summary for path in before)

    finished.run("s", "--delete-all-output")
    left = {path.suffix for path in (finished.folder / "results").rglob("*") if path.is_file()}
    assert left <= {".log", ".txt"}


@batched_or_not
def test_until_dag_and_keep_going(empty, seeds_per_job, searches):
    (empty.folder / "bad.txt").write_text("<html>")
    empty.config["graphs"]["b"] = {"path": "bad.txt"}
    empty.config["seeds_per_job"] = seeds_per_job
    ((rule, count),) = searches.items()
    assert empty.attempt(RUNS, "--dag").stdout.count(f'label = "{rule}\\n') == count
    assert empty.run(RUNS, "--until", rule, "--dry-run") == PREPARATION | searches
    empty.study["graphs"].append("b")
    assert "bad.txt: this is an HTML page" in empty.fail(RUNS, "--keep-going")
    assert len(empty.cached("seed-*.json")) == 3


def test_a_forced_run_gets_an_input_that_was_deleted(finished):
    before = finished.results()
    for folder in ("graphs", "instances", "samples"):
        shutil.rmtree(finished.folder / "results/cache" / folder)
    assert finished.run(RUNS) == {}
    record = finished.cached("seed-2.json")[0].relative_to(finished.folder)
    assert finished.run(RUNS, "--forcerun", record)["collect_s"] == 1
    assert finished.results().equals(before)


def test_a_cluster_redoes_forced_runs(finished):
    # The executor's own script lets the shell expand a $ in the path.
    finished.folder = finished.folder.rename(finished.folder.with_name("on the cluster"))
    submit, before = finished.folder.parent / "submit", finished.results()
    submit.write_text('#!/bin/bash\nbash "$1" >&2\necho 1\n')
    submit.chmod(0o755)
    finished.config["seeds_per_job"] = 3
    cluster = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", submit, "--jobs=2"]
    jobs = finished.run(
        RUNS, "--forcerun", "draw_samples", *cluster, "--seconds-between-status-checks=1"
    )
    assert jobs == {"draw_samples": 1, "search_batch": 1, "collect_s": 1}
    assert finished.results().equals(before)


def test_no_option_undoes_the_profiles_batches(empty):
    options = "--set-resources search_batch:mem_mb=900 --default-resources slurm_partition=short"
    profile = ["--profile", ROOT / "workflow/profiles/slurm", "--config", "graph_dir=."]
    jobs = empty.run("paper", "--dry-run", *options.split(), *profile)
    submitted = ("search_batch", "prove_bound", "trace_search", "tables_paper", "figures_paper")
    assert (sum(map(jobs.get, submitted)), "search" in jobs) == (224, False)


def test_a_large_study_is_batched_unless_an_option_asks_for_single_runs(empty):
    empty.study["runs"] = 512
    assert empty.run(RUNS, "--dry-run")["search_batch"] == 128
    assert empty.run(RUNS, "--dry-run", "--until", "search")["search"] == 512


def test_any_name_that_the_schema_allows(finished):
    names = ["collect_demo", "tables_s", "prune_cache", "12", "a.b-c", "rules", "class", "results"]
    finished.config["studies"] |= dict.fromkeys(names, finished.study)
    assert finished.run(*names, "--dry-run").keys() >= {*names, "collect_collect_demo"}
    finished.run(*(f"results/{name}/runs.csv" for name in names))
    assert all(finished.results(name).equals(finished.results()) for name in names)


OUTER = """
from chance_pareto.pipeline.launch import SNAKEFILE

rule count:
    input: "{prefix}results/s/runs.csv"
    output: "count.txt"
    shell: "wc -l <{{input}} >{{output}}"

module pareto:
    snakefile: SNAKEFILE
    {options}

use rule * from pareto as pareto_*
"""


@pytest.mark.parametrize(
    ("prefix", "options"), [("", ""), ("theirs/", 'config: config\n    prefix: "theirs"')]
)
def test_another_workflow_loads_this_one(empty, prefix, options):
    empty.snakefile = empty.folder / "Snakefile"
    empty.snakefile.write_text(OUTER.format(prefix=prefix, options=options))
    empty.config["their_own_key"] = 1
    empty.study["graphs"] = ["demo-sparse"]
    assert empty.run()["pareto_search"] == 3
    empty.study["runs"] = 4
    assert empty.run() == {"pareto_search": 1, "pareto_collect_s": 1, "count": 1}
    assert (empty.folder / "count.txt").read_text().strip() == "5"
    assert empty.run() == {}
    empty.config["seeds_per_job"] = 4
    assert empty.run("--dry-run", "--forcerun", "pareto_search")["pareto_search_batch"] == 1


def test_a_module_from_a_git_url_is_refused_with_the_cure(empty, tmp_path):
    (repository := tmp_path / "upstream").mkdir()
    shutil.copy(ROOT / "Snakefile", repository)
    git = ["git", "-C", repository, "-c", "user.name=a", "-c", "user.email=a@example.org"]
    for step in (["init"], ["add", "."], ["commit", "-m", "a"], ["tag", "v1"]):
        subprocess.run([*git, *step], check=True, capture_output=True)
    empty.snakefile = empty.folder / "Snakefile"
    source = f'gitfile("{repository}", path="Snakefile", tag="v1")'
    empty.snakefile.write_text(f"module m:\n    snakefile: {source}\nuse rule * from m\n")
    assert "cannot be a module from a URL" in empty.fail()


def test_a_default_storage_provider_is_refused_before_any_job(empty, tmp_path):
    pytest.importorskip("snakemake_storage_plugin_fs")
    options = "--default-storage-provider", "fs", "--default-storage-prefix", str(tmp_path)
    assert "--default-storage-provider fs is not supported" in empty.fail("s", *options)
    assert not list(tmp_path.rglob("*.bin"))


def test_pruning_removes_what_no_study_needs_and_nothing_else(finished):
    mine = finished.folder / "results/cache/notes.txt"
    mine.write_text("mine")
    finished.config["studies"]["t"] = finished.study | {"graphs": ["b"]}
    finished.run("results/t/runs.csv")
    del finished.config["studies"]["t"]
    finished.study["runs"] = 2

    before = {path: path.stat().st_size for path in finished.cached("*.[bj]*")}
    listing = finished.attempt("prune_cache", "--dry-run").stdout
    assert before.keys() == set(finished.cached("*.[bj]*"))
    assert "Removed" in finished.attempt("prune_cache").stdout
    removed = before.keys() - set(finished.cached("*.[bj]*"))
    assert len(removed) == 1 + 3 + 4  # a seed of s, and t's seeds, graph, instance, samples, bound
    assert all(path.name in listing or path.parent.name in listing for path in removed)
    assert mine.exists()
    assert finished.run(RUNS) == {"collect_s": 1}

    (finished.folder / "bad.txt").write_text("<html>")
    finished.config["graphs"]["a"] = {"path": "bad.txt"}
    assert "bad.txt cannot be read" in finished.fail("prune_cache")


def test_a_jobs_environment_has_the_checkouts_pins():
    environment = yaml.safe_load((ROOT / "envs/job.yaml").read_text())
    pins = environment["dependencies"][-1]["pip"]
    assert set(pins) <= set((ROOT / "envs/requirements.txt").read_text().split())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = project["dependencies"] + project["optional-dependencies"]["parquet"]
    needed = {name.partition(">=")[0] for name in needed} - {"Cython"}  # no job compiles
    assert {pin.partition("==")[0] for pin in pins} == needed
