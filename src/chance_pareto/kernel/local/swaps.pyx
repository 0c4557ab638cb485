"""The two searches of the hybrid solver. Both add, remove or swap one item at a time."""

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int32_t, int64_t, uint32_t
from libc.stdlib cimport qsort

from chance_pareto.kernel.archive cimport Archive
from chance_pareto.kernel.member cimport Member, Offspring, holds, selection_bits
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.pace cimport Pace, first_pace, look_for_ctrl_c
from chance_pareto.kernel.randomness cimport Random, below, fraction, seed
from chance_pareto.kernel.support cimport lowest_bit
from chance_pareto.kernel.local.walker cimport Walker

cdef double PRICE_DRIFT = 2e-5    # a move, towards the price at which the budget is just met


cdef struct Ranked:
    double ratio
    int32_t item


cdef int best_first(const void* left, const void* right) noexcept nogil:
    cdef Ranked one = (<const Ranked*> left)[0], other = (<const Ranked*> right)[0]
    return (one.ratio < other.ratio) - (one.ratio > other.ratio) or one.item - other.item


@cython.final
cdef class SwapSearch:
    """`price` is the value that a unit of weight buys at the budget's edge, at first a guess."""

    cdef Archive archive
    cdef Random random
    cdef Memory memory
    cdef readonly double price
    cdef double first_price, item_weight
    cdef public double tension  # of the price, for each typical item beyond the budget
    cdef int32_t* shortlist  # the items that are most worth adding
    cdef Py_ssize_t n_shortlisted
    cdef double last_ratio   # on it, far below which nothing needs sorting next time

    def __init__(self, Archive archive not None, bytes key, double price, double item_weight):
        self.archive = archive
        seed(&self.random, key)
        self.price = self.first_price = price
        self.item_weight, self.tension = item_weight, 0.02
        self.memory = Memory()
        self.shortlist = <int32_t*> self.memory.zeros(archive.objective.n_items * sizeof(int32_t))
        self.n_shortlisted = 1

    def focus_around(self, Walker walker not None, Py_ssize_t length):
        """Shortlist the items that would add most to the walker for their mean weight."""
        cdef int32_t item, n_likely = 0, n_items = self.archive.objective.n_items
        cdef Memory memory = Memory()
        cdef Ranked* ranked = <Ranked*> memory.uninitialised(n_items * sizeof(Ranked))
        cdef double* gains = <double*> memory.uninitialised(n_items * sizeof(double))
        cdef double gain, mean
        with nogil:
            walker.write_glimpse(gains)
            for item in range(n_items):
                gain, mean = gains[item], self.archive.weights.means[item]
                ranked[item] = Ranked(gain / mean if mean > 0 else INFINITY if gain else 0, item)
                if ranked[item].ratio >= 0.8 * self.last_ratio:
                    ranked[item], ranked[n_likely] = ranked[n_likely], ranked[item]
                    n_likely += 1
            qsort(ranked, n_items if n_likely < length else n_likely, sizeof(Ranked), best_first)
        self.n_shortlisted = min(length, n_items)
        self.last_ratio = ranked[self.n_shortlisted - 1].ratio
        for item in range(self.n_shortlisted):
            self.shortlist[item] = ranked[item].item

    cdef inline int draw_move(
        self, int32_t* items, const Member* member, int32_t held
    ) noexcept nogil:
        """Fill `items` with a move's flips, given one item of the member; return how many."""
        cdef int kind = below(&self.random, 16)
        items[0] = held
        if kind < 1:
            return 1
        if kind < 3:
            items[0] = self.shortlist[below(&self.random, self.n_shortlisted)]
            return 1
        if kind < 4:
            items[1] = self.shortlist[below(&self.random, self.n_shortlisted)]
        else:
            items[1] = self.archive.objective.substitute(member, held, &self.random)
        return 0 if holds(member, items[1]) or items[1] == held else 2

    def anneal(self, Walker walker not None, int64_t moves, double temperature):
        """Walk on f - price * g, across the budget's edge and back, at one temperature."""
        cdef int64_t count
        cdef Pace pace = first_pace()
        while moves > 0:
            count = min(moves, pace.steps)
            with nogil:
                for _ in range(count):
                    self.step(walker, temperature)
            moves -= count
            look_for_ctrl_c(&pace)

    cdef int step(self, Walker walker, double temperature) except -1 nogil:
        cdef const Member* member = walker.member
        cdef int32_t items[2]
        cdef int32_t held = walker.held[below(&self.random, member.moments.size)]
        cdef int count = self.draw_move(items, member, held)
        cdef double price, allowance
        cdef double excess = (member.weight - self.archive.budget) / self.item_weight
        self.price *= 1 + (PRICE_DRIFT if excess > 0 else -PRICE_DRIFT)
        self.price = min(max(self.price, self.first_price / 16), self.first_price * 16)
        if count == 0:
            return 0
        price = self.price * min(max(1 + self.tension * excess, 0.25), 4)
        # Metropolis' rule, as the weight that the move may add.
        allowance = walker.propose(items, count) - temperature * log(fraction(&self.random))
        return walker.move_within(member.weight + allowance / price)

    def polish(self, int64_t iterations):
        """Pareto search with these moves. Half of its parents are among the best few members."""
        cdef int64_t count
        cdef Pace pace = first_pace()
        while iterations > 0:
            count = min(iterations, pace.steps)
            with nogil:
                for _ in range(count):
                    self.breed()
                    self.archive.population.thin(self.archive.most_members)
            iterations -= count
            look_for_ctrl_c(&pace)

    cdef int breed(self) except -1 nogil:
        cdef Py_ssize_t size = self.archive.population.size
        cdef Py_ssize_t reach = size if below(&self.random, 2) else min(size, 8)
        cdef Py_ssize_t parent = size - 1 - below(&self.random, reach)
        cdef const Member* member = self.archive.population.members[parent]
        cdef Offspring offspring
        cdef int32_t items[3]
        cdef int count = self.draw_move(items, member, self.some_item(member))
        # Now and then one more flip of any item, so that every exchange of one for two can occur.
        if count and below(&self.random, 4) == 0:
            items[count] = below(&self.random, self.archive.objective.n_items)
            count += items[count] != items[0] and items[count] != items[count - 1]
        if count == 0:
            return 0
        self.archive.mutate(&offspring, self.archive.population.members[parent], items, count)
        return self.archive.compete(&offspring, parent)

    cdef int32_t some_item(self, const Member* member) noexcept nogil:
        """The member's next item from a random place on; any item if it has none."""
        cdef Py_ssize_t n_items = self.archive.objective.n_items
        cdef int32_t start = below(&self.random, n_items), word = start >> 5
        cdef uint32_t bits = selection_bits(member)[word] >> (start & 31) << (start & 31)
        if member.moments.size == 0:
            return start
        while bits == 0:
            word = word + 1 if word < n_items // 32 else 0
            bits = selection_bits(member)[word]
        return 32 * word + lowest_bit(bits)
