// A thread's memory: blocks from `malloc`, and areas that are cut into batches of cells. All are
// on lists, so that the heap can be freed without a look at what it holds.
#include <stdatomic.h>
#include <stdlib.h>

#include "../os/system.h"

// A heap takes a little more from the common limit than it needs, so that threads seldom touch
// their shared count. What is spare counts as used for all the others, so it must stay small
// beside the heap itself, however many threads there are.
#define MOST_SPARE (4 * MEBIBYTE)

static size_t spare_for(size_t used) { return least(BATCH_BYTES + used / 64, MOST_SPARE); }

typedef struct Block {
  _Alignas(Value) struct Block *next, **link; // `link` is what points to this one.
  size_t bytes;
} Block;

// A grid's rows are freed and made again in each step, and `malloc` is slow for their sizes. So
// freed blocks of up to 1,024 words are kept, as far as a core's second-level cache would hold
// them, and while they take less than the rest of the heap.
#define LARGEST_CACHED ((size_t)9 << 10)
#define MOST_CACHED ((size_t)512 << 10)

typedef struct Area {
  struct Area *next;
  size_t bytes;
} Area;

// Split work may hold a few bytes for each core, and this many sixteenths of the most that the
// other threads have held. With what is not counted, a run then takes at most half as much again.
#define EARLY_SIXTEENTHS 7

// A huge page is counted only as far as it is used, so split work gets none unless it may hold this
// many bytes.
#define PLENTY_FOR_HUGE_PAGES (16 * HUGE_PAGE)

// Early work has a count of its own, so that it can never leave the run short of memory.
static atomic_size_t granted_to_all, most_granted, granted_early, early_allowance;

void gg_out_of_memory(void) { gg_fail(NO_SITE, FAULT_OUT_OF_MEMORY, 0, 0); }

// The kernel would rather kill the process than refuse it memory, so the heaps stop at half.
static size_t limit_of_heaps(void) { return gg_memory_limit() / 2; }

static bool take_from(atomic_size_t *count, size_t bytes, size_t limit) {
  if (atomic_fetch_add(count, bytes) + bytes <= limit) return true;
  *count -= bytes;
  return false;
}

void gg_allow_early(size_t bytes) { early_allowance = bytes; }

size_t gg_early_limit(void) {
  size_t allowance = early_allowance ? early_allowance : EARLY_BYTES_PER_CORE;
  return least(limit_of_heaps() / 4, allowance + most_granted / 16 * EARLY_SIXTEENTHS);
}

size_t gg_early_room(void) {
  size_t limit = gg_early_limit();
  return limit - least(granted_early, limit);
}

bool gg_take_early(size_t bytes) { return take_from(&granted_early, bytes, gg_early_limit()); }

void gg_return_early(size_t bytes) {
  ASSERT(bytes <= granted_early);
  granted_early -= bytes;
}

bool gg_has_early_huge_pages(void) { return gg_early_limit() >= PLENTY_FOR_HUGE_PAGES; }

bool gg_take_memory(size_t bytes) {
  if (gg.thread.is_worker) return gg_take_early(bytes);
  if (!take_from(&granted_to_all, bytes, limit_of_heaps())) return false;
  size_t granted = granted_to_all;
  if (granted > most_granted) most_granted = granted;
  return true;
}

void gg_return_memory(size_t bytes) {
  atomic_size_t *count = gg.thread.is_worker ? &granted_early : &granted_to_all;
  ASSERT(bytes <= *count);
  *count -= bytes;
}

bool gg_is_memory_scarce(void) { return granted_to_all > limit_of_heaps() / 4; }

static __attribute__((noinline)) void ask_for(size_t bytes) {
  if (bytes > limit_of_heaps()) gg_out_of_memory();
  size_t needed = gg.heap.used + bytes, wanted = needed + spare_for(needed);
  if (gg.thread.await_turn && wanted > gg.thread.share) gg.thread.await_turn();
  if (!gg_take_memory(wanted - gg.heap.granted)) gg_out_of_memory();
  gg.heap.granted = wanted;
}

static inline void claim(size_t bytes) {
  ASSERT(gg.heap.used <= gg.heap.granted);
  probe_stack();
  if (UNLIKELY(bytes > gg.heap.granted - gg.heap.used)) ask_for(bytes);
}

