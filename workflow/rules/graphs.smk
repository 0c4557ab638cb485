rule fetch_graph:
    """Download and verify a graph. Compute nodes often have no network."""
    output:
        DOWNLOAD,
    log:
        f"{LOGS}/fetch-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        arguments=arguments,
    shell:
        "job fetch {params.arguments:q} {log:q}"


rule prepare_graph:
    """Read or generate a graph, and store it as the kernel takes it."""
    input:
        inputs_of(GRAPH),
    output:
        GRAPH,
    log:
        f"{LOGS}/prepare-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        arguments=arguments,
    shell:
        "job prepare {params.arguments:q} {log:q}"
