# The inputs and outputs of a study's own rules.

from chance_pareto.pipeline import unneeded
from chance_pareto.pipeline.effort import usual_seeds_per_job
from chance_pareto.pipeline.keys import key_of

SHOWN = {"tables": "html", "figures": "png"}  # in the report


def seeds_per_job(study):
    """For each of its tasks."""
    from_profile = len(scatter.seeds_per_job("{scatteritem}"))
    given = CONFIG.get("seeds_per_job") or seeds_per_job_resource() or from_profile
    if given or is_singled_out("search"):
        return [given or 1] * len(study.tasks)
    runs = sum(task.runs for task in study.tasks)
    jobs = (PLAN.jobs[key_of(task.folder)] for task in study.tasks)
    return [usual_seeds_per_job(job.search, runs, job.calls_python) for job in jobs]


def cached_inputs(path):
    return PLAN.jobs[key_of(path)].recipe.cached


def is_to_be_redone(task):
    """Whether the user has forced a rule that leads to its records."""
    cached = cached_inputs(task.folder)
    names = ["search", "search_batch", "prepare_graph", "build_instance"]
    names += ["draw_samples"] if "samples" in cached else []
    of_graph = cached_inputs(cached["graph"])
    if "graph" in of_graph:
        names.append(free_name("draw_cascades"))
        of_graph = cached_inputs(of_graph["graph"])
    names += ["fetch_graph"] if "download" in of_graph else []
    return any(map(is_forced, names))


def records_of(study):
    """Each record, or the mark of the batch that makes it."""

    @or_stop
    def paths(wildcards):
        study.try_methods()
        sized = zip(study.tasks, seeds_per_job(study))
        runs = (CACHE.runs(task, size, redo=is_to_be_redone(task)) for task, size in sized)
        needed = list(dict.fromkeys(path for cell in runs for path in cell))
        if only_brings_up_to_date():  # Snakemake takes milliseconds over each finished job
            return CACHE.missing_or_newer(needed, study.collected())
        return needed

    return paths


def bounds_of(study):
    return or_stop(lambda wildcards: study.bounds())


def problems_of(study):
    return or_stop(lambda wildcards: study.problems())


def traces_of(study):
    return or_stop(lambda wildcards: study.traces())


def plan_of(study, stage):
    @or_stop
    def path(wildcards):
        # Snakemake does not see that the marks of batches stand for forced records.
        is_batched = stage == "collect" and max(seeds_per_job(study)) > 1
        return study.write_plan(stage, redo=is_batched and any(map(is_to_be_redone, study.tasks)))

    return path


def key_of_plan(study, stage):
    return lambda wildcards: study.description(stage)[1]


def stage_job(stage, **options):
    return lambda wildcards, output: shell_command(f"pipeline.stages.{stage}", **options)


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
    @or_stop
    def labels(wildcards):
        """Snakemake asks for these only as it writes a report, for which it makes nothing."""
        if not study.is_current(stage):
            raise InputError(f"the {stage} of {study.name} are out of date. Run the study first.")
        return {"title": output.title}

    caption = layout.caption_path(study.folder, stage, output.name)
    return report(
        file,
        caption=os.path.abspath(CACHE.on_disk(caption)),
        category=f"Study {study.name}",
        subcategory=output.group,
        labels=labels,
    )


def study_targets(study):
    return [
        *study.collected(),
        *study.files("tables"),
        *study.files("figures"),
        *study.captions("tables"),
        *study.captions("figures"),
    ]


@or_stop
def unneeded_listing(wildcards):
    return unneeded.write_listing(STUDIES, PLAN, CACHE)


def unneeded_in_words(wildcards, input):
    return unneeded.read_listing(input.listing)
