// A stable merge sort. Comparing can compute lazy cells and so be seen, which is why it makes
// the same comparisons as the one in vm/runtime/order.ts. Inert keys go to radix_sort.c.
#include "map.h"

// With fewer elements, merging is as quick as a radix sort.
#define FEWEST_FOR_RADIX 64

void gg_merge_sort(Site site, Entry *from, Entry *into, size_t count) {
  if (count < 2) return;
  size_t middle = count / 2;
  gg_merge_sort(site, into, from, middle);
  gg_merge_sort(site, into + middle, from + middle, count - middle);
  Entry *left = from, *right = from + middle;
  while (left < from + middle && right < from + count) {
    bool take_left = compare(site, left->key, right->key) <= 0;
    *into++ = *(take_left ? left : right);
    left += take_left;
    right += !take_left;
  }
  into = mempcpy(into, left, (from + middle - left) * sizeof(Entry));
  memcpy(into, right, (from + count - right) * sizeof(Entry));
}

// With `keyed`, the list holds (key, element) pairs.
Value gg_sort(Site site, Value list, int64_t keyed) {
  size_t count = 0;
  EACH_CELL (cell, list) count++;
  bool by_radix = count >= FEWEST_FOR_RADIX;
  Entry *items = gg_resize(NULL, count * sizeof(Entry)), *next = items;
  EACH_CELL (cell, list) {
    Value head = cell->field[0];
    *next = keyed ? (Entry){cell_of(head)->field[0], cell_of(head)->field[1]} : (Entry){head, head};
    retain(next->value);
    if (keyed) retain(next->key);
    by_radix = by_radix && is_inert(next->key);
    next++;
  }
  drop(list);
  Entry *order = by_radix ? gg_radix_sort(items, count) : NULL;
  if (!order) {
    items = gg_resize(items, 2 * count * sizeof(Entry));
    gg_merge_sort(site, memcpy(items + count, items, count * sizeof(Entry)), items, count);
  }
  Value sorted = GG_NIL;
  while (count-- > 0) {
    Entry item = items[order ? order[count].value : count];
    if (keyed) drop(item.key);
    sorted = make_two(TAG_CONS, item.value, sorted);
  }
  gg_release_block(order);
  gg_release_block(items);
  return sorted;
}
