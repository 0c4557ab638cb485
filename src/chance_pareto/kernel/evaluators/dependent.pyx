"""A surrogate's margin for costs that are not independent. Each class knows a set's variance."""

cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.evaluators.surrogates cimport Surrogate
from chance_pareto.kernel.member cimport MAX_FLIPS, Member, Moments, Offspring


cdef inline void add_row(double* sums, const double* row, double sign, int count) noexcept nogil:
    cdef int at
    for at in range(count):
        sums[at] += sign * row[at]


cdef class Dependent(Evaluator):
    cdef Surrogate surrogate

    def __init__(self, Surrogate surrogate not None):
        super().__init__(surrogate.weights, surrogate.alpha)
        self.surrogate = surrogate

    cdef double variance(self, const Offspring* offspring) noexcept nogil:
        return 0

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        cdef Moments moments = offspring.moments
        moments.squares = max(self.variance(offspring), 0)
        return moments.mean + self.surrogate.margin(&moments)


@cython.final
cdef class OneCorrelation(Dependent):
    cdef double correlation

    def __init__(self, Surrogate surrogate, double correlation):
        super().__init__(surrogate)
        self.correlation = correlation

    cdef double variance(self, const Offspring* offspring) noexcept nogil:
        cdef double squares = offspring.moments.squares, spread = offspring.moments.spread
        return squares + self.correlation * (spread * spread - squares)


@cython.final
cdef class Covariances(Dependent):
    """A member's state is each item's covariance with its total, and then its variance."""

    cdef const double* matrix  # on a grid that keeps sums exact
    cdef int n_items
    # Of the offspring weighed last:
    cdef const double* parents_state
    cdef int32_t flips[MAX_FLIPS]
    cdef double signs[MAX_FLIPS]
    cdef int n_flips
    cdef double last_variance

    def __init__(self, Surrogate surrogate, matrix):
        super().__init__(surrogate)
        self.n_items = self.weights.n_items
        self.matrix = <const double*> self.memory.borrow(matrix, "d", self.weights.n_items ** 2)
        self.state_bytes = (self.n_items + 1) * sizeof(double)

    cdef inline const double* row(self, int32_t item) noexcept nogil:
        return self.matrix + <int64_t> item * self.n_items

    cdef double variance(self, const Offspring* offspring) noexcept nogil:
        cdef const double* state = <const double*> self.state(offspring.parent)
        cdef double variance = state[self.n_items], shared
        cdef int flip, earlier
        cdef int32_t item
        cdef bint is_added
        self.parents_state, self.n_flips = state, offspring.n_added + offspring.n_removed
        for flip in range(self.n_flips):
            is_added = flip < offspring.n_added
            if is_added:
                item = offspring.added[flip]
            else:
                item = offspring.removed[flip - offspring.n_added]
            self.flips[flip], self.signs[flip], shared = item, 1 if is_added else -1, state[item]
            for earlier in range(flip):
                shared += self.signs[earlier] * self.row(item)[self.flips[earlier]]
            variance += 2 * self.signs[flip] * shared + self.row(item)[item]
        self.last_variance = variance
        return variance

    cdef void store(self, Member* member) noexcept nogil:
        cdef double* state = <double*> self.state(member)
        cdef int flip
        if state != self.parents_state:
            memcpy(state, self.parents_state, self.state_bytes)
        for flip in range(self.n_flips):
            add_row(state, self.row(self.flips[flip]), self.signs[flip], self.n_items)
        state[self.n_items] = self.last_variance


@cython.final
cdef class RowVariance(Dependent):
    """A member's state is its total in each scenario."""

    cdef const double* costs  # a row for each item, on a grid that keeps sums exact
    cdef int count
    cdef double* sums  # of the offspring weighed last

    def __init__(self, Surrogate surrogate, costs, int count):
        super().__init__(surrogate)
        self.costs = <const double*> self.memory.borrow(costs, "d", self.weights.n_items * count)
        self.count, self.state_bytes = count, count * sizeof(double)
        self.sums = <double*> self.memory.zeros(self.state_bytes)

    cdef double variance(self, const Offspring* offspring) noexcept nogil:
        cdef double total, squares = 0
        cdef int32_t item
        memcpy(self.sums, self.state(offspring.parent), self.state_bytes)
        for item in offspring.removed[:offspring.n_removed]:
            add_row(self.sums, self.costs + <int64_t> item * self.count, -1, self.count)
        for item in offspring.added[:offspring.n_added]:
            add_row(self.sums, self.costs + <int64_t> item * self.count, 1, self.count)
        for total in self.sums[:self.count]:
            squares += (total - offspring.moments.mean) * (total - offspring.moments.mean)
        return squares / self.count

    cdef void store(self, Member* member) noexcept nogil:
        memcpy(self.state(member), self.sums, self.state_bytes)
