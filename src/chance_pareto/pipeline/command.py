"""How a job's process starts."""

import shlex
import subprocess
import sys
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import xxhash

JOB = str(Path(__file__).with_name("job.py"))
# A job's conda environment sets this, so that its own Python runs the job.
PYTHON_VARIABLE = "CHANCE_PARETO_PYTHON"
CALLS_PYTHON = {"search.plugins.plugin", "search.plugins.evaluator", "pipeline.objectives"}
USERS_CODE = CALLS_PYTHON | {
    "pipeline.simulators",
    "pipeline.stages.simulator",
    "pipeline.stages.objective",
}


@cache
def shell_command(*modules: str, with_this_python: bool = False) -> str:
    """The start of a rule's command, before its arguments."""
    python = [sys.executable]
    if USERS_CODE.intersection(modules):  # a user's code needs the user's packages
        with_this_python = True
    elif modules[0] == "pipeline.stages.search":  # thousands of them, so without the site hooks
        python += ["-S", "-X", f"libraries={Path(xxhash.__file__).parents[1]}"]
    start = shlex.join(python)
    if not with_this_python:
        start = f"${{{PYTHON_VARIABLE}:-{start}}}"
    return f"PYTHONDONTWRITEBYTECODE= exec {start} -P {shlex.join([JOB, *modules])}"


def try_job(
    modules: Sequence[str], arguments: Mapping[str, str], seconds: float | None = None
) -> str | None:
    """Run it here and now. Returns what it said if it failed, but not if its time ran out."""
    words = [f"{name}={word}" for name, word in arguments.items()]
    command = [sys.executable, "-P", JOB, *modules, *words]
    try:
        done = subprocess.run(command, input=b"", capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        return None
    said = done.stderr.decode(errors="replace").strip().removeprefix("error: ")
    return (said or f"it crashed, with the status {done.returncode}") if done.returncode else None
