from libc.stdint cimport uint32_t, uint64_t


cdef extern from "support.h" nogil:
    void prefetch "cp_prefetch"(const void* address)
    void prefetch_all "cp_prefetch_all"(const void* start, size_t size)
    int count_bits "cp_count_bits"(uint32_t word)
    int count_wide_bits "cp_count_wide_bits"(uint64_t word)
    int lowest_bit "cp_lowest_bit"(uint32_t word)
    uint64_t high_product "cp_high_product"(uint64_t a, uint64_t b)
    void* allocate "cp_allocate"(size_t size)
    void prefetch_once "cp_prefetch_once"(const void* start, size_t size)
