"""For a linear objective under a few dense limits: a tabu search among sets that would be better.

It moves only between sets of more than the best value, toward one that breaks no limit, and never
returns to a set (after Vasquez and Hao, 2001). The linear relaxation keeps it near its own optimum:
a better set can give up no more of that optimum's value, in reduced costs, than the gap.
"""

cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t
from libc.string cimport memcpy, memset

from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.randomness cimport Random, draw, seed

cdef enum:
    SEEN_BITS = 1 << 24
    NO_MOVE = 0x7FFFFFFF


cdef struct Flip:  # of one item, from where it is now
    double gain
    double penalty
    const int32_t* changes
    uint64_t mark
    int32_t item


cdef inline int32_t breach_of(
    const int32_t* excess, const int32_t* changes, Py_ssize_t width
) noexcept nogil:
    cdef Py_ssize_t row
    cdef int32_t breach = 0
    for row in range(width):
        breach += max(excess[row] + changes[row], 0)
    return breach


@cython.final
cdef class TabuSearch:
    """It starts from a base set. Each item's figures say what it changes to flip it from there.

    The items are in order of their `penalties`, which are the reduced costs. `changes` has a row of
    `len(excess)` for each, and `excess` says how far the base set is over each limit.
    """

    cdef Memory memory
    cdef Random random
    cdef Py_ssize_t n_items, width
    cdef Flip* flips     # the last one flips nothing
    cdef Flip* undoings  # what they turn into, once they are made
    cdef Flip* open     # scratch: those that can be made now
    cdef int8_t* is_flipped
    cdef const int32_t* first_excess
    cdef int32_t* excess
    cdef int32_t* halfway
    cdef uint64_t* seen
    cdef uint64_t mark
    cdef double gain, penalty
    cdef readonly int64_t work  # so far, in steps of about a nanosecond
    cdef readonly int64_t steps  # since the last start; negative once it is stuck

    def __init__(self, bytes key, gains, penalties, changes, excess):
        cdef Py_ssize_t at, n_items = len(gains), width = len(excess)
        self.memory, self.n_items, self.width = Memory(), n_items, width
        seed(&self.random, key)
        self.first_excess = <const int32_t*> self.memory.borrow(excess, "i", width)
        cdef const int32_t* ahead = <const int32_t*> self.memory.borrow(
            changes, "i", n_items * width
        )
        cdef int32_t* back = <int32_t*> self.memory.zeros((n_items + 1) * width * sizeof(int32_t))
        self.flips = <Flip*> self.memory.zeros((n_items + 1) * sizeof(Flip))
        self.undoings = <Flip*> self.memory.zeros((n_items + 1) * sizeof(Flip))
        self.open = <Flip*> self.memory.zeros((n_items + 1) * sizeof(Flip))
        self.is_flipped = <int8_t*> self.memory.zeros(n_items + 1)
        self.excess = <int32_t*> self.memory.zeros(width * sizeof(int32_t))
        self.halfway = <int32_t*> self.memory.zeros(width * sizeof(int32_t))
        self.seen = <uint64_t*> self.memory.zeros(SEEN_BITS // 8)
        for at in range(n_items * width):
            back[at] = -ahead[at]
        for at in range(n_items):
            self.flips[at] = Flip(
                gains[at], penalties[at], ahead + at * width, draw(&self.random), at
            )
            self.undoings[at] = Flip(
                -gains[at], -penalties[at], back + at * width, self.flips[at].mark, at
            )
        self.flips[n_items] = Flip(0, 0, back + n_items * width, 0, n_items)
        self.undoings[n_items] = self.flips[n_items]
        memcpy(self.excess, self.first_excess, width * sizeof(int32_t))

    def restart(self, flipped):
        """From the base set with these items flipped."""
        cdef Py_ssize_t item
        wanted = set(flipped)
        for item in range(self.n_items):
            if self.is_flipped[item] != (item in wanted):
                self.make(item)
        self.steps = 0

    def forget(self):
        memset(self.seen, 0, SEEN_BITS // 8)

    def advance(self, int64_t most_steps, double least_gain, double most_penalty):
        """The flipped items of a set that gains enough and breaks no limit, once it meets one."""
        cdef int32_t breach = NO_MOVE
        with nogil:
            while breach and 0 <= self.steps < most_steps:
                breach = self.step(least_gain, most_penalty)
                self.steps = -1 if breach == NO_MOVE else self.steps + 1
        return None if breach else [at for at in range(self.n_items) if self.is_flipped[at]]

    cdef int32_t step(self, double least_gain, double most_penalty) noexcept nogil:
        """Make the one or two flips that break the limits least. Returns by how much."""
        cdef Py_ssize_t first, second, row, count = self.list_flips(most_penalty - self.penalty)
        cdef double needed = least_gain - self.gain, spare = most_penalty - self.penalty
        cdef int32_t breach, least = NO_MOVE, best_one = 0, best_other = 0
        cdef const Flip* one
        cdef const Flip* other
        for first in range(count):
            one = &self.open[first]
            if 2 * one.penalty > spare:
                break
            for row in range(self.width):
                self.halfway[row] = self.excess[row] + one.changes[row]
            for second in range(first + 1, count):
                other = &self.open[second]
                if one.penalty + other.penalty > spare:
                    break
                self.work += 2
                if one.gain + other.gain >= needed:
                    breach = breach_of(self.halfway, other.changes, self.width)
                    self.work += 2 + self.width // 4
                    if breach < least and not self.has_seen(self.mark ^ one.mark ^ other.mark):
                        least, best_one, best_other = breach, one.item, other.item
        if least != NO_MOVE:
            self.make(best_one)
            self.make(best_other)
            self.seen[self.mark % SEEN_BITS // 64] |= (<uint64_t> 1) << (self.mark % 64)
        return least

    cdef Py_ssize_t list_flips(self, double spare) noexcept nogil:
        """In order of penalty: those that undo one, then no flip, then the others."""
        cdef Py_ssize_t item, count = 0
        for item in reversed(range(self.n_items)):
            if self.is_flipped[item]:
                self.open[count] = self.undoings[item]
                count += 1
        self.open[count] = self.flips[self.n_items]
        count += 1
        for item in range(self.n_items):
            if self.flips[item].penalty + self.open[0].penalty > spare:
                break
            if not self.is_flipped[item]:
                self.open[count] = self.flips[item]
                count += 1
        self.work += 100 + 3 * self.n_items
        return count

    cdef inline bint has_seen(self, uint64_t mark) noexcept nogil:
        return self.seen[mark % SEEN_BITS // 64] >> (mark % 64) & 1

    cdef void make(self, Py_ssize_t item) noexcept nogil:
        cdef const Flip* flip = &self.undoings[item] if self.is_flipped[item] else &self.flips[item]
        cdef Py_ssize_t row
        for row in range(self.width):
            self.excess[row] += flip.changes[row]
        self.gain += flip.gain
        self.penalty += flip.penalty
        self.mark ^= flip.mark
        self.is_flipped[item] ^= 1