// Up to four times the usual spare is kept, so that blocks which come and go cost no atomic update.
static void return_excess(void) {
  size_t spare = spare_for(gg.heap.used), unused = gg.heap.granted - gg.heap.used;
  if (LIKELY(unused <= 4 * spare)) return;
  gg_return_memory(unused - spare);
  gg.heap.granted -= unused - spare;
}

static Block **cache_for(size_t bytes) { return &gg.heap.cached[bytes / 8 % CACHED_SIZES]; }

// A cached block stays on the heap's list, and starts with a pointer to the next of its size.
static Block *take_cached(Block **cache) {
  Block *block = *cache;
  *cache = *(Block **)(block + 1);
  gg.heap.cached_bytes -= block->bytes;
  return block;
}

void *gg_resize(void *data, size_t size) {
  Block *old = data ? (Block *)data - 1 : NULL;
  ASSERT(!old || *old->link == old);
  size_t before = old ? old->bytes : 0, bytes = sizeof(Block) + least(size, SIZE_MAX / 2);
  Block **cache = cache_for(bytes);
  if (!old && *cache && (*cache)->bytes == bytes) return take_cached(cache) + 1;
  claim(bytes - least(before, bytes));
  Block *block = realloc(old, bytes);
  if (!block) gg_out_of_memory();
  if (bytes >= 2 * HUGE_PAGE) gg_prefer_huge_pages(block, bytes);
  if (!data) *block = (Block){gg.heap.blocks, &gg.heap.blocks, 0};
  *block->link = block;
  if (block->next) block->next->link = &block->next;
  block->bytes = bytes;
  gg.heap.used += bytes - before;
  return block + 1;
}

static void free_block(Block *block) {
  probe_stack();
  ASSERT(*block->link == block && block->bytes <= gg.heap.used);
  *block->link = block->next;
  if (block->next) block->next->link = block->link;
  gg.heap.used -= block->bytes;
  free(block);
  return_excess();
}

void gg_release_block(void *data) {
  if (!data) return;
  Block *block = (Block *)data - 1, **cache = cache_for(block->bytes);
  bool has_link = block->bytes >= sizeof(Block) + sizeof(Block *);
  bool may_stay = POOLED && has_link && block->bytes <= LARGEST_CACHED;
  while (may_stay && *cache && (*cache)->bytes != block->bytes) free_block(take_cached(cache));
  if (!may_stay || gg.heap.cached_bytes >= least(MOST_CACHED, gg.heap.used / 2)) {
    free_block(block);
    return;
  }
  *(Block **)data = *cache;
  *cache = block;
  gg.heap.cached_bytes += block->bytes;
}

char *gg_take_batch(void) {
  claim(BATCH_BYTES);
  if (gg.heap.next == gg.heap.end) {
    // A small program stays in small pages; a large one saves most of its page faults.
    size_t bytes = gg.heap.areas ? 16 * HUGE_PAGE : HUGE_PAGE;
    bool is_large = gg.heap.areas && (!gg.thread.is_worker || gg_has_early_huge_pages());
    char *pages = gg_map_pages(bytes, is_large);
    if (!pages) gg_out_of_memory();
    *(Area *)pages = (Area){gg.heap.areas, bytes};
    gg.heap.areas = (Area *)pages;
    gg.heap.next = pages + BATCH_BYTES; // The first batch's room holds the `Area`.
    gg.heap.end = pages + bytes;
  }
  ASSERT(gg.heap.next + BATCH_BYTES <= gg.heap.end);
  gg.heap.used += BATCH_BYTES;
  gg.heap.next += BATCH_BYTES;
  return gg.heap.next - BATCH_BYTES;
}

void gg_release_heap(Context *context) {
  ASSERT(context->thread.is_worker == gg.thread.is_worker); // They share one count.
  for (Block *block; (block = context->heap.blocks); free(block))
    context->heap.blocks = block->next;
  for (Area *area; (area = context->heap.areas);) {
    context->heap.areas = area->next;
    gg_unmap_pages(area, area->bytes);
  }
  gg_return_memory(context->heap.granted);
}
