#pragma once
#include "../ginger.h"

// The recursion that fills a piece of stack: where to blame it, and how many of its calls are
// there.
typedef struct {
  Site site;
  size_t calls;
} Waiting;

// recursion.c
Waiting gg_waiting_in(const uintptr_t *words, size_t count);

// switch_stack.c
void gg_call_at(void (*task)(void), char *top); // Calls `task` with the stack pointer at `top`.

// stack.c
// `task` must end the process.
_Noreturn void gg_run_on_large_stack(void (*task)(void));
// Gives whether another thread could start, with its own context and as large a stack as this one.
bool gg_start_thread(void (*task)(void));
// The process's first thread is idle, and this gives it a task that never ends, once. If no thread
// could start, the first one is running the program, and the task is never done.
void gg_wake_first_thread(void (*task)(void));
// Gives back all but `bytes` of this thread's stack. It awaits its turn before it takes more again.
void gg_shrink_stack(size_t bytes);
