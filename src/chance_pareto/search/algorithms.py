"""The algorithms. Each is a function of a `Run`, which leaves its sets in the run's archive."""

from typing import NamedTuple

from chance_pareto.errors import InputError
from chance_pareto.kernel.selection import SELECTIONS
from chance_pareto.model.registry import Registry


class Algorithm(NamedTuple):
    name: str
    title: str  # in tables and figures
    help: str
    code: str
    iterates: bool = True
    counts_evaluations: bool = True  # each iteration is one, and there are no others
    fits_its_effort: bool = False  # its default number of iterations depends on the problem
    proves: bool = False  # it works with the prover, and ends when its answer is proven
    is_tidied: bool = False  # of items that add nothing; the others' answers stay as published
    seconds_per_million: float = 2  # iterations, at the slowest on the paper's graphs
    aimed: str | None = None  # its code for a target; one without searches within a budget as ever


ALGORITHM_REGISTRY = Registry(
    "algorithm",
    *(
        Algorithm(name, vars(rule).get("title", name), rule.__doc__ or "", "search.gsemo:evolve")
        for name, rule in SELECTIONS.items()
    ),
    Algorithm(
        "greedy",
        "greedy",
        "Lazy greedy by gain for cost, guarded by the best single item.",
        "search.greedy:run_greedy",
        iterates=False,
        counts_evaluations=False,
        is_tidied=True,
        aimed="search.aiming:aim_greedy",
    ),
    Algorithm(
        "hybrid",
        "hybrid",
        "Greedy, local search, and branch and bound. It stops when its answer is proven.",
        "search.hybrid:run_hybrid",
        counts_evaluations=False,
        fits_its_effort=True,
        proves=True,
        is_tidied=True,
        seconds_per_million=6,
        aimed="search.aiming:aim_hybrid",
    ),
    Algorithm(
        "pomc",
        "POMC",
        "GSEMO that keeps sets of up to twice the budget (Qian, Shi, Yu and Tang, 2017).",
        "search.peers:run_pomc",
    ),
    Algorithm(
        "eamc",
        "EAMC",
        "Keeps two sets of each size, by value and by value for weight (Bian, Feng, Qian and Yu, "
        "2020).",
        "search.peers:run_eamc",
        seconds_per_million=4,
    ),
    Algorithm(
        "gsemo-3d",
        "GSEMO-3D",
        "GSEMO on value, expected cost and variance (Neumann and Witt, 2023).",
        "search.peers:run_gsemo_3d",
        seconds_per_million=10,
    ),
)
ALGORITHMS = tuple(ALGORITHM_REGISTRY)
DEFAULT_ALGORITHM = "hybrid"
PLUGIN = Algorithm(
    "FILE:NAME",
    "",
    "Your own: a function in FILE.py, or a selection rule or a mutation in FILE.pyx.",
    "search.plugins.plugin:studied_plugin",
    seconds_per_million=200,
)


def declared(name: str) -> Algorithm:
    """For a name that has been checked."""
    return ALGORITHM_REGISTRY.get(name, PLUGIN)


def is_plugin(algorithm: object) -> bool:
    if isinstance(algorithm, str):
        return ":" in algorithm or algorithm.endswith((".py", ".pyx"))
    return callable(algorithm)


def file_and_name(reference: str, noun: str = "an algorithm") -> tuple[str, str]:
    path, _, name = reference.rpartition(":")
    if not (path.endswith((".py", ".pyx")) and name.isidentifier()):
        raise InputError(
            f"write {noun} of your own as FILE.py:NAME or FILE.pyx:NAME, not {reference!r}"
        )
    return path, name
