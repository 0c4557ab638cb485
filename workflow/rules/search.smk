rule search:
    """One run."""
    input:
        inputs_of(CELL),
    output:
        record_path(CELL, "{seed}"),
    log:
        CELL + "/seed-{seed}.log",
    resources:
        runtime=search_minutes,
        mem_mb=search_megabytes,
    conda:
        ENVIRONMENT
    params:
        arguments=run_arguments,
    shell:
        "quick_job search {params.arguments:q} {log:q}"


rule search_batch:
    """Several seeds of a cell in one job. It writes the same records."""
    input:
        inputs_of(CELL),
    output:
        temp(touch(CELL + "/seeds-{first}-{last}.done{attempt}")),
    log:
        CELL + "/seeds-{first}-{last}.{attempt}.log",
    resources:
        runtime=search_minutes,
        mem_mb=search_megabytes,
    conda:
        ENVIRONMENT
    params:
        arguments=batch_arguments,
    shell:
        "quick_job search {params.arguments:q} {log:q}"


rule trace_search:
    """A run again, keeping each offspring that entered the population."""
    input:
        inputs_of(CELL),
    output:
        trace_path(CELL, "{seed}"),
    log:
        CELL + "/trace-{seed}.log",
    resources:
        runtime=search_minutes,
        mem_mb=search_megabytes,
    conda:
        ENVIRONMENT
    params:
        arguments=trace_arguments,
    shell:
        "quick_job search {params.arguments:q} {log:q}"
