# The objective seam: what is f after these flips?

from libc.stdint cimport int32_t

from chance_pareto.kernel.member cimport Member, Offspring
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.randomness cimport Random


cdef class Objective:
    cdef Memory memory
    cdef readonly Py_ssize_t n_items
    cdef readonly double empty_value
    cdef bint starts_afresh   # `value` needs no more of the parent than its items
    cdef size_t state_bytes   # kept for each member; all zero for the empty set
    cdef size_t state_offset  # set by the search

    # f of the offspring. Changes no member.
    cdef double value(self, const Offspring* offspring) except? -1 nogil

    # Turn a member that has the parent's state, and the offspring's bits, into the offspring.
    # It follows `value` for the same offspring, so it may reuse what that call worked out.
    cdef void update(self, Member* member, const Offspring* offspring) noexcept nogil

    # Optional, for greedy: what the item would add, if that is quicker than `value`; or else -1.
    cdef double gain(self, const Member* member, int32_t item) noexcept nogil

    # Optional, where the gains of all items would take too long: how many a search should ask for.
    cdef Py_ssize_t most_gains(self, const Member* member) noexcept nogil

    # Optional, for local search: this one member is about to change in place, many times.
    # Returns whether the objective now keeps more of it than its state.
    cdef int follow(self, const Member* member) except -1

    # Optional, for swap moves: an item that might stand in for one that the member holds.
    cdef int32_t substitute(self, const Member* member, int32_t item, Random* random) noexcept nogil

    # Optional, for speed: these items will be flipped soon, and then, probably, in this parent.
    cdef void expect_items(self, const int32_t* items, int count) noexcept nogil
    cdef void expect_flips(
        self, const Member* parent, const int32_t* items, int count
    ) noexcept nogil

    cdef inline void* state(self, const Member* member) noexcept nogil:
        return <char*> member + self.state_offset
