/* Loops over a member's scenarios, built once for each instruction set.
 * They use integers alone, so every build gives the same results.
 *
 * A scenario's level is its sum in one byte: the whole steps of 2^11 from an origin to the sum,
 * kept within -128 to -1. Levels come in whole blocks, and a block's end is padded with -128.
 * A coarse row has the top four bits of each sample, counted from the lowest value. Each of its
 * bytes serves one scenario from either half of a block. */
#ifndef CHANCE_PARETO_VECTOR_H
#define CHANCE_PARETO_VECTOR_H

#include <stdint.h>
#include <string.h>

enum { CP_LEVEL_BITS = 11, CP_BLOCK = 64, CP_HALF = CP_BLOCK / 2, CP_MOST_ROWS = 4 };

typedef struct {
    const uint8_t *bytes;
    uint8_t invert; /* 255 for a removed item, whose samples count from the highest value */
} cp_coarse_row;

typedef struct {
    const char *name;
    /* out = sums + sign * row; returns how many of them exceed `cut`. `out` may be `sums`. */
    int (*shift)(int32_t *out, const int32_t *sums, const int16_t *row, int sign, int count,
                 int32_t cut);
    /* `count` samples, of which the last block may be partial, as a coarse row. */
    void (*coarsen)(uint8_t *out, const int16_t *row, int count);
    /* The levels of `count` sums. The origin is at level 0. */
    void (*level)(int8_t *levels, const int32_t *sums, int count, int32_t origin);
    /* How many levels exceed `cut`, once each has risen by two for each unit in the rows. */
    int (*count_over)(const int8_t *levels, int padded, const cp_coarse_row *rows, int n_rows,
                      int8_t cut);
    /* Lists the scenarios whose level is in [low, high], and returns how many. */
    int (*band)(int32_t *found, const int8_t *levels, int padded, int8_t low, int8_t high);
} cp_vector_path;

/* Without this, compilers fall back to scalar code when `out` is `sums`. */
#ifdef __clang__
#define CP_INDEPENDENT_ITERATIONS _Pragma("clang loop vectorize(assume_safety)")
#else
#define CP_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#endif

#define CP_AUTO_VECTORISED(path, target)                                                        \
    target static int cp_shift_##path(int32_t *out, const int32_t *sums, const int16_t *row,    \
                                      int sign, int count, int32_t cut) {                       \
        const int32_t negate = sign < 0 ? -1 : 0;                                               \
        int over = 0;                                                                           \
        CP_INDEPENDENT_ITERATIONS                                                               \
        for (int i = 0; i < count; i++) {                                                       \
            const int32_t sum = sums[i] + ((row[i] ^ negate) - negate);                         \
            out[i] = sum;                                                                       \
            over += sum > cut;                                                                  \
        }                                                                                       \
        return over;                                                                            \
    }                                                                                           \
    target static void cp_coarsen_##path(uint8_t *restrict out, const int16_t *row, int count) { \
        int16_t last[CP_BLOCK] = {0};                                                           \
        for (; count > 0; count -= CP_BLOCK, row += CP_BLOCK, out += CP_HALF) {                 \
            const int16_t *block = count < CP_BLOCK ? memcpy(last, row, 2 * count) : row;       \
            for (int i = 0; i < CP_HALF; i++)                                                   \
                out[i] = ((block[i] >> 12) + 8) | ((block[CP_HALF + i] >> 12) + 8) << 4;        \
        }                                                                                       \
    }

CP_AUTO_VECTORISED(portable, )

static void cp_level_portable(int8_t *restrict levels, const int32_t *sums, int count,
                              int32_t origin) {
    for (int i = 0; i < count; i++) {
        /* Each is shifted first, since their difference may not fit. */
        const int32_t level = (sums[i] >> CP_LEVEL_BITS) - (origin >> CP_LEVEL_BITS);
        levels[i] = level < INT8_MIN ? INT8_MIN : level > -1 ? -1 : level;
    }
}

static int cp_count_over_portable(const int8_t *levels, int padded, const cp_coarse_row *rows,
                                  int n_rows, int8_t cut) {
    int over = 0;
    for (int start = 0; start < padded; start += CP_BLOCK) {
        int8_t risen[CP_BLOCK];
        uint8_t over_here = 0;
        memcpy(risen, levels + start, CP_BLOCK);
        for (int row = 0; row < n_rows; row++)
            for (int i = 0; i < CP_HALF; i++) {
                const uint8_t pair = rows[row].bytes[start / 2 + i] ^ rows[row].invert;
                risen[i] += 2 * (pair & 15);
                risen[CP_HALF + i] += 2 * (pair >> 4);
            }
        for (int i = 0; i < CP_BLOCK; i++) over_here += risen[i] > cut;
        over += over_here;
    }
    return over;
}

static int cp_band_portable(int32_t *found, const int8_t *levels, int padded, int8_t low,
                            int8_t high) {
    int size = 0;
    for (int i = 0; i < padded; i++)
        if ((uint8_t)(levels[i] - low) <= high - low) found[size++] = i;
    return size;
}

