rule fetch_graph:
    """Download and verify a graph. Compute nodes often have no network."""
    output:
        CACHE + "/downloads/{key}.graph",
    log:
        LOGS + "/fetch-{key}.log",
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
        inputs_of(CACHE + "/graphs/{key}.bin"),
    output:
        CACHE + "/graphs/{key}.bin",
    log:
        LOGS + "/prepare-{key}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        arguments=arguments,
    shell:
        "job prepare {params.arguments:q} {log:q}"
