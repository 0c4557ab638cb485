rule build_instance:
    """Give the graph's items their costs."""
    input:
        graph=cached("graph", INSTANCE),
        costs=users_file("weights"),
        scenarios=users_file("scenarios"),
        correlation=users_file("correlation"),
    output:
        instance=INSTANCE,
    log:
        f"{LOGS}/instance-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=job,
    shell:
        "{params.job} log={log:q} output={output.instance:q} graph={input.graph:q}"
        " weights={input.costs:q} scenarios={input.scenarios:q} correlation={input.correlation:q}"


rule draw_samples:
    """Draw the scenarios that all algorithms and seeds share."""
    input:
        instance=cached("instance", SAMPLES),
    output:
        samples=SAMPLES,
    log:
        f"{LOGS}/samples-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=job,
    shell:
        "{params.job} log={log:q} output={output.samples:q} instance={input.instance:q}"


rule:
    """Draw the reverse-reachable sets that make influence a coverage problem."""
    name:
        free_name("draw_cascades")
    input:
        graph=cached("graph", CASCADES),
    output:
        cascades=CASCADES,
    log:
        f"{LOGS}/cascades-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=job,
    shell:
        "{params.job} log={log:q} output={output.cascades:q} graph={input.graph:q}"


rule prove_bound:
    """Limit the value of any set that truly meets the chance constraint."""
    input:
        graph=cached("graph", BOUND),
        instance=cached("instance", BOUND),
    output:
        bound=BOUND,
    log:
        f"{LOGS}/bound-{{key}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=lambda wildcards, attempt: 2 * attempt,
        mem_mb=megabytes,
    params:
        job=job,
    shell:
        "{params.job} log={log:q} output={output.bound:q}"
        " graph={input.graph:q} instance={input.instance:q}"
