// The sum of the decimal digits of n factorial, kept as an array of base 10000 limbs.
#include <stdio.h>
#include <stdlib.h>

#define BASE 10000

int main(int argc, char **argv) {
  long n = argc > 1 ? atol(argv[1]) : 0;
  long *limbs = malloc((2 * n + 1) * sizeof *limbs);
  long size = 1;
  limbs[0] = 1;
  for (long factor = 2; factor <= n; factor++) {
    long carry = 0;
    for (long i = 0; i < size; i++) {
      long product = limbs[i] * factor + carry;
      limbs[i] = product % BASE;
      carry = product / BASE;
    }
    while (carry != 0) {
      limbs[size++] = carry % BASE;
      carry /= BASE;
    }
  }
  long total = 0;
  for (long i = 0; i < size; i++) {
    for (long limb = limbs[i]; limb != 0; limb /= 10) {
      total += limb % 10;
    }
  }
  printf("%ld\n", total);
  free(limbs);
  return 0;
}
