// Sixteen bytes at a time. The C compiler turns these into SSE2, NEON or WebAssembly's vector
// instructions, or else into plain ones. A comparison gives marks: bytes that are all ones or zero.
#pragma once
#include "text.h"

#define VECTOR 16

typedef uint8_t Bytes __attribute__((vector_size(VECTOR)));
typedef int8_t Marks __attribute__((vector_size(VECTOR)));
typedef uint64_t Halves __attribute__((vector_size(VECTOR)));

static inline Bytes bytes_at(const char *at) {
  Bytes bytes;
  memcpy(&bytes, at, VECTOR);
  return bytes;
}

static inline uint64_t word_at(const char *at) {
  uint64_t word;
  memcpy(&word, at, sizeof word);
  return word;
}

// The index of the first mark, or `VECTOR` if there is none.
static inline size_t first_mark(Marks marks) {
#if defined(__SSE2__) && !defined(PORTABLE_VECTORS)
  typedef char Chars __attribute__((vector_size(VECTOR)));
  return (unsigned)__builtin_ctz(__builtin_ia32_pmovmskb128((Chars)marks) | 1 << VECTOR);
#elif defined(__wasm_simd128__)
  return __builtin_ctz(__builtin_wasm_bitmask_i8x16(marks) | 1 << VECTOR);
#else
  Halves halves = (Halves)marks;
  if (halves[0]) return __builtin_ctzll(halves[0]) / 8;
  return halves[1] ? 8 + __builtin_ctzll(halves[1]) / 8 : VECTOR;
#endif
}

// What ends a JSON string, or must be escaped in one.
static inline Marks special_in_string(Bytes bytes) {
  return (bytes == '"') | (bytes == '\\') | ((bytes & 0xe0) == 0);
}

// How many bytes of a word continue a code point.
static inline size_t continuations_in(uint64_t word) {
  const uint64_t ones = 0x0101010101010101;
  return ((word & ~(word << 1)) >> 7 & ones) * ones >> 56;
}

// As `gg_string`, for text that has a word's room after it.
static inline Value padded_string(Text text) {
  if (UNLIKELY(text.bytes - 1 >= LONGEST_SHORT_STRING)) return gg_string(text);
  size_t words = (text.bytes + 7) / 8;
  Cell *cell = allocate(TAG_STRING, 1 + words);
  uint64_t all = word_at(text.data + 8 * (words - 1)) & UINT64_MAX >> -8 * text.bytes % 64;
  cell->field[words] = all;
  for (size_t at = 1; at < words; at++) all |= cell->field[at] = word_at(text.data + 8 * (at - 1));
  size_t code_points = text.bytes;
  for (size_t at = 1; all & 0x8080808080808080 && at <= words; at++)
    code_points -= continuations_in(cell->field[at]);
  cell->field[0] = (Value)code_points << 32 | text.bytes;
  return (Value)cell;
}
