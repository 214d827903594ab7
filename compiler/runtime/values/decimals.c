#include "decimals.h"

typedef unsigned __int128 Wide;

#define FOUR_POWERS(first) (first), (first)*5, (first)*25, (first)*125
#define TWELVE_POWERS(first) \
  FOUR_POWERS(first), FOUR_POWERS((first)*625), FOUR_POWERS((first)*625 * 625)
#define FIVE_TO_12 ((uint64_t)625 * 625 * 625)

static const uint64_t powers_of_five[LARGEST_SCALE + 1] = {
    TWELVE_POWERS(1), TWELVE_POWERS(FIVE_TO_12), FOUR_POWERS(FIVE_TO_12 *FIVE_TO_12)};

static inline double two_to(int exponent) {
  uint64_t bits = (uint64_t)(exponent + 1023) << 52;
  double power;
  memcpy(&power, &bits, sizeof power);
  return power;
}

// The top 63 bits, with the last one set if any below is, round as the whole number does.
static double rounded(Wide number, bool is_inexact, int exponent) {
  int shift = number >> 64 ? 65 - __builtin_clzll(number >> 64) : 1;
  is_inexact |= number << (128 - shift) != 0;
  return (double)((int64_t)(number >> shift) | is_inexact) * two_to(exponent + shift);
}

double gg_scaled(uint64_t digits, int exponent) {
  uint64_t five = powers_of_five[exponent < 0 ? -exponent : exponent];
  // One operation on two exact floats rounds once (Clinger).
  if (LIKELY((digits | five) >> 53 == 0) || digits == 0) {
    double exact = (double)(int64_t)digits, power = (double)(int64_t)five;
    return (exponent < 0 ? exact / power : exact * power) * two_to(exponent);
  }
  int up = __builtin_clzll(digits);
  if (exponent >= 0) return rounded((Wide)(digits << up) * five, false, exponent - up);
  // This makes a quotient of 63 or 64 bits.
  up += 63 - __builtin_clzll(five);
  Wide dividend = (Wide)digits << up, quotient = dividend / five;
  return rounded(quotient, quotient * five != dividend, exponent - up);
}

// Drops `shift` bits, and sets the last if that loses any.
static inline uint64_t to_odd(Wide number, int shift) {
  return (uint64_t)(number >> shift) | (number >> shift << shift != number);
}

// Giulietti's Schubfach. The value and the ends of its interval are scaled so that this holds one
// or two ints, and are kept in quarters.
bool gg_shortest_decimal(double value, Decimal *decimal) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  int twos = (int)(bits >> 52) - 1075;
  if (twos >= 0 || twos < -88) return false;
  uint64_t fraction = bits << 12 >> 12, quarters = (fraction | (uint64_t)1 << 52) << 2;
  // The floor of log10 of the interval's width, which is less by a quarter at a power of two.
  int tens = (twos * 1262611 - (fraction ? 0 : 524031)) >> 22, shift = tens - twos;
  Wide five = powers_of_five[-tens];
  uint64_t is_odd = fraction & 1, middle = to_odd(quarters * five, shift);
  uint64_t lower = to_odd((quarters - (fraction ? 2 : 1)) * five, shift) + is_odd;
  uint64_t upper = to_odd((quarters + 2) * five, shift) - is_odd;

  uint64_t below = middle / 40;
  bool down = lower <= 40 * below, up = 40 * below + 40 <= upper;
  if (down != up) return *decimal = (Decimal){below + up, tens + 1}, true;
  below = middle / 4;
  down = lower <= 4 * below, up = 4 * below + 4 <= upper;
  if (down == up) up = middle + below % 2 > 4 * below + 2;
  return *decimal = (Decimal){below + up, tens}, true;
}
