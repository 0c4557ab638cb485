# The evaluator seam: what is g after these flips, or is it surely over this limit?

from libc.stdint cimport int32_t

from chance_pareto.kernel.member cimport Member, Offspring
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.weights cimport ItemWeights


cdef class Evaluator:
    cdef Memory memory
    cdef ItemWeights weights
    cdef double alpha
    cdef size_t state_bytes   # kept for each member; all zero for the empty set
    cdef size_t state_offset  # set by the search

    # g of the offspring, or anything above `limit` if g is. Changes no member.
    cdef double weight(self, const Offspring* offspring, double limit) noexcept nogil

    # Write the whole state of the offspring that was weighed last, and was within its limit.
    cdef void store(self, Member* member) noexcept nogil

    # Optional, for speed: this will probably be a parent soon, and then these items flipped in it.
    cdef void expect_parent(self, const Member* parent) noexcept nogil
    cdef void expect_flips(
        self, const Member* parent, const int32_t* items, int count
    ) noexcept nogil

    cdef inline void* state(self, const Member* member) noexcept nogil:
        return <char*> member + self.state_offset
