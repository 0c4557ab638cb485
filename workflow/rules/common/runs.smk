# The arguments and resources of the search rules.


def search_arguments(wildcards, seeds, path_of=record_path, **extra):
    folder = CELL.format_map(dict(wildcards.items()))
    outputs = {seed: path_of(folder, seed) for seed in seeds}
    return json.dumps({**planned(folder).arguments, "outputs": outputs, **extra})


def run_arguments(wildcards):
    return search_arguments(wildcards, [wildcards.seed])


def trace_arguments(wildcards):
    return search_arguments(wildcards, [wildcards.seed], trace_path, traced=True)


def batch_seeds(wildcards):
    return range(int(wildcards.first), int(wildcards.last) + 1)


def batch_arguments(wildcards):
    return search_arguments(wildcards, batch_seeds(wildcards))


def search_minutes(wildcards, attempt):
    """Several times the slowest measured rates: 2 s a million iterations, and 3 s for hybrid."""
    cell = planned(CELL.format_map(dict(wildcards.items()))).arguments["cell"]
    runs = len(batch_seeds(wildcards)) if "first" in wildcards.keys() else 1
    seconds = cell["iterations"] / 1e6 * (30 if cell["algorithm"] == "hybrid" else 15)
    return attempt * (2 + int(runs * seconds / 60))


def search_megabytes(wildcards, input, attempt):
    """Runs on the paper's graphs peak below 200 MB, and memory grows with the input."""
    size = sum(os.path.getsize(path) for path in input if os.path.exists(path))
    return attempt * (600 + 6 * size // 2**20)
