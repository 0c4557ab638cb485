# The checked config, the plan, and how rules read it.

import json
from pathlib import Path

import yaml

from chance_pareto.errors import run_or_explain
from chance_pareto.pipeline.code import compile_if_stale

run_or_explain(compile_if_stale)

from chance_pareto.pipeline.layout import CACHE, record_path, trace_path

DOWNLOAD = f"{CACHE}/downloads/{{key}}.graph"
GRAPH = f"{CACHE}/graphs/{{key}}.bin"
INSTANCE = f"{CACHE}/instances/{{key}}.bin"
SAMPLES = f"{CACHE}/samples/{{key}}.bin"
BOUND = f"{CACHE}/bounds/{{key}}.json"
CELL = f"{CACHE}/runs/{{code}}/{{cell}}"
RECORD = record_path(CELL, "{seed}")
TRACE = trace_path(CELL, "{seed}")
BATCH = f"{CELL}/seeds-{{first}}-{{last}}.done{{attempt}}"
LOGS = f"{CACHE}/logs"  # empty, unless a job fails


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
    from chance_pareto.pipeline.config import checked_config
    from chance_pareto.pipeline.plan import Plan
    from chance_pareto.pipeline.study import Study

    schema = Path(workflow.basedir, "workflow/schemas/config.schema.yaml").read_text()
    checked = checked_config(config, yaml.safe_load(schema))
    # Cluster jobs start elsewhere, and must find the same files.
    launch_folder = os.environ.setdefault("CHANCE_PARETO_LAUNCH_FOLDER", str(workflow.rundir))
    plan = Plan(checked, [os.getcwd(), launch_folder])
    seeds_per_job = checked.get("seeds_per_job") or profile_seeds_per_job()
    return plan, {name: Study(name, plan, seeds_per_job) for name in checked["studies"]}


def profile_seeds_per_job():
    """A profile gives it as a resource, since any --config would replace the profile's config."""
    resources = workflow.resource_settings.overwrite_resources.get("search_batch", {})
    return int(resources["seeds_per_job"].value) if "seeds_per_job" in resources else 1


PLAN, STUDIES = run_or_explain(load_plan)


def planned(path):
    if path not in PLAN.jobs:
        raise WorkflowError(f"no study of the present config and code has {path}")
    return PLAN.jobs[path]


def inputs_of(job, output=None):
    """The inputs of a planned job. `output` is its file, where the job is a cell's folder."""

    def inputs(wildcards):
        names = dict(wildcards.items())
        return planned(job.format_map(names)).inputs_for((output or job).format_map(names))

    return inputs


def arguments(wildcards, output):
    return json.dumps(planned(output[0]).arguments)
