# A local search that knows the form of one objective. It keeps its own account of a walker's set.

from libc.stdint cimport int32_t, int64_t

from chance_pareto.kernel.limits cimport breach_after
from chance_pareto.kernel.member cimport Offspring
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.randomness cimport Random
from chance_pareto.kernel.local.walker cimport Walker


cdef class Specialist:
    cdef Walker walker
    cdef Memory memory
    cdef Random random
    cdef const double* costs  # about what each item adds to g, and above 0
    cdef Py_ssize_t n_items, n_elements
    cdef const int32_t* starts
    cdef const int32_t* elements
    cdef int64_t work  # left to do, in steps of about a nanosecond

    # Take stock of the walker's set.
    cdef int survey(self) except -1 nogil

    # Make a few moves, and charge them to `work`.
    cdef int step(self) except -1 nogil

    cdef inline bint is_free(self, int32_t item) noexcept nogil:
        return not self.walker.archive.locked[item]

    cdef inline bint may_flip(self, int32_t item) noexcept nogil:
        """By itself, as far as the locks and the linear limits go."""
        cdef Offspring flip
        if not self.walker.archive.limits.count:
            return self.is_free(item)
        self.walker.archive.mutate(&flip, self.walker.member, &item, 1)
        return self.is_free(item) and not breach_after(
            &self.walker.archive.limits, self.walker.member, &flip
        ).has_grown
