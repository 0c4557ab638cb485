"""Coverage: each item covers some elements, and f adds up the values of those covered."""

cimport cython
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from chance_pareto.kernel.objectives.coverers cimport Coverers, coverers_of
from chance_pareto.kernel.member cimport CACHE_LINE, MAX_FLIPS, Member, Offspring, holds, keeps
from chance_pareto.kernel.objectives.neighbours cimport Neighbours
from chance_pareto.kernel.objective cimport Objective
from chance_pareto.kernel.randomness cimport Random, below, rotate
from chance_pareto.kernel.support cimport count_bits, lowest_bit, prefetch


# Those of an item's elements that fall in one word of a bitset.
cdef struct Patch:
    uint32_t word
    uint32_t mask

cdef enum:
    LINES = 8

# The first cache lines of a bitset that an item's patches fall in. The last one is repeated.
cdef struct Lines:
    uint16_t numbers[LINES]

cdef struct Tally:
    int elements
    double value


@cython.final
cdef class Coverage(Objective):
    """A member's state is two bitsets: the elements covered, and those covered twice or more."""

    cdef Py_ssize_t n_words
    cdef int32_t* patch_starts   # for each item
    cdef Patch* patches
    cdef Lines* lines
    cdef Coverers coverers
    cdef const double* element_values  # NULL where all are 1
    cdef uint32_t* settled       # scratch, zero between calls: elements whose fate is known
    cdef uint32_t* weakened      # the same: elements that have lost a coverer
    cdef uint32_t* touched       # the words of those two to clear
    cdef int32_t* shared         # scratch: elements to recount
    cdef const int32_t* starts
    cdef const int32_t* elements
    # For a member that changes in place:
    cdef const Member* followed
    cdef int32_t* counts         # of each element's coverers in it
    cdef Neighbours neighbours

    def __init__(self, Py_ssize_t n_elements, starts, elements, values=None):
        """Item i covers elements[starts[i]:starts[i + 1]], without repeats."""
        self.n_items = len(starts) - 1
        self.starts = <const int32_t*> self.memory.borrow(starts, "i", len(starts))
        self.elements = <const int32_t*> self.memory.borrow(elements, "i", len(elements))
        self.n_words = (n_elements // (8 * CACHE_LINE) + 1) * CACHE_LINE // sizeof(uint32_t)
        self.state_bytes = 2 * self.n_words * sizeof(uint32_t)
        self.settled = <uint32_t*> self.memory.zeros(self.n_words * sizeof(uint32_t))
        self.weakened = <uint32_t*> self.memory.zeros(self.n_words * sizeof(uint32_t))
        self.touched = <uint32_t*> self.memory.zeros(MAX_FLIPS * self.n_words * sizeof(uint32_t))
        self.shared = <int32_t*> self.memory.uninitialised(n_elements * sizeof(int32_t))
        self.pack(self.starts, self.elements)
        self.list_lines()
        self.coverers = coverers_of(
            self.memory, self.starts, self.elements, self.n_items, n_elements
        )
        if values is not None:
            self.element_values = <const double*> self.memory.borrow(values, "d", n_elements)

    cdef int pack(self, const int32_t* starts, const int32_t* elements) except -1:
        """Turn sorted rows into patches. The closer a row's numbers, the fewer it needs."""
        cdef Py_ssize_t item, entry, count = 0
        cdef uint32_t word
        self.patch_starts = <int32_t*> self.memory.zeros((self.n_items + 1) * sizeof(int32_t))
        self.patches = <Patch*> self.memory.uninitialised(starts[self.n_items] * sizeof(Patch))
        for item in range(self.n_items):
            for entry in range(starts[item], starts[item + 1]):
                word = elements[entry] >> 5
                if entry == starts[item] or word != self.patches[count - 1].word:
                    self.patches[count] = Patch(word, 0)
                    count += 1
                self.patches[count - 1].mask |= (<uint32_t> 1) << (elements[entry] & 31)
            self.patch_starts[item + 1] = count
        return 0

    cdef int list_lines(self) except -1:
        cdef const Patch* patch
        cdef uint16_t* numbers
        cdef uint16_t line  # one that does not fit costs a useless prefetch, and no more
        cdef Py_ssize_t item, place, count
        self.lines = <Lines*> self.memory.zeros(self.n_items * sizeof(Lines))
        for item in range(self.n_items):
            numbers, count = self.lines[item].numbers, 0
            for patch in self.patches[self.patch_starts[item]:self.patch_starts[item + 1]]:
                line = patch.word * sizeof(uint32_t) // CACHE_LINE
                if count == 0 or line != numbers[count - 1]:
                    for place in range(count, LINES):
                        numbers[place] = line
                    count += 1
                    if count == LINES:
                        break
        return 0

    cdef inline void count(self, Tally* tally, uint32_t word, uint32_t mask) noexcept nogil:
        tally.elements += count_bits(mask)
        if self.element_values != NULL:
            while mask:
                tally.value += self.element_values[32 * word + lowest_bit(mask)]
                mask &= mask - 1

    cdef inline double worth(self, Tally tally) noexcept nogil:
        return tally.elements if self.element_values == NULL else tally.value

    cdef inline double worth_outside(self, int32_t item, const uint32_t* bits) noexcept nogil:
        """The worth of the item's elements that are not in the bitset."""
        cdef const Patch* patch
        cdef Tally tally = Tally(0, 0)
        for patch in self.patches[self.patch_starts[item]:self.patch_starts[item + 1]]:
            self.count(&tally, patch.word, patch.mask & ~bits[patch.word])
        return self.worth(tally)

    cdef double value(self, const Offspring* offspring) except? -1 nogil:
        cdef const uint32_t* covered = <const uint32_t*> self.state(offspring.parent)
        cdef const uint32_t* twice = covered + self.n_words
        cdef int gain
        if offspring.n_removed == 0 and self.element_values == NULL:
            gain = self.separate_gains(offspring, covered)
            if gain >= 0:
                return offspring.parent.value + gain
        elif offspring.n_added + offspring.n_removed == 1:
            if offspring.n_added:
                return offspring.parent.value + self.worth_outside(offspring.added[0], covered)
            return offspring.parent.value - self.worth_outside(offspring.removed[0], twice)
        return offspring.parent.value + self.joint_change(offspring, covered, twice)

    cdef inline int separate_gains(
        self, const Offspring* offspring, const uint32_t* covered
    ) noexcept nogil:
        """The number of elements that the added items gain, or -1 if two may gain the same one.

        Each gained element marks one of 64 bits, so items without a common mark share none.
        """
        cdef const Patch* patch
        cdef uint64_t marks, earlier_marks = 0
        cdef uint32_t gained
        cdef int32_t item
        cdef int gain = 0
        for item in offspring.added[:offspring.n_added]:
            marks = 0
            for patch in self.patches[self.patch_starts[item]:self.patch_starts[item + 1]]:
                gained = patch.mask & ~covered[patch.word]
                gain += count_bits(gained)
                marks |= rotate(gained, patch.word)
            if marks & earlier_marks:
                return -1
            earlier_marks |= marks
        return gain

    cdef double joint_change(
        self, const Offspring* offspring, const uint32_t* covered, const uint32_t* twice
    ) noexcept nogil:
        """The change in f from several flips, whose elements may overlap."""
        cdef const Patch* patch
        cdef uint32_t* settled = self.settled
        cdef uint32_t* weakened = self.weakened
        cdef uint32_t* touched = self.touched
        cdef uint32_t word, open_bits, lost, doubtful
        cdef int32_t item
        cdef Tally gain = Tally(0, 0), loss = Tally(0, 0)
        for item in offspring.added[:offspring.n_added]:
            for patch in self.patches[self.patch_starts[item]:self.patch_starts[item + 1]]:
                word = touched[0] = patch.word
                touched += 1
                self.count(&gain, word, patch.mask & ~(settled[word] | covered[word]))
                settled[word] |= patch.mask
        for item in offspring.removed[:offspring.n_removed]:
            for patch in self.patches[self.patch_starts[item]:self.patch_starts[item + 1]]:
                word = touched[0] = patch.word
                touched += 1
                open_bits = patch.mask & ~settled[word]
                lost = open_bits & ~twice[word]
                # Only an element that loses two coverers at once needs a look at the others.
                doubtful = open_bits & weakened[word]
                if doubtful:
                    lost |= self.abandoned(offspring, word, doubtful)
                    settled[word] |= doubtful
                weakened[word] |= patch.mask
                self.count(&loss, word, lost)
        for word in self.touched[:touched - self.touched]:
            settled[word] = weakened[word] = 0
        return self.worth(gain) - self.worth(loss)

    cdef uint32_t abandoned(
        self, const Offspring* offspring, uint32_t word, uint32_t mask
    ) noexcept nogil:
        """Those elements of the mask that no item kept from the parent covers."""
        cdef uint32_t result = 0
        cdef int32_t element, item
        while mask:
            element = 32 * word + lowest_bit(mask)
            for item in self.coverers.items[
                self.coverers.starts[element]:self.coverers.starts[element + 1]
            ]:
                if keeps(offspring, item):
                    break
            else:
                result |= mask & -mask
            mask &= mask - 1
        return result

    cdef inline int count_to_two(self, const Member* member, int32_t element) noexcept nogil:
        cdef int32_t item
        cdef int count = 0
        for item in self.coverers.items[
            self.coverers.starts[element]:self.coverers.starts[element + 1]
        ]:
            count += holds(member, item)
            if count == 2:
                break
        return count

    cdef void update(self, Member* member, const Offspring* offspring) noexcept nogil:
        cdef uint32_t* covered = <uint32_t*> self.state(member)
        cdef uint32_t* twice = covered + self.n_words
        cdef const Patch* patch
        cdef int32_t item
        if member == self.followed:
            for item in offspring.added[:offspring.n_added]:
                self.recount(item, 1)
            for item in offspring.removed[:offspring.n_removed]:
                self.recount(item, -1)
            return
        for item in offspring.added[:offspring.n_added]:
            for patch in self.patches[self.patch_starts[item]:self.patch_starts[item + 1]]:
                twice[patch.word] |= covered[patch.word] & patch.mask
                covered[patch.word] |= patch.mask
        if offspring.n_removed:
            self.remove(member, offspring)

    cdef void remove(self, Member* member, const Offspring* offspring) noexcept nogil:
        """Uncover the removed items' elements, and then recount those that they shared."""
        cdef uint32_t* covered = <uint32_t*> self.state(member)
        cdef uint32_t* twice = covered + self.n_words
        cdef const Patch* patch
        cdef uint32_t shared
        cdef int32_t item, element
        cdef int count, n_shared = 0
        for item in offspring.removed[:offspring.n_removed]:
            for patch in self.patches[self.patch_starts[item]:self.patch_starts[item + 1]]:
                shared = patch.mask & twice[patch.word]
                covered[patch.word] &= ~patch.mask
                twice[patch.word] &= ~patch.mask
                while shared:
                    element = self.shared[n_shared] = 32 * patch.word + lowest_bit(shared)
                    prefetch(&self.coverers.items[self.coverers.starts[element]])
                    n_shared += 1
                    shared &= shared - 1
        for element in self.shared[:n_shared]:
            count = self.count_to_two(member, element)
            covered[element >> 5] |= <uint32_t> (count > 0) << (element & 31)
            twice[element >> 5] |= <uint32_t> (count > 1) << (element & 31)

    cdef int follow(self, const Member* member) except -1:
        cdef int32_t item
        self.followed = member
        self.counts = <int32_t*> self.memory.zeros(32 * self.n_words * sizeof(int32_t))
        for item in range(self.n_items):
            if holds(member, item):
                self.recount(item, 1)
        self.neighbours = Neighbours()
        self.neighbours.read(self.starts, self.elements, self.coverers, self.n_items)
        return True

    cdef void recount(self, int32_t item, int change) noexcept nogil:
        cdef uint32_t* covered = <uint32_t*> self.state(self.followed)
        cdef uint32_t* twice = covered + self.n_words
        cdef const Patch* patch
        cdef uint32_t mask, once_or_more, twice_or_more
        cdef int32_t* counts
        cdef int bit
        for patch in self.patches[self.patch_starts[item]:self.patch_starts[item + 1]]:
            mask, counts = patch.mask, self.counts + 32 * patch.word
            once_or_more = twice_or_more = 0
            while mask:
                bit = lowest_bit(mask)
                counts[bit] += change
                once_or_more |= <uint32_t> (counts[bit] > 0) << bit
                twice_or_more |= <uint32_t> (counts[bit] > 1) << bit
                mask &= mask - 1
            covered[patch.word] = covered[patch.word] & ~patch.mask | once_or_more
            twice[patch.word] = twice[patch.word] & ~patch.mask | twice_or_more

    cdef int32_t substitute(
        self, const Member* member, int32_t item, Random* random
    ) noexcept nogil:
        """A neighbour, or another coverer of an element that it, if possible, covers alone."""
        cdef const uint32_t* twice = <const uint32_t*> self.state(member) + self.n_words
        cdef int32_t first = self.patch_starts[item], count = self.patch_starts[item + 1] - first
        cdef const Patch* patch
        cdef uint32_t mask = 0
        cdef int32_t element
        if count == 0:
            return below(random, self.n_items)
        if self.followed != NULL and below(random, 8) < 5:
            return self.neighbours.draw(item, random)
        for _ in range(8):
            patch = &self.patches[first + below(random, count)]
            mask = patch.mask & ~twice[patch.word]
            if mask:
                break
        else:
            mask = patch.mask
        for _ in range(below(random, count_bits(mask))):
            mask &= mask - 1
        element = 32 * patch.word + lowest_bit(mask)
        first = self.coverers.starts[element]
        count = self.coverers.starts[element + 1] - first
        return self.coverers.items[first + below(random, count)]

    cdef void expect_items(self, const int32_t* items, int count) noexcept nogil:
        cdef const char* line
        cdef const char* end
        cdef int32_t item
        for item in items[:count]:
            line = <const char*> &self.patches[self.patch_starts[item]]
            end = <const char*> &self.patches[self.patch_starts[item + 1]] - 1
            prefetch(line)
            prefetch(min(line + CACHE_LINE, end))
            prefetch(min(line + 2 * CACHE_LINE, end))
            prefetch(end)
            prefetch(&self.lines[item])

    cdef void expect_flips(
        self, const Member* parent, const int32_t* items, int count
    ) noexcept nogil:
        cdef const char* bits
        cdef int32_t item
        cdef int place
        for item in items[:count]:
            bits = <const char*> self.state(parent) + holds(parent, item) * self.state_bytes // 2
            for place in range(LINES):
                prefetch(bits + CACHE_LINE * <size_t> self.lines[item].numbers[place])
