"""Each change reruns what depends on it, and nothing else."""

import itertools
import json
import os
import re
import shutil
import subprocess
import sys

from problems import ROOT
from workspace import PATH, RUNS, append, replace

PREPARATION = {"prepare_graph": 1, "build_instance": 1, "draw_samples": 1}
SUMMARIES = {"collect_s": 1, "tables_s": 1, "figures_s": 1, "s": 1}


def test_nothing_a_comment_or_another_spelling(finished):
    finished.comment = "# a comment\n"
    finished.study["chance"][0]["alpha"] = "1e-1"
    assert finished.run("s") == {}


def test_a_renamed_or_overlapping_study_shares_runs(finished):
    finished.config["studies"] = {"t": finished.study | {"runs": 2, "budgets": ["5 * n"]}}
    assert finished.run("results/t/runs.csv") == {"collect_t": 1}
    assert finished.results("t")["weight"].equals(finished.results()["weight"][:2])


def test_more_runs_and_then_fewer(finished):
    before = finished.results()
    finished.study["runs"] = 4
    assert finished.run("s") == {"search": 1, **SUMMARIES}
    shutil.rmtree(finished.folder / ".snakemake")  # so its memory of the last config cannot help
    finished.study["runs"] = 3
    assert finished.run("s") == SUMMARIES
    assert finished.results().equals(before)


def test_one_more_alpha_budget_graph_and_method(finished):
    before = finished.ages("*.[bj]*")
    finished.study["chance"].append({"alpha": 0.2, "samples": [20]})
    finished.study["budgets"].append(150)
    finished.study["graphs"].append("b")
    finished.study["methods"].append({"algorithm": "greedy", "evaluator": "exact"})
    assert finished.run(RUNS) == {"search": 45, "prove_bound": 7, "collect_s": 1, **PREPARATION}
    assert before.items() <= finished.ages("*.[bj]*").items()


def test_iterations(finished):
    finished.study["iterations"] = 600
    assert finished.run(RUNS) == {"search": 3, "collect_s": 1}


def test_a_graph_files_content_counts_and_its_time_stamp_does_not(finished):
    path = finished.folder / "my graph.txt"
    path.write_text("1 2\n2 3\n3 4\n")
    finished.config["graphs"]["b"] = {"path": path.name}
    finished.study["graphs"].append("b")
    finished.run(RUNS)
    path.touch()
    assert finished.run(RUNS) == {}
    path = path.rename(finished.folder / "moved.txt")
    os.utime(path, (0, 0))
    finished.config["graphs"]["b"] = {"path": path.name}
    assert finished.run(RUNS) == {"collect_s": 1}
    path.write_text("1 2\n2 3\n4 5\n")
    os.utime(path, (0, 0))
    stages = ["prepare_graph", "build_instance", "draw_samples", "prove_bound", "collect_s"]
    assert finished.run(RUNS) == {"search": 3, **dict.fromkeys(stages, 1)}
    assert finished.results()["n"].tolist() == [40] * 3 + [5] * 3


def test_table_or_plotting_code(finished):
    package = finished.own_checkout()
    append(package / "report/tables/as_latex.py", "EDITED = 1\n")
    assert finished.run("s") == {"tables_s": 1, "s": 1}
    append(package / "report/figures/style.py", "EDITED = 1\n")
    assert finished.run("s") == {"figures_s": 1, "s": 1}


def test_comments_formatting_and_code_that_no_run_executes(finished):
    (finished.folder / "b.txt").write_text(PATH)
    (finished.folder / "costs.csv").write_text(
        "item,mean,std\n" + "".join(f"{item},5,1\n" for item in range(1, 6))
    )
    finished.config["graphs"]["b"] = {"path": "b.txt"}
    finished.study["more_grids"] = [{"graphs": ["b"], "weights": ["costs.csv"], "runs": 1}]
    package = finished.own_checkout()
    finished.run(RUNS)

    for name in ("search/engine.py", "kernel/objectives/facility.pyx", "kernel/selection.pyx"):
        replace(package / name, '"""\n', '\n    And more.\n    """\n\n')
        append(package / name, "# a comment\n")
    replace(package / "search/run.py", "advance(stretch.stop)", "advance(\n    stretch.stop,\n)")
    replace(package / "kernel/selection.pyx", "self.width = 1", "self.width=(1)")
    replace(package / "kernel/objectives/facility.pyx", "range(64)", "range(65)")
    for name in (
        "readers/problems/graph.py",
        "readers/costs/estimates.py",
        "search/hybrid.py",
        "api/summary.py",
    ):
        append(package / name, "EDITED = 1\n")
    (finished.folder / "b.txt").write_text("# the same graph\r\n" + PATH)
    assert finished.run(RUNS) == {}

    append(package / "proof/duals.py", "EDITED = 1\n")
    assert finished.run(RUNS) == {"prove_bound": 2, "collect_s": 1}

    replace(package / "readers/costs/estimates.py", "CostTable(mean,", "CostTable(2 * mean,")
    stages = ["build_instance", "draw_samples", "prove_bound", "search", "collect_s"]
    assert finished.run(RUNS) == dict.fromkeys(stages, 1)
    assert finished.results()["weight"].iloc[-1] > 15  # two items, now of 10 each


