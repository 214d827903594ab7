// Numbers to text and back.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "text.h"

#define MOST_DIGITS 17

// Writes the digits so that they stop at `end`, and gives their start.
static char *digits_of(uint64_t value, char *end) {
  do *--end = (char)('0' + value % 10);
  while (value /= 10);
  return end;
}

void gg_put_int(Buffer *buffer, int64_t value) {
  char space[24], *end = space + sizeof space;
  char *start = digits_of(value < 0 ? -(uint64_t)value : (uint64_t)value, end);
  if (value < 0) *--start = '-';
  put_text(buffer, (Text){start, end - start});
}

// Stands for `digits` times ten to the `exponent`.
typedef struct {
  uint64_t digits;
  int exponent;
} Decimal;

static bool reads_back(Decimal decimal, double value) {
  char text[48];
  snprintf(text, sizeof text, "%llue%d", (unsigned long long)decimal.digits, decimal.exponent);
  return strtod(text, NULL) == value;
}

static Decimal rounded_to(int count, double value) {
  char text[48], *at = text;
  snprintf(text, sizeof text, "%.*e", count - 1, value);
  uint64_t digits = 0;
  for (; *at != 'e'; at++) {
    if (is_digit(*at)) digits = digits * 10 + (*at - '0');
  }
  return (Decimal){digits, atoi(at + 1) - (count - 1)};
}

// The fewest digits that read back as the positive `value`, perhaps with zeros after them.
static Decimal shortest(double value) {
  // No two decimals of up to 15 digits are the same normal float, so any that fits is the one.
  double scale = 1;
  for (int exponent = 0; exponent >= -15 && value * scale < 1e15; exponent--, scale *= 10) {
    uint64_t digits = (uint64_t)(value * scale + 0.5);
    if ((double)digits / scale == value) return (Decimal){digits, exponent};
  }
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

// The layout is that of JavaScript's `String(x)`, with `.0` where it would look like an int.
void gg_put_float(Buffer *buffer, double value) {
  if (signbit(value)) put_byte(buffer, '-');
  Decimal decimal = shortest(fabs(value));
  for (; decimal.digits > 0 && decimal.digits % 10 == 0; decimal.digits /= 10) decimal.exponent++;
  char space[24], *end = space + sizeof space, *digits = digits_of(decimal.digits, end);
  int count = (int)(end - digits), point = count + decimal.exponent;
  bool scientific = point > 21 || point <= -6;
  int before = scientific ? 1 : point < 0 ? 0 : point < count ? point : count;

  put_text(buffer, (Text){digits, before});
  if (!scientific) put_zeros(buffer, point > 0 ? point - count : 1);
  if (before < count || !scientific) put_byte(buffer, '.');
  if (!scientific) put_zeros(buffer, before < count ? -point : 1);
  put_text(buffer, (Text){digits + before, count - before});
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
  size_t negative = text.data[0] == '-';
  if (skip_digits(text, negative) == text.bytes) {
    int64_t below_zero = 0; // There is one more int below zero than above.
    bool fits = true;
    for (size_t at = negative; fits && at < text.bytes; at++) {
      fits = !__builtin_mul_overflow(below_zero, 10, &below_zero) &&
             !__builtin_sub_overflow(below_zero, text.data[at] - '0', &below_zero);
    }
    if (fits && (negative || below_zero != INT64_MIN))
      return from_int(negative ? below_zero : -below_zero);
    if (!large_ints_as_floats) return GG_UNSET;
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
