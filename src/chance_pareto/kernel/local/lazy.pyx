"""Lazy greedy: a heap of the items by their last known gain for weight."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t

from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.local.walker cimport Walker

# For each so many items that it has added, one more prefix goes unoffered: an offer copies the set.
cdef Py_ssize_t OFFERS = 4096


cdef struct Entry:
    double ratio
    double weight
    int32_t item


cdef inline Entry entry_of(int32_t item, double gain, double weight) noexcept nogil:
    return Entry(gain / weight if weight > 0 else INFINITY, weight, item)


cdef inline bint leads(const Entry* one, const Entry* other) noexcept nogil:
    return one.ratio > other.ratio or (one.ratio == other.ratio and one.item < other.item)


@cython.final
cdef class LazyGreedy:
    """`gains` may be stale. They only fall, so an item whose fresh ratio leads is the best."""

    cdef Walker walker
    cdef Memory memory
    cdef Entry* heap
    cdef Py_ssize_t size, most_added
    cdef readonly Py_ssize_t n_added
    cdef double budget

    def __init__(self, Walker walker not None, double budget, gains, weights, most_added=None):
        cdef Py_ssize_t item, n_items = walker.archive.objective.n_items
        cdef double gain
        self.walker, self.budget, self.memory = walker, budget, Memory()
        self.most_added = n_items if most_added is None else most_added
        self.heap = <Entry*> self.memory.uninitialised(n_items * sizeof(Entry))
        for item in range(n_items):
            gain = gains[item]
            if gain > 0:
                self.heap[self.size] = entry_of(item, gain, weights[item])
                self.size += 1
        for item in reversed(range(self.size // 2)):
            self.sink(item)

    def __len__(self):
        return self.size

    def advance(self, Py_ssize_t steps):
        with nogil:
            while steps and self.size and not self.is_full():
                self.step()
                steps -= 1
        if self.is_full():
            self.size = 0

    cdef inline bint is_full(self) noexcept nogil:
        return (
            self.walker.member.moments.size >= self.walker.archive.max_items
            or self.walker.member.value >= self.walker.archive.target
            or self.n_added >= self.most_added
        )

    cdef int step(self) except -1 nogil:
        cdef int32_t item = self.heap[0].item
        cdef double gain = self.walker.gain_of(item)
        if gain > 0:
            self.heap[0] = entry_of(item, gain, self.heap[0].weight)
            self.sink(0)
            if self.heap[0].item != item:
                return 0
            if self.walker.archive.objective.gain(self.walker.member, item) >= 0:
                self.walker.propose(&item, 1)  # or else `gain_of` has done so
            if self.n_added % (1 + self.n_added // OFFERS):
                self.n_added += self.walker.step_within(self.budget)
            else:
                self.n_added += self.walker.move_within(self.budget)
        self.size -= 1
        self.heap[0] = self.heap[self.size]
        self.sink(0)
        return 0

    cdef void sink(self, Py_ssize_t place) noexcept nogil:
        cdef Entry entry = self.heap[place]
        cdef Py_ssize_t child = 2 * place + 1
        while child < self.size:
            child += child + 1 < self.size and leads(&self.heap[child + 1], &self.heap[child])
            if not leads(&self.heap[child], &entry):
                break
            self.heap[place], place, child = self.heap[child], child, 2 * child + 1
        self.heap[place] = entry
