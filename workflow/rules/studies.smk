# Each study has rules of its own, since its grid decides which files it gets.
for study in STUDIES.values():

    rule:
        name:
            f"collect_{study.name}"
        input:
            collected_by(study),
        output:
            f"{study.folder}/runs.csv",
            f"{study.folder}/progress.csv",
            f"{study.folder}/provenance.json",
            study.stamp("collect"),
        log:
            f"{LOGS}/collect-{study.name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            arguments=study_arguments(study, "collect"),
        shell:
            "job collect {params.arguments:q} {log:q}"

    rule:
        name:
            f"tables_{study.name}"
        input:
            f"{study.folder}/runs.csv",
        output:
            study_outputs(study, "tables"),
            study.stamp("tables"),
        log:
            f"{LOGS}/tables-{study.name}.log",
        conda:
            ENVIRONMENT
        params:
            arguments=study_arguments(study, "tables"),
        shell:
            "job tables {params.arguments:q} {log:q}"

    rule:
        name:
            f"figures_{study.name}"
        input:
            f"{study.folder}/runs.csv",
            f"{study.folder}/progress.csv",
            traces_of(study),
        output:
            study_outputs(study, "figures"),
            study.stamp("figures"),
        log:
            f"{LOGS}/figures-{study.name}.log",
        conda:
            ENVIRONMENT
        params:
            arguments=study_arguments(study, "figures"),
        shell:
            "job figures {params.arguments:q} {log:q}"

    rule:
        name:
            study.name
        input:
            study_targets(study),
        localrule: True
