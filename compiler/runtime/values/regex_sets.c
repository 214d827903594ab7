// Merges the members of a set, as vm/runtime/text/regex-sets.ts does.
#include "regex_sets.h"

#include "seq.h"
#include "text.h"

// It has a spare item, so that no block is empty.
static Bounds with_room(size_t count) {
  return (Bounds){gg_resize(NULL, (count + 1) * sizeof(uint32_t)), 0};
}

static void add_bound(Bounds *bounds, uint32_t bound) {
  ASSERT(bounds->count == 0 || bounds->items[bounds->count - 1] <= bound);
  bounds->items[bounds->count++] = bound;
}

static Bounds decode(Text table) {
  Bounds bounds = with_room(table.bytes);
  uint32_t bound = 0, distance = 0;
  for (size_t at = 0; at < table.bytes; at++) {
    uint32_t digit = table.data[at] - 35;
    ASSERT(digit < 64);
    distance = 32 * distance + digit % 32;
    if (digit >= 32) continue;
    bound += distance;
    add_bound(&bounds, bound);
    distance = 0;
  }
  return bounds;
}

// Releases its argument. A bound at 0 turns a set inside out, or cancels one that is there already.
static Bounds complement(Bounds bounds) {
  Bounds gaps = with_room(bounds.count + 1);
  add_bound(&gaps, 0);
  for (size_t at = 0; at < bounds.count; at++) add_bound(&gaps, bounds.items[at]);
  gg_release_block(bounds.items);
  return gaps;
}

// Releases its arguments. A point is in a set if an odd number of its bounds have been passed.
static Bounds union_of(Bounds left, Bounds right) {
  Bounds bounds = with_room(left.count + right.count);
  for (size_t i = 0, j = 0; i < left.count || j < right.count;) {
    uint32_t a = i < left.count ? left.items[i] : UINT32_MAX;
    uint32_t b = j < right.count ? right.items[j] : UINT32_MAX;
    if (a <= b) i++;
    if (b <= a) j++;
    if ((i | j) % 2 != bounds.count % 2) add_bound(&bounds, least(a, b));
  }
  gg_release_block(left.items);
  gg_release_block(right.items);
  return bounds;
}

static Bounds bounds_of_member(Value member) {
  if (kind_of(member) == KIND_STRING) return decode(text_of(member));
  if (kind_of(member) == KIND_LIST) return complement(gg_regex_bounds(member));
  Bounds range = with_room(2);
  add_bound(&range, to_int(cell_of(member)->field[0]));
  add_bound(&range, to_int(cell_of(member)->field[1]) + 1);
  return range;
}

// Takes `count` members from the list. By halves, so that each bound takes part in only a few
// merges.
static Bounds merge(Value *members, size_t count) {
  if (count == 0) return with_room(0);
  if (count == 1) {
    const Cell *first = cell_of(*members);
    *members = first->field[1];
    return bounds_of_member(first->field[0]);
  }
  Bounds left = merge(members, count / 2);
  return union_of(left, merge(members, count - count / 2));
}

Bounds gg_regex_bounds(Value set) {
  size_t count = 0;
  EACH_CELL (cell, set) count++;
  return merge(&set, count);
}
