/* Loops over a member's scenario sums, built once for each instruction set.
 * They use integers alone, so every build gives the same results. */
#ifndef CHANCE_PARETO_VECTOR_H
#define CHANCE_PARETO_VECTOR_H

#include <stdint.h>
#include <string.h>

typedef struct {
    const char *name;
    /* out = sums + sign * row; returns how many of them exceed `cut`. `out` may be `sums`. */
    int (*shift)(int32_t *out, const int32_t *sums, const int16_t *row, int sign, int count,
                 int32_t cut);
    /* Lists the scenarios whose sum is in [low, high]; returns how many, and counts those above. */
    int (*band)(int32_t *found, int *above, const int32_t *sums, int count, int32_t low,
                int32_t high);
    /* places[i] = the number of keys greater than keys[i]. `padded` is a multiple of 16. */
    void (*rank)(int32_t *places, const int32_t *keys, int count, int padded);
    /* The top four bits of each sample, counted from the lowest value, two to a byte. */
    void (*coarsen)(uint8_t *out, const int16_t *row, int count);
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
        for (int i = 0; i < count / 2; i++)                                                     \
            out[i] = ((row[2 * i] >> 12) + 8) | ((row[2 * i + 1] >> 12) + 8) << 4;              \
        if (count % 2) out[count / 2] = (row[count - 1] >> 12) + 8;                             \
    }                                                                                           \
    target static void cp_rank_##path(int32_t *places, const int32_t *keys, int count,          \
                                      int padded) {                                             \
        typedef int32_t lanes __attribute__((vector_size(32), aligned(4), may_alias));          \
        for (int i = 0; i < padded; i += 16) {                                                  \
            const lanes first = *(const lanes *)(keys + i);                                     \
            const lanes second = *(const lanes *)(keys + i + 8);                                \
            lanes over_first = {0}, over_second = {0};                                          \
            for (int j = 0; j < count; j++) {                                                   \
                over_first -= first < keys[j];                                                  \
                over_second -= second < keys[j];                                                \
            }                                                                                   \
            *(lanes *)(places + i) = over_first;                                                \
            *(lanes *)(places + i + 8) = over_second;                                           \
        }                                                                                       \
    }

CP_AUTO_VECTORISED(portable, )

static inline int cp_band_from(int start, int size, int32_t *found, int *above,
                               const int32_t *sums, int count, int32_t low, int32_t high) {
    for (int i = start; i < count; i++) {
        found[size] = i;
        size += (sums[i] >= low) & (sums[i] <= high);
        *above += sums[i] > high;
    }
    return size;
}

static int cp_band_portable(int32_t *found, int *above, const int32_t *sums, int count,
                            int32_t low, int32_t high) {
    *above = 0;
    return cp_band_from(0, 0, found, above, sums, count, low, high);
}

#if defined(__x86_64__)
#include <immintrin.h>

CP_AUTO_VECTORISED(avx2, __attribute__((target("avx2"))))
CP_AUTO_VECTORISED(avx512, __attribute__((target("avx512f,avx512bw,avx512vl"))))

__attribute__((target("avx2"))) static int cp_band_avx2(int32_t *found, int *above,
                                                        const int32_t *sums, int count,
                                                        int32_t low, int32_t high) {
    const __m256i lows = _mm256_set1_epi32(low), highs = _mm256_set1_epi32(high);
    int size = 0, over_count = 0, start = 0;
    while (start + 8 <= count) {
        uint64_t inside = 0;
        int lane = 0;
        for (; lane < 64 && start + lane + 8 <= count; lane += 8) {
            const __m256i eight = _mm256_loadu_si256((const __m256i *)(sums + start + lane));
            const int over = _mm256_movemask_ps((__m256)_mm256_cmpgt_epi32(eight, highs));
            const int under = _mm256_movemask_ps((__m256)_mm256_cmpgt_epi32(lows, eight));
            over_count += __builtin_popcount(over);
            inside |= (uint64_t)(255 ^ (over | under)) << lane;
        }
        for (; inside; inside &= inside - 1) found[size++] = start + __builtin_ctzll(inside);
        start += lane;
    }
    *above = over_count;
    return cp_band_from(start, size, found, above, sums, count, low, high);
}
#endif

#define CP_PATH(path, band) \
    (cp_vector_path){#path, cp_shift_##path, band, cp_rank_##path, cp_coarsen_##path}

/* Fills `paths` with those that this processor can run, slowest first; returns how many. */
static int cp_vector_paths(cp_vector_path paths[3]) {
    int count = 0;
    paths[count++] = CP_PATH(portable, cp_band_portable);
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2")) paths[count++] = CP_PATH(avx2, cp_band_avx2);
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        paths[count++] = CP_PATH(avx512, cp_band_avx2);
#endif
    return count;
}

#endif
