"""The hybrid solver's local searches. Each leaves what it finds in the run's archive."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import Any

from chance_pareto.kernel.evaluators.surrogates import SURROGATES
from chance_pareto.kernel.local.specialist import Specialist
from chance_pareto.kernel.local.swaps import SwapSearch
from chance_pareto.kernel.local.walker import Walker
from chance_pareto.model.registry import code_at
from chance_pareto.search.greedy import fill
from chance_pareto.search.run import Found, Run

# Temperatures, as shares of the value that a typical item's weight buys.
HOT, WARM, COLD = 0.07, 0.025, 0.008
# Moves for each item of the set. With few, it would not recover from being heated.
TOO_FEW_TO_HEAT, ENOUGH_TO_HEAT = 30, 1000
# A small set is frozen sooner, and it must fit the budget closely. These are over its size.
SMALL_COLD, TENSIONS = 0.5, (0, 2, 6)
SMALL_SET, LEAST_TENSION = 48, 0.02
STAGES, QUENCHES = 40, 5  # the last few cool more quickly
MOST_TURNS = 8
SHORTLIST_PER_ITEM, MIN_SHORTLIST = 3, 100
WORK_UNIT = 100_000
MOST_MOVES, MOST_UNITS = 50_000, 500  # between two pauses


class LocalSearch:
    def __init__(self, run: Run, pause: Callable[[], object]) -> None:
        """`pause` is called often, and may raise Stop."""
        self._run, self._archive, self._pause = run, run.archive, pause
        self._means: Sequence[float] = run.problem.costs.means.tolist()
        self._walker = Walker(run.archive, from_best=True)
        self._walker.prepare_to_roam()
        _, weight, size, *_ = run.archive.point(-1)
        self._size = max(size, 1)
        self._item_weight = (weight / size if size and weight > 0 else run.archive.budget) or 1.0
        self._swaps = SwapSearch(run.archive, run.key, self._first_price(), self._item_weight)
        self._cost = run.problem.objective.cost_of_move(self._size)
        self._tensions, self._next_focus = itertools.cycle(TENSIONS), 0
        self.is_small = size < SMALL_SET
        self.moves = 0  # so far, with a dear one counted as several

    def best(self) -> Found:
        return Found(self._archive.point(-1).value, self._archive.items(-1))

    def anneal(self, moves: int, heat: float, start: Sequence[int] | None = None) -> Found:
        """The best feasible set of the cooler half, or else of the archive."""
        swaps, walker = self._swaps, self._walker
        if start is not None:
            walker.jump(start)
        if self._relocator:
            return self._relocate(moves, heat)
        tension = next(self._tensions) / self._size if self.is_small else 0
        swaps.tension, cold = max(tension, LEAST_TENSION), max(SMALL_COLD / self._size, COLD)
        plenty = math.log(max(moves / self._size / TOO_FEW_TO_HEAT, 1))
        reach = min(plenty / math.log(ENOUGH_TO_HEAT / TOO_FEW_TO_HEAT), 1)
        heat = cold * max(heat / cold, 2) ** reach
        for stage in range(STAGES):
            if stage == STAGES // 2:
                walker.forget_best()
            quenched = max(stage + QUENCHES + 1 - STAGES, 0)
            share = heat * (cold / heat) ** (stage / (STAGES - QUENCHES - 1)) * 0.75**quenched
            temperature = share * swaps.price * self._item_weight
            for piece in self._pieces(moves // STAGES):
                swaps.anneal(walker, piece, temperature)
        found = Found(*walker.best())
        return found if found.items else self.best()

    @property
    def relocates(self) -> bool:
        return bool(self._relocator)

    def _relocate(self, moves: int, heat: float) -> Found:
        walker, best = self._walker, self.best()
        start = walker.items() if len(walker.items()) == len(best.items) else best.items
        walker.jump(self._relocator.anneal(start, moves, heat / HOT))
        walker.offer()
        self.moves += moves
        self._pause()
        return (
            Found(walker.value, walker.items()) if walker.weight <= self._archive.budget else best
        )

    @cached_property
    def _relocator(self) -> Any:
        """None unless one set of a size fits as well as another."""
        problem, settings = self._run.problem, self._run.settings
        # A run without a time limit must stay as it was released.
        code = problem.objective.kind.relocator if self._run.monitor.time_limit else None
        if not code or problem.limits.linear or problem.target or not len(self.best().items) > 1:
            return None
        is_a_count = len(set(self._means)) == 1 and problem.costs.stored.common_scale
        is_by_size = is_a_count and settings.evaluator in SURROGATES and not settings.samples
        return code_at(code)(self._run, self._pause) if is_by_size else None

    def anneal_in_turns(self, moves: int) -> None:
        """From hot. A small set is better off with several short searches."""
        turns = 1 + min(SMALL_SET // self._size, MOST_TURNS - 1)
        for _ in range(turns):
            self.anneal(moves // turns, HOT)

    def specialise(self, work: int, start: Found) -> Found:
        """The best set that the objective's own search finds from this feasible one."""
        if not self._specialist:
            return start
        self._walker.jump(start.items)
        self._walker.forget_best()
        self._specialist.restart()
        for piece in self._run.monitor.pieces(work // WORK_UNIT, MOST_UNITS):
            self._specialist.advance(piece * WORK_UNIT)
            self._pause()
        found = max(Found(*self._walker.best()), start)
        self._walker.jump(found.items)
        return found

    def polish(self, moves: int) -> None:
        """Pareto search, which improves the sets for smaller budgets too."""
        for piece in self._pieces(moves // self._run.problem.objective.cost_of_copy):
            self._swaps.polish(piece)

    def fill(self) -> None:
        best = Walker(self._archive, from_best=True)
        fill(best, self._archive.budget, best.glimpse(), self._means, self._run.monitor)
        self._pause()

    def _pieces(self, moves: int) -> Iterator[int]:
        for piece in self._run.monitor.pieces(moves // self._cost, MOST_MOVES):
            if self.moves >= self._next_focus:  # which costs about a move for each item
                length = max(SHORTLIST_PER_ITEM * self._size, MIN_SHORTLIST)
                self._swaps.focus_around(self._walker, length)
                self._next_focus = self.moves + len(self._means)
            yield piece
            self.moves += piece * self._cost
            self._pause()

    def _first_price(self) -> float:
        """The best ratio that greedy left out."""
        pairs = zip(self._walker.glimpse(), self._means, strict=True)
        price = max(gain / (max(mean, self._item_weight / 100) or 1) for gain, mean in pairs)
        return price if 0 < price < math.inf else 1

    @cached_property
    def _specialist(self) -> Specialist | None:
        problem, least = self._run.problem, self._item_weight / 1e6
        budget, max_items = problem.budget, problem.limits.max_items
        place = budget / max(max_items, 1) if max_items is not None else 0
        costs = (max(mean + place, least) if mean <= budget else math.inf for mean in self._means)
        return problem.objective.specialist(self._walker, self._run.key[::-1], costs)
