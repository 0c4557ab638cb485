cimport cython
from libc.stdint cimport int32_t, uint8_t

from chance_pareto.kernel.objectives.coverers cimport Coverers
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.randomness cimport Random


cdef enum:
    LENGTH = 32  # of a full list


@cython.final
cdef class Neighbours:
    cdef Memory memory
    cdef const int32_t* starts
    cdef const int32_t* elements
    cdef Coverers coverers
    cdef uint8_t* lengths   # of each item's list; 0 until it is worked out
    cdef int32_t* lists
    cdef int32_t* overlaps  # scratch, zero between calls
    cdef int32_t* met

    cdef int read(
        self, const int32_t* starts, const int32_t* elements, Coverers coverers, Py_ssize_t n_items
    ) except -1
    cdef int32_t draw(self, int32_t item, Random* random) noexcept nogil
    cdef size_t draw_entry(self, int32_t item, Random* random) noexcept nogil
    cdef Py_ssize_t count_overlaps(self, int32_t item) noexcept nogil
    cdef void fill_list(self, int32_t item) noexcept nogil
