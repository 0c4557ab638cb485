# The inputs, outputs and arguments of a study's own rules.

from chance_pareto.store.atomic import write_text
from chance_pareto.pipeline.layout import caption_path, plan_path

SHOWN = {"tables": "html", "figures": "png"}  # in the report


def write_plans():
    """For the studies that are about to run: see `Study.description`."""
    rules_needed = {job.rule.name for job in workflow.dag.needrun_jobs()}
    for name, study in STUDIES.items():
        if rules_needed & {f"{stage}_{name}" for stage in ("collect", "tables", "figures")}:
            run_or_explain(lambda: write_text(plan_path(study.folder), study.description))


def study_arguments(study, stage):
    return lambda wildcards: json.dumps(study.arguments(stage))


def collected_by(study):
    return lambda wildcards: study.collected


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
