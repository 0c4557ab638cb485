"""Which code is in a job's key, and which edits count."""

import shutil
import subprocess
import sys

import pytest

from chance_pareto.pipeline.parsing import parse
from chance_pareto.pipeline.sources import Code, Sources

from problems import ROOT
from workspace import append

BASE = 'def f(x):\n    return g(x, "a") + 1\n'


def meaning(text):
    return parse(text.encode(), "module.py", "chance_pareto.search")[0]


@pytest.mark.parametrize(
    ("text", "is_same"),
    [
        ('"""Doc."""\ndef f(x):  # why\n  """Doc."""\n  return (g(\nx, \'a\',\n)+0x1)\r\n', True),
        (BASE.replace("1", "1.0"), False),
        (BASE.replace("1", "True"), False),
        (BASE.replace('"a"', '"a "'), False),
        (BASE.replace('"a"', 'b"a"'), False),
        (BASE.replace("(x)", "(*x)"), False),
        (BASE.replace('"a") + 1', '"a" + 1)'), False),
    ],
)
def test_what_an_edit_means(text, is_same):
    assert (meaning(text) == meaning(BASE)) == is_same


@pytest.mark.parametrize(
    "statement",
    [
        "import chance_pareto.risk.extra",
        "import os, chance_pareto.risk.extra as other",
        "from chance_pareto.risk import (\n    extra,  # a (comment)\n)",
        "from ..risk.extra import name",
        "from ..risk import extra as other",
        "def late():\n    from ..risk import extra",
        "try: from chance_pareto.risk.extra import *\nfinally: pass",
    ],
)
def test_every_spelling_of_an_import_is_found(statement):
    assert "chance_pareto.risk.extra" in parse(statement.encode(), "m", "chance_pareto.search")[1]


def test_a_gsemo_run_depends_on_what_it_executes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = Code(Sources(), ["pipeline.stages.search", "search.gsemo", "kernel.objectives.coverage"])
    names = {name.removeprefix("chance_pareto.") for name in code.modules}
    assert {"chance_pareto", "risk.tails", "kernel.mutation", "kernel.memory"} <= names
    assert not {name.partition(".")[0] for name in names} & {"readers", "proof", "api", "report"}
    assert not names & {
        "search.hybrid",
        "kernel.local.swaps",
        "kernel.objectives.facility",
        "model.samples",
    }


def test_a_job_cannot_run_code_outside_its_key(tmp_path):
    package = shutil.copytree(ROOT / "src/chance_pareto", tmp_path / "chance_pareto")
    append(package / "search/run.py", '__import__("chance_pareto.search.greedy")\n')
    command = [sys.executable, "-P", package / "pipeline/job.py", "pipeline.stages.search"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "chance_pareto.search.greedy is not part of this job's key" in done.stderr
