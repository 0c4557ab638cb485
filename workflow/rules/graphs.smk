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
        name=setting("name"),
        url=setting("url"),
        fingerprint=setting("fingerprint"),
        largest_component=setting("largest_component"),
        reading=setting("reading"),
    shell:
        "{params.job} log={log:q} output={output.download:q} name={params.name:q} url={params.url:q}"
        " fingerprint={params.fingerprint:q} largest_component={params.largest_component}"
        " reading={params.reading:q}"


rule prepare_graph:
    """Read or generate a graph, and store it as the kernel takes it."""
    input:
        source=users_file("source"),
        download=cached("download", GRAPH),
        element_values=users_file("values"),
    output:
        graph=GRAPH,
    log:
        f"{LOGS}/prepare-{{key}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=job,
        generate=setting("generate"),
        objective=setting("objective"),
        fingerprint=setting("fingerprint"),
        largest_component=setting("largest_component"),
        reading=setting("reading"),
        constraints=setting("constraints"),
    shell:
        "{params.job} log={log:q} output={output.graph:q}"
        " source={input.source:q} download={input.download:q} generate={params.generate:q}"
        " values={input.element_values:q} objective={params.objective:q}"
        " fingerprint={params.fingerprint:q} largest_component={params.largest_component}"
        " reading={params.reading:q} constraints={params.constraints:q}"
