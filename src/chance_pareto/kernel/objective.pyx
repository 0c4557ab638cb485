"""The base of all objectives, and the one that calls Python."""

from chance_pareto.kernel.member cimport holds
from chance_pareto.kernel.randomness cimport below


cdef class Objective:
    """A submodular function. It has scratch space, so it serves one search."""

    def __cinit__(self):
        self.memory = Memory()

    cdef double value(self, const Offspring* offspring) except? -1 nogil:
        with gil:
            raise NotImplementedError

    cdef void update(self, Member* member, const Offspring* offspring) noexcept nogil:
        pass

    cdef double gain(self, const Member* member, int32_t item) noexcept nogil:
        return -1

    cdef Py_ssize_t most_gains(self, const Member* member) noexcept nogil:
        return self.n_items

    cdef int follow(self, const Member* member) except -1:
        return False

    cdef int32_t substitute(
        self, const Member* member, int32_t item, Random* random
    ) noexcept nogil:
        return below(random, self.n_items)

    cdef void expect_items(self, const int32_t* items, int count) noexcept nogil:
        pass

    cdef void expect_flips(
        self, const Member* parent, const int32_t* items, int count
    ) noexcept nogil:
        pass


cdef class PythonFunction(Objective):
    """f given as a callable that takes a list of item numbers."""

    cdef object function

    def __init__(self, function, n_items):
        self.function = function
        self.n_items, self.starts_afresh = n_items, True
        self.empty_value = function([])

    cdef double value(self, const Offspring* offspring) except? -1 nogil:
        cdef int32_t item
        cdef int i
        with gil:
            items = [item for item in range(self.n_items) if holds(offspring.parent, item)]
            for i in range(offspring.n_removed):
                items.remove(offspring.removed[i])
            for i in range(offspring.n_added):
                items.append(offspring.added[i])
            return self.function(items)
