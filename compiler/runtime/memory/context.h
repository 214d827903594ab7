// All that a running program changes, with one copy for each thread. Threads share no cell, so
// counts are plain and nothing is locked. ginger.h includes this.
//
// A run that fails jumps out of its calls and drops nothing. What they held stays in the heap as
// garbage, until the heap is given up as a whole.
#pragma once

#define LONGEST_MESSAGE 2048 // In bytes, for the messages that show no value.

// A growing stack in the heap. Walks of values share one, since computing a lazy cell in the middle
// of a walk may start another.
#define STACK_OF(Item)      \
  struct {                  \
    Item *items;            \
    size_t count, capacity; \
  }

// Why a run has ended. The message lasts until the heap is given up, or another run fails.
typedef struct {
  Site site;
  Text message;
  char code[16], hint[512], short_message[LONGEST_MESSAGE];
} Failure;

#define CACHED_SIZES 13 // A prime, since many sizes are near powers of two.

typedef struct {
  Value free_lists[MOST_POOLED + 1];     // First, where compiled code expects them.
  int64_t split_countdowns[SPLIT_SITES]; // Second: see compiler/llvm/countdown.ts.

  struct {
    struct Block *blocks; // From `gg_resize`.
    struct Area *areas;   // For the free lists.
    char *next, *end;     // What is left of the latest area.
    size_t used;          // The bytes of blocks, and of batches for the free lists.
    size_t granted;       // This thread's part of the process's memory limit.
    size_t cells_made;    // Those on the free lists included.
    size_t tolerated;     // Once a run has failed: how far `used` may grow.
    size_t failures;
    size_t loans; // While there is one, other threads may read this heap: see split/loans.c.
    Cell **dead, **dead_end;
    struct Block *cached[CACHED_SIZES]; // Freed blocks, on lists of one size each.
    size_t cached_bytes;
  } heap;

  STACK_OF(struct ComparedLevel) compared;
  STACK_OF(struct PrintedLevel) printed;
  STACK_OF(Value *) path; // The links on the way down a tree.
  size_t forcing;         // How many lazy cells are being computed in place.

  struct {
    // Room for a record's header, shape and fields, and for two words of cell for each field.
    Value cells[2][2 + 3 * MOST_FLAT];
    bool turn;
  } lent; // See `lent_element`.

  struct {
    struct Name *all;
    size_t count, capacity;
    // An open-addressed table of name numbers plus one, kept at most half full.
    size_t *slots, slot_count, indexed;
  } names;

  struct JsonParser *json; // That of `!parseJson`, or NULL.

  struct {
    Value cache; // A map from patterns, or 0.
    size_t cached_size;
    struct Frame *stack;
    uint32_t *slots;
    uint64_t *tried; // A bit for each choice at each position from the search's base on.
    size_t stack_room, slot_room, tried_room;
  } regex;

  // The values of parameters and, under `--each`, of modules; 0 where there is none yet.
  STACK_OF(Value) kept;
  int stage; // See compiler/specialise/entry.ts.

  struct RecordReader *reader;
  struct Writer *writer;
  Buffer digits, line; // A number on its way in, and a line on its way out.

  // All above is zero in a new heap. What follows outlives the heap.
  struct {
    void *escape; // Where a failure jumps to, or NULL if no attempt is under way.
    Failure failure;
    bool is_muted;  // Whether traces are left out, since they were shown before.
    bool is_terse;  // Whether only a `limit` is reported, so that others need no message.
    bool is_worker; // Whether it runs tasks, which may always be given up.
    // The stack is the `usable` bytes below `top`, and may grow to `reserved`.
    struct {
      char *top;
      size_t usable, reserved;
    } stack;
    // A job that runs ahead of its turn may hold `share` bytes, and awaits its turn to take more.
    size_t share;
    void (*await_turn)(void);
  } thread;
} Context;

extern _Thread_local Context gg;

// This thread's copy of the program's constants: see compiler/llvm/statics.ts. A library has it
// from `malloc`, since glibc may take a thread-local array out of the stack of every host's thread.
#ifdef LIBRARY
extern _Thread_local Value *gg_statics;
#else
extern _Thread_local Value gg_statics[];
#endif

// heap.c
// Whether the heaps hold a quarter of what they may, so that an idle thread should not keep its
// own.
bool gg_is_memory_scarce(void);

// context.c
void gg_start_heap(void);   // Before a thread first runs the program, and after `gg_give_up_heap`.
void gg_give_up_heap(void); // Frees every cell and block of this thread.
void gg_give_up_context(Context *context); // The same for any thread that is not running.
Value *gg_kept_slot(size_t index);
void gg_forget_kept(void);
// Makes the context fit to run again after a failure, when no run is under way. Gives false if
// that took a new heap, so that every value is gone.
bool gg_recover(void);

// attempt.c
// Whether `work` came to its end. If not, `gg.thread.failure` says why.
bool gg_attempt(void (*work)(void *), void *argument);
_Noreturn void gg_escape(void); // Leaves the innermost attempt.
