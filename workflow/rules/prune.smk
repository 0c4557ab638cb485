rule:
    """Remove what no study of the present config needs. A dry run lists it."""
    name:
        free_name("prune_cache")
    input:
        listing=unneeded_listing,
    log:
        f"{LOGS}/prune.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=stage_job("prune"),
        listing=unneeded_in_words,
    message:
        "{params.listing}"
    shell:
        "{params.job} log={log:q} listing={input.listing:q}"
