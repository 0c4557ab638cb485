"""Lower a dual's bound by projected subgradient steps with momentum. Each gives a valid bound."""

cimport cython
from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from chance_pareto.kernel.bounds.duals cimport Dual
from chance_pareto.kernel.bounds.knapsack cimport FractionalKnapsack
from chance_pareto.kernel.memory cimport Memory

cdef double MOMENTUM = 0.8
cdef double USAGE_MEMORY = 0.96
cdef int COUNT_PRICE_TRIES = 50


@cython.final
cdef class Descent:
    """It starts from `levels`, and keeps the best so far there.

    `usage` gets the share of recent knapsacks that took each item, which tends to the optimum of
    the linear relaxation.
    """

    cdef Dual dual
    cdef FractionalKnapsack knapsack
    cdef Memory memory
    cdef double* best_levels
    cdef double* usage
    cdef double* levels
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
        self.bound = INFINITY
        memcpy(dual.states, knapsack.states, n_items)
        dual.focus()
        for element in range(n_elements):
            self.levels[element] = self.clipped(element, self.best_levels[element])
            self.can_move |= dual.lows[element] < dual.highs[element]
        self.evaluate(COUNT_PRICE_TRIES // 4 if self.can_move else COUNT_PRICE_TRIES)
        memcpy(self.usage, knapsack.shares, n_items * sizeof(double))
        self.steer()

    def advance(self, int steps, double size, double decay, double target):
        """Sizes are shares of an element's ceiling. It ends early at a bound below `target`."""
        cdef Py_ssize_t element
        cdef double move
        with nogil:
            while steps > 0 and self.can_move and self.bound >= target:
                for element in range(self.dual.n_elements):
                    move = size * self.dual.ceilings[element] * self.direction[element]
                    self.levels[element] = self.clipped(element, self.levels[element] + move)
                self.evaluate(1)
                self.steer()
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

    cdef void steer(self) noexcept nogil:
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
