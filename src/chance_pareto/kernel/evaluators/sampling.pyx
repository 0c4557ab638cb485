"""The sampling evaluator for one common dispersion d, on 16-bit samples.

Sample s stands for the weight mean + d (2 s + 1) / 65536. So a set's weights in all scenarios
are ordered as its integer sums of samples are. Those cannot overflow: `draw_samples` gives 16-bit
samples only where every possible sum fits in 32 bits with room to spare.
"""

cimport cython
from libc.math cimport INFINITY, fabs, floor
from libc.stdint cimport INT8_MAX, INT8_MIN, INT32_MAX
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy, memset

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport CACHE_LINE, Member, Offspring
from chance_pareto.kernel.support cimport prefetch, prefetch_all, prefetch_once
from chance_pareto.kernel.weights cimport ItemWeights


cdef extern from "vector.h" nogil:
    enum:
        LEVEL_BITS "CP_LEVEL_BITS"
        BLOCK "CP_BLOCK"
        MOST_ROWS "CP_MOST_ROWS"

    ctypedef struct CoarseRow "cp_coarse_row":
        const uint8_t* bytes
        uint8_t invert

    ctypedef struct VectorPath "cp_vector_path":
        const char* name
        int (*shift)(int32_t*, const int32_t*, const int16_t*, int, int, int32_t) noexcept nogil
        void (*coarsen)(uint8_t*, const int16_t*, int) noexcept nogil
        void (*level)(int8_t*, const int32_t*, int, int32_t) noexcept nogil
        int (*count_over)(const int8_t*, int, const CoarseRow*, int, int8_t) noexcept nogil
        int (*band)(int32_t*, const int8_t*, int, int8_t, int8_t) noexcept nogil

    int available_paths "cp_vector_paths"(VectorPath* paths)

cdef enum:
    SWING = 32768      # the most that one flip moves a sum,
    SWING_LEVELS = 16  # and the same in levels
    MOST_RISE = 30     # the levels that a coarse row adds at most
    MIDDLE = -64       # the level of the parent's quantile
    TOP = 8            # scenarios that are listed where g is the largest sum
    FEW = 32           # scenarios that are quicker to insert in order than to sort

cdef struct Scenario:
    int32_t total
    int32_t number

