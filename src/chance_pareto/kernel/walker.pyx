"""One set that changes in place, for greedy and local search."""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memcpy

from chance_pareto.kernel.member cimport holds


@cython.final
cdef class Walker:
    """Starts as the empty set, or as the archive's best. Offers it each set that it visits."""

    def __init__(self, Archive archive not None, bint from_best=False):
        cdef Py_ssize_t n_items = archive.objective.n_items
        self.archive = archive
        self.memory = Memory()
        self.held = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))
        self.places = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))
        self.member = archive.empty_set()
        if from_best:
            best = archive.population.size - 1
            memcpy(self.member, archive.population.members[best], archive.member_bytes)
            for place, item in enumerate(archive.items(best)):
                self.held[place], self.places[item] = item, place

    cdef double propose(self, const int32_t* items, int count) except? -1 nogil:
        """The change in f if these distinct items were flipped."""
        self.archive.mutate(&self.offspring, self.member, items, count)
        self.offspring.value = self.archive.objective.value(&self.offspring)
        return self.offspring.value - self.member.value

    cdef int move_within(self, double limit) except -1 nogil:
        """Make the proposed move if it leads to a weight within the limit; say whether it did."""
        cdef int32_t item, size = self.member.moments.size
        self.offspring.weight = self.archive.evaluator.weight(&self.offspring, limit)
        if self.offspring.weight > limit:
            return False
        for item in self.offspring.removed[:self.offspring.n_removed]:
            size -= 1
            self.held[self.places[item]] = self.held[size]
            self.places[self.held[size]] = self.places[item]
        for item in self.offspring.added[:self.offspring.n_added]:
            self.held[size], self.places[item] = item, size
            size += 1
        self.archive.become(self.member, &self.offspring)
        self.archive.offer(self.member)
        return True

    @property
    def value(self):
        return self.member.value

    def gain(self, int32_t item):
        """What adding the item would add to f."""
        return 0.0 if holds(self.member, item) else self.propose(&item, 1)

    def gains(self):
        return [self.gain(item) for item in range(self.archive.objective.n_items)]

    def weight_with(self, int32_t item):
        """g with the item flipped."""
        self.archive.mutate(&self.offspring, self.member, &item, 1)
        return self.archive.evaluator.weight(&self.offspring, INFINITY)

    def flip_within(self, int32_t item, double limit):
        """Flip the item if g then is within the limit, and say whether it was."""
        self.propose(&item, 1)
        return bool(self.move_within(limit))
