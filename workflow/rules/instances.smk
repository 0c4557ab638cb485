rule build_instance:
    """Give the graph's items their weights."""
    input:
        inputs_of(CACHE + "/instances/{key}.bin"),
    output:
        CACHE + "/instances/{key}.bin",
    log:
        LOGS + "/instance-{key}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        arguments=arguments,
    shell:
        "job instance {params.arguments:q} {log:q}"


rule draw_samples:
    """Draw the scenarios that all algorithms and seeds share."""
    input:
        inputs_of(CACHE + "/samples/{key}.bin"),
    output:
        CACHE + "/samples/{key}.bin",
    log:
        LOGS + "/samples-{key}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        arguments=arguments,
    shell:
        "job samples {params.arguments:q} {log:q}"


rule prove_bound:
    """Limit the value of any set that truly meets the chance constraint."""
    input:
        inputs_of(CACHE + "/bounds/{key}.json"),
    output:
        CACHE + "/bounds/{key}.json",
    log:
        LOGS + "/bound-{key}.log",
    conda:
        ENVIRONMENT
    params:
        arguments=arguments,
    shell:
        "job bound {params.arguments:q} {log:q}"
