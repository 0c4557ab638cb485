rule search:
    """One run."""
    input:
        inputs_of(CELL, RECORD),
    output:
        RECORD,
    log:
        f"{CELL}/seed-{{seed}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=search_minutes,
        mem_mb=search_megabytes,
    params:
        arguments=run_arguments,
    shell:
        "quick_job search {params.arguments:q} {log:q}"


rule search_batch:
    """Several seeds of a cell in one job. It writes the same records."""
    input:
        inputs_of(CELL, BATCH),
    output:
        temp(touch(BATCH)),
    log:
        f"{CELL}/seeds-{{first}}-{{last}}.{{attempt}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=search_minutes,
        mem_mb=search_megabytes,
    params:
        arguments=batch_arguments,
    shell:
        "quick_job search {params.arguments:q} {log:q}"


rule trace_search:
    """A run again, keeping each offspring that entered the population."""
    input:
        inputs_of(CELL, TRACE),
    output:
        TRACE,
    log:
        f"{CELL}/trace-{{seed}}.log",
    conda:
        ENVIRONMENT
    resources:
        runtime=search_minutes,
        mem_mb=search_megabytes,
    params:
        arguments=trace_arguments,
    shell:
        "quick_job search {params.arguments:q} {log:q}"
