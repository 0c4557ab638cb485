"""For coverage: an element weighs more the longer it stays uncovered.

This is the row weighting of set covering (Gao, Yao, Weise and Li, 2015), within a budget.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memset

from chance_pareto.kernel.objectives.coverers cimport Coverers, coverers_of
from chance_pareto.kernel.member cimport holds
from chance_pareto.kernel.randomness cimport below
from chance_pareto.kernel.local.specialist cimport Specialist

cdef int MOST_RAISED = 8  # uncovered elements in a step
cdef int PATIENCE = 4  # elements, on average, that limits keep uncovered before an item leaves


cdef struct Element:
    double value
    double weight
    int32_t count  # of its coverers in the set
    int32_t mix    # the exclusive or of those, and so the coverer where there is one
    int32_t place  # in `uncovered`


@cython.final
cdef class Weighting(Specialist):
    cdef Coverers coverers
    cdef Element* accounts
    cdef int32_t* uncovered
    cdef Py_ssize_t n_uncovered
    cdef double* gains     # for each item, the weight of its uncovered elements
    cdef double* losses    # and of those that it alone covers
    cdef int64_t* flipped  # the step that last flipped it
    cdef int64_t now

    def __init__(self, walker, key, costs, Py_ssize_t n_elements, starts, elements, values=None):
        """The last arguments are those of the objective."""
        cdef Py_ssize_t element
        cdef const double* worths = NULL
        super().__init__(walker, key, costs, n_elements, starts, elements)
        self.coverers = coverers_of(
            self.memory, self.starts, self.elements, self.n_items, n_elements
        )
        self.accounts = <Element*> self.memory.zeros(n_elements * sizeof(Element))
        self.uncovered = <int32_t*> self.memory.zeros(n_elements * sizeof(int32_t))
        self.gains = <double*> self.memory.zeros(self.n_items * sizeof(double))
        self.losses = <double*> self.memory.zeros(self.n_items * sizeof(double))
        self.flipped = <int64_t*> self.memory.zeros(self.n_items * sizeof(int64_t))
        if values is not None:
            worths = <const double*> self.memory.borrow(values, "d", n_elements)
        for element in range(n_elements):
            self.accounts[element].value = 1 if worths == NULL else worths[element]

    cdef int survey(self) except -1 nogil:
        cdef int32_t element, item
        cdef double value
        memset(self.gains, 0, self.n_items * sizeof(double))
        memset(self.losses, 0, self.n_items * sizeof(double))
        self.n_uncovered = 0
        for element in range(self.n_elements):
            value = self.accounts[element].value
            self.accounts[element] = Element(value, value, 0, 0, 0)
            self.expose(element)
        for item in self.walker.held[:self.walker.member.moments.size]:
            self.count_in(item)
        return 0

    cdef int step(self) except -1 nogil:
        """Cover one element at random, and give up what is least missed until the set fits."""
        cdef int32_t added, removed, element
        if self.n_uncovered == 0:
            if self.walker.member.weight > self.walker.archive.budget:  # a target has lowered it
                self.make_room()
            return 0
        self.now += 1
        added = self.best_coverer(self.uncovered[below(&self.random, self.n_uncovered)])
        if added < 0:
            if self.walker.archive.limits.count and below(&self.random, PATIENCE) == 0:
                self.make_room()
            return 0
        if self.walker.member.moments.size == self.walker.archive.max_items:
            if not (self.make_room() and self.may_flip(added)):
                return 0
        self.flip(added)
        while self.walker.member.weight > self.walker.archive.budget:
            removed = self.least_missed(added)
            if removed < 0 and not (holds(self.walker.member, added) and self.may_flip(added)):
                break
            self.flip(added if removed < 0 else removed)
        for nth in range(min(self.n_uncovered, MOST_RAISED)):
            element = self.uncovered[
                nth if self.n_uncovered <= MOST_RAISED else below(&self.random, self.n_uncovered)
            ]
            self.accounts[element].weight += self.accounts[element].value
            self.credit(element, self.accounts[element].value)
        return 0

    cdef int make_room(self) except -1 nogil:
        """Returns whether any item could leave."""
        cdef int32_t removed = self.least_missed(-1)
        if removed >= 0:
            self.flip(removed)
        return removed >= 0

    cdef int32_t best_coverer(self, int32_t element) noexcept nogil:
        """By gain for cost, and then the longest unflipped. Not one that has just been removed."""
        cdef int32_t item, best = -1
        cdef double ratio, most = 0
        cdef int64_t since = self.now - 1 - below(&self.random, 3)
        cdef int32_t first = self.coverers.starts[element], end = self.coverers.starts[element + 1]
        for item in self.coverers.items[first:end]:
            if self.gains[item] >= most * self.costs[item] and self.may_flip(item):
                ratio = self.gains[item] / self.costs[item]
                if self.flipped[item] < since and self.costs[item] < INFINITY and (
                    best < 0 or ratio > most or self.flipped[item] < self.flipped[best]
                ):
                    best, most = item, ratio
        self.work -= 2 * (end - first)
        return best

    cdef int32_t least_missed(self, int32_t spared) noexcept nogil:
        cdef int32_t item, best = -1
        cdef double ratio, least = INFINITY
        for item in self.walker.held[:self.walker.member.moments.size]:
            ratio = self.losses[item] / self.costs[item]
            if ratio <= least and item != spared and self.may_flip(item):
                if best < 0 or ratio < least or self.flipped[item] < self.flipped[best]:
                    best, least = item, ratio
        self.work -= 3 * self.walker.member.moments.size
        return best

    cdef int flip(self, int32_t item) except -1 nogil:
        self.walker.propose(&item, 1)
        self.walker.move_within(INFINITY)
        self.flipped[item] = self.now
        if holds(self.walker.member, item):
            self.count_in(item)
        else:
            self.count_out(item)
        return 0

    cdef void count_in(self, int32_t item) noexcept nogil:
        cdef int32_t element
        cdef Element* account
        self.losses[item] = 0
        for element in self.elements[self.starts[item]:self.starts[item + 1]]:
            account = &self.accounts[element]
            if account.count == 0:
                self.n_uncovered -= 1
                self.uncovered[account.place] = self.uncovered[self.n_uncovered]
                self.accounts[self.uncovered[account.place]].place = account.place
                self.credit(element, -account.weight)
                self.losses[item] += account.weight
            elif account.count == 1:
                self.losses[account.mix] -= account.weight
            account.count += 1
            account.mix ^= item
        self.work -= 10 * (self.starts[item + 1] - self.starts[item])

    cdef void count_out(self, int32_t item) noexcept nogil:
        cdef int32_t element
        cdef Element* account
        for element in self.elements[self.starts[item]:self.starts[item + 1]]:
            account = &self.accounts[element]
            account.count -= 1
            account.mix ^= item
            if account.count == 0:
                self.expose(element)
            elif account.count == 1:
                self.losses[account.mix] += account.weight
        self.work -= 10 * (self.starts[item + 1] - self.starts[item])

    cdef void expose(self, int32_t element) noexcept nogil:
        self.uncovered[self.n_uncovered], self.accounts[element].place = element, self.n_uncovered
        self.n_uncovered += 1
        self.credit(element, self.accounts[element].weight)

    cdef inline void credit(self, int32_t element, double weight) noexcept nogil:
        cdef int32_t item, first = self.coverers.starts[element]
        cdef int32_t end = self.coverers.starts[element + 1]
        cdef double* gains = self.gains
        for item in self.coverers.items[first:end]:
            gains[item] += weight
        self.work -= end - first
