"""Any dual, under linear limits. Each limit has a price, which items pay for what they use."""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset

from chance_pareto.kernel.bounds.duals cimport Dual
from chance_pareto.kernel.bounds.knapsack cimport OUT

cdef double FAR = 4  # of its largest amounts; a limit that is missed by more is no more urgent


@cython.final
cdef class LimitedDual(Dual):
    """The limits follow the elements. A limit's level is the price of its largest amount."""

    cdef Dual inner
    cdef Py_ssize_t n_rows
    cdef const int32_t* starts
    cdef const int32_t* rows
    cdef const double* amounts
    cdef const double* limits
    cdef double* largest  # amount in each row
    cdef double* prices

    def __init__(self, Dual inner not None, starts, rows, amounts, highs):
        """The arrays are those of limits.pxd."""
        cdef Py_ssize_t at
        self.inner, self.n_rows = inner, len(highs)
        self.allocate(inner.n_items, inner.n_elements + self.n_rows)
        self.starts = <const int32_t*> self.memory.borrow(starts, "i", inner.n_items + 1)
        self.rows = <const int32_t*> self.memory.borrow(rows, "i", len(rows))
        self.amounts = <const double*> self.memory.borrow(amounts, "d", len(rows))
        self.limits = <const double*> self.memory.borrow(highs, "d", self.n_rows)
        self.largest = <double*> self.memory.zeros((self.n_rows + 1) * sizeof(double))
        self.prices = <double*> self.memory.zeros((self.n_rows + 1) * sizeof(double))
        for at in range(len(rows)):
            self.largest[self.rows[at]] = max(self.largest[self.rows[at]], fabs(self.amounts[at]))
        for at in range(self.n_rows):
            self.largest[at] = self.largest[at] or 1
        memcpy(self.scales, inner.scales, inner.n_elements * sizeof(double))

    def guess(self, levels, Py_ssize_t n_chosen):
        """A limit's price starts at 0, and moves in shares of a typical item's profit."""
        cdef Py_ssize_t at, first = self.inner.n_elements
        cdef double* profits = <double*> self.memory.zeros(self.n_items * sizeof(double))
        cdef double total = 0, count = 0, scale = self.inner.guess(levels[:first], n_chosen)
        self.inner.pay(<const double*> self.memory.borrow(levels, "d", self.n_elements), profits)
        for at in range(self.n_items):
            total += fabs(profits[at])
            count += profits[at] != 0
        for at in range(first, self.n_elements):
            self.scales[at] = total / count / scale if total and scale else 1
        return scale

    cdef int focus(self) except -1:
        cdef Py_ssize_t at, first = self.inner.n_elements
        cdef int32_t item
        cdef double* most = <double*> memset(self.prices, 0, self.n_rows * sizeof(double))
        memcpy(self.inner.states, self.states, self.n_items)
        self.inner.focus()
        memcpy(self.lows, self.inner.lows, first * sizeof(double))
        memcpy(self.highs, self.inner.highs, first * sizeof(double))
        for item in range(self.n_items):
            if self.states[item] != OUT:
                for at in range(self.starts[item], self.starts[item + 1]):
                    if self.states[item] or self.amounts[at] > 0:
                        most[self.rows[at]] += self.amounts[at]
        for at in range(self.n_rows):  # one that no set can break has no price
            self.highs[first + at] = INFINITY if most[at] > self.limits[at] else 0
        return 0

    cdef void pay(self, const double* levels, double* profits) noexcept nogil:
        cdef Py_ssize_t item, at, first = self.inner.n_elements
        cdef double charge
        self.inner.pay(levels, profits)
        self.n_paid, self.offset, self.volume = self.inner.n_paid, self.inner.offset, 0
        for at in range(self.n_rows):
            self.prices[at] = max(levels[first + at], 0) / self.largest[at]
            self.offset += self.prices[at] * self.limits[at] - levels[first + at]
            self.volume += self.prices[at] * fabs(self.limits[at]) + levels[first + at]
        for item in range(self.n_items):
            if self.states[item] != OUT:
                for at in range(self.starts[item], self.starts[item + 1]):
                    charge = self.prices[self.rows[at]] * self.amounts[at]
                    profits[item] -= charge
                    self.volume += 2 * fabs(charge)
        self.work += self.inner.work + 2 * self.starts[self.n_items]
        self.inner.work = 0

    cdef void claim(
        self, const double* levels, const double* shares, double* claims
    ) noexcept nogil:
        cdef Py_ssize_t item, at
        cdef double* used = claims + self.inner.n_elements
        self.inner.claim(levels, shares, claims)
        memset(used, 0, self.n_rows * sizeof(double))
        for item in range(self.n_items):
            if shares[item]:
                for at in range(self.starts[item], self.starts[item + 1]):
                    used[self.rows[at]] += shares[item] * self.amounts[at]
        for at in range(self.n_rows):
            used[at] = 1 + min(max((used[at] - self.limits[at]) / self.largest[at] / FAR, -1), 1)
