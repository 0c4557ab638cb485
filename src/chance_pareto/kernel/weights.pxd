cimport cython
from libc.stdint cimport int32_t

from chance_pareto.kernel.member cimport Moments
from chance_pareto.kernel.memory cimport Memory


@cython.final
cdef class ItemWeights:
    cdef Memory memory
    cdef readonly Py_ssize_t n_items
    cdef readonly bint normal        # or uniform
    cdef readonly bint common_scale  # all items have scales[0]
    cdef const double* means
    cdef const double* scales
    cdef const double* squares

    cdef inline void tally(self, Moments* moments, int32_t item, int sign) noexcept nogil:
        """Add the item to the moments if sign is 1, and take it out if sign is -1."""
        # With a common scale, one cached entry stands for all items.
        cdef int32_t entry = 0 if self.common_scale else item
        moments.size += sign
        moments.mean += sign * self.means[item]
        moments.spread += sign * self.scales[entry]
        moments.squares += sign * self.squares[entry]

    cdef inline double variance(self, const Moments* moments) noexcept nogil:
        return moments.squares if self.normal else moments.squares / 3
