"""Two ways to lower a dual's bound step by step. Each step gives a valid bound."""

cimport cython
from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, exp, fabs
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from chance_pareto.kernel.bounds.duals cimport Dual
from chance_pareto.kernel.bounds.knapsack cimport FractionalKnapsack
from chance_pareto.kernel.memory cimport Memory

cdef double MOMENTUM = 0.8
cdef double USAGE_MEMORY = 0.96
cdef int COUNT_PRICE_TRIES = 50
cdef double MOST_EXCESS = 2  # of an element's claims over one, that a step answers
cdef double LEAST_SHARE = 1e-3  # of an even one; an item that has less claims nothing
cdef double FLOOR_SCALE = 0.25  # of a stake; an element with a floor must pay for a whole site
cdef double MOST_GROWTH = 30  # of a share's logarithm, in a step


cdef class Descent:
    """Projected subgradient steps with momentum, from `levels`. It keeps the best so far there.

    `usage` gets the share of recent knapsacks that took each item, which tends to the optimum of
    the linear relaxation.
    """

    cdef Dual dual
    cdef FractionalKnapsack knapsack
    cdef Memory memory
    cdef double* best_levels
    cdef double* usage
    cdef double* levels
    cdef const double* scales  # of each element's steps
    cdef double* direction
    cdef double* profits
    cdef double* claims
    cdef double trial_price, count_step  # a count price to try, and its next change
    cdef readonly double bound  # raised by as much as rounding can have lowered it
    cdef readonly double price, count_price  # of a unit of cost, and of one more item
    cdef readonly bint can_move

    def __init__(self, Dual dual not None, FractionalKnapsack knapsack not None, levels, usage):
        cdef Py_ssize_t element, n_items = dual.n_items, n_elements = dual.n_elements
        if knapsack.n_items != n_items:
            raise ValueError("the dual and the knapsack differ in their number of items")
        self.dual, self.knapsack, self.memory = dual, knapsack, Memory()
        self.best_levels = <double*> self.memory.borrow(levels, "d", n_elements)
        self.usage = <double*> self.memory.borrow(usage, "d", n_items)
        self.levels = <double*> self.memory.zeros(n_elements * sizeof(double))
        self.direction = <double*> self.memory.zeros(n_elements * sizeof(double))
        self.claims = <double*> self.memory.zeros(n_elements * sizeof(double))
        self.profits = <double*> self.memory.zeros(n_items * sizeof(double))
        self.bound, self.scales = INFINITY, dual.scales
        memcpy(dual.states, knapsack.states, n_items)
        dual.focus()
        for element in range(n_elements):
            self.levels[element] = self.clipped(element, self.best_levels[element])
            self.can_move |= dual.lows[element] < dual.highs[element]
        self.evaluate(COUNT_PRICE_TRIES // 4 if self.can_move else COUNT_PRICE_TRIES)
        self.start()

    cdef int start(self) except -1:
        memcpy(self.usage, self.knapsack.shares, self.dual.n_items * sizeof(double))
        self.steer(0)
        return 0

    def advance(self, int steps, double size, double decay, double target):
        """Sizes are shares of an element's scale. It ends early at a bound below `target`."""
        cdef Py_ssize_t element
        cdef double move
        with nogil:
            while steps > 0 and self.can_move and self.bound >= target:
                for element in range(self.dual.n_elements):
                    move = size * self.scales[element] * self.direction[element]
                    self.levels[element] = self.clipped(element, self.levels[element] + move)
                self.evaluate(1)
                self.steer(size)
                size *= decay
                steps -= 1

    cdef inline double clipped(self, Py_ssize_t element, double level) noexcept nogil:
        return min(max(level, self.dual.lows[element]), self.dual.highs[element])

    cdef void evaluate(self, int price_tries) noexcept nogil:
        cdef Py_ssize_t element, n_terms = self.dual.n_elements + self.dual.n_items + 16
        cdef double bound, granted = 0, former = self.bound
        for element in range(self.dual.n_elements):
            granted += self.levels[element]
        self.dual.pay(self.levels, self.profits)
        self.dual.work += self.dual.n_paid + 4 * n_terms
        for _ in range(price_tries):
            bound = granted + self.dual.offset + self.knapsack.pack(self.profits, self.trial_price)
            bound += (granted + self.dual.volume + self.knapsack.volume) * n_terms * DBL_EPSILON
            self.dual.work += 20 * self.knapsack.n_free
            if bound < self.bound:
                self.bound, self.price = bound, self.knapsack.price
                self.count_price = self.trial_price
            if not self.adjust_count_price():
                break
        if self.bound < former:
            memcpy(self.best_levels, self.levels, self.dual.n_elements * sizeof(double))

    cdef bint adjust_count_price(self) noexcept nogil:
        """Move it towards the price at which the number of items is right. False if it is."""
        cdef double count = self.knapsack.count, count_price = self.trial_price
        cdef double wanted = min(max(count, self.knapsack.fewest), self.knapsack.most)
        if count_price:
            wanted = self.knapsack.most if count_price > 0 else self.knapsack.fewest
        if fabs(count - wanted) < 1e-9:
            return False
        if not self.count_step:
            self.count_step = (self.knapsack.volume or 1) / max(count, 1) / 8
            self.count_step *= 1 if count > wanted else -1
        elif (self.count_step > 0) != (count > wanted):
            self.count_step *= -0.5
        elif fabs(self.count_step) < fabs(self.bound):
            self.count_step *= 1.3
        self.trial_price = count_price + self.count_step
        if not count_price * self.trial_price >= 0:  # it stops at 0 before it changes sign
            self.trial_price = 0
        return True

    cdef void steer(self, double size) noexcept nogil:
        """Raise the levels that several items claim, and lower those that none does."""
        cdef Py_ssize_t at
        cdef double average
        self.dual.claim(self.levels, self.knapsack.shares, self.claims)
        for at in range(self.dual.n_elements):
            average = MOMENTUM * self.direction[at] + (1 - MOMENTUM) * (self.claims[at] - 1)
            self.direction[at] = average if fabs(average) > 1e-30 else 0  # subnormals are slow
        for at in range(self.dual.n_items):
            average = USAGE_MEMORY * self.usage[at] + (1 - USAGE_MEMORY) * self.knapsack.shares[at]
            self.usage[at] = average if average > 1e-30 else 0


@cython.final
cdef class Saddle(Descent):
    """For a budget that is a count. The items' shares move too, each by a factor.

    This is the primal-dual method of Chambolle and Pock (2011), with the entropy as the shares'
    distance. The shares are in `usage`, and start from there unless all are 0.
    """

    cdef double* former  # profits, of the step before
    cdef double least    # share, at which an item waits to be wanted again
    cdef double stake    # what a typical item's profit changes by, if all levels move by a scale

    cdef int start(self) except -1:
        cdef Py_ssize_t element, n_elements = self.dual.n_elements
        cdef Py_ssize_t n_chosen = max(<Py_ssize_t> self.knapsack.most + self.knapsack.n_inside, 1)
        cdef double* scales = <double*> self.memory.zeros(n_elements * sizeof(double))
        cdef int32_t item
        for element in range(n_elements):
            scales[element] = self.dual.ceilings[element] - self.dual.first_level(element, n_chosen)
            self.stake += scales[element] / n_chosen
        for element in range(n_elements):
            if self.dual.floors[element]:
                scales[element] += FLOOR_SCALE * self.stake
        self.scales = scales
        self.former = <double*> self.memory.zeros(self.dual.n_items * sizeof(double))
        self.least = LEAST_SHARE * min(<double> n_chosen / max(self.knapsack.n_free, 1), 0.1)
        for item in range(self.dual.n_items):
            self.usage[item] = max(self.usage[item], self.least)
            if self.knapsack.states[item]:
                self.usage[item] = self.knapsack.shares[item]
        self.share_out()
        return 0

    cdef void steer(self, double size) noexcept nogil:
        """A share grows by its item's surplus, as that will be if the levels go on as they did."""
        cdef double growth, rate = 1 / (size * self.stake) if size * self.stake > 0 else 0
        cdef int32_t item
        for item in self.knapsack.free[:self.knapsack.n_free]:
            growth = rate * (2 * self.profits[item] - self.former[item] - self.knapsack.price)
            growth = min(max(growth, -MOST_GROWTH), MOST_GROWTH)
            self.usage[item] = max(self.usage[item], self.least) * exp(growth)
        self.share_out()

    cdef void share_out(self) noexcept nogil:
        cdef double factor = self.factor_that_fills(), share, staked = 0
        cdef Py_ssize_t at
        for at in self.knapsack.free[:self.knapsack.n_free]:
            share = min(factor * self.usage[at], 1)
            self.usage[at] = share if share > self.least else 0
        memcpy(self.former, self.profits, self.dual.n_items * sizeof(double))
        self.dual.claim(self.levels, self.usage, self.claims)
        for at in range(self.dual.n_elements):
            self.direction[at] = min(self.claims[at] - 1, MOST_EXCESS)
            staked += self.scales[at] * max(self.claims[at], 0.1)
        self.stake = staked / max(self.knapsack.most + self.knapsack.n_inside, 1)

    cdef double factor_that_fills(self) noexcept nogil:
        """By which the free items' shares, none above 1, add up to the places that are left."""
        cdef double places = min(self.knapsack.capacity, self.knapsack.most), factor = 0, rest
        cdef Py_ssize_t n_whole, n_before = -1
        cdef int32_t item
        while True:
            n_whole, rest = 0, 0
            for item in self.knapsack.free[:self.knapsack.n_free]:
                if factor * self.usage[item] >= 1:
                    n_whole += 1
                else:
                    rest += self.usage[item]
            if n_whole <= n_before or n_whole >= places or not rest:
                return factor
            factor, n_before = (places - n_whole) / rest, n_whole
