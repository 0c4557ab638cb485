rule build_instance:
    """Give the graph's items their weights."""
    input:
        inputs_of(INSTANCE),
    output:
        INSTANCE,
    log:
        f"{LOGS}/instance-{{key}}.log",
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
        inputs_of(SAMPLES),
    output:
        SAMPLES,
    log:
        f"{LOGS}/samples-{{key}}.log",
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
        inputs_of(BOUND),
    output:
        BOUND,
    log:
        f"{LOGS}/bound-{{key}}.log",
    conda:
        ENVIRONMENT
    params:
        arguments=arguments,
    shell:
        "job bound {params.arguments:q} {log:q}"
