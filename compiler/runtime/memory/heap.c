// A thread's memory: blocks from `malloc`, and areas that are cut into batches of cells. All are
// on lists, so that the heap can be freed without a look at what it holds.
#include <stdatomic.h>
#include <stdlib.h>

#include "../os/system.h"

// Threads take memory from the common limit in steps, so that they seldom touch its count.
#define GRANT (4 * MEBIBYTE)

typedef struct Block {
  _Alignas(Value) struct Block *next, **link; // `link` is what points to this one.
  size_t bytes;
} Block;

typedef struct Area {
  struct Area *next;
  size_t bytes;
} Area;

// What tasks may take in all, beside twice what the other threads have.
#define WORKERS_ALLOWANCE (256 * MEBIBYTE)

// Workers have a count of their own, so that what they take is never missed by the run itself.
static atomic_size_t granted_to_all, granted_to_workers;

static atomic_size_t *common_count(void) {
  return gg.thread.is_worker ? &granted_to_workers : &granted_to_all;
}

void gg_out_of_memory(void) { gg_fail(NO_SITE, FAULT_OUT_OF_MEMORY, 0, 0); }

// The kernel would rather kill the process than refuse it memory, so the heaps stop at half.
static __attribute__((noinline)) void ask_for(size_t bytes) {
  size_t limit = gg_memory_limit() / 2;
  if (bytes > limit) gg_out_of_memory();
  size_t more = gg.heap.used + bytes - gg.heap.granted + GRANT;
  if (gg.thread.await_turn && gg.heap.granted + more > gg.thread.share) gg.thread.await_turn();
  if (!gg_take_memory(more)) gg_out_of_memory();
  gg.heap.granted += more;
}

bool gg_take_memory(size_t bytes) {
  size_t limit = gg_memory_limit() / 2;
  if (gg.thread.is_worker) limit = least(limit / 4, WORKERS_ALLOWANCE + 2 * granted_to_all);
  if (atomic_fetch_add(common_count(), bytes) + bytes <= limit) return true;
  gg_return_memory(bytes);
  return false;
}

void gg_return_memory(size_t bytes) { *common_count() -= bytes; }

static inline void claim(size_t bytes) {
  probe_stack();
  if (UNLIKELY(bytes > gg.heap.granted - gg.heap.used)) ask_for(bytes);
}

static void keep_granted(size_t bytes) {
  gg_return_memory(gg.heap.granted - bytes);
  gg.heap.granted = bytes;
}

void *gg_resize(void *data, size_t size) {
  Block *old = data ? (Block *)data - 1 : NULL;
  size_t before = old ? old->bytes : 0, bytes = sizeof(Block) + least(size, SIZE_MAX / 2);
  claim(bytes - least(before, bytes));
  Block *block = realloc(old, bytes);
  if (!block) gg_out_of_memory();
  if (!data) *block = (Block){gg.heap.blocks, &gg.heap.blocks, 0};
  *block->link = block;
  if (block->next) block->next->link = &block->next;
  block->bytes = bytes;
  gg.heap.used += bytes - before;
  return block + 1;
}

void gg_release_block(void *data) {
  if (!data) return;
  probe_stack();
  Block *block = (Block *)data - 1;
  *block->link = block->next;
  if (block->next) block->next->link = block->link;
  gg.heap.used -= block->bytes;
  free(block);
  if (UNLIKELY(gg.heap.granted - gg.heap.used > 4 * GRANT)) keep_granted(gg.heap.used + GRANT);
}

char *gg_take_batch(void) {
  claim(BATCH_BYTES);
  if (gg.heap.next == gg.heap.end) {
    // A small program stays in small pages; a large one saves most of its page faults.
    size_t bytes = gg.heap.areas ? 16 * HUGE_PAGE : HUGE_PAGE;
    char *pages = gg_map_pages(bytes);
    if (!pages) gg_out_of_memory();
    *(Area *)pages = (Area){gg.heap.areas, bytes};
    gg.heap.areas = (Area *)pages;
    gg.heap.next = pages + BATCH_BYTES, gg.heap.end = pages + bytes;
  }
  gg.heap.used += BATCH_BYTES;
  gg.heap.next += BATCH_BYTES;
  return gg.heap.next - BATCH_BYTES;
}

void gg_release_heap(Context *context) {
  for (Block *block; (block = context->heap.blocks); free(block))
    context->heap.blocks = block->next;
  for (Area *area; (area = context->heap.areas);) {
    context->heap.areas = area->next;
    gg_unmap_pages(area, area->bytes);
  }
  gg_return_memory(context->heap.granted);
}
