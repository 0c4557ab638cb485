cimport cython
from libc.stdint cimport int8_t, int32_t

from chance_pareto.kernel.memory cimport Memory


cdef enum:  # an item's state
    OUT = -1
    FREE = 0
    IN = 1

cdef struct Candidate:
    double ratio
    int32_t item


@cython.final
cdef class FractionalKnapsack:
    cdef Memory memory
    cdef Py_ssize_t n_items
    cdef const double* costs
    cdef const int8_t* states
    cdef double capacity  # these three are what the items that are in leave to the free ones
    cdef double fewest, most
    cdef int32_t* free
    cdef int32_t* inside
    cdef Py_ssize_t n_free, n_inside
    cdef Candidate* candidates

    # Of the last `pack`:
    cdef double* shares
    cdef double price   # the profit that the last unit of capacity buys
    cdef double count   # of the free items that were taken
    cdef double volume  # the sum of the magnitudes of the limit's terms

    cdef double pack(self, const double* profits, double count_price) noexcept nogil
    cdef double critical_ratio(self, Py_ssize_t count) noexcept nogil
