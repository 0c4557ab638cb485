rule stamp:
    """A new stamp outdates a study's files, even if Snakemake has lost its metadata."""
    output:
        "results/{study}/.state/{stage,collect|tables|figures}-{key}",
    log:
        f"{LOGS}/stamp-{{study}}-{{stage}}-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    shell:
        "rm -f results/{wildcards.study:q}/.state/{wildcards.stage}-*; touch {output:q}"


# Each study has rules of its own, since its grid decides which files it gets.
for study in STUDIES.values():

    rule:
        name:
            f"collect_{study.name}"
        input:
            collected_by(study),
            study.stamp("collect"),
        output:
            f"{study.folder}/runs.csv",
            f"{study.folder}/progress.csv",
            f"{study.folder}/provenance.json",
        log:
            f"{LOGS}/collect-{study.name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            arguments=study_arguments(study, "collect"),
            made_from=study.key("collect"),
        shell:
            "job collect {params.arguments:q} {log:q}"

    rule:
        name:
            f"tables_{study.name}"
        input:
            f"{study.folder}/runs.csv",
            study.stamp("tables"),
        output:
            study_outputs(study, "tables"),
        log:
            f"{LOGS}/tables-{study.name}.log",
        conda:
            ENVIRONMENT
        params:
            arguments=study_arguments(study, "tables"),
            made_from=study.key("tables"),
        shell:
            "job tables {params.arguments:q} {log:q}"

    rule:
        name:
            f"figures_{study.name}"
        input:
            f"{study.folder}/runs.csv",
            f"{study.folder}/progress.csv",
            traces_of(study),
            study.stamp("figures"),
        output:
            study_outputs(study, "figures"),
        log:
            f"{LOGS}/figures-{study.name}.log",
        conda:
            ENVIRONMENT
        params:
            arguments=study_arguments(study, "figures"),
            made_from=study.key("figures"),
        shell:
            "job figures {params.arguments:q} {log:q}"

    rule:
        name:
            study.name
        input:
            study_targets(study),
        localrule: True
