// Arithmetic that compiled code does not do in place.
#include <math.h>

#include "../ginger.h"

static double calculate(int64_t operation, double a, double b) {
  switch (operation) {
    case OP_FADD: return a + b;
    case OP_FSUB: return a - b;
    case OP_FMUL: return a * b;
    case OP_FDIV: return a / b;
    default: return sqrt(a);
  }
}

double gg_checked_float(Site site, int64_t operation, double a, double b) {
  double result = calculate(operation, a, b);
  if (LIKELY(isfinite(result))) return result;
  const char *fault = operation == OP_FSQRT            ? FAULT_NEGATIVE_ROOT
                      : operation == OP_FDIV && b == 0 ? FAULT_DIVISION_BY_ZERO
                                                       : FAULT_FLOAT_OVERFLOW;
  gg_fail(site, fault, from_float(a), from_float(b));
}

// Adds, subtracts or multiplies two numbers of either kind.
Value gg_arithmetic(Site site, int64_t operation, Value left, Value right) {
  bool left_is_int = kind_of(left) == KIND_INT, right_is_int = kind_of(right) == KIND_INT;
  if (left_is_int && right_is_int) {
    uint64_t a = to_int(left), b = to_int(right);
    return from_int(operation == OP_FADD ? a + b : operation == OP_FSUB ? a - b : a * b);
  }
  double a = left_is_int ? (double)to_int(left) : to_float(left);
  double b = right_is_int ? (double)to_int(right) : to_float(right);
  return from_float(gg_checked_float(site, operation, a, b));
}

int64_t gg_power(int64_t base, int64_t exponent) {
  uint64_t result = 1;
  for (uint64_t square = base; exponent > 0; exponent >>= 1, square *= square) {
    if (exponent & 1) result *= square;
  }
  return result;
}

// By exact value: converting either to the other's kind could round.
int64_t gg_compare_mixed(int64_t whole, double other) {
  if (other >= 0x1p63) return -1;
  if (other < -0x1p63) return 1;
  int64_t truncated = (int64_t)other;
  if (whole != truncated) return whole < truncated ? -1 : 1;
  return ((double)truncated > other) - ((double)truncated < other);
}
