"""Reverse-reachable sets: the vertices from which one random cascade would reach a root."""

cimport cython
from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.randomness cimport Random, draw, seed

cdef enum:
    VERTICES_BETWEEN_CHECKS = 4096
    NUMBERS_BETWEEN_CHECKS = 1 << 22


cdef inline uint64_t limit_of(double probability) noexcept nogil:
    """53 random bits are below it with this probability."""
    return <uint64_t> (probability * 9007199254740992.0)


cdef inline uint64_t scrambled(uint64_t vertex) noexcept nogil:
    vertex = (vertex + 1) * <uint64_t> 0x9E3779B97F4A7C15
    return (vertex ^ vertex >> 29) * <uint64_t> 0xBF58476D1CE4E5B9


cdef bytes packed(const int32_t* numbers, Py_ssize_t count):
    """Copied in pieces, so that Ctrl-C is heard."""
    cdef bytes copy = PyBytes_FromStringAndSize(NULL, count * sizeof(int32_t))
    cdef int32_t* target = <int32_t*> PyBytes_AsString(copy)
    cdef Py_ssize_t start = 0, size
    while start < count:
        PyErr_CheckSignals()
        size = min(count - start, NUMBERS_BETWEEN_CHECKS)
        memcpy(target + start, numbers + start, size * sizeof(int32_t))
        start += size
    return copy


@cython.final
cdef class ReverseReachable:
    """The arcs into v come from sources[starts[v]:starts[v + 1]], each live with odds[v].

    With `by_arc`, `odds` has an entry for each of `sources` instead.
    """

    cdef Memory memory
    cdef Random random
    cdef Py_ssize_t n_vertices
    cdef const int32_t* starts
    cdef const int32_t* sources
    cdef const double* odds
    cdef bint by_arc
    cdef int64_t* last_seen  # for each vertex, the number of the last set that held it
    cdef int64_t n_drawn
    cdef int32_t* vertices   # of the distinct sets of one `draw`, one after another
    cdef Py_ssize_t capacity
    cdef readonly int64_t work  # arcs that were tried

    def __init__(self, starts, sources, odds, bytes key, bint by_arc=False):
        seed(&self.random, key)
        self.memory, self.n_vertices = Memory(), len(starts) - 1
        self.by_arc = by_arc
        self.starts = <const int32_t*> self.memory.borrow(starts, "i", len(starts))
        self.sources = <const int32_t*> self.memory.borrow(sources, "i", len(sources))
        n_odds = len(sources) if by_arc else self.n_vertices
        self.odds = <const double*> self.memory.borrow(odds, "d", n_odds)
        self.last_seen = <int64_t*> self.memory.zeros(self.n_vertices * sizeof(int64_t))

    def __dealloc__(self):
        free(self.vertices)

    def draw(self, roots):
        """A set for each root: the starts, the vertices and the repeats of the distinct ones."""
        cdef Memory memory = Memory()
        cdef Py_ssize_t count = len(roots), n_sets = 0, size, slot, known
        cdef Py_ssize_t n_slots = 1 << (2 * len(roots)).bit_length()
        cdef const int32_t* first = <const int32_t*> memory.borrow(roots, "i", count)
        cdef int32_t* starts = <int32_t*> memory.zeros((count + 1) * sizeof(int32_t))
        cdef int32_t* repeats = <int32_t*> memory.zeros(count * sizeof(int32_t))
        cdef int32_t* slots = <int32_t*> memory.zeros(n_slots * sizeof(int32_t))  # a set, plus 1
        cdef int32_t root, vertex
        cdef uint64_t signature
        for root in first[:count]:
            PyErr_CheckSignals()
            self.reserve(starts[n_sets] + self.n_vertices)
            size, signature = self.spread(root, self.vertices + starts[n_sets]), 0
            for vertex in self.vertices[starts[n_sets]:starts[n_sets] + size]:
                signature += scrambled(vertex)
            slot = (signature >> 32) & (n_slots - 1)
            while slots[slot]:
                known = slots[slot] - 1
                if starts[known + 1] - starts[known] == size and self.is_last(starts[known], size):
                    break
                slot = (slot + 1) & (n_slots - 1)
            else:
                starts[n_sets + 1] = starts[n_sets] + size
                n_sets += 1
                slots[slot] = n_sets
            repeats[slots[slot] - 1] += 1
        return (
            packed(starts, n_sets + 1), packed(self.vertices, starts[n_sets]),
            packed(repeats, n_sets),
        )

    cdef Py_ssize_t spread(self, int32_t root, int32_t* reached) except -1:
        cdef Random random = self.random
        cdef Py_ssize_t done = 0, size = 1, arc
        cdef int32_t vertex, source
        cdef uint64_t limit = 0
        cdef bint by_arc = self.by_arc
        self.n_drawn += 1
        reached[0], self.last_seen[root] = root, self.n_drawn
        while done < size:
            vertex, done = reached[done], done + 1
            if done % VERTICES_BETWEEN_CHECKS == 0:  # one set alone may take seconds
                PyErr_CheckSignals()
            if not by_arc:
                limit = limit_of(self.odds[vertex])
            for arc in range(self.starts[vertex], self.starts[vertex + 1]):
                source = self.sources[arc]
                if by_arc:
                    limit = limit_of(self.odds[arc])
                if draw(&random) >> 11 < limit and self.last_seen[source] != self.n_drawn:
                    reached[size], self.last_seen[source] = source, self.n_drawn
                    size += 1
            self.work += self.starts[vertex + 1] - self.starts[vertex]
        self.random = random
        return size

    cdef bint is_last(self, Py_ssize_t start, Py_ssize_t size) noexcept nogil:
        """Whether the set that was drawn last holds all these vertices."""
        cdef int32_t vertex
        for vertex in self.vertices[start:start + size]:
            if self.last_seen[vertex] != self.n_drawn:
                return False
        return True

    cdef int reserve(self, Py_ssize_t length) except -1:
        if length <= self.capacity:
            return 0
        cdef void* larger = NULL
        if length < INT32_MAX // 2:
            larger = realloc(self.vertices, 2 * length * sizeof(int32_t))
        if larger == NULL:
            raise MemoryError("The cascades are too large; draw fewer.")
        self.vertices, self.capacity = <int32_t*> larger, 2 * length
        return 0
