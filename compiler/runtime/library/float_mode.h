// A host may round floats another way, flush subnormals to zero, or trap on overflow. A call runs
// with the defaults of IEEE 754, and then gives the host its mode and its exception flags back.
// The registers are used directly, since <fenv.h> saves and loads all of the slow x87 unit's state.
#pragma once
#include <stdint.h>

#if defined(__x86_64__)

// Compiled code uses only SSE, but glibc's `strtod` and `printf` round as the x87 unit is set to.
typedef struct {
  uint32_t sse; // MXCSR
  uint16_t x87; // The control word.
} FloatMode;

// These are the values that the ABI gives a new process, with the host's exception flags kept.
static inline FloatMode default_float_mode(FloatMode hosts) {
  return (FloatMode){.sse = 0x1f80 | (hosts.sse & 0x3f), .x87 = 0x037f};
}

static inline FloatMode float_mode(void) {
  FloatMode mode;
  __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(mode.sse), "=m"(mode.x87) : : "memory");
  return mode;
}

// Writing a register costs more than reading it, and most hosts never leave the defaults.
static inline void change_float_mode(FloatMode from, FloatMode to) {
  if (from.sse != to.sse) __asm__ volatile("ldmxcsr %0" : : "m"(to.sse) : "memory");
  if (from.x87 != to.x87) __asm__ volatile("fldcw %0" : : "m"(to.x87) : "memory");
}

#elif defined(__aarch64__)

typedef struct {
  uint64_t control, flags; // FPCR and FPSR
} FloatMode;

static inline FloatMode default_float_mode(FloatMode hosts) {
  return (FloatMode){.control = 0, .flags = hosts.flags};
}

static inline FloatMode float_mode(void) {
  FloatMode mode;
  __asm__ volatile("mrs %0, fpcr; mrs %1, fpsr" : "=r"(mode.control), "=r"(mode.flags)::"memory");
  return mode;
}

static inline void change_float_mode(FloatMode from, FloatMode to) {
  if (from.control != to.control) __asm__ volatile("msr fpcr, %0" : : "r"(to.control) : "memory");
  if (from.flags != to.flags) __asm__ volatile("msr fpsr, %0" : : "r"(to.flags) : "memory");
}

#else
#error "a library cannot set the mode of floats on this machine"
#endif
