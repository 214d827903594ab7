#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  int64_t n = atoll(argv[1]), total = 0;
  bool *is_prime = malloc(n);
  for (int64_t i = 0; i < n; i++) is_prime[i] = true;
  for (int64_t p = 2; p * p < n; p++)
    if (is_prime[p])
      for (int64_t i = p * p; i < n; i += p) is_prime[i] = false;
  for (int64_t i = 2; i < n; i++) total += is_prime[i];
  printf("%" PRId64 "\n", total);
}
