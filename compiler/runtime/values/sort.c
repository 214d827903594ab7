// A stable merge sort. Comparing can compute lazy cells and so be seen, which is why it makes
// the same comparisons as the one in vm/runtime/order.ts.
#include "seq.h"

typedef struct {
  Value key, element;
} Item;

// Both arrays start with the same items.
static void merge_sort(Site site, Item *from, Item *into, size_t count) {
  if (count < 2) return;
  size_t middle = count / 2;
  merge_sort(site, into, from, middle);
  merge_sort(site, into + middle, from + middle, count - middle);
  Item *left = from, *right = from + middle;
  while (left < from + middle && right < from + count) {
    bool take_left = compare(site, left->key, right->key) <= 0;
    *into++ = *(take_left ? left : right);
    left += take_left;
    right += !take_left;
  }
  into = mempcpy(into, left, (from + middle - left) * sizeof(Item));
  memcpy(into, right, (from + count - right) * sizeof(Item));
}

// With `keyed`, the list holds (key, element) pairs.
Value gg_sort(Site site, Value list, int64_t keyed) {
  size_t count = 0;
  EACH_CELL (cell, list) count++;
  Item *items = gg_resize(NULL, 2 * count * sizeof(Item)), *next = items;
  EACH_CELL (cell, list) {
    Value head = cell->field[0];
    *next = keyed ? (Item){cell_of(head)->field[0], cell_of(head)->field[1]} : (Item){head, head};
    retain(next->element);
    if (keyed) retain(next->key);
    next++;
  }
  drop(list);
  merge_sort(site, memcpy(items + count, items, count * sizeof(Item)), items, count);
  Value sorted = GG_NIL;
  while (count-- > 0) {
    if (keyed) drop(items[count].key);
    sorted = make_two(TAG_CONS, items[count].element, sorted);
  }
  gg_release_block(items);
  return sorted;
}
