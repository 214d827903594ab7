// Numbers to text and back.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "decimals.h"
#include "text.h"

#define MOST_DIGITS 17
#define MOST_PLACES 24 // On one side of a float's point.

// Writes the digits so that they stop at `end`, and gives their start.
static char *digits_of(uint64_t value, char *end) {
  for (; value >= 100; value /= 100) {
    unsigned pair = value % 100;
    *--end = (char)('0' + pair % 10), *--end = (char)('0' + pair / 10);
  }
  *--end = (char)('0' + value % 10);
  if (value >= 10) *--end = (char)('0' + value / 10);
  return end;
}

void gg_put_int(Buffer *buffer, int64_t value) {
  char space[24], *end = space + sizeof space;
  char *start = digits_of(value < 0 ? -(uint64_t)value : (uint64_t)value, end);
  if (value < 0) *--start = '-';
  put_text(buffer, (Text){start, end - start});
}

static COLD bool reads_back(Decimal decimal, double value) {
  char text[48];
  snprintf(text, sizeof text, "%llue%d", (unsigned long long)decimal.digits, decimal.exponent);
  return strtod(text, NULL) == value;
}

static COLD Decimal rounded_to(int count, double value) {
  char text[48], *at = text;
  snprintf(text, sizeof text, "%.*e", count - 1, value);
  uint64_t digits = 0;
  for (; *at != 'e'; at++) {
    if (is_digit(*at)) digits = digits * 10 + (*at - '0');
  }
  return (Decimal){digits, atoi(at + 1) - (count - 1)};
}

// As `gg_shortest_decimal`, for any size. Of decimals with up to 15 digits, only one fits a normal
// float.
static COLD Decimal shortest_by_trial(double value) {
  for (int count = isnormal(value) ? 15 : 1; count < MOST_DIGITS; count++) {
    Decimal nearest = rounded_to(count, value), above = {nearest.digits + 1, nearest.exponent};
    if (reads_back(nearest, value)) return nearest;
    // Above a power of two the floats are twice as far apart, so more decimals read back there.
    int exponent;
    if (frexp(value, &exponent) == 0.5 && reads_back(above, value)) return above;
  }
  return rounded_to(MOST_DIGITS, value);
}

static void put_zeros(Buffer *buffer, int count) {
  while (count-- > 0) put_byte(buffer, '0');
}

static inline void drop_zeros(Decimal *decimal, uint64_t power, int zeros) {
  if (decimal->digits % power == 0) decimal->digits /= power, decimal->exponent += zeros;
}

// The layout is that of JavaScript's `String(x)`, with `.0` where it would look like an int.
void gg_put_float(Buffer *buffer, double value) {
  Decimal decimal = {0, 0};
  if (value != 0) {
    if (!gg_shortest_decimal(fabs(value), &decimal)) decimal = shortest_by_trial(fabs(value));
    drop_zeros(&decimal, 100000000, 8), drop_zeros(&decimal, 100000000, 8);
    drop_zeros(&decimal, 10000, 4), drop_zeros(&decimal, 100, 2), drop_zeros(&decimal, 10, 1);
  }
  // The digits stand among zeros, so each side of the point is one copy of a fixed size.
  char space[4 * MOST_PLACES], *end = space + 2 * MOST_PLACES;
  memset(space, '0', sizeof space);
  char *digits = digits_of(decimal.digits, end), *to = room_for(buffer, 3 * MOST_PLACES);
  int count = (int)(end - digits), point = count + decimal.exponent;
  bool scientific = point > 21 || point <= -6;
  const char *fraction = digits + (scientific ? 1 : point);
  const char *first = fraction > digits ? digits : fraction - 1;
  *to = '-';
  to += signbit(value) != 0;
  memcpy(to, first, MOST_PLACES);
  to += fraction - first;
  *to = '.';
  if (fraction < end) memcpy(to + 1, fraction, MOST_PLACES), to += 1 + (end - fraction);
  else if (!scientific) to[1] = '0', to += 2;
  buffer->bytes = to - buffer->data;
  if (!scientific) return;
  put(buffer, point > 0 ? "e+" : "e");
  gg_put_int(buffer, point - 1);
}

