"""The start-up, search time and memory of a run job in a process of its own."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import xxhash

from chance_pareto.kernel.freshness import source_listing
from chance_pareto.model.samples import draw_samples
from chance_pareto.pipeline.code import PACKAGE
from chance_pareto.readers.loading import load_function, load_weights
from chance_pareto.store.hashes import digest
from chance_pareto.store.records import read_record

# The search stage as the workflow starts it, then the process's peak memory (Linux alone).
JOB = """
import json, os, sys
from chance_pareto.pipeline.stages.search import run
run(**json.loads(sys.argv[1]))
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0], flush=True)
os._exit(0)
"""
ENVIRONMENT = os.environ | {
    "PYTHONPATH": f"{PACKAGE.parent}:{Path(xxhash.__file__).parents[1]}",
    "PYTHONDONTWRITEBYTECODE": "",
    "OPENBLAS_NUM_THREADS": "1",
}


class JobCost(NamedTuple):
    start_up: float
    search: float
    megabytes: float


def python_seconds(*arguments: str) -> float:
    """The median wall time of a Python process."""
    times = []
    for _ in range(11):
        began = time.perf_counter()
        command = [sys.executable, "-S", "-c", *arguments]
        subprocess.run(command, env=ENVIRONMENT, check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def job_cost(adjacency: Any, algorithm: str, samples: int) -> JobCost:
    function, _ = load_function(adjacency)
    weights = load_weights(function, "iid")
    parts = {"graph": function, "instance": weights, "samples": draw_samples(weights, samples)}
    with tempfile.TemporaryDirectory() as folder:
        for name, part in parts.items():
            part.save(f"{folder}/{name}")

        def arguments(iterations: int) -> str:
            cell = {"budget": "n^2/2", "alpha": 0.1, "algorithm": algorithm, "samples": samples}
            files = {name: f"{folder}/{name}" for name in parts}
            job = {"cell": cell | {"iterations": iterations}, "outputs": {1: f"{folder}/record"}}
            return json.dumps({"kernel": digest(source_listing()), **files, **job})

        start_up = python_seconds(JOB, arguments(0))
        command = [sys.executable, "-S", "-c", JOB, arguments(1_500_000)]
        kilobytes = int(subprocess.check_output(command, env=ENVIRONMENT))
        return JobCost(start_up, read_record(f"{folder}/record")["seconds"], kilobytes / 1000)
