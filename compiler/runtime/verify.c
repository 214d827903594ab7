// The checks of `ginger build --verify`. What fails here is a fault in Ginger, not in the program.
#include <stdio.h>
#include <stdlib.h>

#include "ginger.h"

void gg_broken(const char *file, int line, const char *condition) {
  fprintf(stderr, "a check in Ginger's runtime failed: %s:%d: %s\n", file, line, condition);
  abort();
}
