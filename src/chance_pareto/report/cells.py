"""The cells of a study's grid, and the ways to select and pair them."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations
from typing import NamedTuple, TypeVar

from chance_pareto.report.variants import Variant
from chance_pareto.search.evaluators import SAMPLING

# The paper's experiment.
GSEMO, SW_GSEMO, ASW_GSEMO = PAPER_ALGORITHMS = ("gsemo", "sw-gsemo", "asw-gsemo")
PAPER_EVALUATORS = (SAMPLING, "chebyshev", "chernoff")
PAPER_BUDGETS = ("n^2/2", "n^2")
TARGET = "target "  # begins the `budget` of a cell that has a target in its place

Key = TypeVar("Key", bound=Hashable)
Instance = tuple[str, str, str, float]
Method = tuple[str, str]


class Cell(NamedTuple):
    """The settings that a group of runs shares: everything but the seed."""

    graph: str
    weights: str
    budget: str
    alpha: float
    samples: int | None
    algorithm: str
    evaluator: str

    @property
    def instance(self) -> Instance:
        """The problem, apart from how it is solved."""
        return self.graph, self.weights, self.budget, self.alpha

    @property
    def target(self) -> str | None:
        return self.budget.removeprefix(TARGET) if self.budget.startswith(TARGET) else None

    @property
    def method(self) -> Method:
        return self.algorithm, self.evaluator

    @property
    def variant(self) -> Variant:
        return Variant.parse(self.algorithm)

    @property
    def has_paper_method(self) -> bool:
        return self.algorithm in PAPER_ALGORITHMS and self.evaluator in PAPER_EVALUATORS


Pair = tuple[Cell, Cell]


def parse_cell(
    graph: str, weights: str, budget: str, alpha: str, samples: str, algorithm: str, evaluator: str
) -> Cell:
    """From the fields of a CSV file."""
    count = int(float(samples)) if samples else None
    return Cell(graph, weights, budget, float(alpha), count, algorithm, evaluator)


def distinct(values: Iterable[Key]) -> list[Key]:
    """Each value once, in order of first appearance."""
    return list(dict.fromkeys(values))


def grouped(cells: Iterable[Cell], key: Callable[[Cell], Key]) -> dict[Key, list[Cell]]:
    """The cells that share each key, in order of first appearance."""
    groups: dict[Key, list[Cell]] = defaultdict(list)
    for cell in cells:
        groups[key(cell)].append(cell)
    return dict(groups)


def at_largest_samples(cells: Iterable[Cell]) -> list[Cell]:
    """One cell for each method on each instance: the one with the largest T."""
    groups = grouped(cells, lambda cell: (cell.instance, cell.method))
    return [max(group, key=lambda cell: cell.samples or 0) for group in groups.values()]


def sweeps(cells: Iterable[Cell], name: str) -> list[list[Cell]]:
    """The groups of two or more cells that differ in this parameter alone."""
    holding = [cell for cell in cells if name in cell.variant.values]
    groups = grouped(
        holding, lambda cell: cell._replace(algorithm=cell.variant.without(name).label)
    )
    return [group for group in groups.values() if len(group) > 1]


def sweeps_of_samples(cells: Iterable[Cell]) -> list[list[Cell]]:
    """Likewise for T, where the budget may bind."""
    sampled = [c for c in cells if c.samples and c.alpha and c.budget not in PAPER_BUDGETS]
    groups = grouped(sampled, lambda cell: cell._replace(samples=None))
    return [group for group in groups.values() if len(group) > 1]


def sampling_cells(cells: Iterable[Cell], weights: str) -> list[Cell]:
    """The cells of Tables 1, 2 and 5."""
    return [cell for cell in cells if cell.weights == weights and cell.evaluator == SAMPLING]


def surrogate_cells(cells: Iterable[Cell], weights: str) -> list[Cell]:
    """The cells of Tables 3, 4 and 6."""
    return [
        cell
        for cell in cells
        if cell.weights == weights and cell.algorithm == ASW_GSEMO and cell.evaluator != SAMPLING
    ]


def new_method_cells(cells: Iterable[Cell]) -> list[Cell]:
    """Every method on those instances where a new method meets one of the paper's budgets."""
    groups = grouped(at_largest_samples(cells), lambda cell: cell.instance)
    return [
        cell
        for group in groups.values()
        if group[0].budget in PAPER_BUDGETS and not all(cell.has_paper_method for cell in group)
        for cell in group
    ]


def complete_blocks(cells: Iterable[Cell]) -> list[list[Cell]]:
    """Instances by methods: the largest part of a study in which two or more all ran on each."""
    groups = grouped(at_largest_samples(cells), lambda cell: cell.instance).values()
    instances = [{cell.method: cell for cell in group} for group in groups]
    shared: list[set[Method]] = []  # the methods that some instances have in common
    for methods in map(set, distinct(map(frozenset, instances))):
        for common in [methods, *(methods & earlier for earlier in shared)]:
            if len(common) > 1 and common not in shared:
                shared.append(common)
    order = distinct(method for ran in instances for method in ran)
    candidates = [
        [
            [ran[one] for one in order if one in methods]
            for ran in instances
            if ran.keys() >= methods
        ]
        for methods in shared
    ]
    return max(candidates, key=lambda blocks: sum(map(len, blocks)), default=[])


def pairs_differing_in(field: str, cells: Iterable[Cell]) -> list[Pair]:
    """The pairs of cells that agree in every setting but `field`."""
    index = Cell._fields.index(field)
    groups = grouped(cells, lambda cell: cell[:index] + cell[index + 1 :])
    return [pair for group in groups.values() for pair in combinations(group, 2)]


def surrogate_pairs(cells: Iterable[Cell]) -> list[Pair]:
    """Each surrogate, then sampling at each T, under one algorithm on one instance."""
    return [
        (surrogate, sampled)
        for group in grouped(cells, lambda cell: (cell.instance, cell.algorithm)).values()
        for surrogate in group
        for sampled in group
        if surrogate.evaluator != SAMPLING and sampled.evaluator == SAMPLING
    ]


def compared_pairs(cells: Sequence[Cell]) -> list[Pair]:
    """The rows of the statistics table. No pair spans two instances."""
    return pairs_differing_in("algorithm", cells) + surrogate_pairs(cells)


def algorithm_pairs(cells: Iterable[Cell], first: str, second: str) -> list[Pair]:
    """Two algorithms, in the order given, wherever both ran with the same settings."""
    known = dict.fromkeys(cells)
    pairs = ((cell, cell._replace(algorithm=second)) for cell in known if cell.algorithm == first)
    return [pair for pair in pairs if pair[1] in known]


class ClaimPairs(NamedTuple):
    """The pairs of cells that bear on the paper's claims."""

    adaptive_against_others: list[Pair]
    sliding_against_plain: list[Pair]
    across_samples_and_alpha: list[Pair]
    surrogates_against_sampling: list[Pair]


def claim_pairs(cells: Iterable[Cell]) -> ClaimPairs:
    """The claims concern the paper's own methods, so other methods are left out."""
    own = [cell for cell in cells if cell.has_paper_method]
    sampled = [cell for cell in own if cell.evaluator == SAMPLING]
    return ClaimPairs(
        algorithm_pairs(own, ASW_GSEMO, GSEMO) + algorithm_pairs(own, ASW_GSEMO, SW_GSEMO),
        algorithm_pairs(own, SW_GSEMO, GSEMO),
        pairs_differing_in("samples", sampled) + pairs_differing_in("alpha", sampled),
        surrogate_pairs(own),
    )
