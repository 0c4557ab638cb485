from snakemake.utils import min_version

min_version("9.27")


configfile: os.path.join(workflow.basedir, "config.yaml")


include: "workflow/rules/common/plan.smk"
include: "workflow/rules/common/launch.smk"
include: "workflow/rules/common/console.smk"
include: "workflow/rules/common/runs.smk"
include: "workflow/rules/common/summaries.smk"
include: "workflow/rules/graphs.smk"
include: "workflow/rules/instances.smk"
include: "workflow/rules/search.smk"
include: "workflow/rules/studies.smk"


report: "workflow/report/workflow.rst"


onstart:
    write_plans()
    lift_rate_limit()
    shorten_console_output()


# Every study is also a target, by its name.
rule all:
    default_target: True
    input:
        study_targets(STUDIES["demo"]),
