"""Facility location: each element counts its highest similarity to a selected item."""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport int32_t
from libc.string cimport memset

from chance_pareto.kernel.member cimport Member, Offspring, keeps
from chance_pareto.kernel.objective cimport Objective
from chance_pareto.kernel.randomness cimport Random, below


cdef enum:
    LANES = 8


cdef struct Sparse:
    const int32_t* starts
    const int32_t* indices
    const double* similarities


cdef double excess_over(const double* row, const double* best, Py_ssize_t count) noexcept nogil:
    """Of a full row. Sums on the grid are exact, so they may be taken in lanes."""
    cdef double lanes[LANES]
    cdef double total = 0
    cdef Py_ssize_t block, lane, at
    memset(lanes, 0, sizeof(lanes))
    for block in range(count // LANES):
        for lane in range(LANES):
            at = block * LANES + lane
            lanes[lane] += max(row[at], best[at]) - best[at]
    for at in range(count - count % LANES, count):
        total += max(row[at], best[at]) - best[at]
    for lane in range(LANES):
        total += lanes[lane]
    return total


@cython.final
cdef class FacilityLocation(Objective):
    """A member's state is each element's best similarity."""

    cdef Sparse by_item
    cdef Sparse by_element  # each element's items, the most similar first
    # What the last `value` changed: the elements, and their similarity (-1 for the others).
    cdef int32_t* changed
    cdef Py_ssize_t n_changed
    cdef double* revised

    def __init__(
        self, Py_ssize_t n_elements, starts, elements, similarities,
        element_starts, element_items, element_similarities,
    ):
        """The same positive entries twice: in a sorted row for each item, and for each element."""
        cdef Py_ssize_t element
        self.n_items = len(starts) - 1
        self.by_item = self.sparse(starts, elements, similarities)
        self.by_element = self.sparse(element_starts, element_items, element_similarities)
        self.state_bytes = n_elements * sizeof(double)
        self.changed = <int32_t*> self.memory.zeros(n_elements * sizeof(int32_t))
        self.revised = <double*> self.memory.zeros(n_elements * sizeof(double))
        for element in range(n_elements):
            self.revised[element] = -1

    cdef Sparse sparse(self, starts, indices, similarities) except *:
        return Sparse(
            <const int32_t*> self.memory.borrow(starts, "i", len(starts)),
            <const int32_t*> self.memory.borrow(indices, "i", len(indices)),
            <const double*> self.memory.borrow(similarities, "d", len(indices)),
        )

    cdef inline void revise(self, int32_t element, double similarity) noexcept nogil:
        if self.revised[element] < 0:
            self.changed[self.n_changed] = element
            self.n_changed += 1
        self.revised[element] = similarity

    cdef double best_kept(self, const Offspring* offspring, int32_t element) noexcept nogil:
        cdef int32_t entry
        for entry in range(self.by_element.starts[element], self.by_element.starts[element + 1]):
            if keeps(offspring, self.by_element.indices[entry]):
                return self.by_element.similarities[entry]
        return 0

    cdef double value(self, const Offspring* offspring) except? -1 nogil:
        cdef const double* best = <const double*> self.state(offspring.parent)
        cdef Sparse rows = self.by_item
        cdef int32_t item, entry, element
        cdef double total = offspring.parent.value
        for element in self.changed[:self.n_changed]:
            self.revised[element] = -1
        self.n_changed = 0
        for item in offspring.removed[:offspring.n_removed]:
            for entry in range(rows.starts[item], rows.starts[item + 1]):
                element = rows.indices[entry]
                if rows.similarities[entry] == best[element]:
                    self.revise(element, self.best_kept(offspring, element))
        for item in offspring.added[:offspring.n_added]:
            for entry in range(rows.starts[item], rows.starts[item + 1]):
                element = rows.indices[entry]
                if rows.similarities[entry] > (
                    best[element] if self.revised[element] < 0 else self.revised[element]
                ):
                    self.revise(element, rows.similarities[entry])
        for element in self.changed[:self.n_changed]:
            total += self.revised[element] - best[element]
        return total

    cdef double gain(self, const Member* member, int32_t item) noexcept nogil:
        cdef const double* best = <const double*> self.state(member)
        cdef Sparse rows = self.by_item
        cdef Py_ssize_t entry, count = rows.starts[item + 1] - rows.starts[item]
        cdef double excess, twice = 0
        if count * sizeof(double) == self.state_bytes:
            return excess_over(rows.similarities + rows.starts[item], best, count)
        for entry in range(rows.starts[item], rows.starts[item + 1]):
            excess = rows.similarities[entry] - best[rows.indices[entry]]
            twice += excess + fabs(excess)  # without a branch
        return twice / 2

    cdef void update(self, Member* member, const Offspring* offspring) noexcept nogil:
        cdef double* best = <double*> self.state(member)
        cdef int32_t element
        for element in self.changed[:self.n_changed]:
            best[element] = self.revised[element]

    cdef int32_t substitute(
        self, const Member* member, int32_t item, Random* random
    ) noexcept nogil:
        """An item that is close to an element which this one, if possible, serves best."""
        cdef const double* best = <const double*> self.state(member)
        cdef int32_t first = self.by_item.starts[item]
        cdef int32_t entry = 0, element = 0, count = self.by_item.starts[item + 1] - first
        if count == 0:
            return below(random, self.n_items)
        for _ in range(64):
            entry = first + below(random, count)
            element = self.by_item.indices[entry]
            if self.by_item.similarities[entry] == best[element]:
                break
        first = self.by_element.starts[element]
        count = min(self.by_element.starts[element + 1] - first, 32)
        return self.by_element.indices[first + below(random, count)]
