"""GSEMO's loop over populations that are no staircase: those of EAMC and of GSEMO-3D."""

cimport cython
from libc.math cimport INFINITY, expm1
from libc.stdint cimport int64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memmove

from chance_pareto.kernel.archive cimport Archive
from chance_pareto.kernel.evolution cimport Loop
from chance_pareto.kernel.member cimport Member, Offspring
from chance_pareto.kernel.mutation cimport Mutation, MutationStream
from chance_pareto.kernel.selection cimport Selection
from chance_pareto.kernel.support cimport high_product


# A member, with what a search of the pool reads beside it.
cdef struct Entry:
    double order  # the entries rise in this
    double value
    double third
    Member* member


cdef class Pool(Loop):
    """Any member is the parent. The archive is offered each one that enters."""

    cdef MutationStream mutations
    cdef Entry* entries
    cdef Py_ssize_t size, capacity

    def __init__(self, Archive archive, key, trace=None):
        super().__init__(archive, Selection(archive.budget, 0), trace)
        self.mutations = MutationStream(archive.objective.n_items, key, with_idle=True)
        archive.keep_thin()
        self.insert(0, self.entry_of(archive.copy_of(archive.start)))

    def __dealloc__(self):
        free(self.entries)

    def members(self):
        return [self.archive.items_of(entry.member).tolist() for entry in self.entries[:self.size]]

    cdef Entry entry_of(self, Member* member) noexcept nogil:
        return Entry(0, 0, 0, member)

    cdef int compete(self, Offspring* offspring) except -1 nogil:
        """Evaluate the offspring, and return whether it entered."""
        return False

    cdef void repeat(self, Py_ssize_t parent) noexcept nogil:
        """The offspring is its parent again."""

    cdef int iterate(self, int64_t last_iteration) except -1 nogil:
        cdef const Mutation* mutation = self.mutations.peek(0)
        cdef Offspring offspring
        cdef Py_ssize_t parent
        while mutation.iteration <= last_iteration:
            parent = high_product(mutation.parent_draw, self.size)
            self.archive.mutate(
                &offspring, self.entries[parent].member, mutation.items, mutation.count
            )
            if mutation.count == 0:
                self.repeat(parent)
            elif self.archive.allows(&offspring) and self.compete(&offspring):
                self.welcome(mutation.iteration, &offspring)
            self.mutations.advance()
            mutation = self.mutations.peek(0)
        self.archive.other_population = self.size
        return 0

    cdef Member* build(self, const Offspring* offspring) except NULL nogil:
        """A member for the offspring that was evaluated last."""
        cdef Member* member = self.archive.population.acquire()
        memcpy(member, offspring.parent, self.archive.evaluator.state_offset)
        self.archive.become(member, offspring)
        self.archive.offer(member)
        return member

    cdef Py_ssize_t first_from(self, double order) noexcept nogil:
        cdef Py_ssize_t low = 0, high = self.size, middle
        while low < high:
            middle = (low + high) // 2
            if self.entries[middle].order < order:
                low = middle + 1
            else:
                high = middle
        return low

    cdef int insert(self, Py_ssize_t place, Entry entry) except -1 nogil:
        cdef void* larger
        if self.size == self.capacity:
            larger = realloc(self.entries, 2 * (self.size + 1) * sizeof(Entry))
            if larger == NULL:
                raise MemoryError("the population has outgrown the memory")
            self.entries, self.capacity = <Entry*> larger, 2 * (self.size + 1)
        memmove(self.entries + place + 1, self.entries + place, (self.size - place) * sizeof(Entry))
        self.entries[place] = entry
        self.size += 1
        return 0

    cdef void remove(self, Py_ssize_t place) noexcept nogil:
        self.archive.population.release(self.entries[place].member)
        self.size -= 1
        memmove(self.entries + place, self.entries + place + 1, (self.size - place) * sizeof(Entry))


@cython.final
cdef class TwoOfEachSize(Pool):
    """EAMC. For each size, the feasible set of the best ratio, and then that of the best value.

    An entry's order is its size, and its third its ratio. A set that is both has one entry.
    """

    cdef Entry entry_of(self, Member* member) noexcept nogil:
        return Entry(
            member.moments.size, member.value, self.ratio(member.value, member.weight), member
        )

    cdef inline double ratio(self, double value, double weight) noexcept nogil:
        return value / -expm1(-weight / self.archive.budget) if weight > 0 else INFINITY

    cdef inline Py_ssize_t count_from(self, Py_ssize_t first, double size) noexcept nogil:
        cdef Py_ssize_t end = first
        while end < self.size and self.entries[end].order == size:
            end += 1
        return end - first

    cdef int compete(self, Offspring* offspring) except -1 nogil:
        offspring.value = self.archive.objective.value(offspring)
        offspring.weight = self.archive.evaluator.weight(offspring, self.archive.budget)
        if offspring.weight > self.archive.budget:
            return False
        cdef Py_ssize_t first = self.first_from(offspring.moments.size)
        cdef Py_ssize_t count = self.count_from(first, offspring.moments.size)
        cdef Py_ssize_t last = first + count - 1
        cdef double ratio = self.ratio(offspring.value, offspring.weight)
        cdef bint best_ratio = count == 0 or ratio >= self.entries[first].third
        cdef bint best_value = count == 0 or offspring.value >= self.entries[last].value
        if not (best_ratio or best_value):
            return False
        cdef Entry entry = self.entry_of(self.build(offspring))
        if best_ratio and best_value:
            for _ in range(count):
                self.remove(first)
        elif count == 2:
            self.remove(first + best_value)
        self.insert(first + (not best_ratio), entry)
        return True

    cdef void repeat(self, Py_ssize_t parent) noexcept nogil:
        """Where it ties with the other set of its size, it takes that one's part too."""
        cdef Py_ssize_t first = self.first_from(self.entries[parent].order)
        if self.count_from(first, self.entries[parent].order) == 1:
            return
        if parent == first and self.entries[first].value >= self.entries[first + 1].value:
            self.remove(first + 1)
        elif parent > first and self.entries[parent].third >= self.entries[first].third:
            self.remove(first)


@cython.final
cdef class ThreeObjectives(Pool):
    """GSEMO-3D. The sets with E <= B that are not dominated in high f, low E and low V.

    An entry's order is E, and its third the sum of squared scales, to which V is proportional.
    Of equal E, the newest comes first.
    """

    cdef Entry entry_of(self, Member* member) noexcept nogil:
        return Entry(member.moments.mean, member.value, member.moments.squares, member)

    cdef int compete(self, Offspring* offspring) except -1 nogil:
        if offspring.moments.mean > self.archive.budget:
            return False
        offspring.value = self.archive.objective.value(offspring)
        cdef Entry new = Entry(
            offspring.moments.mean, offspring.value, offspring.moments.squares, NULL
        )
        cdef Py_ssize_t index, place = self.first_from(new.order), end = place
        while end < self.size and self.entries[end].order == new.order:
            end += 1
        for index in range(end - 1, -1, -1):  # one that dominates it is most likely near
            if is_as_good(&self.entries[index], &new):
                if not is_as_good(&new, &self.entries[index]):
                    return False
                break  # its twin, which nothing dominates
        offspring.weight = self.archive.evaluator.weight(offspring, INFINITY)
        new.member = self.build(offspring)
        for index in range(self.size - 1, place - 1, -1):
            if is_as_good(&new, &self.entries[index]):
                self.remove(index)
        self.insert(place, new)
        return True


cdef inline bint is_as_good(const Entry* one, const Entry* other) noexcept nogil:
    return one.value >= other.value and one.third <= other.third and one.order <= other.order
