# The selection seam: which member is the parent?

from libc.stdint cimport int64_t, uint64_t

from chance_pareto.kernel.population cimport Population
from chance_pareto.kernel.support cimport high_product


cdef class Selection:
    cdef double budget
    cdef int64_t iterations

    # False if `choose` keeps no state. Then it is spared the iterations that flip nothing.
    cdef bint adapts

    # Of the last choice, for the trace. The edges are NaN where there is no window.
    cdef bint from_window
    cdef double window_low, window_high

    # The members that the last choice was among: the search guesses later parents from them.
    cdef Py_ssize_t first, count

    # The parent's place in the population. `draw` is 64 random bits.
    cdef Py_ssize_t choose(
        self, Population population, int64_t iteration, uint64_t draw
    ) noexcept nogil

    cdef inline Py_ssize_t among(
        self, Py_ssize_t first, Py_ssize_t count, uint64_t draw
    ) noexcept nogil:
        """One of `count` members from `first` on, each with the same chance."""
        self.first, self.count = first, count
        return first + high_product(draw, count)
