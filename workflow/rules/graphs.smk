rule fetch_graph:
    """Download and verify a graph. Compute nodes often have no network."""
    output:
        download=DOWNLOAD,
    log:
        f"{LOGS}/fetch-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=job,
    shell:
        "{params.job} log={log:q} output={output.download:q}"


rule prepare_graph:
    """Read or generate a graph, and store it as the kernel takes it."""
    input:
        source=users_file("source"),
        download=cached("download", GRAPH),
        element_values=users_file("values"),
        demand=users_file("demand"),
        quota=users_file("quota"),
    output:
        graph=GRAPH,
    log:
        f"{LOGS}/prepare-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=job,
    shell:
        "{params.job} log={log:q} output={output.graph:q}"
        " source={input.source:q} download={input.download:q} values={input.element_values:q}"
        " demand={input.demand:q} quota={input.quota:q}"