# The first line of a member's state. Its levels follow, unless the rank is 1, and then its sums.
cdef struct Summary:
    int32_t quantile
    int32_t origin  # of the levels: a multiple of their step
    int32_t count   # of the scenarios below, which start at the quantile; 0 in the first member
    int32_t totals[TOP]
    uint16_t numbers[TOP]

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
    cdef size_t coarse_bytes, sums_offset
    cdef int n_samples, padded, rank
    cdef double step, inverse_step
    cdef VectorPath vector
    # The state of the offspring weighed last:
    cdef Summary summary
    cdef int8_t* levels
    cdef int32_t* sums
    cdef int32_t* found
    cdef Scenario* ordered

    def __init__(self, ItemWeights weights, samples, int n_samples, int rank, vector_path=None):
        super().__init__(weights, <double> rank / n_samples)
        self.samples = <const int16_t*> self.memory.borrow(
            samples, "h", weights.n_items * n_samples
        )
        self.n_samples, self.padded = n_samples, (n_samples + BLOCK - 1) // BLOCK * BLOCK
        self.rank = rank
        self.step = weights.scales[0] / (2 * SWING)
        self.inverse_step = 1 / self.step
        self.vector = PATHS[VECTOR_PATHS.index(vector_path or VECTOR_PATHS[len(VECTOR_PATHS) - 1])]
        self.sums_offset = CACHE_LINE + (self.padded if rank > 1 else 0)
        self.state_bytes = self.sums_offset + n_samples * sizeof(int32_t)
        self.levels = <int8_t*> memset(self.memory.zeros(self.padded), INT8_MIN, self.padded)
        self.sums = <int32_t*> self.memory.zeros(n_samples * sizeof(int32_t))
        self.found = <int32_t*> self.memory.zeros(self.padded * sizeof(int32_t))
        self.ordered = <Scenario*> self.memory.zeros((n_samples + 1) * sizeof(Scenario))
        if rank > 1:
            self.coarse_bytes = self.padded // 2
            self.coarse = <uint8_t*> self.memory.uninitialised(weights.n_items * self.coarse_bytes)
            for item in range(weights.n_items):
                self.vector.coarsen(self.coarse_row(item), self.row(item), n_samples)

    cdef inline const int16_t* row(self, int32_t item) noexcept nogil:
        return self.samples + <int64_t> item * self.n_samples

    cdef inline uint8_t* coarse_row(self, int32_t item) noexcept nogil:
        return self.coarse + item * self.coarse_bytes

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        cdef const Summary* parent = <const Summary*> self.state(offspring.parent)
        cdef double mean = offspring.moments.mean
        cdef int flips = offspring.n_added + offspring.n_removed
        # A sum above `cut` weighs more than the limit, whatever the rounding.
        cdef double room = limit - mean + 1e-15 * (fabs(limit) + mean)
        cdef double last_within = (room * self.inverse_step - offspring.moments.size) / 2
        cdef int32_t cut = <int32_t> floor(max(min(last_within, INT32_MAX), -INT32_MAX))
        if parent.quantile - SWING * flips > cut:  # whatever the samples are
            return INFINITY
        if parent.count and (
            self.top_stays_over(offspring, parent, cut)
            if self.rank == 1
            else self.levels_stay_over(offspring, parent, cut)
        ):
            return INFINITY
        if self.sum_all(offspring, parent, cut) >= self.rank:
            return INFINITY
        self.summarise(parent)
        return mean + self.step * (2 * <int64_t> self.summary.quantile + offspring.moments.size)

    cdef inline bint top_stays_over(
        self, const Offspring* offspring, const Summary* parent, int32_t cut
    ) noexcept nogil:
        """Whether one of the parent's worst scenarios exceeds the cut in the offspring."""
        cdef int32_t item, total, swing = SWING * (offspring.n_added + offspring.n_removed)
        cdef int place
        for place in range(parent.count):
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

    cdef inline bint levels_stay_over(
        self, const Offspring* offspring, const Summary* parent, int32_t cut
    ) noexcept nogil:
        """Whether `rank` sums exceed the cut, even with sums and samples rounded against that."""
        cdef CoarseRow rows[MOST_ROWS]
        cdef int i, flips = offspring.n_added + offspring.n_removed
        # A coarse row counts from a swing below zero.
        cdef int64_t level = ((<int64_t> cut - parent.origin) >> LEVEL_BITS) + SWING_LEVELS * flips
        if flips > MOST_ROWS or level >= INT8_MAX:
            return False
        # The lowest level stands for any sum below it too, so it must never count.
        level = max(level, INT8_MIN + MOST_RISE * flips)
        for i in range(offspring.n_added):
            rows[i] = CoarseRow(self.coarse_row(offspring.added[i]), 0)
        for i in range(offspring.n_removed):
            rows[offspring.n_added + i] = CoarseRow(self.coarse_row(offspring.removed[i]), 255)
        cdef const int8_t* levels = <const int8_t*> parent + CACHE_LINE
        return self.vector.count_over(levels, self.padded, rows, flips, level) >= self.rank

    cdef int sum_all(
        self, const Offspring* offspring, const Summary* parent, int32_t cut
    ) noexcept nogil:
        """Work out the offspring's sums, and count those above the cut."""
        cdef const int32_t* source = <const int32_t*> (<const char*> parent + self.sums_offset)
        cdef int32_t item
        cdef int over = 0
        for item in offspring.added[:offspring.n_added]:
            prefetch_once(self.row(item), self.n_samples * sizeof(int16_t))
        prefetch_once(source, self.n_samples * sizeof(int32_t))
        for item in offspring.removed[:offspring.n_removed]:
            over = self.vector.shift(self.sums, source, self.row(item), -1, self.n_samples, cut)
            source = self.sums
        for item in offspring.added[:offspring.n_added]:
            over = self.vector.shift(self.sums, source, self.row(item), 1, self.n_samples, cut)
            source = self.sums
        return over

    cdef void summarise(self, const Summary* parent) noexcept nogil:
        """Narrow the offspring's quantile down to some levels, and then order those."""
        cdef int low = INT8_MIN, high = -1, middle, over, above = 0, place
        self.summary.origin = ((parent.quantile >> LEVEL_BITS) - MIDDLE) * (1 << LEVEL_BITS)
        self.vector.level(self.levels, self.sums, self.n_samples, self.summary.origin)
        if self.rank == 1:  # also those that one flip might bring to the top
            low = max(self.levels[parent.numbers[0]] - 2 * SWING_LEVELS, INT8_MIN)
        while self.rank > 1 and low < high:
            middle = (low + high) >> 1
            over = self.vector.count_over(self.levels, self.padded, NULL, 0, middle)
            if over >= self.rank:
                low = middle + 1
            else:
                high, above = middle, over
        cdef int first = self.rank - 1 - above, wanted = TOP if self.rank == 1 else 1
        self.summary.count = self.order_band(low, high, first + wanted) - first
        for place in range(self.summary.count):
            self.summary.totals[place] = self.ordered[first + place].total
            self.summary.numbers[place] = self.ordered[first + place].number
        self.summary.quantile = self.summary.totals[0]

    cdef int order_band(self, int low, int high, int most) noexcept nogil:
        """Put the largest sums of these levels in `ordered`, and return how many there are."""
        cdef int count = self.vector.band(self.found, self.levels, self.padded, low, high)
        cdef int place, size = 0
        cdef int32_t number
        while self.found[count - 1] >= self.n_samples:  # the padding
            count -= 1
        if most > FEW:
            for place in range(count):
                self.ordered[place] = Scenario(self.sums[self.found[place]], self.found[place])
            qsort(self.ordered, count, sizeof(Scenario), by_falling_total)
            return min(count, most)
        for number in self.found[:count]:
            place = size
            while place and self.ordered[place - 1].total < self.sums[number]:
                self.ordered[place] = self.ordered[place - 1]
                place -= 1
            self.ordered[place] = Scenario(self.sums[number], number)
            size = min(size + 1, most)
        return size

    cdef void store(self, Member* member) noexcept nogil:
        cdef char* state = <char*> self.state(member)
        memcpy(state, &self.summary, sizeof(Summary))
        memcpy(state + CACHE_LINE, self.levels, self.sums_offset - CACHE_LINE)
        memcpy(state + self.sums_offset, self.sums, self.n_samples * sizeof(int32_t))

    cdef void expect_parent(self, const Member* parent) noexcept nogil:
        prefetch_all(self.state(parent), self.sums_offset)

    cdef void expect_flips(
        self, const Member* parent, const int32_t* items, int count
    ) noexcept nogil:
        cdef const Summary* summary = <const Summary*> self.state(parent)
        cdef int32_t item
        for item in items[:count]:
            if self.rank == 1:
                prefetch(&self.row(item)[summary.numbers[0]])
                prefetch(&self.row(item)[summary.numbers[summary.count > 1]])
            else:
                prefetch_all(self.coarse_row(item), self.coarse_bytes)
