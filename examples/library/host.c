// Prices each order on the command line, with price.gg as a library.
//   ginger build price.gg --emit library
//   cc host.c -I. ./libprice.so -o host && ./host '{"price": 450, "quantity": 12}'
#include <stdio.h>
#include <string.h>

#include "price.h"

int main(int count, char **arguments) {
  for (int at = 1; at < count; at++) {
    char *output;
    size_t size;
    int status = price_run(arguments[at], strlen(arguments[at]), &output, &size);
    if (output) fwrite(output, 1, size, status == 0 ? stdout : stderr);
    price_free(output);
    if (status != 0) return status;
  }
  return 0;
}
