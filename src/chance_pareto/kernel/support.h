/* What Cython cannot say: processor hints, wide products and page-sized memory. */
#ifndef CHANCE_PARETO_SUPPORT_H
#define CHANCE_PARETO_SUPPORT_H

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#define cp_prefetch(address) __builtin_prefetch(address)
#define cp_count_bits(word) __builtin_popcount(word)
#define cp_count_wide_bits(word) __builtin_popcountll(word)
#define cp_lowest_bit(word) __builtin_ctz(word)

static inline void cp_prefetch_all(const void *start, size_t bytes) {
    for (size_t offset = 0; offset < bytes; offset += 64) cp_prefetch((const char *)start + offset);
}

static inline uint64_t cp_high_product(uint64_t a, uint64_t b) {
    return (uint64_t)(((unsigned __int128)a * b) >> 64);
}

/* For data that is read once, and should not push other data out of the cache. */
static inline void cp_prefetch_once(const void *start, size_t bytes) {
    for (size_t offset = 0; offset < bytes; offset += 64)
        __builtin_prefetch((const char *)start + offset, 0, 0);
}

/* Cache-line aligned. Large blocks ask for huge pages: members are visited at random. */
static inline void *cp_allocate(size_t bytes) {
    const size_t huge_page = (size_t)2 << 20;
    void *block;
    if (posix_memalign(&block, bytes >= huge_page ? huge_page : 64, bytes ? bytes : 1)) return NULL;
#ifdef MADV_HUGEPAGE
    if (bytes >= huge_page) madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return block;
}

#endif
