"""Whatever has happened to a cache, a study's results are those of a build from nothing.

CACHE_STEPS and CACHE_SEED choose the history; `make cache-test` takes 200 steps.
"""

import contextlib
import json
import os
import random
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pandas as pd

from workspace import Workspace, replace

STEPS = int(os.environ.get("CACHE_STEPS", "5"))
SEED = int(os.environ.get("CACHE_SEED", "1"))
TARGET = "results/s/tables/methods.csv"
COMPARED = [
    TARGET,
    "results/s/tables/summary.csv",
    *(f"results/s/{name}" for name in ("runs.csv", "progress.csv", "provenance.json")),
]

INPUTS = {
    "graph.txt": "".join(f"{v} {(v + step) % 10}\n" for v in range(10) for step in (1, 3)),
    "values.csv": "vertex,value\n" + "".join(f"{v},{v % 4 + 1}\n" for v in range(10)),
    "costs.csv": "item,mean,std\n" + "".join(f"{v},1{v},2\n" for v in range(10)),
    "seen.csv": "0,1,2,3,4,5,6,7,8,9\n" + "".join(f"1{r % 7}," * 9 + "9\n" for r in range(80)),
    "pick.py": "def pick(run, k):\n    run.evaluate(run.random.choice(run.n, size=k + 0))\n",
    "weigh.py": "def weigh(items, costs):\n    return costs.samples[0, items].sum()\n",
    "worth.py": "def worth(items):\n    return sum(items) ** 0.5\n",
}
# Each is a file and two versions of a piece of it. Most change the results.
EDITS = [
    ("graph.txt", "0 3\n1 2", "0 5\n1 2"),
    ("graph.txt", "9 0\n", "0 9\n"),
    ("values.csv", "\n2,3", "\n2,9"),
    ("costs.csv", "3,13,2", "3,23,2"),
    ("seen.csv", "16,9\n", "16,1\n"),
    ("pick.py", "k + 0", "k + 2"),
    ("weigh.py", "samples[0", "samples[1"),
    ("worth.py", "** 0.5", "** 0.7"),
    ("problem/costs/base.py", '"seed", seed))', '"sead", seed))'),
    ("search/engine.py", "digest(0,", "digest(2,"),
    ("search/engine.py", "Run an algorithm.", "Run the algorithm."),
    ("search/run.py", "CHECKPOINTS = 50", "CHECKPOINTS = 40"),
    ("search/local.py", "HOT, WARM, COLD = 0.07", "HOT, WARM, COLD = 0.70"),
    ("model/samples.py", 'digest("samples"', 'digest("simples"'),
    ("model/laws.py", "degree: float(n))", "degree: float(n + 1))"),
    ("model/coverage.py", "values = values[order]", "values = 2 * values[order]"),
    ("readers/costs/estimates.py", "    return values\n", "    return 1 + values\n"),
    ("readers/costs/estimates.py", "It is half the range", "That is half the range"),
    ("risk/certification.py", "passing_counts - 0.5", "passing_counts - 2.5"),
    ("pipeline/stages/bound.py", "bound = objective.true", "bound = 1 + objective.true"),
    ("pipeline/stages/collect.py", '"low": min(', '"low": max('),
    ("report/tables/methods.py", "        len(rows),", "        1 + len(rows),"),
    ("kernel/evolution.pyx", "cdef int64_t pause", "cdef int64_t pause  # a comment"),
    ("kernel/selection.pyx", "self.width += 1", "self.width += 9"),
]
SAMPLED = [{"algorithm": name, "evaluator": "sampling"} for name in ("asw-gsemo", "hybrid")]
PICK = {"algorithm": "pick.py:pick", "evaluator": "sampling"}
OWN = [
    [PICK | {"params": {"k": [1, 2]}}],
    [PICK | {"params": {"k": [2, 3]}}, SAMPLED[0] | {"evaluator": "weigh.py:weigh"}],
]
SETTINGS = {
    "runs": [2, 1, 3],
    "iterations": [60, 90, [60, 90]],
    "fresh_samples": [False, True],
    "budgets": [[45], ["4*n"], [45, "4*n"]],
    "chance": [[{"alpha": alpha, "samples": [count]}] for alpha, count in [(0.2, 9), (0.3, 12)]],
    "weights": [["iid", "costs.csv"], ["seen"], ["costs.csv", "seen"], ["degree"]],
    "methods": [SAMPLED[:1], SAMPLED, *OWN],
    "graphs": [["file"], ["file", "made"], ["file", "own"]],
}


