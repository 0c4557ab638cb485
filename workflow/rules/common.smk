"""The checked config, the plan, and the functions by which rules read it."""

import json
import shlex
import sys
from importlib.util import find_spec
from pathlib import Path

import yaml

from chance_pareto.atomic import write_text
from chance_pareto.failure import run_or_explain
from chance_pareto.pipeline.code import PACKAGE, compile_if_stale
from chance_pareto.pipeline.layout import CACHE, caption_path, plan_path, record_path, trace_path

CELL = CACHE + "/runs/{code}/{cell}"
LOGS = CACHE + "/logs"  # a job writes its log if it fails
SHOWN = {"tables": "html", "figures": "png"}
ENVIRONMENT = os.path.join(workflow.basedir, "envs/environment.yaml")


wildcard_constraints:
    key=r"[0-9a-fT-]+",
    code=r"[0-9a-f]+",
    cell=r"[^/]+",
    seed=r"\d+",
    first=r"\d+",
    last=r"\d+",
    attempt=r"\d+",


def load_plan():
    """The kernel comes first: it holds the names of the algorithms that the config may use."""
    compile_if_stale()
    from chance_pareto.pipeline.config import checked_config
    from chance_pareto.pipeline.plan import Plan
    from chance_pareto.pipeline.study import Study

    schema = Path(workflow.basedir, "workflow/schemas/config.schema.yaml").read_text()
    checked = checked_config(config, yaml.safe_load(schema))
    plan = Plan(checked, [os.getcwd(), workflow.workdir_init])
    seeds_per_job = checked.get("seeds_per_job") or profile_seeds_per_job()
    return plan, {name: Study(name, plan, seeds_per_job) for name in checked["studies"]}


def profile_seeds_per_job():
    """A profile gives it as a resource, since any --config would replace the profile's config."""
    resources = workflow.resource_settings.overwrite_resources.get("search_batch", {})
    setting = resources.get("seeds_per_job", 1)
    return int(getattr(setting, "value", setting))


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


PLAN, STUDIES = run_or_explain(load_plan)
shell.prefix(job_functions())


def planned(path):
    if path not in PLAN.jobs:
        raise WorkflowError(f"no study of the present config and code has {path}")
    return PLAN.jobs[path]


def inputs_of(pattern):
    """Time stamps do not count: a changed input changes the path of all that follows from it."""
    return lambda wildcards: ancient(planned(pattern.format_map(dict(wildcards.items()))).inputs)


def arguments(wildcards, output):
    return json.dumps(planned(output[0]).arguments)


def search_arguments(wildcards, seeds, path_of=record_path, **extra):
    folder = CELL.format_map(dict(wildcards.items()))
    outputs = {seed: path_of(folder, seed) for seed in seeds}
    return json.dumps({**planned(folder).arguments, "outputs": outputs, **extra})


def run_arguments(wildcards):
    return search_arguments(wildcards, [wildcards.seed])


def trace_arguments(wildcards):
    return search_arguments(wildcards, [wildcards.seed], trace_path, traced=True)


def batch_seeds(wildcards):
    return range(int(wildcards.first), int(wildcards.last) + 1)


def batch_arguments(wildcards):
    return search_arguments(wildcards, batch_seeds(wildcards))


def search_minutes(wildcards, attempt):
    """Ten times the slowest measured rate: 1.5 s a million iterations, and 3 s for hybrid."""
    cell = planned(CELL.format_map(dict(wildcards.items()))).arguments["cell"]
    runs = len(batch_seeds(wildcards)) if "first" in wildcards.keys() else 1
    seconds = cell["iterations"] / 1e6 * (30 if cell["algorithm"] == "hybrid" else 15)
    return attempt * (2 + int(runs * seconds / 60))


def search_megabytes(wildcards, input, attempt):
    """Runs on the paper's graphs peak below 200 MB, and memory grows with the input."""
    size = sum(os.path.getsize(path) for path in input if os.path.exists(path))
    return attempt * (600 + 6 * size // 2**20)


def lift_rate_limit():
    """The limit on submissions protects a cluster. Locally it only starts a thread for each job."""
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None


def write_plans():
    """For the studies that are about to run: see `Study.description`."""
    rules_needed = {job.rule.name for job in workflow.dag.needrun_jobs()}
    for name, study in STUDIES.items():
        if rules_needed & {f"{stage}_{name}" for stage in ("collect", "tables", "figures")}:
            run_or_explain(lambda: write_text(plan_path(study.folder), study.description))


def study_arguments(study, stage):
    return lambda wildcards: json.dumps(study.arguments(stage))


def collected_by(study):
    return lambda wildcards: [*ancient(study.graphs), *study.collected]


def traces_of(study):
    return lambda wildcards: study.traces


def study_outputs(study, stage):
    """The stage's files. Those that a browser shows go into the report."""
    shown = {
        f"{study.folder}/{stage}/{output.name}.{SHOWN[stage]}": output
        for output in study.outputs[stage]
    }
    return [
        in_report(file, study, stage, shown[file]) if file in shown else file
        for file in study.files(stage)
    ]


def in_report(file, study, stage, output):
    return report(
        file,
        caption=os.path.abspath(caption_path(study.folder, stage, output.name)),
        category=f"Study {study.name}",
        subcategory=output.group,
        labels={"title": output.title},
    )


def study_targets(study):
    return [
        *(f"{study.folder}/{name}" for name in ("runs.csv", "progress.csv", "provenance.json")),
        *study.files("tables"),
        *study.files("figures"),
        *(study.stamp(stage) for stage in ("collect", "tables", "figures")),
    ]
