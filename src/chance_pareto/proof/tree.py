"""Branch and bound: the parts of the problem that may still hold a better set, the best first."""

import heapq
import itertools
import math
from dataclasses import dataclass, field, replace

import numpy as np

from chance_pareto.problem import Problem
from chance_pareto.proof.branching import Way, Ways
from chance_pareto.proof.duals import COLD_STEP, Dual, Effort, Floors, Prices
from chance_pareto.proof.incumbent import Incumbent
from chance_pareto.proof.propagation import propagated
from chance_pareto.risk.knapsack import FREE, IN, OUT, Knapsack, States, first_states
from chance_pareto.risk.relaxation import Relaxation
from chance_pareto.search.monitor import Monitor

NOISE = 1e-9  # relative, in a bound
UNDERCHARGE_SHARE = 0.1  # the share of a node's gap that may be due to its linear budget


@dataclass(eq=False)
class Node:
    knapsack: Knapsack
    states: States
    bound: float
    prices: Prices  # its own, or its parent's
    priced_for: float | None = None  # the threshold of its last descent
    rounds: int = 0  # with the integer solver
    spare: float = math.inf  # none of its sets reaches the threshold with more of the budget left
    floors: Floors = field(default_factory=dict)
    way: Way | None = None  # of the branching that made it, until it is priced

    def lowest(self, threshold: float) -> np.ndarray:
        """No set of it that reaches the threshold leaves an element worth less."""
        return self.prices.levels - (self.prices.bound - threshold) * 1.001

    def child(self, **changes: Knapsack | States | Floors | Way) -> "Node":
        return replace(self, priced_for=None, **changes)  # type: ignore[arg-type]


