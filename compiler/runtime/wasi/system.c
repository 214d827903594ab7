// Memory under WASI, which has one core and no pages to map.
#include "../os/system.h"

#include <stdlib.h>

void gg_start_process(void) {}

// A heap may take half of this, which is all that the linker lets the memory grow to.
size_t gg_memory_limit(void) { return SIZE_MAX; }

size_t gg_core_count(void) { return 1; }

void *gg_map_pages(size_t bytes, bool are_huge) {
  (void)are_huge;
  return malloc(bytes);
}

void gg_prefer_huge_pages(void *block, size_t bytes) {
  (void)block;
  (void)bytes;
}

void gg_unmap_pages(void *pages, size_t bytes) {
  (void)bytes;
  free(pages);
}
