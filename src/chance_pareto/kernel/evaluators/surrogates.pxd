from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport Moments


cdef class Surrogate(Evaluator):
    # With a common scale the margin depends on the size alone, and is worked out once.
    cdef double* margin_by_size

    cdef double margin(self, const Moments* moments) noexcept nogil
