// Starts a thread's heap, and recovers from a run that has failed.
#include "../values/text.h"

// After a failure, a heap is kept until garbage has doubled it and added this many bytes. Giving up
// a small heap sooner would spend more on refilling its caches than on the records.
#define GARBAGE_ALLOWANCE ((size_t)512 << 10)

// Each failure may leave a count too high, and counts must not overflow.
#define MOST_FAILURES 65536

_Thread_local Context gg;

// See compiler/llvm/statics.ts.
extern const Value gg_static_image[];
extern const char gg_static_text[];

// The counts of the program's constants are written like any others, so each thread has a copy.
void gg_start_heap(void) {
  ASSERT(gg.heap.areas == NULL);
  memcpy(gg_statics, gg_static_image, gg_settings.static_words * sizeof(Value));
  for (int64_t at = 0; at < gg_settings.static_words;) {
    Cell *cell = (Cell *)&gg_statics[at];
    if (tag_of(cell) == TAG_LONG_STRING)
      ((LongString *)cell)->data = (char *)gg_static_text + cell->field[1];
    for (size_t index = 0; tag_of(cell) < TAG_INT && index < size_of(cell); index++) {
      if (is_cell(cell->field[index])) cell->field[index] += (Value)gg_statics;
    }
    at += 1 + size_of(cell);
    ASSERT(at <= gg_settings.static_words);
  }
}

void gg_give_up_context(Context *context) {
  gg_release_heap(context);
  memset(context, 0, offsetof(Context, thread));
}

void gg_give_up_heap(void) { gg_give_up_context(&gg); }

Value *gg_kept_slot(size_t index) {
  while (gg.kept.count <= index) {
    RESERVE(gg.kept.items, gg.kept.count, gg.kept.capacity);
    gg.kept.items[gg.kept.count++] = 0;
  }
  return &gg.kept.items[index];
}

void gg_forget_kept(void) {
  while (gg.kept.count > 0) {
    Value value = gg.kept.items[--gg.kept.count];
    if (value) drop(value);
  }
}

int64_t gg_stage(void) { return gg.stage; }

int64_t gg_keep(int64_t index, Value value) {
  *gg_kept_slot(index) = value;
  return 0;
}

Value gg_kept(int64_t index) {
  ASSERT((size_t)index < gg.kept.count && gg.kept.items[index]);
  return retain(gg.kept.items[index]);
}

// References that were never dropped only leave counts too high, which harms no value. But a lazy
// cell that was being computed has lost its argument, and a run that met a limit may have stopped
// in the middle of any update. After those two, only a new heap is safe.
bool gg_recover(void) {
  if (!gg.heap.tolerated) {
    gg.heap.tolerated =
        2 * gg.heap.used + gg_settings.static_words * sizeof(Value) + GARBAGE_ALLOWANCE;
  }
  bool is_sound = gg.forcing == 0 && strcmp(gg.thread.failure.code, "limit") != 0;
  if (is_sound && gg.heap.used <= gg.heap.tolerated && ++gg.heap.failures < MOST_FAILURES) {
    gg.compared.count = gg.printed.count = gg.path.count = 0;
    return true;
  }
  gg_give_up_heap();
  gg_start_heap();
  return false;
}
