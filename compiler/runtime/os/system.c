// Pages of memory, and how much of the machine the process may use.
#include "system.h"

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

// A reference takes 8 bytes and a count has 32 bits, so no count can overflow below 32 GiB of heap.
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

void *gg_map_pages(size_t bytes, bool are_huge) {
  // A huge page starts at a multiple of its size, so more is mapped and the two ends are cut off.
  ASSERT(bytes % HUGE_PAGE == 0);
  size_t slack = are_huge ? HUGE_PAGE : 0;
  char *area =
      mmap(NULL, bytes + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (area == MAP_FAILED) return NULL;
  if (!are_huge) {
    madvise(area, bytes, MADV_NOHUGEPAGE);
    return area;
  }
  size_t before = -(uintptr_t)area % HUGE_PAGE;
  if (before) munmap(area, before);
  munmap(area + before + bytes, slack - before);
  madvise(area + before, bytes, MADV_HUGEPAGE);
  return area + before;
}

void gg_unmap_pages(void *pages, size_t bytes) { munmap(pages, bytes); }

// Whole pages are named, so that the block stays one mapping, which `realloc` can move.
void gg_prefer_huge_pages(void *block, size_t bytes) {
  size_t before = (uintptr_t)block % (size_t)getpagesize();
  madvise((char *)block - before, before + bytes, MADV_HUGEPAGE);
}

void gg_start_process(void) {
  // Without these signals, `write` fails and says why.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
}
