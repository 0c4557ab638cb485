# Three rules, which differ in their output alone:
#   search        one run
#   search_batch  several seeds of a cell in one job; once made, its records are outputs of `search`
#   trace_search  a run again, keeping each offspring that entered the population
for rule_name, (output_name, pattern, log_pattern) in SEARCH_RULES.items():

    rule:
        """Run a cell: for one seed, for a batch of seeds, or for one seed with its trace."""
        name:
            rule_name
        input:
            graph=cached("graph", pattern),
            instance=cached("instance", pattern),
            samples=cached("samples", pattern),
            plugin=users_file("plugin"),
            evaluator=users_file("evaluator"),
        output:
            **{output_name: pattern},
        log:
            log_pattern,
        conda:
            ENVIRONMENT
        threads: search_threads
        resources:
            runtime=search_minutes,
            mem_mb=megabytes,
        params:
            job=job,
            seeds=seeds,
        shell:
            "{params.job} log={log:q} output={output:q} seeds={params.seeds}"
            " graph={input.graph:q} instance={input.instance:q} samples={input.samples:q}"
            " plugin={input.plugin:q} evaluator={input.evaluator:q}"
