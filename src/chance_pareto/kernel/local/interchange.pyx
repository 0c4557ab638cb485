"""For facility location: the best item to give up for a newcomer, in one pass over its row.

This is Whitaker's fast interchange (1983). At a local optimum, a few random items are forced in.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t
from libc.string cimport memset

from chance_pareto.kernel.member cimport holds
from chance_pareto.kernel.randomness cimport below
from chance_pareto.kernel.local.specialist cimport Specialist

cdef int MOST_FORCED = 3


cdef struct Service:  # of an element, by its two most similar items in the set
    double best
    double second
    int32_t server  # `n_items` where it has none
    int32_t backup


@cython.final
cdef class Interchange(Specialist):
    cdef const double* similarities
    cdef const int32_t* element_starts
    cdef const int32_t* element_items
    cdef const double* element_similarities
    cdef Service* services
    cdef double* losses   # for each item of the set, if it alone were removed
    cdef double* reliefs  # scratch: the part of that which the newcomer makes up for
    cdef int32_t newcomer
    cdef Py_ssize_t failures

    def __init__(
        self, walker, key, costs, Py_ssize_t n_elements, starts, elements, similarities,
        element_starts, element_items, element_similarities,
    ):
        """The last arguments are those of the objective."""
        cdef Py_ssize_t count = len(elements)
        super().__init__(walker, key, costs, n_elements, starts, elements)
        self.similarities = <const double*> self.memory.borrow(similarities, "d", count)
        self.element_starts = <const int32_t*> self.memory.borrow(
            element_starts, "i", n_elements + 1
        )
        self.element_items = <const int32_t*> self.memory.borrow(element_items, "i", count)
        self.element_similarities = <const double*> self.memory.borrow(
            element_similarities, "d", count
        )
        self.services = <Service*> self.memory.zeros(n_elements * sizeof(Service))
        self.losses = <double*> self.memory.zeros((self.n_items + 1) * sizeof(double))
        self.reliefs = <double*> self.memory.zeros((self.n_items + 1) * sizeof(double))

    cdef int survey(self) except -1 nogil:
        cdef int32_t element
        memset(self.losses, 0, (self.n_items + 1) * sizeof(double))
        memset(self.services, 0, self.n_elements * sizeof(Service))
        for element in range(self.n_elements):
            self.serve(element)
        self.failures = 0
        return 0

    cdef void serve(self, int32_t element) noexcept nogil:
        cdef Service* service = &self.services[element]
        cdef int32_t entry, item
        self.losses[service.server] -= service.best - service.second
        service[0] = Service(0, 0, self.n_items, self.n_items)
        for entry in range(self.element_starts[element], self.element_starts[element + 1]):
            item = self.element_items[entry]
            self.work -= 1
            if holds(self.walker.member, item):
                if service.server < self.n_items:
                    service.backup, service.second = item, self.element_similarities[entry]
                    break
                service.server, service.best = item, self.element_similarities[entry]
        self.losses[service.server] += service.best - service.second

    cdef int step(self) except -1 nogil:
        if self.failures < self.n_items:
            self.newcomer = (self.newcomer + 1) % self.n_items
            self.failures = 0 if self.admit(self.newcomer, 0) else self.failures + 1
            return 0
        for _ in range(1 + below(&self.random, MOST_FORCED)):
            self.admit(below(&self.random, self.n_items), -INFINITY)
        self.newcomer, self.failures = below(&self.random, self.n_items), 0
        return 0

    cdef int admit(self, int32_t newcomer, double least) except -1 nogil:
        """Add it, or swap it for the best item that makes room, if f then changes by more."""
        cdef int32_t item, moves[2]
        cdef double change, gain
        if holds(self.walker.member, newcomer) or not self.is_free(newcomer):
            return False
        gain, moves[0] = self.gain_and_reliefs(newcomer), newcomer
        cdef int count = 1 if gain > 0 and self.fits(moves, 1) else 0
        cdef int32_t leaver = -1
        for item in self.walker.held[:self.walker.member.moments.size]:
            change, moves[1] = gain - self.losses[item] + self.reliefs[item], item
            self.reliefs[item] = 0
            if count != 1 and change > least and self.fits(moves, 2):
                count, leaver, least = 2, item, change
        self.work -= 3 * self.walker.member.moments.size
        if count == 0:
            return False
        moves[1] = leaver
        self.walker.propose(moves, count)
        self.walker.move_within(INFINITY)
        for item in moves[:count]:
            self.reassign(item)
        return True

    cdef double gain_and_reliefs(self, int32_t newcomer) noexcept nogil:
        """Its gain. `reliefs` get what it would take over from each item, were that removed."""
        cdef const Service* service
        cdef int32_t entry
        cdef double similarity, gain = 0
        for entry in range(self.starts[newcomer], self.starts[newcomer + 1]):
            service, similarity = &self.services[self.elements[entry]], self.similarities[entry]
            if similarity > service.second:
                gain += max(similarity - service.best, 0)
                self.reliefs[service.server] += min(similarity, service.best) - service.second
        self.work -= 2 * (self.starts[newcomer + 1] - self.starts[newcomer])
        return gain

    cdef bint fits(self, const int32_t* items, int count) noexcept nogil:
        cdef double budget = self.walker.archive.budget
        self.walker.archive.mutate(&self.walker.offspring, self.walker.member, items, count)
        return self.walker.archive.allows(&self.walker.offspring) and (
            self.walker.archive.evaluator.weight(&self.walker.offspring, budget) <= budget
        )

    cdef void reassign(self, int32_t flipped) noexcept nogil:
        cdef int32_t entry
        for entry in range(self.starts[flipped], self.starts[flipped + 1]):
            if self.similarities[entry] >= self.services[self.elements[entry]].second:
                self.serve(self.elements[entry])
        self.work -= 5 * (self.starts[flipped + 1] - self.starts[flipped])