class World(Workspace):
    """A workspace and a checkout of its own, with some of the edits made."""

    def __init__(self, folder):
        (folder / "work").mkdir(parents=True)
        super().__init__(folder / "work", forks=False)
        self.package, self.edited = self.own_checkout(), set()
        for name, text in INPUTS.items():
            (self.folder / name).write_text(text)
        self.config["weights"] = {"seen": {"scenarios": "seen.csv"}}
        self.config["graphs"] = {
            "file": {"path": "graph.txt", "values": "values.csv"},
            "made": {"generate": {"vertices": 10}},
            "own": {"objective": "worth.py:worth", "items": 10},
        }
        self.study |= {key: choices[0] for key, choices in SETTINGS.items()}

    def toggle(self, edit):
        name, *versions = edit
        path = (self.folder if name in INPUTS else self.package) / name
        old, new = reversed(versions) if edit in self.edited else versions
        assert new not in path.read_text().replace(old, ""), "this edit could not be undone"
        replace(path, old, new)
        self.edited ^= {edit}

    def outcome(self):
        self.run(*COMPARED)
        *tables, provenance = (self.folder / name for name in COMPARED)
        found = [pd.read_csv(path).drop(columns="seconds", errors="ignore") for path in tables]
        return [table.to_csv() for table in found], provenance.read_text()


def change_the_config(world, chance):
    key = chance.choice(list(SETTINGS))
    world.study[key] = chance.choice([one for one in SETTINGS[key] if one != world.study[key]])
    if "seen" in world.study["weights"]:  # observed costs cannot be drawn afresh
        world.study["fresh_samples"] = False
    if "own" in world.study["graphs"] and "degree" in world.study["weights"]:
        world.study["weights"] = ["iid"]
    world.config["seeds_per_job"] = chance.choice([1, 2])


def edit(world, chance):
    world.toggle(chance.choice(EDITS))


def delete(world, chance):
    roots = [world.folder / "results", world.folder / ".snakemake"]
    kinds = ["", "cache/*", "cache/*/*", "cache/runs/*/*/*.json", "s/*", "s/.state/*", "*", "*/*"]
    for _ in range(3):
        root, kind = chance.choice(roots), chance.choice(kinds)
        paths = sorted(root.glob(kind)) if kind else [root] * (root.name == ".snakemake")
        for path in chance.sample(paths, min(len(paths), 1)):
            shutil.rmtree(path, ignore_errors=True) if path.is_dir() else path.unlink(True)


@contextlib.contextmanager
def running(world, chance):
    """Something is left to do, and some of its jobs have started."""
    chance.choice([change_the_config, edit])(world, chance)
    command, jobs = [*world.command(TARGET), "--printshellcmds"], chance.randrange(7)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, env=world.environment, start_new_session=True, **pipes) as run:
        for line in run.stdout:
            jobs -= line.startswith(("Building DAG", "Shell command"))
            if jobs < 0:
                break
        yield run
        run.communicate()


def edit_while_jobs_run(world, chance):
    chosen, pause, undone = chance.choice(EDITS), chance.uniform(0, 1), chance.random() < 0.7
    with running(world, chance):
        world.toggle(chosen)
        time.sleep(pause)
        if undone:
            world.toggle(chosen)


def kill(world, chance):
    pause = chance.uniform(0, 0.3)
    with running(world, chance) as run, contextlib.suppress(ProcessLookupError):
        time.sleep(pause)
        os.killpg(run.pid, signal.SIGKILL)
    world.run("--unlock")


def use_an_option(world, chance):
    change_the_config(world, chance)
    options = ["--touch", "--dry-run", "--no-hooks", "--forceall", "--delete-all-output"]
    world.run(*chance.choice([["prune_cache"], *([TARGET, option] for option in options)]))


def from_nothing(world, folder):
    fresh = World(folder)
    fresh.study |= world.study
    for made in world.edited:
        fresh.toggle(made)
    for bytecode in fresh.package.rglob("__pycache__"):
        shutil.rmtree(bytecode)
    outcome = fresh.outcome()
    shutil.rmtree(folder)
    return outcome


def test_results_never_depend_on_the_history(tmp_path):
    chance, world, expected = random.Random(SEED), World(tmp_path / "lived in"), {}
    world.outcome()
    steps = [change_the_config, edit, delete, edit_while_jobs_run, kill]
    for number in range(STEPS):
        # Every kind comes once in each round, so that a short history has them all.
        if number % len(steps) == 0:
            steps = chance.sample(steps, len(steps))
        step = steps[number % len(steps)]
        step(world, chance)
        if chance.random() < 0.2:
            use_an_option(world, chance)
        state = json.dumps([world.study, sorted(world.edited)])
        print(number, step.__name__, state)
        with ThreadPoolExecutor() as beside:
            if state not in expected:
                expected[state] = beside.submit(from_nothing, world, tmp_path / "new")
            assert world.outcome() == expected[state].result()
    assert len({repr(outcome.result()) for outcome in expected.values()}) > 1
