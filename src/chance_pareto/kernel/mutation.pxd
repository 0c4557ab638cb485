cimport cython
from libc.stdint cimport int32_t, int64_t, uint64_t

from chance_pareto.kernel.member cimport MAX_FLIPS
from chance_pareto.kernel.randomness cimport Random


cdef enum:
    LOOKAHEAD = 6  # mutations that may be read beyond the current one
    RING = 64


cdef struct Mutation:
    int64_t iteration
    uint64_t parent_draw  # the random bits with which the selection picks a parent
    int count
    int32_t items[MAX_FLIPS]  # the first two are valid items whatever the count


@cython.final
cdef class MutationStream:
    cdef Random random
    cdef Py_ssize_t n_items
    cdef bint with_idle  # the iterations that flip nothing are listed too
    cdef uint64_t thresholds[MAX_FLIPS]  # 2^64 Pr[at most k flips]
    cdef int64_t last_iteration
    cdef uint64_t taken, drawn
    cdef Mutation ring[RING]

    cdef void refill(self) noexcept nogil

    cdef inline const Mutation* peek(self, int ahead) noexcept nogil:
        return &self.ring[(self.taken + ahead) % RING]

    cdef inline void advance(self) noexcept nogil:
        self.taken += 1
        if self.drawn - self.taken <= LOOKAHEAD:
            self.refill()
