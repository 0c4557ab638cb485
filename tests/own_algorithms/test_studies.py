"""A user's algorithm in a study."""

import shutil

from problems import ROOT
from workspace import RUNS, replace

MINE = """from sizes import SIZE

def search(run):
    while run.evaluations_left:
        run.evaluate(run.random.choice(run.n, size=SIZE, replace=False))
"""


def test_an_edit_redoes_its_runs_and_no_others(finished):
    folder, before = finished.folder, finished.results()
    (folder / "my search.py").write_text(MINE)
    (folder / "sizes.py").write_text("SIZE = 2\n")
    shutil.copy(ROOT / "examples/plugins/window.pyx", folder)
    finished.study["methods"] += [
        {"algorithm": "my search.py:search", "evaluator": "sampling"},
        {"algorithm": "window.pyx:Sliding", "evaluator": "sampling", "name": "(μ+λ) A_b & $c"},
        {"algorithm": "sw-gsemo", "evaluator": "sampling"},
    ]
    assert finished.run("s")["search"] == 9
    runs = finished.results().set_index("algorithm").drop(columns=["params", "name"])
    assert (
        runs.loc["(μ+λ) A_b & $c"].to_numpy().tolist() == runs.loc["sw-gsemo"].to_numpy().tolist()
    )
    assert runs.loc["my search.py:search", "size"].tolist() == [2, 2, 2]

    replace(folder / "sizes.py", "2", "3")
    finished.config["seeds_per_job"] = 3
    assert finished.run(RUNS) == {"search_batch": 1, "collect_s": 1}
    assert finished.results()["size"][3:6].tolist() == [3, 3, 3]
    assert finished.results()[:3].drop(columns="name").equals(before.drop(columns="name"))

    (folder / "moved").mkdir()
    for name in ("my search.py", "sizes.py"):
        (folder / name).rename(folder / "moved" / name)
    finished.study["methods"][1]["algorithm"] = "moved/my search.py:search"
    assert finished.run(RUNS) == {"collect_s": 1}

    replace(folder / "moved/my search.py", "size=SIZE", "size=1//0")
    output = finished.attempt(RUNS).stdout
    assert 'moved/my search.py", line 5, in search' in output
    assert "ZeroDivisionError" in output
    assert "graph a, weights iid, budget 200, alpha 0.1, evaluator sampling, T = 20" in output
    assert "and seed 1." in output
    assert "black_box" not in output


def test_a_file_that_changes_under_a_job_makes_no_record(finished):
    (finished.folder / "mine.py").write_text(MINE)
    (finished.folder / "sizes.py").write_text("SIZE = 2\n")
    finished.study["methods"] = [{"algorithm": "mine.py:search", "evaluator": "sampling"}]
    # A rule before the search is the only place that is sure to come after the plan.
    finished.study["chance"] = [{"alpha": 0.1, "samples": [21]}]
    finished.around_jobs("samples", "echo 'SIZE = 3' >sizes.py", "")
    assert "not those that were planned" in finished.fail(RUNS)
    assert not finished.cached("search_*/seed-*.json")


def test_a_module_outside_the_key_makes_no_record(finished):
    (finished.folder / "lib").mkdir()
    (finished.folder / "lib/sizes.py").write_text("SIZE = 2\n")
    (finished.folder / "mine.py").write_text(f"import sys\nsys.path.append('lib')\n{MINE}")
    finished.study["methods"] = [{"algorithm": "mine.py:search", "evaluator": "sampling"}]
    assert "lib/sizes.py was imported through a change to sys.path" in finished.fail(RUNS)
    assert not finished.cached("search_*/seed-*.json")


def test_faults_show_before_any_job(empty):
    (empty.folder / "mine.pyx").write_text("cdef int x = nothing\n")
    for method, message in [
        ({"algorithm": "mine.pyx:x"}, "does not compile"),
        ({"algorithm": "absent.py:x"}, "cannot read the algorithm"),
        ({"algorithm": "mine.py:x", "name": "GSEMO"}, "is a built-in algorithm"),
    ]:
        empty.study["methods"] = [{"evaluator": "exact", **method}]
        assert message in empty.fail("s")
    assert not empty.cached("*.bin")


WARM_START = """
import chance_pareto
from chance_pareto.bounds import upper_bound

def warm(run):
    costs = {"mean": 2 * run.means, "dispersion": range(run.n)}
    goal = {"weights": costs, "budget": run.budget, "alpha": 0.01, "iterations": 50}
    served = {"problem": [[1]] * run.n, "objective": "facility-location", "kind": "similarities"}
    for problem in ({"problem": len, "items": range(run.n)}, served):
        for method in ({}, {"algorithm": "gsemo", "samples": 9}):
            run.evaluate(chance_pareto.solve(**problem, **goal, **method).selection)
"""


def test_an_algorithm_may_solve_problems_of_its_own(empty):
    (empty.folder / "warm.py").write_text(WARM_START)
    empty.study |= {"methods": [{"algorithm": "warm.py:warm", "evaluator": "exact"}], "runs": 1}
    empty.run(RUNS)
    assert empty.results()["value"].item() > 0