class Tree:
    """The monitor's bound always holds: it falls only once a node's children are in the tree."""

    def __init__(
        self,
        problem: Problem,
        relaxation: Relaxation,
        incumbent: Incumbent,
        monitor: Monitor,
        is_as_released: bool = True,
    ) -> None:
        self.relaxation, self._incumbent, self._monitor = relaxation, incumbent, monitor
        self._is_integral = problem.objective.is_integral
        self._linear = problem.limits.linear
        self.dual = Dual(problem, monitor, is_as_released)
        levels = self.dual.first_levels(relaxation.whole)
        states = first_states(problem.limits, problem.n_items)
        self.root = Prices(math.inf, levels, np.zeros(len(states)), 0, 0)
        self._order, self._ways = itertools.count(), Ways()
        self._queue: list[tuple[float, int, Node]] = []
        bound, narrowed = monitor.bound, self._narrowed(relaxation.whole, states)
        if narrowed is not None:
            bound = min(bound, self.dual.without_overlaps(relaxation.whole, narrowed))
        self._push(Node(relaxation.whole, states, bound, self.root))
        self.publish(bound)

    def _narrowed(self, knapsack: Knapsack, states: States) -> States | None:
        forced = propagated(self._linear, states)
        return None if forced is None else knapsack.narrowed(forced)

    def __len__(self) -> int:
        return len(self._queue)

    @property
    def top(self) -> Node:
        return self._queue[0][2]

    @property
    def spare(self) -> float:
        """Each unit that a set leaves of the budget takes the dual's price off its bound."""
        return max((node.spare for *_, node in self._queue), default=math.inf)

    def replace_top(self, *nodes: Node) -> None:
        heapq.heappop(self._queue)
        for node in nodes:
            self._push(node)
        if self._queue and self.top.bound < self._incumbent.threshold:
            self._queue.clear()
        self.publish(self.top.bound if self._queue else -math.inf)

    def _push(self, node: Node) -> None:
        heapq.heappush(self._queue, (-node.bound, -next(self._order), node))

    def publish(self, top_bound: float) -> None:
        """With a new bound for the top node."""
        bound = max([top_bound, *(node.bound for *_, node in self._queue[1:3])])
        if bound < self._incumbent.threshold:
            bound = self._incumbent.value
        bound = max(bound, self._incumbent.unsettled)
        is_rounded = self._is_integral and bound > -math.inf
        self._monitor.bound = min(self._monitor.bound, bound // 1 if is_rounded else bound)

    def descend_again(self, effort: Effort) -> None:
        """With more effort, on the top node."""
        node = self.top
        if (states := self._narrowed(node.knapsack, node.states)) is not None:
            self._price(node, states, effort)

    def tighten(self, cold: Effort) -> bool:
        """Lower the top node's bound by its dual, or by a closer budget. False if neither can."""
        node, threshold = self.top, self._incumbent.threshold
        states = self._narrowed(node.knapsack, node.states)
        if states is None or node.bound < threshold:
            self.replace_top()
        elif node.priced_for is None or threshold - node.priced_for > node.bound - threshold:
            is_cold = node.prices.bound == math.inf
            self._price(node, states, cold if is_cold else self.dual.warm_effort(node.knapsack))
        elif parts := self._closer_budgets(node):
            self.replace_top(*(node.child(knapsack=part) for part in parts))
        else:
            node.states = states
            return False
        return True

    def _price(self, node: Node, states: States, effort: Effort) -> None:
        threshold = self._incumbent.threshold

        def on_bound(bound: float) -> None:
            self.publish(min(bound, node.bound))

        start = node.knapsack, states, node.prices
        self.dual.require(node.floors)
        prices, fewer = self.dual.descend(*start, effort, threshold, on_bound)
        if effort.first_step == COLD_STEP:
            self.root = prices
        # A much smaller problem may have a tighter dual, and it is quicker too.
        has_shrunk = 2 * np.count_nonzero(fewer == FREE) < np.count_nonzero(states == FREE)
        bound = min(node.bound, prices.bound)
        if node.way and node.bound > threshold:
            self._ways.note(node.way, (node.bound - bound) / (node.bound - threshold))
        priced = Node(node.knapsack, fewer, bound, prices, None if has_shrunk else threshold)
        spare = node.spare
        if self.relaxation.follows_budget and prices.price > 0 and not node.knapsack.is_a_count:
            spare = min(
                spare, (prices.bound - threshold + NOISE * abs(prices.bound)) / prices.price
            )
        self.replace_top(replace(priced, rounds=node.rounds, spare=spare, floors=node.floors))

    def try_the_most_used(self) -> None:
        """Of the top node's items, where its shares have settled."""
        node = self.top
        if self.dual.moves_shares(node.knapsack):
            order = np.lexsort((-node.prices.usage, -node.states))[: node.knapsack.most_items]
            self._incumbent.consider(sorted(order[node.states[order] != OUT].tolist()))

    def _closer_budgets(self, node: Node) -> list[Knapsack]:
        excess = node.prices.price * self.relaxation.undercharge(node.knapsack, node.prices.usage)
        matters = excess > UNDERCHARGE_SHARE * (node.bound - self._incumbent.value)
        if not matters:
            return []
        return self.relaxation.split(node.knapsack, node.states, node.prices.usage)

    def branch(self) -> None:
        """The top node."""
        node = replace(self.top, rounds=0)
        wants_a_ball = self.dual.moves_shares(node.knapsack) and self._ways.next() == "ball"
        children = self._on_a_ball(node) if wants_a_ball else []
        self.replace_top(*(children or self._on_an_item(node)))

    def _on_a_ball(self, node: Node) -> list[Node]:
        self.dual.require(node.floors)
        usage = np.where(node.states == FREE, node.prices.usage, node.states == IN)
        if not (split := self.dual.widest_split(usage)):
            return []
        barred = node.states.copy()
        barred[split.items] = OUT
        floors = {**node.floors, split.element: split.floor}
        return [node.child(states=barred, way="ball"), node.child(floors=floors, way="ball")]

    def _on_an_item(self, node: Node) -> list[Node]:
        doubt = np.where(
            node.states == FREE, self.relaxation.branching_scores(node.prices.usage), -1
        )
        is_chosen = np.arange(len(doubt)) == doubt.argmax()
        sides = (np.where(is_chosen, state, node.states).astype(np.int8) for state in (OUT, IN))
        return [node.child(states=states, way="item") for states in sides]
