// What the runtime asks of the operating system, apart from files and threads.
#pragma once
#include "../ginger.h"

#define MEBIBYTE ((size_t)1 << 20)
#define HUGE_PAGE (2 * MEBIBYTE)

// system.c
void gg_start_process(void);
size_t gg_memory_limit(void); // That of the machine, or of the container if that is less.
size_t gg_core_count(void);   // The cores that the process may use.
int64_t gg_thread_microseconds(void);
void *gg_map_pages(size_t bytes, bool are_huge); // Or NULL.
void gg_unmap_pages(void *pages, size_t bytes);
void gg_prefer_huge_pages(void *block, size_t bytes); // For a large block from `malloc`.

// memory/heap.c
// The memory of split work: its threads, their heaps and the parcels between them. Even a run that
// holds nothing has this much for each core, which on two is under a third of the smallest process.
#define EARLY_BYTES_PER_CORE ((size_t)320 << 10)
void gg_allow_early(size_t bytes); // Sets the part of the limit that does not grow with the run.
size_t gg_early_limit(void);
size_t gg_early_room(void);
bool gg_take_early(size_t bytes);
void gg_return_early(size_t bytes);
bool gg_has_early_huge_pages(void);

// linked.h, or else unlinked.c
void gg_link_libraries(void); // Loads those of `--link`, or ends the run with an error.

// cgroup.c
// The least limit of the process's control groups and those above them, or SIZE_MAX. `root` stands
// before every path that is read.
size_t gg_cgroup_limit(const char *root);
size_t gg_cgroup_cores(const char *root);

#ifdef __wasm__
#include "../wasi/depth.h"
#else
// A run that is out of stack must not end while it holds a lock, such as the one in `malloc`. So
// this is called before a lock is taken. It touches the stack 32 kB further down, which is more
// than the C library's calls need, and so meets the guard now if that is near.
static inline __attribute__((no_sanitize("address", "thread"))) void probe_stack(void) {
  if (gg.thread.stack.top) (void)*((volatile char *)__builtin_frame_address(0) - (32 << 10));
}

// The guard below the stack makes it needless to count what calls take.
static inline void descend(void) {}
static inline void ascend(void) {}
#endif
