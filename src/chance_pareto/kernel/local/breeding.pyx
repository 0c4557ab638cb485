"""A population of sets of sites, each of which takes good regions from the others.

Sites that are far apart hardly matter to each other, so one long cooling seldom gets every region
right at once. A child is its parent with one region replaced and annealed.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy, memset

from chance_pareto.kernel.local.shifts cimport Shifts
from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.randomness cimport below, fraction

cdef enum:  # what is noted of an item, while a child is made
    IN_PARENT = 1
    IN_MATE = 2
    IN_REGION = 4
    MOVES = 8


cdef struct Cooling:
    int64_t moves  # for each site that moves
    double hot
    double cold


@cython.final
cdef class Breeding:
    cdef Shifts shifts
    cdef Memory memory
    cdef int32_t size, n_members, most_members, turn
    cdef int32_t* members  # a row of sites for each
    cdef int64_t* values
    cdef Cooling fresh, mutation, crossing
    cdef double mutation_share, twin_share
    cdef int32_t widest
    cdef char* notes
    cdef int32_t* noted  # the sites of the parent and its mate; those of the region come first
    cdef int32_t n_noted
    cdef char* is_reached  # of each element

    def __init__(self, Shifts shifts not None, int32_t most_members, recipe):
        """The first member is the set of `shifts`. search/breeding.py explains the recipe."""
        self.shifts, self.memory = shifts, Memory()
        self.size, self.most_members = shifts.size, most_members
        self.fresh, self.mutation = recipe.fresh._asdict(), recipe.mutation._asdict()
        self.crossing, self.widest = recipe.crossing._asdict(), recipe.widest
        self.mutation_share, self.twin_share = recipe.mutation_share, recipe.twin_share
        self.members = <int32_t*> self.memory.zeros(most_members * self.size * sizeof(int32_t))
        self.values = <int64_t*> self.memory.zeros(most_members * sizeof(int64_t))
        self.notes = <char*> self.memory.zeros(shifts.n_items)
        self.noted = <int32_t*> self.memory.zeros(2 * self.size * sizeof(int32_t))
        self.is_reached = <char*> self.memory.zeros(shifts.n_elements)
        self.keep(0)

    cdef inline int32_t* sites_of(self, int32_t member) noexcept nogil:
        return self.members + member * self.size

    cdef void keep(self, int32_t member) noexcept nogil:
        memcpy(self.sites_of(member), self.shifts.sites, self.size * sizeof(int32_t))
        self.values[member] = self.shifts.value
        self.n_members = max(self.n_members, member + 1)

    cdef void cool(self, Cooling cooling) noexcept nogil:
        self.shifts.cool(cooling.moves * self.shifts.n_moving, cooling.hot, cooling.cold)

    cdef void renew(self, int32_t member) noexcept nogil:
        """From the last set that was made, which is heated until little of it is left."""
        self.shifts.n_moving = self.size
        self.cool(self.fresh)
        self.keep(member)

    cdef int32_t note(self, int32_t parent, int32_t mate) noexcept nogil:
        """Returns the number of the mate's sites that the parent lacks."""
        cdef int32_t site
        for site in self.noted[:self.n_noted]:
            self.notes[site] = 0
        memcpy(self.noted, self.sites_of(parent), self.size * sizeof(int32_t))
        self.n_noted = self.size
        for site in self.noted[:self.size]:
            self.notes[site] = IN_PARENT
        for site in self.sites_of(mate)[:self.size]:
            if not self.notes[site]:
                self.noted[self.n_noted] = site
                self.n_noted += 1
            self.notes[site] |= IN_MATE
        return self.n_noted - self.size

    cdef bint touches(self, int32_t site) noexcept nogil:
        cdef int32_t element, start = self.shifts.starts[site], end = self.shifts.starts[site + 1]
        for element in self.shifts.elements[start:end]:
            if self.is_reached[element]:
                return True
        self.shifts.work += end - start
        return False

    cdef void mark_region(self, int32_t centre, int32_t wanted) noexcept nogil:
        """So many noted sites around this one, ring by ring. Those that they touch move too."""
        cdef const int32_t* starts = self.shifts.starts
        cdef int32_t site, element, place, inner = 0, outer = 1
        memset(self.is_reached, 0, self.shifts.n_elements)
        self.noted[0], self.noted[centre] = self.noted[centre], self.noted[0]
        while inner < min(outer, wanted):
            for site in self.noted[inner:min(outer, wanted)]:
                self.notes[site] |= IN_REGION
                for element in self.shifts.elements[starts[site]:starts[site + 1]]:
                    self.is_reached[element] = True
            inner = outer
            for place in range(inner, self.n_noted):
                if self.touches(self.noted[place]):
                    self.noted[outer], self.noted[place] = self.noted[place], self.noted[outer]
                    outer += 1
        for site in self.noted[:outer]:
            self.notes[site] |= MOVES

    cdef void make_child(self, int32_t centre, Cooling cooling) noexcept nogil:
        cdef int32_t site
        self.mark_region(centre, 2 + below(&self.shifts.random, self.widest - 1))
        self.shifts.clear()
        for site in self.noted[:self.n_noted]:
            if self.notes[site] & (IN_MATE if self.notes[site] & IN_REGION else IN_PARENT):
                self.shifts.add(site, self.notes[site] & MOVES)
        self.shifts.resize(self.size)
        self.cool(cooling)

    cdef int32_t shared_with(self, int32_t member) noexcept nogil:
        cdef int32_t site, count = 0
        for site in self.sites_of(member)[:self.size]:
            count += self.shifts.is_open[site]
        return count

    cdef void contest(self, int32_t one, int32_t other) noexcept nogil:
        """The new set may replace only the one that it is more like, so the members stay apart."""
        cdef int32_t rival = other if self.shared_with(other) > self.shared_with(one) else one
        if self.shifts.value > self.values[rival]:
            self.keep(rival)

    cdef void step(self) noexcept nogil:
        if self.n_members < self.most_members:
            self.renew(self.n_members)
            return
        self.turn = (self.turn + 1) % self.n_members
        cdef int32_t parent = self.turn, mate = below(&self.shifts.random, self.n_members - 1)
        mate += mate >= parent
        if fraction(&self.shifts.random) < self.mutation_share:
            self.note(parent, parent)
            self.make_child(below(&self.shifts.random, self.size), self.mutation)
        elif self.note(parent, mate) <= self.twin_share * self.size:
            self.renew(parent if self.values[parent] < self.values[mate] else mate)
            return
        else:
            self.make_child(
                self.size + below(&self.shifts.random, self.n_noted - self.size), self.crossing
            )
        self.contest(parent, mate)

    def advance(self, int64_t work):
        work += self.shifts.work
        with nogil:
            while self.shifts.work < work:
                self.step()

    def admit(self, items):
        """A set of the members' size, in the place of the most like of them if it is better."""
        cdef int32_t member, likest = 0
        if len(items) != self.size:
            raise ValueError(f"a member has {self.size} items")
        self.shifts.become(items)
        for member in range(self.n_members):
            if self.shared_with(member) > self.shared_with(likest):
                likest = member
        self.contest(likest, likest)

    def ranked(self):
        """Each member's value and items, the best first."""
        cdef int32_t member
        found = []
        for member in range(self.n_members):
            sites = sorted([site for site in self.sites_of(member)[:self.size]])
            found.append((self.values[member], sites))
        return sorted(found, reverse=True)
