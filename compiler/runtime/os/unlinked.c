// A program that is built with `--link` has its own definition of this: see linked.h.
#include "system.h"

__attribute__((weak)) void gg_link_libraries(void) {}
