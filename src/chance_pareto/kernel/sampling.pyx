"""The sampling evaluator for one common dispersion d, on 16-bit samples.

Sample s stands for the weight mean + d (2 s + 1) / 65536. So a set's weights in all scenarios
are ordered as its integer sums of samples are. Those cannot overflow: `draw_samples` gives 16-bit
samples only where every possible sum fits in 32 bits with room to spare.
"""

cimport cython
from libc.math cimport INFINITY, fabs, floor
from libc.stdint cimport INT32_MAX, int16_t, int32_t, int64_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport Member, Offspring
from chance_pareto.kernel.support cimport prefetch
from chance_pareto.kernel.weights cimport ItemWeights


cdef extern from "vector.h" nogil:
    ctypedef struct VectorPath "cp_vector_path":
        const char* name
        int (*shift)(int32_t*, const int32_t*, const int16_t*, int, int, int32_t) noexcept nogil
        int (*band)(int32_t*, int*, const int32_t*, int, int32_t, int32_t) noexcept nogil
        void (*rank)(int32_t*, const int32_t*, int, int) noexcept nogil

    int available_paths "cp_vector_paths"(VectorPath* paths)

cdef enum:
    SWING = 32768     # the most that one flip moves a sum
    NEAR_ABOVE = 26   # scenarios listed on each side of the quantile
    NEAR_BELOW = 8
    KEY_BITS = 7      # a band of up to 2^7 scenarios is sorted without branches
    PREFETCHED_SAMPLES = 4

cdef struct Scenario:
    int32_t total
    int32_t number

# The scenarios around a member's quantile, by falling sum. Its sums follow this in its state.
cdef struct Near:
    int32_t count
    int32_t quantile  # the place of the quantile in `scenarios`
    Scenario scenarios[NEAR_ABOVE + 1 + NEAR_BELOW]

cdef VectorPath PATHS[3]
VECTOR_PATHS = tuple([PATHS[i].name.decode() for i in range(available_paths(PATHS))])


cdef int by_falling_total(const void* left, const void* right) noexcept nogil:
    cdef int32_t a = (<const Scenario*> left).total, b = (<const Scenario*> right).total
    return (a < b) - (a > b)


