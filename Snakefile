from snakemake.utils import min_version

min_version("9.27")

ROOT = str(workflow.current_basedir)
IS_MODULE = workflow.snakefile != workflow.main_snakefile

if not os.path.isdir(ROOT):
    raise WorkflowError(
        "chance-pareto cannot be a module from a URL: its rules run a compiled package, which must "
        "be of the same version. Install it, with `pip install 'chance-pareto[workflow] @ git+URL'`, "
        "and give the module the SNAKEFILE of chance_pareto.pipeline.launch."
    )


configfile: os.path.join(ROOT, "config.yaml")


# A profile sets this, since any --config or --set-resources would replace the profile's own.
scattergather:
    seeds_per_job=0,  # left to the study


include: "workflow/rules/common/internals.smk"
include: "workflow/rules/common/plan.smk"
include: "workflow/rules/common/jobs.smk"
include: "workflow/rules/common/summaries.smk"


# The default target. Every study is a target too, by its name.
rule all:
    input:
        [study_targets(study) for study in default_studies()],


include: "workflow/rules/graphs.smk"
include: "workflow/rules/instances.smk"
include: "workflow/rules/search.smk"
include: "workflow/rules/studies.smk"
include: "workflow/rules/prune.smk"


report: "workflow/report/workflow.rst"


# No job needs it.
onstart:
    tune_for_many_jobs()
    keep_jobs_cancellable()
