# Linear limits, each as amounts · x <= high. The amounts are on a grid that makes their sums exact.
#
# A member's state is its sum in each row, and after those the number of rows that it breaks.

from libc.stdint cimport int32_t

from chance_pareto.kernel.member cimport Member, Offspring


cdef struct Rows:
    Py_ssize_t count
    const int32_t* starts  # of each item's entries
    const int32_t* rows
    const double* amounts
    const double* highs
    double* changes  # scratch, which is all zero between calls
    size_t state_offset


cdef struct Breach:
    Py_ssize_t n_broken
    bint has_grown  # in a row that is broken


cdef inline double* sums_of(const Rows* rows, const Member* member) noexcept nogil:
    return <double*> (<char*> member + rows.state_offset)


cdef inline bint meets(const Rows* rows, const Member* member) noexcept nogil:
    return rows.count == 0 or sums_of(rows, member)[rows.count] == 0


cdef inline void tally(const Rows* rows, double* sums, const Offspring* offspring) noexcept nogil:
    cdef int32_t item, entry
    for item in offspring.added[:offspring.n_added]:
        for entry in range(rows.starts[item], rows.starts[item + 1]):
            sums[rows.rows[entry]] += rows.amounts[entry]
    for item in offspring.removed[:offspring.n_removed]:
        for entry in range(rows.starts[item], rows.starts[item + 1]):
            sums[rows.rows[entry]] -= rows.amounts[entry]


cdef inline void settle(
    const Rows* rows, const double* sums, int32_t item, Breach* breach
) noexcept nogil:
    """Count the changes in this item's rows, and clear them so that each counts once."""
    cdef int32_t row
    cdef bint is_broken
    for row in rows.rows[rows.starts[item]:rows.starts[item + 1]]:
        is_broken = sums[row] + rows.changes[row] > rows.highs[row]
        breach.n_broken += is_broken - (sums[row] > rows.highs[row])
        breach.has_grown |= is_broken & (rows.changes[row] > 0)
        rows.changes[row] = 0


cdef inline Breach breach_after(
    const Rows* rows, const Member* member, const Offspring* offspring
) noexcept nogil:
    """Of the offspring's flips, made in a member that has its parent's state."""
    cdef const double* sums = sums_of(rows, member)
    cdef Breach breach = Breach(<Py_ssize_t> sums[rows.count], False)
    cdef int32_t item
    tally(rows, rows.changes, offspring)
    for item in offspring.added[:offspring.n_added]:
        settle(rows, sums, item, &breach)
    for item in offspring.removed[:offspring.n_removed]:
        settle(rows, sums, item, &breach)
    return breach


cdef inline void update_sums(
    const Rows* rows, Member* member, const Offspring* offspring
) noexcept nogil:
    sums_of(rows, member)[rows.count] = breach_after(rows, member, offspring).n_broken
    tally(rows, sums_of(rows, member), offspring)
