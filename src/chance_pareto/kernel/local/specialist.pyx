"""The base of the local searches that know one objective's form."""

from chance_pareto.kernel.randomness cimport seed


cdef class Specialist:
    def __init__(self, Walker walker not None, bytes key, costs, n_elements, starts, elements):
        self.walker, self.memory = walker, Memory()
        seed(&self.random, key)
        self.n_items, self.n_elements = walker.archive.objective.n_items, n_elements
        self.costs = <const double*> self.memory.borrow(costs, "d", self.n_items)
        self.starts = <const int32_t*> self.memory.borrow(starts, "i", self.n_items + 1)
        self.elements = <const int32_t*> self.memory.borrow(elements, "i", len(elements))

    def restart(self):
        """After anything else has moved the walker."""
        self.work = 0
        with nogil:
            self.survey()

    def advance(self, int64_t work):
        """How a search is cut into calls does not change it."""
        self.work += work
        with nogil:
            while self.work > 0:
                self.work -= 100
                self.step()

    cdef int survey(self) except -1 nogil:
        return 0

    cdef int step(self) except -1 nogil:
        return 0
