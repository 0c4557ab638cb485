"""Every set of a few items that covers enough, depth first on bitsets.

An item adds no more later than it does now. So a branch ends once the best gain for cost that is
left, over all the room that is left, falls short. Items are taken in the order of that ratio.
"""

cimport cython
from libc.math cimport floor
from libc.stdint cimport int32_t, int64_t, uint64_t

from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.support cimport count_wide_bits

cdef double HALF = 0.5  # gains are whole, so this much absorbs any rounding of a limit on them


cdef struct Candidate:
    double ratio
    double cost
    double per_cost
    int32_t gain
    int32_t item


cdef struct Best:  # of some candidates
    double ratio
    double gain
    double per_cost  # one over the least cost


cdef struct Level:
    uint64_t* uncovered
    Candidate* candidates
    Py_ssize_t count
    Py_ssize_t taken  # so many have had their turn; the last of them leads to the next level
    Best best
    double room
    int value
    int places


cdef inline bint may_add(
    const Best* best, const Candidate* one, double room, int places, double need
) noexcept nogil:
    """Whether this candidate, and others that are no better than `best`, may add what is needed."""
    cdef double left = room - one.cost, lacking = need - one.gain - HALF
    cdef double more = min(floor(left * best.per_cost + 1e-9), <double> (places - 1))
    return (left >= 0) & (min(best.ratio * left, best.gain * more) > lacking)


cdef inline Py_ssize_t sift(
    const Level* level, Candidate* kept, double room, int places, double need
) noexcept nogil:
    """Copy the level's waiting candidates that may help, and count them. It has no branch."""
    cdef Best best = level.best
    cdef Candidate one
    cdef Py_ssize_t count = 0
    for one in level.candidates[level.taken:level.count]:
        kept[count] = one
        count += (one.gain > 0) & may_add(&best, &one, room, places, need)
    return count


cdef inline void take_in(Best* best, const Candidate* one) noexcept nogil:
    best.ratio, best.gain = max(best.ratio, one.ratio), max(best.gain, one.gain)
    best.per_cost = max(best.per_cost, one.per_cost)


@cython.final
cdef class FewSearch:
    cdef Memory memory
    cdef const uint64_t* covers
    cdef Py_ssize_t n_words, depth
    cdef Level* levels
    cdef readonly int64_t work  # so far, in steps of about a nanosecond

    def __init__(self, covers, costs, double room, int places):
        """`covers` has the same number of words for each item. Every cost is above 0."""
        cdef Py_ssize_t n_items = len(costs), word
        cdef int32_t item
        cdef Level* root
        self.memory, self.n_words = Memory(), len(covers) // n_items
        self.covers = <const uint64_t*> self.memory.borrow(covers, covers.format, len(covers))
        self.levels = root = <Level*> self.memory.zeros((places + 1) * sizeof(Level))
        for depth in range(places + 1):
            root[depth].uncovered = <uint64_t*> self.memory.zeros(8 * self.n_words)
            root[depth].candidates = <Candidate*> self.memory.zeros(n_items * sizeof(Candidate))
        for word in range(self.n_words):
            root.uncovered[word] = ~<uint64_t> 0
        root.room, root.places = room, places
        for item in range(n_items if places else 0):
            root.candidates[item] = Candidate(0, costs[item], 1 / costs[item], 0, item)
        self.recount(root, n_items if places else 0)

    @property
    def is_finished(self):
        return self.depth < 0

    @property
    def first_items_left(self):
        """The share of the items whose turn at the top has not begun."""
        return 1 - self.levels.taken / max(self.levels.count, 1.0)

    def advance(self, int64_t work, double threshold):
        """The items of the next set that covers so many elements; None if none came in this work.

        The threshold may rise from call to call, and must not fall.
        """
        cdef bint has_found = False
        work += self.work
        with nogil:
            while self.depth >= 0 and self.work < work and not has_found:
                has_found = self.step(threshold)
        if not has_found:
            return None
        return [
            self.levels[depth].candidates[self.levels[depth].taken - 1].item
            for depth in range(self.depth)
        ]

    cdef inline void recount(self, Level* level, Py_ssize_t count) noexcept nogil:
        """What each of its candidates adds."""
        cdef const uint64_t* uncovered = level.uncovered
        cdef const uint64_t* cover
        cdef Candidate* one
        cdef Best best = Best(0, 0, 0)
        cdef Py_ssize_t at, word
        cdef int gain
        for at in range(count):
            one = &level.candidates[at]
            cover, gain = self.covers + one.item * self.n_words, 0
            for word in range(self.n_words):
                gain += count_wide_bits(cover[word] & uncovered[word])
            one.gain, one.ratio = gain, gain * one.per_cost
            take_in(&best, one)
        level.best, level.count, level.taken = best, count, 0

    cdef bint step(self, double threshold) noexcept nogil:
        """Go down to the next set, or else back up. True at a set that is wanted."""
        cdef Level* level = &self.levels[self.depth]
        cdef double need = max(threshold - level.value, 1)
        cdef const Candidate* chosen = self.take_best(level, need)
        if chosen == NULL:
            self.depth -= 1
            return False
        self.depth += 1
        self.extend(level, chosen, max(need - chosen.gain, 1))
        return level.value + chosen.gain >= threshold

    cdef const Candidate* take_best(self, Level* level, double need) noexcept nogil:
        """It first drops those that can no longer help, for the whole branch."""
        cdef Candidate* waiting = level.candidates + level.taken
        cdef Best best = Best(0, 0, 0)
        cdef Py_ssize_t at, kept, first = 0
        self.work += 20 + 3 * (level.count - level.taken)
        if level.best.ratio * level.room < need - HALF:
            return NULL
        kept = sift(level, waiting, level.room, level.places, need)
        if kept == 0:
            return NULL
        for at in range(kept):
            if waiting[at].ratio > best.ratio:
                first = at
            take_in(&best, &waiting[at])
        waiting[0], waiting[first] = waiting[first], waiting[0]
        level.best, level.count, level.taken = best, level.taken + kept, level.taken + 1
        return waiting

    cdef void extend(self, const Level* level, const Candidate* chosen, double need) noexcept nogil:
        """Fill the next level with the later candidates, at what they still add."""
        cdef Level* child = &self.levels[self.depth]
        cdef const uint64_t* cover = self.covers + chosen.item * self.n_words
        cdef Py_ssize_t at
        for at in range(self.n_words):
            child.uncovered[at] = level.uncovered[at] & ~cover[at]
        child.value, child.room = level.value + chosen.gain, level.room - chosen.cost
        child.places, at = level.places - 1, 0
        if child.places:
            at = sift(level, child.candidates, child.room, child.places, need)
        self.recount(child, at)
        self.work += 2 * (level.count - level.taken) + self.n_words * child.count
