# How a job's process starts.

import shlex
import sys
from importlib.util import find_spec

from chance_pareto.pipeline.code import PACKAGE

ENVIRONMENT = os.path.join(workflow.basedir, "envs/environment.yaml")


def job_functions():
    """The shell functions `job` and `quick_job`, which take a stage, its arguments and a log.

    The quick one skips Python's site hooks, which cost each of thousands of jobs some milliseconds.
    """
    methods = workflow.deployment_settings.deployment_method
    in_conda = any(method.name == "CONDA" for method in methods)
    python = "python" if in_conda else shlex.quote(sys.executable)
    package = shlex.quote(str(PACKAGE.parent))
    site = shlex.quote(str(Path(find_spec("xxhash").origin).parents[1]))
    start = f"OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= exec {python} -P"
    entry = '-c "from chance_pareto.pipeline.job import main; main()" "$@"'
    plain = f"PYTHONPATH={package} {start} {entry}"
    quick = plain if in_conda else f"PYTHONPATH={package}:{site} {start} -S {entry}"
    functions = f"set -eu; job() {{ {plain}; }}; quick_job() {{ {quick}; }}; "
    return functions.replace("{", "{{").replace("}", "}}")


shell.prefix(job_functions())


def lift_rate_limit():
    """The limit on submissions protects a cluster. Locally it only starts a thread for each job."""
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None