def test_the_kernels_source(finished):
    """It also follows docs/contributing.md, for a rule, an evaluator and an objective."""
    package, before = finished.own_checkout(), finished.results()
    manual = (ROOT / "docs/contributing.md").read_text().partition("## A selection rule")[2]
    steps = re.findall(r"`src/chance_pareto/(\S+)`:\n\n```\w+\n(.*?)```", manual, re.S)
    assert len(steps) == 5
    for name, example in steps:
        path = package / name
        if name == "model/objectives.py":
            replace(path, ")\nOBJECTIVES =", f"{example})\nOBJECTIVES =")
        else:
            path.touch()
            append(path, "\n\n" + example)
            os.utime(path, (0, 0))

    solving = [sys.executable, "-m", "chance_pareto", "solve", "--help"]
    stale = subprocess.run(solving, env=finished.environment, capture_output=True, text=True)
    assert stale.returncode == 1
    assert "not compiled from its present source" in stale.stderr

    finished.study["methods"].append({"algorithm": "tournament-gsemo", "evaluator": "worst-case"})
    assert finished.run("s") == {"search": 6, "prove_bound": 1, **PREPARATION, **SUMMARIES}
    assert finished.results()[:3].astype(before.dtypes).equals(before)
    assert finished.results()["risk"][3:].tolist() == [0, 0, 0]
    assert "tournament" in (finished.folder / "results/s/tables/methods.md").read_text().lower()
    assert "worst-case" in subprocess.check_output(solving, env=finished.environment, text=True)

    sets = {item: {(item * step) % 11 for step in range(1, 3 + item % 4)} for item in range(9)}
    rows = (f"{item},{element}\n" for item in sets for element in sets[item])
    (finished.folder / "sets.csv").write_text("item,element\n" + "".join(rows))
    options = [
        "--objective",
        "covered-twice",
        "--weights",
        "iid",
        "--budget",
        "6*n",
        "--alpha",
        "0.1",
        "--json",
    ]
    command = [*solving[:-1], finished.folder / "sets.csv", *options]
    result = json.loads(subprocess.check_output(command, env=finished.environment))

    def twice(items):
        return sum(min(sum(element in sets[i] for i in items), 2) for element in range(11))

    best = max(map(twice, itertools.combinations(sets, result["size"])))
    assert result["value"] == twice(list(map(int, result["selection"]))) == best > 11
    assert result["upper_bound"] >= best


def test_a_deleted_record(finished):
    before = finished.results()
    finished.cached("seed-2.json")[0].unlink()
    assert finished.run("s") == {}
    (finished.folder / RUNS).unlink()
    assert finished.run(RUNS) == {"search": 1, "collect_s": 1}
    assert finished.results().equals(before)


def test_a_record_that_was_made_again_is_collected_again(finished):
    record = finished.cached("seed-2.json")[0].relative_to(finished.folder)
    assert finished.run(record, "--force") == {"search": 1}
    assert finished.run(RUNS) == {"collect_s": 1}


def test_outputs_that_a_grid_no_longer_fills_are_removed(finished):
    tables = finished.folder / "results/s/tables"
    (tables / "mine.csv").write_text("")
    assert (tables / "table1.csv").exists()
    finished.study["weights"] = ["degree"]
    finished.run("results/s/tables/table5.csv")
    assert {path.stem for path in tables.iterdir()} == {"table5", "methods", "summary", "mine"}


def test_seeds_per_job_changes_no_record(finished):
    before = finished.ages("seed-*")
    finished.config["seeds_per_job"] = 4
    assert finished.run("s") == {}
    finished.study["runs"] = 9
    assert finished.run(RUNS) == {"search_batch": 2, "collect_s": 1}
    assert before.items() <= finished.ages("seed-*").items()
    batched = finished.results()

    finished.config["seeds_per_job"] = 1
    assert finished.run(RUNS) == {}
    assert finished.run(RUNS, "--forcerun", "search", cores=1) == {"search": 9, "collect_s": 1}
    assert finished.results().equals(batched)
