"""Coverage with quotas: an element is worth what its items bring it, up to its whole value."""

cimport cython
from libc.stdint cimport int32_t
from libc.string cimport memset

from chance_pareto.kernel.bounds.duals cimport Dual
from chance_pareto.kernel.bounds.knapsack cimport IN, OUT
from chance_pareto.kernel.member cimport Member, Offspring
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.objective cimport Objective
from chance_pareto.kernel.objectives.coverers cimport Coverers, coverers_of
from chance_pareto.kernel.randomness cimport Random, below


cdef struct Supplies:
    const int32_t* starts  # of each item's entries
    const int32_t* elements
    const double* worths  # none is above its element's value
    const double* values


cdef Supplies borrowed(Memory memory, starts, elements, worths, values) except *:
    return Supplies(
        <const int32_t*> memory.borrow(starts, "i", len(starts)),
        <const int32_t*> memory.borrow(elements, "i", len(elements)),
        <const double*> memory.borrow(worths, "d", len(elements)),
        <const double*> memory.borrow(values, "d", len(values)),
    )


cdef inline void bring(const Supplies* own, double* held, int32_t item, double sign) noexcept nogil:
    cdef int32_t entry
    for entry in range(own.starts[item], own.starts[item + 1]):
        held[own.elements[entry]] += sign * own.worths[entry]


cdef inline void bring_flips(
    const Supplies* own, double* held, const Offspring* offspring
) noexcept nogil:
    cdef int32_t item
    for item in offspring.added[:offspring.n_added]:
        bring(own, held, item, 1)
    for item in offspring.removed[:offspring.n_removed]:
        bring(own, held, item, -1)


@cython.final
cdef class Quota(Objective):
    """A member's state is what each element holds, which may be more than its value."""

    cdef Supplies supplies
    cdef Coverers coverers
    cdef double* changes  # scratch, which is all zero between calls

    def __init__(self, Py_ssize_t n_elements, starts, elements, worths, values):
        self.n_items, self.state_bytes = len(starts) - 1, n_elements * sizeof(double)
        self.supplies = borrowed(self.memory, starts, elements, worths, values)
        self.coverers = coverers_of(
            self.memory, self.supplies.starts, self.supplies.elements, self.n_items, n_elements
        )
        self.changes = <double*> self.memory.zeros(self.state_bytes + sizeof(double))

    cdef double value(self, const Offspring* offspring) except? -1 nogil:
        cdef const double* held = <const double*> self.state(offspring.parent)
        cdef double value = offspring.parent.value
        cdef int32_t item
        bring_flips(&self.supplies, self.changes, offspring)
        for item in offspring.added[:offspring.n_added]:
            value += self.settle(held, item)
        for item in offspring.removed[:offspring.n_removed]:
            value += self.settle(held, item)
        return value

    cdef inline double settle(self, const double* held, int32_t item) noexcept nogil:
        """What the changes in this item's elements add. They are cleared, so each counts once."""
        cdef Supplies own = self.supplies
        cdef int32_t at
        cdef double gain = 0
        for at in own.elements[own.starts[item]:own.starts[item + 1]]:
            gain += min(held[at] + self.changes[at], own.values[at]) - min(held[at], own.values[at])
            self.changes[at] = 0
        return gain

    cdef void update(self, Member* member, const Offspring* offspring) noexcept nogil:
        bring_flips(&self.supplies, <double*> self.state(member), offspring)

    cdef int32_t substitute(
        self, const Member* member, int32_t item, Random* random
    ) noexcept nogil:
        """An item that shares an element with this one."""
        cdef int32_t first = self.supplies.starts[item]
        cdef int32_t count = self.supplies.starts[item + 1] - first
        if count == 0:
            return below(random, self.n_items)
        cdef int32_t element = self.supplies.elements[first + below(random, count)]
        first = self.coverers.starts[element]
        return self.coverers.items[first + below(random, self.coverers.starts[element + 1] - first)]


@cython.final
cdef class QuotaDual(Dual):
    """min(value, held) is at most level + held × (1 − level / value)."""

    cdef Supplies supplies
    cdef double* rates  # the factor of what is held; scratch in `focus`

    def __init__(self, Py_ssize_t n_elements, starts, elements, worths, values):
        """The arguments are those of the objective."""
        cdef Py_ssize_t element
        self.allocate(len(starts) - 1, n_elements)
        self.supplies = borrowed(self.memory, starts, elements, worths, values)
        self.rates = <double*> self.memory.zeros((n_elements + 1) * sizeof(double))
        for element in range(n_elements):
            self.ceilings[element] = self.supplies.values[element]

    cdef int focus(self) except -1:
        cdef int32_t item, at
        cdef double* surely = <double*> memset(self.lows, 0, self.n_elements * sizeof(double))
        cdef double* at_most = <double*> memset(self.highs, 0, self.n_elements * sizeof(double))
        for item in range(self.n_items):
            if self.states[item] != OUT:
                bring(&self.supplies, at_most, item, 1)
            if self.states[item] == IN:
                bring(&self.supplies, surely, item, 1)
        for at in range(self.n_elements):
            self.lows[at] = self.ceilings[at] if surely[at] >= self.ceilings[at] else 0
            self.highs[at] = self.ceilings[at] if at_most[at] > self.ceilings[at] else self.lows[at]
        return 0

    cdef void pay(self, const double* levels, double* profits) noexcept nogil:
        cdef Supplies own = self.supplies
        cdef Py_ssize_t item, at
        self.n_paid = 0
        for at in range(self.n_elements):
            self.rates[at] = (own.values[at] - levels[at]) / own.values[at] if own.values[at] else 0
        for item in range(self.n_items):
            if self.states[item] != OUT:
                self.n_paid += own.starts[item + 1] - own.starts[item]
                profits[item] = 0
                for at in range(own.starts[item], own.starts[item + 1]):
                    profits[item] += own.worths[at] * self.rates[own.elements[at]]

    cdef void claim(
        self, const double* levels, const double* shares, double* claims
    ) noexcept nogil:
        cdef int32_t item, at
        memset(claims, 0, self.n_elements * sizeof(double))
        for item in range(self.n_items):
            if shares[item]:
                bring(&self.supplies, claims, item, shares[item])
        for at in range(self.n_elements):
            claims[at] = claims[at] / self.ceilings[at] if self.ceilings[at] else 1
