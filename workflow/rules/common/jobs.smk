# How the cache's rules read the plan. A file's name holds a key, and the plan has the rest.
#
# Functions for `params` take `output`, so that Snakemake does not compare them from run to run:
# the key does that.

import re
import shlex

from chance_pareto.pipeline.command import shell_command
from chance_pareto.pipeline.effort import run_seconds
from chance_pareto.pipeline.layout import BOUND, CASCADES, CELL, DOWNLOAD, GRAPH, INSTANCE
from chance_pareto.pipeline.layout import LOGS, SAMPLES
from chance_pareto.search.algorithms import declared

ENVIRONMENT = os.path.join(ROOT, "envs/job.yaml")
BATCH = layout.batch_path(CELL, "{first}", "{last}", "{mark}")
# The name and path of each one's output, and its log.
SEARCH_RULES = {
    "search": ("record", layout.record_path(CELL, "{seed}"), f"{CELL}/seed-{{seed}}.log"),
    "search_batch": ("mark", temp(BATCH), f"{BATCH}.log"),
    "trace_search": ("trace", layout.trace_path(CELL, "{seed}"), f"{CELL}/trace-{{seed}}.log"),
}


wildcard_constraints:
    key=r"[^/]+",
    code=r"[0-9a-f]+",
    seed=r"\d+",
    first=r"\d+",
    last=r"\d+",
    mark=r"[a-z]+\d+",


def cached(name, output):
    """An input from the cache, of the job that makes `output`."""

    @or_stop
    def path(wildcards):
        found = planned(wildcards).recipe.cached.get(name)
        if not found:
            return []
        if wildcards.key.removesuffix(layout.SPARE) not in PLAN.jobs:  # no study asked for it
            return CACHE.any_copy(found)
        return CACHE.input_for(output.format_map(dict(wildcards.items())), found)

    return path


def users_file(name):
    """Its content is in the key, so its time counts for nothing."""

    @or_stop
    def path(wildcards):
        found = planned(wildcards).files.get(name)
        if found and re.search(r"{.*}|<.*>", found):
            raise InputError(
                f"{found}: Snakemake reads {{…}} and <…> in a path as its own. Rename it."
            )
        return ancient(found) if found else []

    return path


@or_stop
def job(wildcards, output):
    """Python, the job's script, the modules that it runs, and its settings."""
    wanted = planned(wildcards)
    # Its key may name this Python's libraries, which no environment file pins.
    libraries = wanted.recipe.settings.get("libraries", ())
    is_keyed = bool({"ioh", "networkx", "scipy"}.intersection(libraries))
    start = shell_command(*wanted.recipe.code.names, with_this_python=is_keyed)
    return f"{start} {shlex.join(f'{name}={word}' for name, word in wanted.words.items())}"


def seed_range(wildcards):
    first = int(wildcards.get("first") or wildcards.seed)
    return range(first, int(wildcards.get("last") or first) + 1)


def seeds(wildcards, output):
    return f"{seed_range(wildcards)[0]}-{seed_range(wildcards)[-1]}"


def search_minutes(wildcards, attempt):
    """Several times what the slowest measured rate needs."""
    job = planned(wildcards)
    seconds = run_seconds(job.search, margin=7.5, calls_python=job.calls_python)
    return attempt * (2 + int(len(seed_range(wildcards)) * (1.1 * seconds + 1) / 60))


def search_threads(wildcards):
    """Under a time limit, the proof works beside the search."""
    search = planned(wildcards).search
    return 2 if search.time_limit and declared(search.algorithm).proves else 1


def megabytes(wildcards, input, attempt):
    """Jobs on the paper's graphs peak below 200 MB, and memory grows with the input.

    Costs of one's own may need a long convolution, or many rows.
    """
    size = sum(os.path.getsize(path) for path in input if os.path.exists(path))
    settings = planned(wildcards).recipe.settings
    is_plain = not (
        "scipy" in settings.get("libraries", ()) or "fresh_samples" in settings.get("search", ())
    )
    return attempt * ((600 if is_plain else 1500) + 6 * size // 2**20)
