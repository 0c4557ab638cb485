# The checked config, and the plan of its studies.

import functools
import inspect
import sys
import traceback
from contextlib import suppress
from pathlib import Path

import yaml
from snakemake.utils import update_config

from chance_pareto.errors import InputError, run_or_explain
from chance_pareto.pipeline.compiling import compile_if_stale


def refuse_remote_storage():
    if provider := default_storage_provider():
        raise InputError(
            f"--default-storage-provider {provider} is not supported: the plan reads the cache "
            "itself, and a batch writes records that are not among its outputs, so a provider "
            "would lose them. Use --directory on a file system that all nodes share."
        )


run_or_explain(refuse_remote_storage)
# The kernel comes first: it holds the names of the algorithms that the config may use.
run_or_explain(compile_if_stale)

from chance_pareto.pipeline import layout
from chance_pareto.pipeline.cache import Cache
from chance_pareto.pipeline.config import checked_config
from chance_pareto.pipeline.plan import Plan
from chance_pareto.pipeline.shipped import with_shipped
from chance_pareto.pipeline.study import Study


def read_yaml(name):
    return yaml.load(Path(ROOT, name).read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def load_config():
    schema, given = read_yaml("workflow/schemas/config.schema.yaml"), config
    if (
        IS_MODULE
    ):  # then `configfile` may have been skipped, and other keys are the other workflow's
        given = read_yaml("config.yaml")
        update_config(given, {key: config[key] for key in schema["properties"] if key in config})
    shipped = [read_yaml(path) for path in sorted(Path(ROOT, "workflow/studies").glob("*.yaml"))]
    return checked_config(with_shipped(given, shipped), schema)


def results_folder():
    """A module's `prefix` moves it."""
    for name in ("search", "search_batch", "prepare_graph"):
        with suppress(WorkflowError):
            path = str(getattr(rules, name).output[0])
            return path.rpartition(layout.CACHE.removeprefix(layout.RESULTS))[0]
    return layout.RESULTS


def new_plan(**options):
    # Cluster jobs start elsewhere, and must find the same files.
    launched_in = os.environ.setdefault("CHANCE_PARETO_LAUNCH_FOLDER", launch_folder())
    return Plan(CONFIG, [os.getcwd(), launched_in], CACHE.exists, **options)


CONFIG = run_or_explain(load_config)
CACHE = Cache(functools.cache(results_folder))
PLAN = run_or_explain(new_plan)
STUDIES = run_or_explain(lambda: [Study(name, CONFIG, PLAN, CACHE) for name in CONFIG["studies"]])


def default_studies():
    return [study for study in STUDIES if study.name == "demo"] or STUDIES


def free_name(name):
    """For a rule. A study keeps its name, and no study's starts with an underscore."""
    return f"_{name}" if name in CONFIG["studies"] else name


def or_stop(function):
    """Where a rule's function fails, Snakemake takes a file that exists for up to date."""

    def stopping(*arguments, **keywords):
        try:
            return run_or_explain(lambda: function(*arguments, **keywords))
        except SyntaxError as error:  # in a module that only jobs import
            sys.exit("".join(traceback.format_exception_only(error)))
        except Exception:
            sys.exit(traceback.format_exc(chain=False))

    stopping.__signature__ = inspect.signature(function)  # which Snakemake asks for at every call
    return stopping


@functools.cache
def jobs_of_all_studies():
    """For a target in the cache, such as a cluster's job. No study's fault is its concern."""
    plan = new_plan(may_read=False)
    for name in CONFIG["studies"]:
        with suppress(InputError):
            Study(name, CONFIG, plan, CACHE).tasks
    return plan.jobs


def planned(wildcards):
    key = wildcards.key.removesuffix(layout.SPARE)
    if job := PLAN.jobs.get(key) or jobs_of_all_studies().get(key):
        return job
    raise InputError(
        f"no study of the present config, inputs and code has the key {key}. "
        "If one of them changed while the workflow ran, start it again."
    )
