"""The base of all evaluators."""

from libc.math cimport INFINITY


cdef class Evaluator:
    """Turns a set into one weight. It has scratch space, so it serves one search."""

    def __init__(self, ItemWeights weights not None, double alpha):
        self.memory = Memory()
        self.weights = weights
        self.alpha = alpha

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        return INFINITY

    cdef void store(self, Member* member) noexcept nogil:
        pass

    cdef void expect_parent(self, const Member* parent) noexcept nogil:
        pass

    cdef void expect_flips(
        self, const Member* parent, const int32_t* items, int count
    ) noexcept nogil:
        pass
