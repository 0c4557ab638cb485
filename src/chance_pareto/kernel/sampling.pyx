"""The sampling evaluator for one common dispersion d, on 16-bit samples.

Sample s stands for the weight mean + d (2 s + 1) / 65536. So a set's weights in all scenarios
are ordered as its integer sums of samples are. Those cannot overflow: `draw_samples` gives 16-bit
samples only where every possible sum fits in 32 bits with room to spare.
"""

cimport cython
from libc.math cimport INFINITY, fabs, floor
from libc.stdint cimport INT32_MAX, int16_t, int32_t, int64_t, uint8_t, uint16_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport CACHE_LINE, Member, Offspring
from chance_pareto.kernel.support cimport prefetch, prefetch_all, prefetch_once
from chance_pareto.kernel.weights cimport ItemWeights


cdef extern from "vector.h" nogil:
    ctypedef struct VectorPath "cp_vector_path":
        const char* name
        int (*shift)(int32_t*, const int32_t*, const int16_t*, int, int, int32_t) noexcept nogil
        int (*band)(int32_t*, int*, const int32_t*, int, int32_t, int32_t) noexcept nogil
        void (*rank)(int32_t*, const int32_t*, int, int) noexcept nogil
        void (*coarsen)(uint8_t*, const int16_t*, int) noexcept nogil

    int available_paths "cp_vector_paths"(VectorPath* paths)

cdef enum:
    SWING = 32768       # the most that one flip moves a sum
    COARSE_STEP = 4096  # the range of samples that share their top four bits
    NEAR = 32           # scenarios listed around the quantile,
    NEAR_ABOVE = 23     # and those of them above it
    BLOCK = 8           # of them are tried at once
    KEY_BITS = 7        # a band of up to 2^7 scenarios is sorted without branches

cdef struct Scenario:
    int32_t total
    int32_t number

# The scenarios around a member's quantile, by falling sum. All its sums follow this in its state.
cdef struct Near:
    int32_t count     # the entries beyond are padded with the lowest total
    int32_t quantile  # its place in the list
    int32_t totals[NEAR]
    uint16_t numbers[NEAR]
    char alignment[24]  # of the sums, for vector loads

cdef int32_t LOWEST_TOTAL = -INT32_MAX + (1 << 22)  # below every sum, even after any flips

cdef VectorPath PATHS[3]
VECTOR_PATHS = tuple([PATHS[i].name.decode() for i in range(available_paths(PATHS))])


cdef int by_falling_total(const void* left, const void* right) noexcept nogil:
    cdef int32_t a = (<const Scenario*> left).total, b = (<const Scenario*> right).total
    return (a < b) - (a > b)


