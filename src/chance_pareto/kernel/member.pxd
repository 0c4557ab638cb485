# The data that the seams share.
#
# Values and means are doubles on a power-of-two grid that is coarse enough for every sum of
# them to be exact (see fixed_point.py). So a set's numbers never depend on the path to it.

from libc.stdint cimport int32_t, int64_t, uint32_t


cdef enum:
    MAX_FLIPS = 24  # more have a probability below 2^-64
    CACHE_LINE = 64


cdef struct Moments:
    int64_t size
    double mean     # sum of the items' means
    double spread   # sum of their scales: dispersions or standard deviations
    double squares  # sum of their squared scales


# The head of a block that goes on with a bit for each item, then the objective's state, then
# the evaluator's.
cdef struct Member:
    double value
    double weight
    Moments moments
    Member* next_spare


# A solution that is not stored yet: a parent and the flips that lead from it.
cdef struct Offspring:
    Member* parent
    Moments moments
    double value
    double weight
    int n_added
    int n_removed
    int32_t added[MAX_FLIPS]
    int32_t removed[MAX_FLIPS]


cdef inline uint32_t* selection_bits(const Member* member) noexcept nogil:
    return <uint32_t*> (<char*> member + CACHE_LINE)


cdef inline bint holds(const Member* member, int32_t item) noexcept nogil:
    return selection_bits(member)[item >> 5] >> (item & 31) & 1


cdef inline void flip(Member* member, int32_t item) noexcept nogil:
    selection_bits(member)[item >> 5] ^= (<uint32_t> 1) << (item & 31)


cdef inline bint keeps(const Offspring* offspring, int32_t item) noexcept nogil:
    """Whether the parent holds the item, and the offspring does not remove it."""
    cdef int i
    if not holds(offspring.parent, item):
        return False
    for i in range(offspring.n_removed):
        if offspring.removed[i] == item:
            return False
    return True
