"""Annealing for coverage with a fixed number of sites, where near items cover much the same.

A site shifts to a neighbour, and only the elements in which the two differ are looked at.
Now and then the site that is missed least jumps to any item.
"""

cimport cython
from libc.math cimport INFINITY, log, pow
from libc.string cimport memset

from chance_pareto.kernel.objectives.coverers cimport coverers_of
from chance_pareto.kernel.objectives.neighbours cimport LENGTH
from chance_pareto.kernel.randomness cimport below, fraction, seed

cdef int STAGES = 20  # of a cooling, before it is quenched
cdef int SHIFTS_A_JUMP = 15
cdef int MOVES_BETWEEN_LOOKS = 2048  # for the site that is missed least
cdef int TRIES = 200  # items, of which the best is added to a set that is short of one
cdef double OWN_SHARE = 0.8  # of a site's loss; a jump that gains less is not worked out
cdef Py_ssize_t MOST_DIFFERENCES = 1 << 25


@cython.final
cdef class Shifts:
    def __init__(self, bytes key, starts, elements, values, locked):
        """`values` are whole numbers whose sum fits 31 bits. A locked item is never flipped."""
        cdef Py_ssize_t element, n_entries = len(elements)
        cdef int32_t item
        seed(&self.random, key)
        self.memory, self.n_items, self.n_elements = Memory(), len(starts) - 1, len(values)
        self.starts = <const int32_t*> self.memory.borrow(starts, "i", len(starts))
        self.elements = <const int32_t*> self.memory.borrow(elements, "i", n_entries)
        self.tallies = <Tally*> self.memory.zeros(self.n_elements * sizeof(Tally))
        for element, value in enumerate(values):
            self.tallies[element].value = value
        self.is_open = <char*> self.memory.zeros(self.n_items)
        self.is_locked = <char*> self.memory.zeros(self.n_items)
        for item in locked:
            self.is_locked[item] = True
        self.sites = <int32_t*> self.memory.zeros(self.n_items * sizeof(int32_t))
        self.neighbours = Neighbours()
        self.neighbours.read(
            self.starts,
            self.elements,
            coverers_of(self.memory, self.starts, self.elements, self.n_items, self.n_elements),
            self.n_items,
        )
        self.places = <int32_t*> self.memory.zeros(sizeof(int32_t) * LENGTH * self.n_items)
        self.capacity = min(2 * LENGTH * (n_entries + self.n_items), MOST_DIFFERENCES)
        self.differences = <int32_t*> self.memory.uninitialised(
            (self.capacity + self.n_elements + 3) * sizeof(int32_t)
        )
        self.n_used, self.marks = 1, <char*> self.memory.zeros(self.n_elements)

    cdef int32_t sum_where(
        self, const int32_t* first, int32_t length, int32_t count
    ) noexcept nogil:
        """The value of those of these elements that have so many coverers."""
        cdef const Tally* tallies = self.tallies
        cdef int32_t element, total = 0
        for element in first[:length]:
            total += tallies[element].value & -(tallies[element].count == count)  # has no branch
        self.work += length
        return total

    cdef void count(self, const int32_t* first, int32_t length, int32_t change) noexcept nogil:
        cdef Tally* tallies = self.tallies
        cdef int32_t element
        for element in first[:length]:
            tallies[element].count += change
        self.work += length

    cdef int32_t worth(self, int32_t item) noexcept nogil:
        """What a site is missed by, or what any other item would add."""
        cdef int32_t start = self.starts[item], length = self.starts[item + 1] - start
        return self.sum_where(self.elements + start, length, self.is_open[item])

    cdef void flip(self, int32_t item) noexcept nogil:
        cdef int32_t start = self.starts[item], change = -1 if self.is_open[item] else 1
        self.value += change * self.worth(item)
        self.count(self.elements + start, self.starts[item + 1] - start, change)
        self.is_open[item] = change > 0

    cdef void add(self, int32_t item, bint moves) noexcept nogil:
        self.flip(item)
        self.sites[self.size] = item
        if moves:
            self.sites[self.size], self.sites[self.n_moving] = self.sites[self.n_moving], item
            self.n_moving += 1
        self.size += 1

    cdef void clear(self) noexcept nogil:
        cdef int32_t site
        for site in self.sites[:self.size]:
            self.flip(site)
        self.size = self.n_moving = 0

    cdef void resize(self, int32_t size) noexcept nogil:
        """Some allowed set has this size."""
        cdef int32_t place, item, best, gain, most
        while self.size > size:
            place = self.idlest(0)
            self.flip(self.sites[place])
            self.size -= 1
            if place < self.n_moving:
                self.n_moving -= 1
                self.sites[place], place = self.sites[self.n_moving], self.n_moving
            self.sites[place] = self.sites[self.size]
        while self.size < size:
            best = most = -1
            for _ in range(TRIES):
                item = below(&self.random, self.n_items)
                if not (self.is_open[item] or self.is_locked[item]):
                    gain = self.worth(item)
                    if gain > most:
                        best, most = item, gain
            if best >= 0:
                self.add(best, True)

    cdef int32_t idlest(self, double temperature) noexcept nogil:
        """The place of the site that is missed least, give or take a few temperatures."""
        cdef int32_t place, found = 0
        cdef double loss, least = INFINITY
        for place in range(self.size):
            if not self.is_locked[self.sites[place]]:
                loss = self.worth(self.sites[place]) + 4 * temperature * log(fraction(&self.random))
                if loss < least:
                    found, least = place, loss
        return found

    cdef int32_t list_own(self, int32_t item, int32_t other) noexcept nogil:
        """Append the item's elements that the other lacks, and return their number."""
        cdef int32_t element
        cdef Py_ssize_t first = self.n_used
        for element in self.elements[self.starts[other]:self.starts[other + 1]]:
            self.marks[element] = True
        for element in self.elements[self.starts[item]:self.starts[item + 1]]:
            self.differences[self.n_used] = element
            self.n_used += not self.marks[element]
        for element in self.elements[self.starts[other]:self.starts[other + 1]]:
            self.marks[element] = False
        self.work += 3 * (self.starts[other + 1] - self.starts[other])
        return self.n_used - first

    cdef const int32_t* difference(self, int32_t item, size_t entry) noexcept nogil:
        cdef int32_t place = self.places[entry], other = self.neighbours.lists[entry]
        if not place:
            if self.n_used >= self.capacity:
                memset(self.places, 0, sizeof(int32_t) * LENGTH * self.n_items)
                self.n_used = 1
            place = self.places[entry] = self.n_used
            self.n_used += 2
            self.differences[place] = self.list_own(other, item)
            self.differences[place + 1] = self.list_own(item, other)
        return self.differences + place

    cdef void try_shift(self, double least) noexcept nogil:
        """It is made if it changes the value by over `least`."""
        cdef int32_t place = below(&self.random, self.n_moving), site = self.sites[place]
        cdef size_t entry = self.neighbours.draw_entry(site, &self.random)
        cdef int32_t item = self.neighbours.lists[entry]
        if self.is_open[item] or self.is_locked[item] or self.is_locked[site]:
            return
        cdef const int32_t* lengths = self.difference(site, entry)
        cdef const int32_t* taken = lengths + 2
        cdef const int32_t* left = taken + lengths[0]
        cdef int32_t gain = self.sum_where(taken, lengths[0], 0)
        cdef int32_t change = gain - self.sum_where(left, lengths[1], 1)
        if change > least:
            self.count(taken, lengths[0], 1)
            self.count(left, lengths[1], -1)
            self.is_open[site], self.is_open[item], self.sites[place] = False, True, item
            self.value += change

    cdef bint try_jump(self, int32_t place, int32_t loss, double least) noexcept nogil:
        """Of the site at this place, which was lately missed by `loss`. Says whether it went."""
        cdef int32_t item = below(&self.random, self.n_items), site = self.sites[place]
        cdef int64_t before = self.value
        if self.is_open[item] or self.is_locked[item] or self.is_locked[site]:
            return False
        if self.worth(item) <= OWN_SHARE * loss + least:
            return False
        self.flip(site)
        if self.value + self.worth(item) - before <= least:
            self.flip(site)
            return False
        self.flip(item)
        if place >= self.n_moving:
            self.sites[place], place = self.sites[self.n_moving], self.n_moving
            self.n_moving += 1
        self.sites[place] = item
        return True

    cdef void anneal(self, int64_t moves, double temperature) noexcept nogil:
        cdef int64_t move
        cdef int32_t idlest = -1, loss = 0
        cdef double least
        for move in range(moves if self.n_moving else 0):
            least = temperature * log(fraction(&self.random))
            if move % MOVES_BETWEEN_LOOKS == 0:
                idlest = self.idlest(temperature)
                loss = self.worth(self.sites[idlest])
            if move % (SHIFTS_A_JUMP + 1) or idlest < 0:
                self.try_shift(least)
            elif self.try_jump(idlest, loss, least):
                idlest = -1
        self.work += 30 * moves

    cdef void cool(self, int64_t moves, double hot, double cold) noexcept nogil:
        cdef int stage
        for stage in range(STAGES):
            self.anneal(moves // STAGES, hot * pow(cold / hot, stage / (STAGES - 1.0)))
        self.anneal(moves // STAGES, 0)

    def become(self, items):
        self.clear()
        for item in items:
            self.add(item, True)

    def site_losses(self):
        return [self.worth(site) for site in self.sites[:self.size]]

    def likeness(self):
        """The share of their elements that the sites have in common with a neighbour."""
        cdef int32_t site, item
        cdef size_t entry
        cdef const int32_t* lengths
        cdef double different = 0, both = 0
        for site in self.sites[:self.size]:
            entry = self.neighbours.draw_entry(site, &self.random)
            item, lengths = self.neighbours.lists[entry], self.difference(site, entry)
            if item != site:
                different += lengths[0] + lengths[1]
                both += self.starts[site + 1] - self.starts[site]
                both += self.starts[item + 1] - self.starts[item]
        return 1 - different / both if both else 0
