"""One set that changes in place, for greedy and local search."""

cimport cython
from libc.math cimport INFINITY

from chance_pareto.kernel.member cimport holds


@cython.final
cdef class Walker:
    """Starts as the archive did, or as one of its members. Offers it each set that it visits."""

    def __init__(self, Archive archive not None, bint from_best=False, place=None):
        cdef int32_t item, size = 0
        cdef Py_ssize_t n_items = archive.objective.n_items
        self.archive = archive
        self.memory = Memory()
        self.held = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))
        self.places = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))
        if from_best or place is not None:
            place = range(archive.population.size)[-1 if from_best else place]
            self.member = archive.copy_of(archive.population.members[<Py_ssize_t> place])
        else:
            self.member = archive.copy_of(archive.start)
        for item in range(n_items):
            if holds(self.member, item):
                self.held[size], self.places[item] = item, size
                size += 1

    cdef double propose(self, const int32_t* items, int count) except? -1 nogil:
        """The change in f if these distinct items were flipped."""
        self.archive.mutate(&self.offspring, self.member, items, count)
        self.offspring.value = self.archive.objective.value(&self.offspring)
        return self.offspring.value - self.member.value

    cdef int move_within(self, double limit) except -1 nogil:
        """Make the proposed move if it leads to a weight within the limit; say whether it did."""
        cdef int32_t item, size = self.member.moments.size
        if self.archive.constrained and not self.archive.allows(&self.offspring):
            return False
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
        """What adding the item would add to f; nothing if it must stay out."""
        if holds(self.member, item) or self.archive.locked[item]:
            return 0.0
        return self.propose(&item, 1)

    def loss(self, int32_t item):
        """What removing the item would take from f."""
        return -self.propose(&item, 1) if holds(self.member, item) else 0.0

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

    def end_archive(self):
        """Make this feasible set the archive's best, in place of those that are as good."""
        population = self.archive.population
        population.truncate(population.rival(self.member.value, population.size))
        self.archive.offer(self.member)
