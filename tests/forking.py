"""Run Snakemake in a fork of a process that has imported it: that is most of a short run's time.

Nothing of chance-pareto is imported before the fork, so each run loads its own checkout afresh.
"""

import gc
import importlib
import json
import os
import runpy
import signal
import subprocess
import sys
import tempfile
from functools import cache

SLOW_TO_IMPORT = (
    "snakemake.cli",
    "snakemake.report",
    "snakemake_executor_plugin_slurm",
    "smart_open",
    "jsonschema",
    "snakemake.profiles",
)


def run(command, *, env, cwd, timeout):
    """As subprocess.run for `python -m snakemake ...`, with both streams in `stdout`."""
    with tempfile.NamedTemporaryFile("r") as output:
        request = [list(map(str, command[3:])), env, str(cwd), output.name, timeout]
        print(json.dumps(request), file=_server().stdin, flush=True)
        status = int(_server().stdout.readline())
        if status == -signal.SIGALRM:  # or a hang would pass for a refusal
            raise subprocess.TimeoutExpired(command, timeout, output.read())
        return subprocess.CompletedProcess(command, status, output.read())


@cache
def _server():
    """It ends when its input does, with this process."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-P", __file__], **pipes)


def _serve():
    for module in SLOW_TO_IMPORT:
        importlib.import_module(module)
    sys.modules["snakemake.cli"].get_argument_parser()  # which looks for Snakemake's plug-ins
    gc.freeze()
    for request in sys.stdin:
        if not (child := os.fork()):
            return _become_snakemake(*json.loads(request))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)


def _become_snakemake(arguments, environment, folder, output, timeout):
    signal.alarm(timeout)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(output, os.O_WRONLY), 1)
    os.dup2(1, 2)
    os.chdir(folder)
    sys.modules["snakemake.workflow"].Workflow._rundir = folder  # which it noted on import
    os.environ.clear()
    os.environ.update(environment)
    sys.path[:0] = [folder, *filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))]
    sys.argv[1:] = arguments
    runpy.run_module("snakemake", run_name="__main__", alter_sys=True)


if __name__ == "__main__":
    _serve()
