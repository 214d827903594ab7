// Prints the microseconds of CPU time that one call of examples/library/price.gg takes.
#include <stdio.h>
#include <time.h>

#include "price.h"

#define CALLS 1000000

int main(void) {
  static const char order[] = "{\"sku\": \"tea\", \"price\": 450, \"quantity\": 12}";
  clock_t start = clock();
  for (int call = 0; call < CALLS; call++) {
    char *output;
    size_t size;
    if (price_run(order, sizeof order - 1, &output, &size) != 0) return 1;
    price_free(output);
  }
  printf("%f\n", (double)(clock() - start) / CLOCKS_PER_SEC * 1e6 / CALLS);
}
