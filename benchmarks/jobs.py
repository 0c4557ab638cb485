"""The start-up, search time and memory of a run job in a process of its own."""

import json
import os
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from typing import Any, NamedTuple

from chance_pareto.model.samples import draw_samples
from chance_pareto.options import changed
from chance_pareto.pipeline.command import shell_command
from chance_pareto.pipeline.keys import Recipe
from chance_pareto.pipeline.layout import REDONE, batch_path, record_path
from chance_pareto.pipeline.on_demand import LAWS_OF_MODELS, ProblemCode
from chance_pareto.pipeline.sources import Code, Sources
from chance_pareto.readers.loading import load_function, load_weights
from chance_pareto.search.choices import PAPER_ITERATIONS, Search
from chance_pareto.store.records import read_record

ENVIRONMENT = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "OPENBLAS_NUM_THREADS": "1"}
# A process's peak memory starts at its parent's, so a small one stands between (Linux alone).
PEAK_KILOBYTES = (
    "import os, sys; job = os.posix_spawnp('bash', ['bash', '-c', sys.argv[1]], os.environ);"
    "print(os.wait4(job, 0)[2].ru_maxrss)"
)


class JobCost(NamedTuple):
    start_up: float
    search: float
    megabytes: float


def shell_seconds(command: str, folder: str | None = None) -> float:
    """The median wall time, through a shell as Snakemake starts a job."""
    times = []
    for _ in range(21):
        began = time.perf_counter()
        subprocess.run(["bash", "-c", command], cwd=folder, env=ENVIRONMENT, check=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def python_seconds(program: str) -> float:
    return shell_seconds(f"exec {shlex.join([sys.executable, '-c', program])}")


def job_cost(adjacency: Any, algorithm: str, samples: int) -> JobCost:
    function, _ = load_function(adjacency)
    weights = load_weights(function, "iid")
    parts = {"graph": function, "instance": weights, "samples": draw_samples(weights, samples)}
    problem_code = ProblemCode(function.objective, LAWS_OF_MODELS, has_values=False)
    with tempfile.TemporaryDirectory() as folder:
        for name, part in parts.items():
            part.save(f"{folder}/{name}")

        def job(iterations: int) -> tuple[str, str]:
            """Its command, and its record."""
            search = Search(algorithm, "sampling", samples, iterations)
            on_demand = (name.partition(":")[0] for name in problem_code.for_search(search))
            code = Code(Sources(), ["pipeline.stages.search", *on_demand])
            settings = {"budget": "n^2/2", "alpha": 0.1, "search": changed(search)}
            recipe = Recipe(code, {name: name for name in parts}, settings)
            mark = batch_path(recipe.key, 1, 1, REDONE)
            given = {"output": mark, "seeds": "1-1", "settings": json.dumps(settings)}
            words = [f"{name}={word}" for name, word in (given | recipe.cached).items()]
            command = f"{shell_command(*code.names)} {shlex.join(words)}"
            return command, record_path(f"{folder}/{recipe.key}", 1)

        start_up = shell_seconds(job(0)[0], folder)
        command, record = job(PAPER_ITERATIONS)
        measuring = [sys.executable, "-S", "-c", PEAK_KILOBYTES, command]
        kilobytes = int(subprocess.check_output(measuring, cwd=folder, env=ENVIRONMENT))
        return JobCost(start_up, read_record(record)["seconds"], kilobytes / 1000)
