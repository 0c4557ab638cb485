cimport cython
from libc.stdint cimport int32_t, int64_t

from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.objectives.neighbours cimport Neighbours
from chance_pareto.kernel.randomness cimport Random


cdef struct Tally:  # of an element
    int32_t count   # of its coverers among the sites
    int32_t value


@cython.final
cdef class Shifts:
    cdef Memory memory
    cdef Random random
    cdef Neighbours neighbours
    cdef int32_t n_items, n_elements
    cdef const int32_t* starts
    cdef const int32_t* elements
    cdef Tally* tallies
    cdef char* is_open
    cdef char* is_locked
    cdef int32_t* sites
    cdef int32_t size, n_moving  # only the first so many sites shift
    cdef readonly int64_t value
    cdef readonly int64_t work  # so far, in entries that were looked at

    # For each entry of the neighbours' lists, where its difference starts; 0 until it is needed.
    # That is two lengths, the elements that the shift takes on, and those that it leaves.
    cdef int32_t* places
    cdef int32_t* differences
    cdef Py_ssize_t n_used, capacity
    cdef char* marks  # scratch, zero between calls

    cdef int32_t sum_where(self, const int32_t* first, int32_t length, int32_t count) noexcept nogil
    cdef void count(self, const int32_t* first, int32_t length, int32_t change) noexcept nogil
    cdef int32_t worth(self, int32_t item) noexcept nogil
    cdef void flip(self, int32_t item) noexcept nogil
    cdef void add(self, int32_t item, bint moves) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void resize(self, int32_t size) noexcept nogil
    cdef int32_t idlest(self, double temperature) noexcept nogil
    cdef int32_t list_own(self, int32_t item, int32_t other) noexcept nogil
    cdef const int32_t* difference(self, int32_t item, size_t entry) noexcept nogil
    cdef void try_shift(self, double least) noexcept nogil
    cdef bint try_jump(self, int32_t place, int32_t loss, double least) noexcept nogil
    cdef void anneal(self, int64_t moves, double temperature) noexcept nogil
    cdef void cool(self, int64_t moves, double hot, double cold) noexcept nogil
