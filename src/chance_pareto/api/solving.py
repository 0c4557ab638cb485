"""The library's main entry point."""

import time
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from chance_pareto.api.job import Job
from chance_pareto.api.result import Result
from chance_pareto.interrupts import ctrl_c_after_imports
from chance_pareto.model.objectives import UNNAMED
from chance_pareto.readers.sources import CostSource, ProblemSource, ScenarioSource, TableSource
from chance_pareto.search.algorithms import DEFAULT_ALGORITHM
from chance_pareto.search.plugins.evaluator import EvaluatorFunction
from chance_pareto.search.plugins.plugin import OwnAlgorithm

if TYPE_CHECKING:
    from scipy.optimize import LinearConstraint


@ctrl_c_after_imports()
def solve(
    problem: ProblemSource,
    weights: CostSource | None = None,
    *,
    budget: float | str | None = None,
    alpha: float | str | None = None,
    target: float | str | None = None,
    distribution: str | None = None,
    correlation: float | TableSource | None = None,
    scenarios: ScenarioSource | None = None,
    certify: bool | None = None,
    objective: str = UNNAMED,
    values: TableSource | None = None,
    demand: TableSource | None = None,
    quota: float | TableSource | None = None,
    probability: float | None = None,
    cascades: int | None = None,
    items: Iterable[Hashable] | None = None,
    largest_component: bool = False,
    max_items: int | None = None,
    include: Iterable[Hashable] | None = None,
    exclude: Iterable[Hashable] | None = None,
    limits: "str | LinearConstraint | Iterable[str | LinearConstraint] | None" = None,
    kind: str | None = None,
    radius: float | None = None,
    metric: str | None = None,
    directed: bool = False,
    columns: Sequence[Hashable] | None = None,
    layout: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    algorithm: str | OwnAlgorithm = DEFAULT_ALGORITHM,
    params: Mapping[str, Any] | None = None,
    evaluator: str | EvaluatorFunction | None = None,
    samples: int | None = None,
    fresh_samples: bool = False,
    iterations: int | None = None,
    seed: int = 1,
    time_limit: float | None = None,
    gap: float = 0,
    trace: bool = False,
    progress: bool = False,
) -> Result:
    """Choose the subset of most value whose cost exceeds the budget with probability <= alpha.

    Args:
        problem: A path, or the same data in memory, as `objective` needs. Or a monotone
            submodular function of a frozenset of `items`.
        weights: The items' costs. A table (a path, a DataFrame, a mapping of columns or a
            structured array) with `low`, `likely` and `high`; with `mean` and `std`; with `mean`
            and `dispersion` (uniform on mean ± dispersion); or with `mean`, `cost` or `price`
            alone for fixed costs. Rows are matched by an `item` column or the index, and otherwise
            by position. Or a list or mapping of SciPy's distributions. Or one of the paper's
            models, "iid" and "degree". A table of values that holds the costs too needs none.
        budget: A number, or arithmetic in the number of items, such as "200*n".
        alpha: The permitted probability of exceeding the budget, strictly between 0 and 1.
            Fixed costs need none.
        target: In place of a budget: find the set that reaches this with the least budget at
            alpha, or without costs the fewest items. A value; a share such as "90%" of what all
            items that are not excluded reach; or, with distances, "distance <= 500".
        distribution: For `mean` and `std`, "normal" (the default), "lognormal" or "gamma". For
            three points, "triangular" (the default) or "pert". A column of this name gives each
            row its own.
        correlation: Of the costs: one number for every pair, or a matrix, labelled or in the
            problem's order. For laws that are not normal, it is that of a Gaussian copula.
        scenarios: In place of `weights`, observed costs: a column an item, a row an observation.
            The risk is certified on rows that the search did not see. Or a simulator: a function
            of a NumPy generator and a number that gives so many fresh rows, or "FILE.py:NAME".
        certify: Whether a sampled answer is cut back until its risk is confirmed. By default it
            is, except with "sampling" or "chernoff" on a law whose tail is known. Rows of
            `scenarios` with False are the whole law, and the answer can then be optimal.
        objective: What a set is worth.
            "sum": its items' own values, in a table with a column such as `value`, `benefit` or
            `npv`, or in a Series, a mapping or an array. A table of values and costs is
            recognised without it.
            "graph-coverage": the vertices in it or next to it, in a networkx graph or a sparse
            adjacency matrix.
            "set-coverage": the elements that it covers, by a mapping from items to their elements,
            a DataFrame of pairs, or a 0/1 matrix with a row for each item.
            "facility-location": the sum over elements of their highest similarity to one of its
            items, by a matrix with a row for each item. With distances or points, the least
            total distance to the nearest item (p-median).
            "influence": the vertices that independent cascades from it are expected to reach.
        values: What each vertex or element is worth, such as its demand; 1 by default.
        demand: The points to be served, where they are not the candidates in `problem`. It may
            hold their values, in a column such as `population`.
        quota: With coverage, what each element wants: a number, a share such as "30%" of all there
            is of it, or a table. It counts for its value × min(1, what it gets / its quota). An
            item gives 1, or the amount in the problem's third column.
        probability: That a cascade passes along an arc, for every arc alike. By default each arc's
            own, from a column or attribute such as `probability`; or else 1 / its head's in-degree.
        cascades: How many to search on, and how many more to judge the answer by. The default
            is 250,000 or more, unless they are large or time is short.
        items: The labels that a Python function chooses among.
        largest_component: Use a graph's largest connected component alone.
        max_items: Choose at most so many. With it, `weights` and `budget` may be left out.
        include: Labels that must be in. They count toward the budget and `max_items`.
        exclude: Labels that must stay out.
        limits: Such as "staff <= 40", "staff >= 10", "count per department <= 3" or "staff per
            site <= 12", over the columns of the table that holds the costs; or a SciPy
            `LinearConstraint`, in the problem's order. They are certain. That table's columns
            `requires` and `excludes` hold labels, with ";" between.
        kind: What the problem's numbers are: "similarities", "distances" or "points". Where it is
            left out, headings decide, and any doubt is an error.
        radius: An item covers what is at most this far away: in km for latitude and longitude.
        metric: How far apart points are: "great-circle" for columns of latitude and longitude,
            and "euclidean" for others; or "cityblock", "chebyshev", "cosine" and some more.
        directed: A vertex covers itself and those that it points to.
        columns: The problem's columns to read, by heading or by number from 1: two of labels and
            perhaps one of numbers, or else those of a matrix or of coordinates.
        layout: Where several fit, whether rows are "pairs", "lists", a "matrix", or the pairs of
            a "bipartite" graph.
        header: Where both fit, whether a file's first row is a header.
        sheet: The problem's sheet in a workbook, or its array in an npz file.
        encoding: The code page of any file that is not Unicode, such as "cp1251".
        algorithm: "hybrid" gives the best answer and "greedy" the quickest. The paper's are
            "gsemo", "sw-gsemo" and "asw-gsemo". `ALGORITHMS` lists all. Your own is a function of
            a `BlackBox`, or "FILE.py:NAME" or "FILE.pyx:NAME".
        params: Keyword arguments for an algorithm of your own, such as {"flips": 2}.
        evaluator: How the search weighs a set; one of `EVALUATORS`. The default is the tightest
            that keeps the risk within alpha, or "sampling" if `samples` is given. "sampling" and
            "chernoff" can break the constraint without `certify`, which `Result.risk` then shows.
            So can your own: a function of an array of item numbers and an `ItemCosts`, or
            "FILE.py:NAME" or "FILE.pyx:NAME".
        samples: T, the number of scenarios of the sampling evaluator; 1000 by default.
        fresh_samples: Whether each seed draws samples of its own. By default all share them.
        iterations: The length of the search; 1,500,000 by default, or fewer for "hybrid" and for
            a Python function. Under a time limit, "hybrid" repeats searches of this order. It is
            no limit on the calls of a Python function: greedy, the bound and the ranking make
            more, and `Result.calls` counts them all.
        seed: Without a time limit, the same arguments and seed give the same result.
        time_limit: Return after about so many seconds in all, with the best answer and bound so
            far. "hybrid" uses all of them, on up to two cores, unless it proves its answer sooner.
        gap: Stop once the answer is proven within this share of the optimum, such as 0.01.
        trace: Keep the offspring that entered the population, as `Result.trace`.
        progress: Show a bar during long work, if standard error is a terminal.

    Returns:
        The `selection` by label, with its `value`, its true `risk`, and an `upper_bound` on the
        value of any set that meets the constraint. `optimal` says whether the two are proven to
        meet. `ranking` says what to buy first, and `front` has a good set for each smaller budget.
        With a target, `budget` is the least that was found, `cost_bound` is a proven limit below
        it, and `optimal` and `gap` speak of these.

    Raises:
        InputError: With the cause, if an argument or a file cannot be used.
        Interrupted: A KeyboardInterrupt during the search. Its `result` is the best so far.

    >>> import networkx as nx
    >>> result = solve(nx.path_graph(9), "iid", budget="4.5*n", alpha=0.1)
    >>> result.selection, result.value, result.upper_bound, result.optimal
    ([1, 4, 7], 9, 9, True)
    >>> round(result.risk, 4)
    0.0784
    >>> towns = {"name": ["A", "B", "C"], "lat": [48.0, 48.04, 48.1], "lon": [11, 11, 11]}
    >>> solve(towns, objective="set-coverage", radius=7, max_items=1).selection
    ['B']
    """
    options, started = dict(locals()), time.perf_counter()
    job = Job(options, started)
    return job.solved(job.read(problem), job.request.goal)
