# Grant each element a level for nothing, and pay items for what they add above the levels.
# Whatever the levels, their sum and the best knapsack of those profits bound f.

from libc.stdint cimport int8_t, int64_t

from chance_pareto.kernel.memory cimport Memory


cdef class Dual:
    cdef Memory memory
    cdef readonly Py_ssize_t n_items, n_elements
    cdef readonly int64_t n_paid  # the entries that the last `pay` read
    cdef readonly int64_t work    # of all descents so far, in steps of about a nanosecond
    cdef double offset, volume    # what the last `pay` adds to the levels, and its terms' magnitude
    cdef int8_t* states           # of the items
    cdef double* ceilings         # the most that each element can be worth
    cdef double* scales           # of a descent's steps; by default the same
    cdef double* lows             # no level outside these two can give a better bound
    cdef double* highs
    cdef double* floors           # only sets in which each element is worth more are bounded

    cdef int allocate(self, Py_ssize_t n_items, Py_ssize_t n_elements) except -1

    # A level to start from, where about so many items will be chosen.
    cdef double first_level(self, Py_ssize_t element, Py_ssize_t n_chosen) noexcept

    # Set `lows` and `highs` for new `states`. An item that is out needs no profit.
    cdef int focus(self) except -1

    cdef void pay(self, const double* levels, double* profits) noexcept nogil

    # How many items, counted by their shares, are paid for each element.
    cdef void claim(self, const double* levels, const double* shares, double* claims) noexcept nogil