@cython.final
cdef class Sampling(Evaluator):
    """g is the rank-th largest of a set's T sums."""

    cdef const int16_t* samples  # a row of T for each item
    cdef int n_samples, rank
    cdef double step, inverse_step
    cdef VectorPath vector
    cdef Near* near  # the state of the offspring weighed last
    cdef int32_t* found
    cdef Scenario* ordered

    def __init__(self, ItemWeights weights, samples, int n_samples, int rank, vector_path=None):
        super().__init__(weights, <double> rank / n_samples)
        self.samples = <const int16_t*> self.memory.borrow(
            samples, "h", weights.n_items * n_samples
        )
        self.n_samples = n_samples
        self.rank = rank
        self.step = weights.scales[0] / (2 * SWING)
        self.inverse_step = 1 / self.step
        self.vector = PATHS[VECTOR_PATHS.index(vector_path or VECTOR_PATHS[len(VECTOR_PATHS) - 1])]
        self.state_bytes = sizeof(Near) + n_samples * sizeof(int32_t)
        self.near = <Near*> self.memory.zeros(self.state_bytes)
        self.found = <int32_t*> self.memory.zeros((n_samples + 1) * sizeof(int32_t))
        self.ordered = <Scenario*> self.memory.zeros(n_samples * sizeof(Scenario))

    cdef inline const int16_t* row(self, int32_t item) noexcept nogil:
        return self.samples + <int64_t> item * self.n_samples

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        cdef const Near* parent = <const Near*> self.state(offspring.parent)
        cdef double mean = offspring.moments.mean
        # A sum above `cut` weighs more than the limit, whatever the rounding.
        cdef double room = limit - mean + 1e-15 * (fabs(limit) + mean)
        cdef double last_within = (room * self.inverse_step - offspring.moments.size) / 2
        cdef int32_t cut = <int32_t> floor(max(min(last_within + 1, INT32_MAX), -INT32_MAX))
        if self.refuted_by_near(offspring, parent, cut):
            return INFINITY
        if self.sum_all(offspring, parent, cut) >= self.rank:
            return INFINITY
        self.find_near(parent, offspring.n_added + offspring.n_removed)
        return mean + self.step * (
            2 * <int64_t> self.near.scenarios[self.near.quantile].total + offspring.moments.size
        )

    cdef inline bint refuted_by_near(
        self, const Offspring* offspring, const Near* parent, int64_t cut
    ) noexcept nogil:
        """Whether the parent's near scenarios alone show that `rank` sums exceed the cut."""
        cdef int64_t total, swing = SWING * (offspring.n_added + offspring.n_removed)
        cdef int32_t item, number
        cdef int missing, place = parent.quantile + 1
        if parent.count == 0:
            return False
        # Sums that are more than a swing over the cut stay over it, with no look at a sample.
        while place > 0 and parent.scenarios[place - 1].total - swing <= cut:
            place -= 1
        if place == 0 and parent.quantile + 1 < self.rank:
            return False
        missing = parent.quantile + 1 - place
        while missing:
            if place + missing > parent.count or parent.scenarios[place].total + swing <= cut:
                return False
            total, number = parent.scenarios[place].total, parent.scenarios[place].number
            for item in offspring.added[:offspring.n_added]:
                total += self.row(item)[number]
            for item in offspring.removed[:offspring.n_removed]:
                total -= self.row(item)[number]
            missing -= total > cut
            place += 1
        return True

    cdef int sum_all(
        self, const Offspring* offspring, const Near* parent, int32_t cut
    ) noexcept nogil:
        """Work out the offspring's sums, and count those above the cut."""
        cdef const int32_t* source = <const int32_t*> (parent + 1)
        cdef int32_t* sums = <int32_t*> (self.near + 1)
        cdef int32_t item
        cdef int over = 0
        for item in offspring.removed[:offspring.n_removed]:
            over = self.vector.shift(sums, source, self.row(item), -1, self.n_samples, cut)
            source = sums
        for item in offspring.added[:offspring.n_added]:
            over = self.vector.shift(sums, source, self.row(item), 1, self.n_samples, cut)
            source = sums
        return over

    cdef void find_near(self, const Near* parent, int flips) noexcept nogil:
        """List the offspring's near scenarios, from a band of sums that holds its quantile."""
        cdef const int32_t* sums = <const int32_t*> (self.near + 1)
        cdef int32_t centre = parent.scenarios[parent.quantile].total
        cdef int32_t high = min(parent.scenarios[0].total, centre + 3 * SWING)
        cdef int32_t low = max(parent.scenarios[max(parent.count - 1, 0)].total, centre - SWING)
        cdef int32_t slack = (high - low) // 8 + SWING // 8
        cdef int above, count, place, first
        # First try a little more than the span of the parent's list. The band of all that the
        # flips can reach is wider, but cannot miss.
        low, high = low - slack, high + slack
        if self.rank <= NEAR_ABOVE:
            high += flips * SWING
        count = self.vector.band(self.found, &above, sums, self.n_samples, low, high)
        if not above < self.rank <= above + count:
            low, high = centre - flips * SWING, centre + flips * SWING
            count = self.vector.band(self.found, &above, sums, self.n_samples, low, high)
        self.order_band(sums, count, low)
        place = self.rank - 1 - above
        first = max(place - NEAR_ABOVE, 0)
        self.near.quantile = place - first
        self.near.count = min(count, place + 1 + NEAR_BELOW) - first
        memcpy(self.near.scenarios, self.ordered + first, self.near.count * sizeof(Scenario))

    cdef void order_band(self, const int32_t* sums, int count, int32_t low) noexcept nogil:
        cdef int32_t keys[1 << KEY_BITS]
        cdef int32_t places[1 << KEY_BITS]
        cdef int i, padded = (count + 15) & ~15
        if count > 1 << KEY_BITS:
            for i in range(count):
                self.ordered[i] = Scenario(sums[self.found[i]], self.found[i])
            qsort(self.ordered, count, sizeof(Scenario), by_falling_total)
            return
        # A band spans under 2^21, so a key has room for the position that makes it unique.
        for i in range(count):
            keys[i] = (sums[self.found[i]] - low) << KEY_BITS | i
        for i in range(count, padded):
            keys[i] = 0
        self.vector.rank(places, keys, count, padded)
        for i in range(count):
            self.ordered[places[i]] = Scenario(sums[self.found[i]], self.found[i])

    cdef void store(self, Member* member) noexcept nogil:
        memcpy(self.state(member), self.near, self.state_bytes)

    cdef void expect_parent(self, const Member* parent) noexcept nogil:
        cdef const Near* near = <const Near*> self.state(parent)
        prefetch(near)
        if self.rank > 1:
            prefetch(&near.scenarios[NEAR_ABOVE - 8])
            prefetch(&near.scenarios[NEAR_ABOVE])

    cdef void expect_flips(
        self, const Member* parent, const int32_t* items, int count
    ) noexcept nogil:
        cdef const Near* near = <const Near*> self.state(parent)
        cdef int32_t item
        cdef int i
        for item in items[:count]:
            for i in range(PREFETCHED_SAMPLES):
                prefetch(&self.row(item)[near.scenarios[max(near.quantile - i, 0)].number])
