// Pages of memory, and how much of the machine the process may use.
#include "system.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "driver.h"

// A reference count has 32 bits, which no heap below this size can overflow.
#define LARGEST_HEAP (24576 * MEBIBYTE)

size_t gg_memory_limit(void) {
  static atomic_size_t known;
  if (known) return known;
  size_t machine = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
  known = least(least(machine, gg_cgroup_limit("")), 2 * LARGEST_HEAP);
  return known;
}

size_t gg_core_count(void) {
  cpu_set_t allowed;
  bool is_known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  return least(is_known ? CPU_COUNT(&allowed) : sysconf(_SC_NPROCESSORS_ONLN), gg_cgroup_cores(""));
}

int64_t gg_thread_microseconds(void) {
  struct timespec time = {0, 0};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * 1000000 + time.tv_nsec / 1000;
}

void *gg_map_pages(size_t bytes) {
  size_t slack = bytes > HUGE_PAGE ? HUGE_PAGE : 0;
  char *area =
      mmap(NULL, bytes + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (area == MAP_FAILED) return NULL;
  if (!slack) return area;
  size_t before = -(uintptr_t)area % HUGE_PAGE;
  if (before) munmap(area, before);
  munmap(area + before + bytes, slack - before);
  madvise(area + before, bytes, MADV_HUGEPAGE);
  return area + before;
}

void gg_unmap_pages(void *pages, size_t bytes) { munmap(pages, bytes); }

void gg_make_room(Buffer *buffer, size_t more) {
  if (LIKELY(buffer->capacity - buffer->bytes > more)) return;
  size_t needed = buffer->bytes + more + 1, most = least(gg_memory_limit() / 4, UINT32_MAX);
  size_t capacity = least(needed + buffer->capacity, most);
  probe_stack();
  char *data = needed <= most ? realloc(buffer->data, capacity) : NULL;
  if (!data) gg_out_of_memory();
  buffer->data = data, buffer->capacity = capacity;
}

void gg_append_bytes(Buffer *buffer, Text text) {
  gg_make_room(buffer, text.bytes);
  if (text.bytes > 0) memcpy(buffer->data + buffer->bytes, text.data, text.bytes);
  buffer->bytes += text.bytes;
}

void gg_empty_buffer(Buffer *buffer) {
  buffer->bytes = 0;
  if (buffer->capacity <= 8 * CHUNK_BYTES) return;
  probe_stack();
  free(buffer->data);
  *buffer = (Buffer){0};
}
