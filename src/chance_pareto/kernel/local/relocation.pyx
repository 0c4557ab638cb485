"""Annealing for facility location with a fixed number of sites, on short lists of neighbours.

A move opens a site, and closes the one that is then missed least. Each element knows only its
nearest few items, so a move costs about as much as a site has elements, however many there are.
Beyond its list an element counts as unserved, so no set seems to be worth more than it is.
"""

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport int32_t, int64_t

from chance_pareto.kernel.memory cimport Memory
from chance_pareto.kernel.randomness cimport Random, below, fraction, seed

cdef int DEPTH = 2  # of an element's list, over the place in it of its second site
cdef int SPARE_SITES = 3  # and at least so many sites' share of all items
cdef int MOVES_BETWEEN_LOOKS = 8  # for the site that is missed least
cdef int NEAR = 12  # places in an element's list


cdef struct Service:  # of an element, by its two most similar open sites
    double best
    double second
    int32_t server  # `n_items` where it has none
    int32_t backup
    int32_t server_entry  # in its list, or else at the end of that
    int32_t backup_entry


cdef struct Neighbour:
    double similarity
    int32_t element
    int32_t entry  # in that element's list


cdef inline void promote(Service* service) noexcept nogil:
    service.best, service.server = service.second, service.backup
    service.server_entry = service.backup_entry


cdef inline void welcome(Service* service, int32_t site, Neighbour near) noexcept nogil:
    """A site that comes before the backup in the element's list."""
    if near.entry < service.server_entry:
        service.second, service.backup = service.best, service.server
        service.backup_entry = service.server_entry
        service.best, service.server, service.server_entry = near.similarity, site, near.entry
    else:
        service.second, service.backup, service.backup_entry = near.similarity, site, near.entry


