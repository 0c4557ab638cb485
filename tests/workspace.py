"""A folder in which tests run Snakemake on a small study."""

import copy
import os
import re
import shlex
import shutil
import subprocess
import sys

import pandas as pd
import yaml

import forking
from problems import ROOT

SMALL = {
    "graphs": {"a": {"generate": {"vertices": 40}}, "b": {"generate": {"vertices": 30}}},
    "studies": {
        "s": {
            "graphs": ["a"],
            "weights": ["iid"],
            "budgets": ["5*n"],
            "chance": [{"alpha": 0.1, "samples": [20]}],
            "methods": [{"algorithm": "gsemo", "evaluator": "sampling"}],
            "iterations": 500,
            "runs": 3,
        }
    },
}
PATH = "1 2\n2 3\n3 4\n4 5\n"
RUNS = "results/s/runs.csv"
LONGEST_RUN = 600  # seconds, against a hang


def append(path, text):
    path.write_text(path.read_text() + text)


def replace(path, old, new):
    """The hardest edit to notice: it keeps the time stamp, and mostly the length."""
    before, text = path.stat(), path.read_text()
    assert old in text, path
    path.write_text(text.replace(old, new))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


class Workspace:
    def __init__(self, folder, *, forks=True):
        """Forks start sooner, but share a hash seed, and take turns."""
        self.forks = forks
        self.folder, self.checkout, self.environment = folder, ROOT, dict(os.environ)
        self.config = copy.deepcopy(SMALL)
        self.study = self.config["studies"]["s"]
        self.comment, self.snakefile = "", None

    def own_checkout(self):
        """A copy of the source that the test may edit."""
        self.checkout = self.folder.parent / "the checkout"
        for folder in ("src", "workflow", "envs", "profiles", "examples/plugins"):
            shutil.copytree(ROOT / folder, self.checkout / folder)
        for name in (
            "Snakefile",
            "config.yaml",
            "setup.py",
            "pyproject.toml",
            "README.md",
            "LICENSE",
        ):
            shutil.copy(ROOT / name, self.checkout)
        self.environment["PYTHONPATH"] = str(self.checkout / "src")
        return self.checkout / "src/chance_pareto"

    def command(self, *arguments, cores=2):
        (self.folder / "mine.yaml").write_text(
            self.comment + yaml.safe_dump(self.config, sort_keys=False)
        )
        return [
            *(sys.executable, "-m", "snakemake", *arguments),
            *("--snakefile", self.snakefile or self.checkout / "Snakefile"),
            *("--directory", self.folder),
            *("--configfile", self.folder / "mine.yaml", "--cores", str(cores)),
        ]

    def attempt(self, *arguments, **options):
        command = self.command(*arguments, **options)
        setting = {"env": self.environment, "cwd": self.folder.parent, "timeout": LONGEST_RUN}
        if self.forks:
            return forking.run(command, **setting)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.run(command, **setting, **pipes)

    def run(self, *arguments, **options):
        """The number of jobs of each rule that ran."""
        done = self.attempt(*arguments, **options)
        assert done.returncode == 0, done.stdout
        table = done.stdout.partition("Job stats:")[2].partition("total")[0]
        counts = re.findall(r"^(\S+) +(\d+)$", table, re.M)
        return {rule: int(count) for rule, count in counts}

    def fail(self, *arguments):
        done = self.attempt(*arguments)
        assert done.returncode != 0, done.stdout
        assert "Traceback" not in done.stdout, done.stdout
        return done.stdout

    def results(self, study="s"):
        path = self.folder / "results" / study / "runs.csv"
        return pd.read_csv(path, converters={"risk": float}).drop(columns=["seconds", "record"])

    def cached(self, pattern):
        return sorted((self.folder / "results/cache").rglob(pattern))

    def around_jobs(self, stage, before, after):
        """Run these shell commands just before and just after each job of a stage."""
        python = self.folder.parent / "python-with-edits"
        python.write_text(
            f"""#!/bin/bash
            case "$*" in *stages.{stage}*) ;; *) exec {shlex.quote(sys.executable)} "$@" ;; esac
            {before}
            {shlex.quote(sys.executable)} "$@"; status=$?
            {after}
            exit $status"""
        )
        python.chmod(0o755)
        self.environment["CHANCE_PARETO_PYTHON"] = str(python)

    def ages(self, pattern):
        return {path: path.stat().st_mtime_ns for path in self.cached(pattern)}