Value gg_to_fixed(Value number, int64_t decimals) {
  Buffer buffer = {0};
  if (kind_of(number) == KIND_INT) {
    gg_put_int(&buffer, to_int(number));
    if (decimals > 0) put_byte(&buffer, '.');
    put_zeros(&buffer, (int)decimals);
    return gg_finish_string(&buffer);
  }
  // `printf` sends an exact half to the even side. Such a value has one more decimal, a 5.
  double value = to_float(number), size = fabs(value);
  bool is_half = size < 0x1p53 && fmod(ldexp(size, (int)decimals + 1), 2) == 1;
  char space[360], *start = space + 1;
  char *end = start + snprintf(start, sizeof space - 1, "%.*f", (int)decimals + is_half, size);
  if (is_half) {
    end -= decimals > 0 ? 1 : 2;
    char *at = end - 1;
    for (; at >= start && (*at == '9' || *at == '.'); at--) *at = *at == '9' ? '0' : '.';
    if (at >= start) ++*at;
    else *--start = '1';
    *end = 0;
  }
  if (value < 0 && strpbrk(start, "123456789")) put_byte(&buffer, '-');
  put(&buffer, start);
  return gg_finish_string(&buffer);
}

static size_t skip_digits(Text text, size_t at) {
  while (at < text.bytes && is_digit(text.data[at])) at++;
  return at;
}

static bool has_at(Text text, size_t at, char one, char other) {
  return at < text.bytes && (text.data[at] == one || text.data[at] == other);
}

size_t gg_scan_number(Text text) {
  size_t sign = has_at(text, 0, '-', '-'), end = skip_digits(text, sign);
  if (end == sign) return 0;
  if (has_at(text, end, '.', '.') && skip_digits(text, end + 1) > end + 1)
    end = skip_digits(text, end + 1);
  if (!has_at(text, end, 'e', 'E')) return end;
  size_t exponent = end + 1 + has_at(text, end + 1, '+', '-');
  return skip_digits(text, exponent) > exponent ? skip_digits(text, exponent) : end;
}

Value gg_parse_number(Text text, bool large_ints_as_floats) {
  const char *at = text.data, *end = at + text.bytes, *point = NULL;
  bool negative = *at == '-', fits = true;
  uint64_t digits = 0;
  for (at += negative; at < end && (*at | 0x20) != 'e'; at++) {
    if (*at == '.') point = at + 1;
    else fits &= digits < UINT64_MAX / 10, digits = digits * 10 + (*at - '0');
  }
  if (at == end && !point) {
    // There is one more int below zero than above.
    if (fits && digits <= (uint64_t)INT64_MAX + negative)
      return from_int(negative ? -digits : digits);
    if (!large_ints_as_floats) return GG_UNSET;
  }
  int64_t exponent = point ? point - at : 0, written = 0;
  fits &= end - at <= 5;
  for (const char *digit = at; fits && digit < end; digit++)
    written = is_digit(*digit) ? written * 10 + (*digit - '0') : 0;
  exponent += written && at[1] == '-' ? -written : written;
  if (fits && llabs(exponent) <= LARGEST_SCALE) {
    double size = gg_scaled(digits, (int)exponent);
    return from_float(negative ? -size : size);
  }
  gg.digits.bytes = 0;
  put_text(&gg.digits, text);
  put_byte(&gg.digits, 0);
  double value = strtod(gg.digits.data, NULL);
  return isfinite(value) ? from_float(value) : GG_UNSET;
}

Value gg_to_number(Value string) {
  Text text = trimmed(text_of(string));
  Value number = text.bytes > 0 && gg_scan_number(text) == text.bytes ? gg_parse_number(text, false)
                                                                      : GG_UNSET;
  return number == GG_UNSET ? GG_UNIT : number;
}