#if defined(__x86_64__)
#include <immintrin.h>

#define CP_AVX2 __attribute__((target("avx2")))
#define CP_LOAD(address) _mm256_loadu_si256((const __m256i *)(address))

CP_AUTO_VECTORISED(avx2, CP_AVX2)
CP_AUTO_VECTORISED(avx512, __attribute__((target("avx512f,avx512bw,avx512vl"))))

CP_AVX2 static void cp_level_avx2(int8_t *levels, const int32_t *sums, int count, int32_t origin) {
    const __m256i base = _mm256_set1_epi32(origin >> CP_LEVEL_BITS), top = _mm256_set1_epi8(-1);
    const __m256i in_order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7); /* packing interleaves */
    int start = 0;
    for (; start + CP_HALF <= count; start += CP_HALF) {
        __m256i wide[4];
        for (int i = 0; i < 4; i++)
            wide[i] = _mm256_sub_epi32(
                _mm256_srai_epi32(CP_LOAD(sums + start + 8 * i), CP_LEVEL_BITS), base);
        const __m256i packed = _mm256_packs_epi16(_mm256_packs_epi32(wide[0], wide[1]),
                                                  _mm256_packs_epi32(wide[2], wide[3]));
        _mm256_storeu_si256((__m256i *)(levels + start),
                            _mm256_permutevar8x32_epi32(_mm256_min_epi8(packed, top), in_order));
    }
    cp_level_portable(levels + start, sums + start, count - start, origin);
}

CP_AVX2 static inline __attribute__((always_inline)) int cp_count_unrolled(
    const int8_t *levels, int padded, const cp_coarse_row *rows, const int n_rows, int8_t cut) {
    const __m256i cuts = _mm256_set1_epi8(cut), doubled = _mm256_set1_epi8(2 * 15);
    const __m256i zero = _mm256_setzero_si256();
    __m256i over = zero;
    for (long half = 0; 2 * half < padded; half += CP_HALF) {
        __m256i first = CP_LOAD(levels + 2 * half), second = CP_LOAD(levels + 2 * half + CP_HALF);
        for (int row = 0; row < n_rows; row++) {
            const __m256i pairs = CP_LOAD(rows[row].bytes + half) ^ _mm256_set1_epi8(rows[row].invert);
            first = _mm256_add_epi8(first, _mm256_add_epi8(pairs, pairs) & doubled);
            second = _mm256_add_epi8(second, _mm256_srli_epi16(pairs, 3) & doubled);
        }
        const __m256i negated = _mm256_add_epi8(_mm256_cmpgt_epi8(first, cuts),
                                                _mm256_cmpgt_epi8(second, cuts));
        over += _mm256_sad_epu8(_mm256_abs_epi8(negated), zero);
    }
    return over[0] + over[1] + over[2] + over[3];
}

CP_AVX2 static int cp_count_over_avx2(const int8_t *levels, int padded, const cp_coarse_row *rows,
                                      int n_rows, int8_t cut) {
    switch (n_rows) {
        case 0: return cp_count_unrolled(levels, padded, rows, 0, cut);
        case 1: return cp_count_unrolled(levels, padded, rows, 1, cut);
        case 2: return cp_count_unrolled(levels, padded, rows, 2, cut);
        case 3: return cp_count_unrolled(levels, padded, rows, 3, cut);
        default: return cp_count_unrolled(levels, padded, rows, CP_MOST_ROWS, cut);
    }
}

CP_AVX2 static int cp_band_avx2(int32_t *found, const int8_t *levels, int padded, int8_t low,
                                int8_t high) {
    const __m256i lows = _mm256_set1_epi8(low), highs = _mm256_set1_epi8(high);
    int size = 0;
    for (int start = 0; start < padded; start += CP_BLOCK) {
        uint64_t outside = 0;
        for (int half = 0; half < CP_BLOCK; half += CP_HALF) {
            const __m256i some = CP_LOAD(levels + start + half);
            const __m256i out = _mm256_cmpgt_epi8(lows, some) | _mm256_cmpgt_epi8(some, highs);
            outside |= (uint64_t)(uint32_t)_mm256_movemask_epi8(out) << half;
        }
        for (uint64_t inside = ~outside; inside; inside &= inside - 1)
            found[size++] = start + __builtin_ctzll(inside);
    }
    return size;
}
#endif

#define CP_PATH(path, by_hand)                                                        \
    (cp_vector_path){#path, cp_shift_##path, cp_coarsen_##path, cp_level_##by_hand,   \
                     cp_count_over_##by_hand, cp_band_##by_hand}

/* Fills `paths` with those that this processor can run, slowest first; returns how many. */
static int cp_vector_paths(cp_vector_path paths[3]) {
    int count = 0;
    paths[count++] = CP_PATH(portable, portable);
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) paths[count++] = CP_PATH(avx2, avx2);
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        paths[count++] = CP_PATH(avx512, avx2);
#endif
    return count;
}

#endif
