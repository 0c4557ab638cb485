"""Each item has its own value, which may be negative."""

cimport cython
from libc.stdint cimport int32_t

from chance_pareto.kernel.bounds.duals cimport Dual
from chance_pareto.kernel.member cimport Offspring
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.objective cimport Objective


cdef const double* net_values(Memory memory, values, losses) except NULL:
    cdef Py_ssize_t item
    cdef double* net = <double*> memory.zeros(len(values) * sizeof(double))
    for item in range(len(values)):
        net[item] = values[item] - (0 if losses is None else losses[item])
    return net


@cython.final
cdef class Sum(Objective):
    cdef const double* net

    def __init__(self, n_elements, starts, elements, values, losses=None):
        """It is stored as a coverage in which each item has one element, less any losses."""
        self.n_items, self.net = len(values), net_values(self.memory, values, losses)

    cdef double value(self, const Offspring* offspring) except? -1 nogil:
        cdef double value = offspring.parent.value
        cdef int32_t item
        for item in offspring.added[:offspring.n_added]:
            value += self.net[item]
        for item in offspring.removed[:offspring.n_removed]:
            value -= self.net[item]
        return value


@cython.final
cdef class SumDual(Dual):
    """No two items share an element, so each is paid its value whatever the levels."""

    cdef const double* net

    def __init__(self, n_elements, starts, elements, values, losses=None):
        self.allocate(len(values), n_elements)
        self.net = net_values(self.memory, values, losses)

    cdef int focus(self) except -1:
        return 0

    cdef void pay(self, const double* levels, double* profits) noexcept nogil:
        cdef Py_ssize_t item
        self.n_paid = 0
        for item in range(self.n_items):
            profits[item] = self.net[item]
