"""A search for coverage where any sites of one number fit, and near sites cover much the same."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from chance_pareto.kernel.local.breeding import Breeding
from chance_pareto.kernel.local.shifts import Shifts
from chance_pareto.search.run import Run
from chance_pareto.store.hashes import digest

FEWEST_SITES, MOST_SITES = 20, 300  # fewer have no regions, and each child reads all the sites
MOST_ITEMS = 100_000
LEAST_LIKENESS = 0.5
NEARLY_ALL = 0.995  # of the value; the search that weights the last elements does better there
MEMBERS = 16
WORK_UNIT, MOST_UNITS = 1_000_000, 30  # between two pauses
WORK_A_MOVE = 300


class Cooling(NamedTuple):
    """Temperatures are shares of what one of the idler sites is missed by."""

    moves: int  # for each site that moves
    hot: float
    cold: float

    def scaled(self, loss: float) -> "Cooling":
        return Cooling(self.moves, self.hot * loss, self.cold * loss)


class Recipe(NamedTuple):
    fresh: Cooling = Cooling(2000, 0.06, 0.008)  # of a whole set
    mutation: Cooling = Cooling(600, 0.06, 0.003)  # of a parent's own region
    crossing: Cooling = Cooling(300, 0.012, 0.003)  # of a region from its mate
    mutation_share: float = 0.2  # of the children
    twin_share: float = 0.1  # of the sites; of two members that differ in no more, one starts anew
    widest: int = 24  # sites in a region, of both parents

    def scaled(self, loss: float) -> "Recipe":
        fresh, mutation, crossing = (cooling.scaled(loss) for cooling in self[:3])
        return self._replace(fresh=fresh, mutation=mutation, crossing=crossing)


RECIPE = Recipe()


def breeder_for(run: Run, pause: Callable[[], object]) -> "Breeder | None":
    """It starts from the archive's best set, if the problem is of its kind."""
    objective, limits, sites = run.problem.objective, run.problem.limits, run.archive.items(-1)
    is_sized = len(sites) - len(limits.include) >= FEWEST_SITES and len(sites) <= MOST_SITES
    if not is_sized or objective.n_items > MOST_ITEMS:
        return None
    arrays = objective.stored.arrays
    values = arrays.get("values") or [1.0] * objective.n_elements
    halvings = math.frexp(math.fsum(values))[1] - 30
    shifts = Shifts(
        bytes.fromhex(digest(0, run.key, "shifts") + digest(1, run.key, "shifts")),
        arrays["starts"],
        arrays["elements"],
        [round(math.ldexp(value, -halvings)) for value in values],
        [*limits.include, *limits.exclude],
    )
    shifts.become(sites)
    if shifts.likeness() < LEAST_LIKENESS:
        return None
    losses = sorted(filter(None, shifts.site_losses())) or [1]
    population = Breeding(shifts, MEMBERS, RECIPE.scaled(losses[len(losses) // 10]))
    first_value = shifts.value
    population.advance(1)  # one cooling
    if math.ldexp(shifts.value, halvings) > NEARLY_ALL * objective.total:
        return None
    return Breeder(run, pause, population, first_value)


class Breeder:
    def __init__(
        self, run: Run, pause: Callable[[], object], population: Breeding, first_value: int
    ) -> None:
        self._run, self._pause, self._turns = run, pause, itertools.count()
        self._population, self._best_value = population, first_value
        self._size = run.archive.point(-1).size

    def anneal(self, sites: Sequence[int], moves: int, heat: float) -> list[int]:
        """A new best set; or else each member in turn, so that the prover may pool them."""
        population = self._population
        for known in (sites, self._run.archive.items(-1)):
            if len(known) == self._size:
                population.admit(known)
        units = math.ceil(WORK_A_MOVE * moves / WORK_UNIT)
        for piece in self._run.monitor.pieces(units, MOST_UNITS):
            population.advance(piece * WORK_UNIT)
            value, items = population.ranked()[0]
            if value > self._best_value:
                self._best_value = value
                return items
            self._pause()
        members = population.ranked()
        return members[next(self._turns) % len(members)][1]
