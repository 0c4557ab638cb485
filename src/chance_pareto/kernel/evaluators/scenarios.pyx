"""The sampling evaluator for any table of costs: unequal scales, normal laws, observations."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport Member, Offspring
from chance_pareto.kernel.weights cimport ItemWeights


cdef double select_largest(double* numbers, int count, int place) noexcept nogil:
    """The number that sorting downwards would put at `place`. Reorders the numbers."""
    cdef int left, right, low = 0, high = count - 1
    cdef double pivot
    while low < high:
        pivot, left, right = numbers[place], low, high
        while left <= right:
            while numbers[left] > pivot:
                left += 1
            while numbers[right] < pivot:
                right -= 1
            if left <= right:
                numbers[left], numbers[right] = numbers[right], numbers[left]
                left += 1
                right -= 1
        if right < place:
            low = left
        if place < left:
            high = right
    return numbers[place]


@cython.final
cdef class Scenarios(Evaluator):
    """g is the rank-th largest of a set's T sums, which are a member's state."""

    cdef const double* costs  # a row of T for each item, on a grid that keeps sums exact
    cdef int n_samples, rank
    cdef double* sums  # of the offspring weighed last
    cdef double* candidates

    def __init__(self, ItemWeights weights, costs, int n_samples, int rank):
        super().__init__(weights, <double> rank / n_samples)
        self.costs = <const double*> self.memory.borrow(costs, "d", weights.n_items * n_samples)
        self.n_samples = n_samples
        self.rank = rank
        self.state_bytes = n_samples * sizeof(double)
        self.sums = <double*> self.memory.zeros(self.state_bytes)
        self.candidates = <double*> self.memory.zeros(self.state_bytes)

    cdef inline void tally(self, int32_t item, double sign) noexcept nogil:
        cdef const double* row = self.costs + <int64_t> item * self.n_samples
        cdef double* sums = self.sums
        cdef int scenario
        for scenario in range(self.n_samples):
            sums[scenario] += sign * row[scenario]

    cdef inline int keep_from(self, double floor) noexcept nogil:
        cdef int scenario, count = 0
        for scenario in range(self.n_samples):
            self.candidates[count] = self.sums[scenario]
            count += self.sums[scenario] >= floor
        return count

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        cdef int32_t item
        cdef int scenario, count, over = 0
        memcpy(self.sums, self.state(offspring.parent), self.state_bytes)
        for item in offspring.removed[:offspring.n_removed]:
            self.tally(item, -1)
        for item in offspring.added[:offspring.n_added]:
            self.tally(item, 1)
        for scenario in range(self.n_samples):
            over += self.sums[scenario] > limit
        if over >= self.rank:
            return INFINITY
        # If `rank` sums reach some floor, the others cannot be the quantile.
        count = self.keep_from(min(offspring.parent.weight, offspring.moments.mean))
        if count < self.rank:
            count = self.keep_from(-INFINITY)
        return select_largest(self.candidates, count, self.rank - 1)

    cdef void store(self, Member* member) noexcept nogil:
        memcpy(self.state(member), self.sums, self.state_bytes)
