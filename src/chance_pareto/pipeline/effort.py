"""How long a cell's runs may take, and how many of them share a job."""

from chance_pareto.search.algorithms import PLUGIN, declared
from chance_pareto.search.choices import Search

FEW_RUNS = 500  # a study of no more has a job for each
FEWEST_JOBS = 128  # to keep many cores busy
LONGEST_BATCH = 90  # seconds


def run_seconds(search: Search, margin: float = 1, calls_python: bool = False) -> float:
    """At the slowest measured rate, times the margin; or else its time limit."""
    rate = margin * (PLUGIN if calls_python else declared(search.algorithm)).seconds_per_million
    return search.time_limit or (search.iterations or 0) / 1e6 * rate


def usual_seeds_per_job(search: Search, runs_of_study: int, calls_python: bool = False) -> int:
    """A job's start costs as much as a short run, so a large study shares it among seeds.

    >>> search = Search("gsemo", iterations=1_500_000)
    >>> [usual_seeds_per_job(search, runs) for runs in (500, 1280, 5760)]
    [1, 10, 30]
    >>> usual_seeds_per_job(search._replace(iterations=10**9), 5760)
    1
    """
    if runs_of_study <= FEW_RUNS:
        return 1
    most, seconds = runs_of_study // FEWEST_JOBS, run_seconds(search, 1, calls_python)
    return most if most * seconds <= LONGEST_BATCH else max(int(LONGEST_BATCH / seconds), 1)