@cython.final
cdef class Sampling(Evaluator):
    """g is the rank-th largest of a set's T sums."""

    cdef const int16_t* samples  # a row of T for each item
    cdef uint8_t* coarse         # their top four bits: a row that is cheap to load ahead
    cdef Py_ssize_t coarse_bytes
    cdef int n_samples, rank
    cdef double step, inverse_step
    cdef VectorPath vector
    cdef Near* near  # the state of the offspring weighed last
    cdef int32_t* found
    cdef Scenario* ordered
    cdef int32_t keys[1 << KEY_BITS]
    cdef int32_t places[1 << KEY_BITS]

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
        if rank > 1:
            self.coarse_bytes = (n_samples // (2 * CACHE_LINE) + 1) * CACHE_LINE
            self.coarse = <uint8_t*> self.memory.uninitialised(weights.n_items * self.coarse_bytes)
            for item in range(weights.n_items):
                self.vector.coarsen(self.coarse_row(item), self.row(item), n_samples)

    cdef inline const int16_t* row(self, int32_t item) noexcept nogil:
        return self.samples + <int64_t> item * self.n_samples

    cdef inline uint8_t* coarse_row(self, int32_t item) noexcept nogil:
        return self.coarse + item * self.coarse_bytes

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        cdef const Near* parent = <const Near*> self.state(offspring.parent)
        cdef double mean = offspring.moments.mean
        cdef int flips = offspring.n_added + offspring.n_removed
        # A sum above `cut` weighs more than the limit, whatever the rounding.
        cdef double room = limit - mean + 1e-15 * (fabs(limit) + mean)
        cdef double last_within = (room * self.inverse_step - offspring.moments.size) / 2
        cdef int32_t cut = <int32_t> floor(max(min(last_within, INT32_MAX), -INT32_MAX))
        if parent.totals[parent.quantile] - SWING * flips > cut:  # whatever the samples are
            return INFINITY
        if parent.count and (
            self.top_stays_over(offspring, parent, cut)
            if self.rank == 1
            else self.near_stay_over(offspring, parent, cut)
        ):
            return INFINITY
        if self.sum_all(offspring, parent, cut) >= self.rank:
            return INFINITY
        self.find_near(parent, flips)
        return mean + self.step * (
            2 * <int64_t> self.near.totals[self.near.quantile] + offspring.moments.size
        )

    cdef inline bint top_stays_over(
        self, const Offspring* offspring, const Near* parent, int32_t cut
    ) noexcept nogil:
        """Whether one of the parent's worst scenarios exceeds the cut in the offspring."""
        cdef int32_t item, total, swing = SWING * (offspring.n_added + offspring.n_removed)
        cdef int place
        for place in range(min(parent.count, BLOCK)):
            total = parent.totals[place]
            if total + swing <= cut:
                break
            for item in offspring.added[:offspring.n_added]:
                total += self.row(item)[parent.numbers[place]]
            for item in offspring.removed[:offspring.n_removed]:
                total -= self.row(item)[parent.numbers[place]]
            if total > cut:
                return True
        return False

    cdef inline bint near_stay_over(
        self, const Offspring* offspring, const Near* parent, int32_t cut
    ) noexcept nogil:
        """Whether the parent's near scenarios alone show that `rank` sums exceed the cut."""
        cdef int32_t swing = SWING * (offspring.n_added + offspring.n_removed)
        cdef int block, start, over = 0
        # A sum more than a swing over the cut stays over it, as do all those above it.
        if parent.totals[0] - swing <= cut and parent.quantile + 1 < self.rank:
            return False
        for block in range(NEAR // BLOCK):
            over += BLOCK * (parent.totals[BLOCK * block + BLOCK - 1] - swing > cut)
        start = over
        while over <= parent.quantile:
            if start >= parent.count or parent.totals[start] + swing <= cut:
                return False
            over += self.count_over(offspring, parent, start, cut)
            start += BLOCK
        return True

    cdef inline int count_over(
        self, const Offspring* offspring, const Near* parent, int start, int32_t cut
    ) noexcept nogil:
        """The scenarios of a block that exceed the cut even with samples rounded against that."""
        cdef int32_t least[BLOCK]
        cdef int32_t item
        cdef int i, over = 0
        for i in range(BLOCK):
            least[i] = parent.totals[start + i]
        for item in offspring.added[:offspring.n_added]:
            for i in range(BLOCK):
                least[i] += self.rounded_down(item, parent.numbers[start + i])
        for item in offspring.removed[:offspring.n_removed]:
            for i in range(BLOCK):
                least[i] -= self.rounded_down(item, parent.numbers[start + i]) + COARSE_STEP
        for i in range(BLOCK):
            over += least[i] > cut
        return over

    cdef inline int rounded_down(self, int32_t item, int scenario) noexcept nogil:
        cdef int top_bits = self.coarse_row(item)[scenario >> 1] >> 4 * (scenario & 1) & 15
        return top_bits * COARSE_STEP - SWING

    cdef int sum_all(
        self, const Offspring* offspring, const Near* parent, int32_t cut
    ) noexcept nogil:
        """Work out the offspring's sums, and count those above the cut."""
        cdef const int32_t* source = <const int32_t*> (parent + 1)
        cdef int32_t* sums = <int32_t*> (self.near + 1)
        cdef int32_t item
        cdef int over = 0
        for item in offspring.added[:offspring.n_added]:
            prefetch_once(self.row(item), self.n_samples * sizeof(int16_t))
        prefetch_once(source, self.n_samples * sizeof(int32_t))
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
        cdef int32_t centre = parent.totals[parent.quantile]
        cdef int32_t high = min(parent.totals[0], centre + 3 * SWING)
        cdef int32_t low = max(parent.totals[max(parent.count - 1, 0)], centre - SWING)
        cdef int32_t slack = (high - low) // 8 + SWING // 8
        cdef int above, count, place, first
        # First try a little more than the span of the parent's list. The band of all that the
        # flips can reach is wider, but cannot miss.
        low, high = low - slack, high + slack
        if self.rank <= NEAR_ABOVE:  # the list reaches the top, where sums are far apart
            low, high = centre - 3 * SWING, high + flips * SWING
        count = self.vector.band(self.found, &above, sums, self.n_samples, low, high)
        if not above < self.rank <= above + count:
            low, high = centre - flips * SWING, centre + flips * SWING
            count = self.vector.band(self.found, &above, sums, self.n_samples, low, high)
        self.order_band(sums, count, low)
        place = self.rank - 1 - above
        first = max(place - NEAR_ABOVE, 0)
        self.near.quantile = place - first
        self.near.count = min(count - first, NEAR)
        for place in range(self.near.count):
            self.near.totals[place] = self.ordered[first + place].total
            self.near.numbers[place] = self.ordered[first + place].number
        for place in range(self.near.count, NEAR):
            self.near.totals[place] = LOWEST_TOTAL

    cdef void order_band(self, const int32_t* sums, int count, int32_t low) noexcept nogil:
        cdef int32_t* keys = self.keys
        cdef int32_t* places = self.places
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
        prefetch_all(self.state(parent), sizeof(Near))

    cdef void expect_flips(
        self, const Member* parent, const int32_t* items, int count
    ) noexcept nogil:
        cdef const Near* near = <const Near*> self.state(parent)
        cdef int32_t item
        for item in items[:count]:
            if self.rank == 1:
                prefetch(&self.row(item)[near.numbers[0]])
                prefetch(&self.row(item)[near.numbers[1]])
            else:
                prefetch_all(self.coarse_row(item), self.coarse_bytes)
