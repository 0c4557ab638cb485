"""GSEMO with a mutation of the user's own, which may look at the parent."""

cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from chance_pareto.kernel.archive cimport Archive
from chance_pareto.kernel.evolution cimport Loop
from chance_pareto.kernel.member cimport MAX_FLIPS, Offspring
from chance_pareto.kernel.randomness cimport draw, seed
from chance_pareto.kernel.selection cimport Selection


cdef class Mutator:
    def __cinit__(self, Py_ssize_t n_items, bytes key, **params):
        seed(&self.random, key)
        self.memory, self.n_items = Memory(), n_items
        self.flipped = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))
        self.places = <int32_t*> self.memory.zeros(n_items * sizeof(int32_t))

    cdef int mutate(self, const Member* parent) except -1 nogil:
        with gil:
            raise NotImplementedError(f"{type(self).__name__} has no `cdef int mutate`")

    cdef int flip(self, Py_ssize_t item) except -1 nogil:
        if not 0 <= item < self.n_items:
            with gil:
                raise IndexError(f"there is no item {item}; they go from 0 to {self.n_items - 1}")
        cdef int32_t place = self.places[item]
        if place < self.n_flipped and self.flipped[place] == item:
            self.n_flipped -= 1
            self.flipped[place] = self.flipped[self.n_flipped]
            self.places[self.flipped[place]] = place
        else:
            self.flipped[self.n_flipped], self.places[item] = item, self.n_flipped
            self.n_flipped += 1
        return 0


@cython.final
cdef class MutatorEvolution(Loop):
    cdef Mutator mutator
    cdef Member* halfway

    def __init__(self, Archive archive, Selection selection, Mutator mutator not None, trace=None):
        super().__init__(archive, selection, trace)
        self.mutator, self.halfway = mutator, archive.copy_of(archive.start)

    cdef int iterate(self, int64_t last_iteration) except -1 nogil:
        cdef Offspring offspring
        cdef Py_ssize_t parent
        cdef int64_t iteration
        for iteration in range(self.archive.evaluations + 1, last_iteration + 1):
            parent = self.choose_parent(iteration, draw(&self.mutator.random))
            self.mutator.n_flipped = 0
            self.mutator.mutate(self.archive.population.members[parent])
            if self.mutator.n_flipped and self.compete(&offspring, parent):
                self.welcome(iteration, &offspring)
        return 0

    cdef inline int compete(self, Offspring* offspring, Py_ssize_t parent) except -1 nogil:
        """An offspring holds a few flips, so any more are first made in a copy of the parent."""
        cdef Member* member = self.archive.population.members[parent]
        cdef const int32_t* items = self.mutator.flipped
        cdef Py_ssize_t early = max(self.mutator.n_flipped - MAX_FLIPS, 0)
        cdef int32_t item
        if early:
            for item in items[:early]:
                if self.archive.locked[item]:
                    return False
            member = <Member*> memcpy(self.halfway, member, self.archive.member_bytes)
            self.archive.leap(member, items, early)
        self.archive.mutate(offspring, member, items + early, self.mutator.n_flipped - early)
        return self.archive.compete(offspring, parent)
