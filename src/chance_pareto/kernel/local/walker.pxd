cimport cython
from libc.stdint cimport int32_t

from chance_pareto.kernel.archive cimport Archive
from chance_pareto.kernel.member cimport Member, Offspring
from chance_pareto.kernel.memory cimport Memory


@cython.final
cdef class Walker:
    cdef Archive archive
    cdef Member* member
    cdef Offspring offspring  # the move under consideration
    cdef Memory memory
    cdef int32_t* held    # the member's items, in no order
    cdef int32_t* places  # where each of them is in `held`
    cdef int32_t* best_items  # the best feasible set that it has offered since `forget_best`
    cdef Py_ssize_t best_size
    cdef double best_value
    cdef Py_ssize_t last_glimpsed

    cdef double propose(self, const int32_t* items, int count) except? -1 nogil
    cdef void note_if_best(self) noexcept nogil
    cdef double gain_of(self, int32_t item) except? -1 nogil
    cdef int write_glimpse(self, double* gains) except -1 nogil
    cdef int step_within(self, double limit) except -1 nogil
    cdef int take_step(self, double limit) except -1 nogil
    cdef int move_within(self, double limit) except -1 nogil
