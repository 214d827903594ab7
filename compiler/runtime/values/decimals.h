// Exact conversions between floats and decimals of everyday size. Five to the 27th fits in 64 bits,
// so they need only 128-bit ints and no table. For other sizes, number_text.c asks the C library.
#pragma once
#include "../ginger.h"

#define LARGEST_SCALE 27

// Stands for `digits` times ten to the `exponent`.
typedef struct {
  uint64_t digits;
  int exponent;
} Decimal;

// The float nearest to a decimal whose exponent is at most `LARGEST_SCALE` in size.
double gg_scaled(uint64_t digits, int exponent);
// The fewest digits that read back as the positive `value`, perhaps with zeros after them. Gives
// false unless the value is from 2^-36 up to 2^52.
bool gg_shortest_decimal(double value, Decimal *decimal);
