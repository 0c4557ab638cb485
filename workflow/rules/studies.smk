# Each study has rules of its own, since its grid decides which files it gets.
for study in STUDIES:

    rule:
        name:
            free_name(f"collect_{study.name}")
        input:
            plan=plan_of(study, "collect"),
            records=records_of(study),
            bounds=bounds_of(study),
        output:
            runs=f"{study.folder}/runs.csv",
            progress=f"{study.folder}/progress.csv",
            provenance=f"{study.folder}/provenance.json",
            targets=f"{study.folder}/targets.csv",
            ioh=directory(f"{study.folder}/ioh"),
            made_from=study.made_from("collect"),
        log:
            f"{LOGS}/collect-{study.name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            job=stage_job("collect"),
            key=key_of_plan(study, "collect"),
        shell:
            "{params.job} log={log:q} plan={input.plan:q} made_from={output.made_from:q}"
            " runs={output.runs:q} progress={output.progress:q} provenance={output.provenance:q}"
            " targets={output.targets:q} ioh={output.ioh:q}"

    rule:
        name:
            free_name(f"tables_{study.name}")
        input:
            plan=plan_of(study, "tables"),
            runs=f"{study.folder}/runs.csv",
        output:
            tables=study_outputs(study, "tables"),
            captions=study.captions("tables"),
            made_from=study.made_from("tables"),
        log:
            f"{LOGS}/tables-{study.name}.log",
        conda:
            ENVIRONMENT
        params:
            job=stage_job("tables"),
            key=key_of_plan(study, "tables"),
        shell:
            "{params.job} log={log:q} plan={input.plan:q} made_from={output.made_from:q}"
            " runs={input.runs:q}"

    rule:
        name:
            free_name(f"figures_{study.name}")
        input:
            plan=plan_of(study, "figures"),
            runs=f"{study.folder}/runs.csv",
            progress=f"{study.folder}/progress.csv",
            targets=f"{study.folder}/targets.csv",
            traces=traces_of(study),
        output:
            figures=study_outputs(study, "figures"),
            captions=study.captions("figures"),
            made_from=study.made_from("figures"),
        log:
            f"{LOGS}/figures-{study.name}.log",
        conda:
            ENVIRONMENT
        threads: 2
        params:
            job=stage_job("figures"),
            key=key_of_plan(study, "figures"),
        shell:
            "{params.job} log={log:q} plan={input.plan:q} made_from={output.made_from:q}"
            " runs={input.runs:q} progress={input.progress:q} cores={threads}"

    rule:
        name:
            free_name(f"pack_{study.name}")
        input:
            study_targets(study),
            plan=plan_of(study, "pack"),
            records=records_of(study),
            bounds=bounds_of(study),
            problems=problems_of(study),
        output:
            archive=f"{study.folder}/{study.name}.zip",
            made_from=study.made_from("pack"),
        log:
            f"{LOGS}/pack-{study.name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            job=stage_job("pack", with_this_python=True),
            key=key_of_plan(study, "pack"),
        shell:
            "{params.job} log={log:q} plan={input.plan:q} made_from={output.made_from:q}"
            " archive={output.archive:q}"

    rule:
        name:
            study.name
        input:
            study_targets(study),
        localrule: True