@cython.final
cdef class Relocation:
    cdef Memory memory
    cdef Random random
    cdef int32_t n_items, n_elements, n_sites
    cdef const int32_t* element_starts
    cdef const int32_t* element_items
    cdef const double* element_similarities
    cdef int32_t* element_ends  # of the short lists
    cdef int32_t* starts  # of each item's neighbours: the elements that have it on their lists
    cdef Neighbour* neighbours
    cdef Service* services
    cdef char* is_open
    cdef char* is_locked
    cdef int32_t* sites
    cdef int32_t* places  # of each open item, among the sites
    cdef double* losses  # of each site, if it alone were closed
    cdef double* reliefs  # scratch: the part of that which a newcomer makes up for
    cdef int32_t* relieved
    cdef int32_t idlest, moves_since_look
    cdef readonly double value
    cdef readonly int64_t work  # so far, in entries that were looked at

    def __init__(
        self, bytes key, n_items, sites, locked, element_starts, element_items, element_similarities
    ):
        """The last arguments are the objective's: each element's items, the most similar first."""
        cdef Py_ssize_t count = len(element_items)
        cdef int32_t element, item, place
        seed(&self.random, key)
        self.memory, self.n_items, self.n_sites = Memory(), n_items, len(sites)
        self.n_elements = len(element_starts) - 1
        self.element_starts = <const int32_t*> self.memory.borrow(
            element_starts, "i", self.n_elements + 1
        )
        self.element_items = <const int32_t*> self.memory.borrow(element_items, "i", count)
        self.element_similarities = <const double*> self.memory.borrow(
            element_similarities, "d", count
        )
        self.is_open = <char*> self.memory.zeros(n_items)
        self.is_locked = <char*> self.memory.zeros(n_items + 1)
        self.sites, self.places = self.integers(n_items), self.integers(n_items)
        self.relieved = self.integers(n_items + 2)
        self.losses = <double*> self.memory.zeros((n_items + 1) * sizeof(double))
        self.reliefs = <double*> self.memory.zeros((n_items + 1) * sizeof(double))
        self.services = <Service*> self.memory.zeros(self.n_elements * sizeof(Service))
        for place, item in enumerate(sites):
            self.is_open[item], self.sites[place], self.places[item] = True, item, place
        for item in [*locked, n_items]:
            self.is_locked[item] = True
        self.list_neighbours()
        for element in range(self.n_elements):
            self.serve(element)
        self.find_idlest()

    cdef int32_t* integers(self, Py_ssize_t count) except NULL:
        return <int32_t*> self.memory.zeros(count * sizeof(int32_t))

    cdef int list_neighbours(self) except -1:
        cdef int32_t element, item, entry
        cdef int32_t* filled = self.integers(self.n_items)
        self.element_ends = self.integers(self.n_elements)
        self.starts = self.integers(self.n_items + 1)
        for element in range(self.n_elements):
            self.element_ends[element] = self.end_of_list(element)
            for entry in range(self.element_starts[element], self.element_ends[element]):
                self.starts[self.element_items[entry] + 1] += 1
        for item in range(self.n_items):
            filled[item] = self.starts[item]
            self.starts[item + 1] += self.starts[item]
        self.neighbours = <Neighbour*> self.memory.uninitialised(
            (self.starts[self.n_items] + 1) * sizeof(Neighbour)
        )
        for element in range(self.n_elements):
            for entry in range(self.element_starts[element], self.element_ends[element]):
                item = self.element_items[entry]
                self.neighbours[filled[item]] = Neighbour(
                    self.element_similarities[entry], element, entry
                )
                filled[item] += 1
        return 0

    cdef int32_t end_of_list(self, int32_t element) noexcept nogil:
        cdef int64_t start = self.element_starts[element], end = self.element_starts[element + 1]
        cdef int64_t entry = start, found = 0
        while entry < end and found < 2:
            found += self.is_open[self.element_items[entry]]
            entry += 1
        cdef int64_t least = <int64_t> SPARE_SITES * self.n_items // self.n_sites + 8
        return min(start + max(DEPTH * (entry - start), least), end)

    cdef void serve(self, int32_t element) noexcept nogil:
        cdef Service* service = &self.services[element]
        service.backup_entry = self.element_starts[element] - 1
        self.next_backup(service, element)
        promote(service)
        self.next_backup(service, element)
        self.count(service, 1)

    cdef inline void count(self, const Service* service, double sign) noexcept nogil:
        self.losses[service.server] += sign * (service.best - service.second)
        self.value += sign * service.best
        self.work += 3

    cdef inline void next_backup(self, Service* service, int32_t element) noexcept nogil:
        """The first open site after the present one."""
        cdef int32_t end = self.element_ends[element], entry = min(service.backup_entry + 1, end)
        while entry < end and not self.is_open[self.element_items[entry]]:
            entry += 1
        self.work += (entry - service.backup_entry) // 3
        service.backup, service.second, service.backup_entry = self.n_items, 0, entry
        if entry < end:
            service.backup = self.element_items[entry]
            service.second = self.element_similarities[entry]

    cdef void find_idlest(self) noexcept nogil:
        cdef double least = INFINITY
        cdef int32_t site
        self.idlest, self.moves_since_look = self.n_items, 0
        for site in self.sites[:self.n_sites]:
            if self.losses[site] < least and not self.is_locked[site]:
                self.idlest, least = site, self.losses[site]
        self.work += self.n_sites // 2

    cdef void try_opening(self, int32_t newcomer, double least) noexcept nogil:
        """In the place of the best site to close, if that changes the value by over `least`."""
        cdef const Service* service
        cdef Neighbour near
        cdef double gain = 0, change
        cdef int32_t count = 0, site, leaver = -1
        for near in self.neighbours[self.starts[newcomer]:self.starts[newcomer + 1]]:
            service = &self.services[near.element]
            if near.similarity > service.second:
                gain += max(near.similarity - service.best, 0)
                self.relieved[count] = service.server
                change = min(near.similarity, service.best) - service.second
                count += (self.reliefs[service.server] == 0) & (change > 0)
                self.reliefs[service.server] += change
        self.work += self.starts[newcomer + 1] - self.starts[newcomer]
        self.relieved[count] = self.idlest
        for site in self.relieved[:count + 1]:
            change, self.reliefs[site] = gain - self.losses[site] + self.reliefs[site], 0
            if change > least and not self.is_locked[site]:
                leaver, least = site, change
        if leaver >= 0:
            self.swap(newcomer, leaver)

    cdef void swap(self, int32_t newcomer, int32_t leaver) noexcept nogil:
        cdef Neighbour near
        cdef Service* service
        self.is_open[newcomer], self.is_open[leaver] = True, False
        self.sites[self.places[leaver]], self.places[newcomer] = newcomer, self.places[leaver]
        for near in self.neighbours[self.starts[newcomer]:self.starts[newcomer + 1]]:
            service = &self.services[near.element]
            if near.entry < service.backup_entry:
                self.count(service, -1)
                welcome(service, newcomer, near)
                self.count(service, 1)
        for near in self.neighbours[self.starts[leaver]:self.starts[leaver + 1]]:
            service = &self.services[near.element]
            if near.entry <= service.backup_entry:
                self.count(service, -1)
                if service.server == leaver:
                    promote(service)
                self.next_backup(service, near.element)
                self.count(service, 1)
        self.moves_since_look += 1
        if leaver == self.idlest or self.moves_since_look >= MOVES_BETWEEN_LOOKS:
            self.find_idlest()

    cdef int32_t item_near_a_site(self) noexcept nogil:
        """One that is near an element which has a site near."""
        cdef int32_t site = self.sites[below(&self.random, self.n_sites)], first
        cdef int32_t start = self.starts[site], count = self.starts[site + 1] - start
        cdef Neighbour near
        for _ in range(count // 4):
            near, self.work = self.neighbours[start + below(&self.random, count)], self.work + 2
            first = self.element_starts[near.element]
            if near.entry < first + NEAR:
                count = min(self.element_ends[near.element] - first, NEAR)
                return self.element_items[first + below(&self.random, count)]
        return site

    def anneal(self, int64_t work, double temperature):
        cdef int32_t item
        cdef bint are_few = self.n_items > 2 * NEAR * self.n_sites  # so most items are far from all
        work += self.work
        with nogil:
            while self.work < work:
                item, self.work = below(&self.random, self.n_items), self.work + 16
                if are_few and below(&self.random, 2):
                    item = self.item_near_a_site()
                if not (self.is_open[item] or self.is_locked[item]):
                    self.try_opening(item, temperature * log(fraction(&self.random)))

    def become(self, items):
        """Another set of the same size. The lists stay those of the first."""
        wanted, held = set(items), set(self.items())
        if len(wanted) != self.n_sites or not all([0 <= item < self.n_items for item in wanted]):
            raise ValueError(f"a set has {self.n_sites} of the {self.n_items} items")
        for newcomer, leaver in zip(sorted(wanted - held), sorted(held - wanted)):
            self.swap(newcomer, leaver)

    def site_losses(self):
        return [self.losses[site] for site in self.sites[:self.n_sites]]

    def items(self):
        return sorted([site for site in self.sites[:self.n_sites]])
