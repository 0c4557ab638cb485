"""Evaluate any sets, one after another, each by its difference from the one before."""

cimport cython
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcpy

from chance_pareto.kernel.archive cimport Archive
from chance_pareto.kernel.curve cimport note
from chance_pareto.kernel.limits cimport meets
from chance_pareto.kernel.member cimport Member, Offspring, selection_bits
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.support cimport count_bits, lowest_bit


@cython.final
cdef class Probe:
    """It counts its evaluations in the archive, and offers that each set."""

    cdef Archive archive
    cdef Member* member
    cdef bint is_followed  # then removals are as cheap as additions, and no fresh start pays
    cdef Memory memory
    cdef Py_ssize_t n_words
    cdef uint32_t* wanted
    cdef uint32_t* unlocked
    cdef int32_t* flips

    def __init__(self, Archive archive not None):
        cdef Py_ssize_t item, n_items = archive.objective.n_items
        archive.keep_thin()
        self.archive, self.member, self.memory = archive, archive.copy_of(archive.start), Memory()
        self.is_followed = archive.objective.follow(self.member)
        self.n_words = n_items // 32 + 1
        self.wanted = <uint32_t*> self.memory.zeros(self.n_words * sizeof(uint32_t))
        self.unlocked = <uint32_t*> self.memory.zeros(self.n_words * sizeof(uint32_t))
        self.flips = <int32_t*> self.memory.uninitialised(n_items * sizeof(int32_t))
        for item in range(n_items):
            self.unlocked[item >> 5] |= <uint32_t> (not archive.locked[item]) << (item & 31)

    def evaluate(self, bits):
        """f and g of a set, given as a bit for each item from the lowest on. Locked items stay."""
        cdef Py_buffer given
        cdef Offspring same
        cdef Archive archive = self.archive
        cdef Member* member = self.member
        PyObject_GetBuffer(bits, &given, PyBUF_SIMPLE)
        memcpy(self.wanted, given.buf, min(<size_t> given.len, self.n_words * sizeof(uint32_t)))
        PyBuffer_Release(&given)
        if not self.is_followed and self.distance_from(archive.start) < self.distance_from(member):
            memcpy(member, archive.start, archive.member_bytes)
        archive.leap(member, self.flips, self.list_flips())
        if archive.objective.starts_afresh:
            archive.mutate(&same, member, NULL, 0)
            member.value = archive.objective.value(&same)
        archive.evaluations += 1
        if member.weight > archive.budget:
            return member.value, member.weight
        if member.moments.size > archive.max_items or not meets(&archive.limits, member):
            return member.value, INFINITY
        archive.offer(member)
        note(&archive.improvements, archive.evaluations, member.value)
        return member.value, member.weight

    cdef inline uint32_t difference(self, const Member* member, Py_ssize_t word) noexcept:
        return (self.wanted[word] ^ selection_bits(member)[word]) & self.unlocked[word]

    cdef Py_ssize_t distance_from(self, const Member* member) noexcept:
        cdef Py_ssize_t word, distance = 0
        for word in range(self.n_words):
            distance += count_bits(self.difference(member, word))
        return distance

    cdef Py_ssize_t list_flips(self) noexcept:
        cdef Py_ssize_t word, count = 0
        cdef uint32_t bits
        for word in range(self.n_words):
            bits = self.difference(self.member, word)
            while bits:
                self.flips[count] = 32 * word + lowest_bit(bits)
                count += 1
                bits &= bits - 1
        return count
