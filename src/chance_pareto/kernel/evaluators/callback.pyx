"""The evaluator that calls Python."""

from cpython.bytearray cimport PyByteArray_AsString
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from chance_pareto.kernel.evaluator cimport Evaluator
from chance_pareto.kernel.member cimport Offspring, keeps, selection_bits
from chance_pareto.kernel.support cimport lowest_bit


cdef class PythonEvaluator(Evaluator):
    """g is a function of a buffer of 64-bit item numbers, in no order. The empty set weighs 0.

    The seam can pass no exception on. So `forgives` is shown each, and says whether to call again.
    If not, every set is too heavy from then on.
    """

    cdef object function, forgives

    def __init__(self, weights, alpha, function, forgives):
        super().__init__(weights, alpha)
        self.function, self.forgives = function, forgives

    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil:
        if offspring.moments.size == 0:
            return 0
        with gil:
            while self.function is not None:
                try:
                    return self.function(self.items_of(offspring))
                except BaseException as error:
                    if not self.forgives(error):
                        self.function = None
        return INFINITY

    cdef items_of(self, const Offspring* offspring):
        found = bytearray(offspring.moments.size * sizeof(int64_t))
        cdef int64_t* items = <int64_t*> PyByteArray_AsString(found)
        cdef Py_ssize_t word, count
        cdef unsigned int bits
        for count in range(offspring.n_added):
            items[count] = offspring.added[count]
        count = offspring.n_added
        for word in range(self.weights.n_items // 32 + 1):
            bits = selection_bits(offspring.parent)[word]
            while bits:
                if keeps(offspring, 32 * word + lowest_bit(bits)):
                    items[count] = 32 * word + lowest_bit(bits)
                    count += 1
                bits &= bits - 1
        return found
