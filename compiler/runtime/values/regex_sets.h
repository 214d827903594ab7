// The sets of a pattern, merged into bounds. core/contract/regex-code.ts describes both.
#pragma once
#include "../ginger.h"

typedef struct {
  uint32_t *items; // A block, which the receiver releases.
  size_t count;
} Bounds;

Bounds gg_regex_bounds(Value set);
