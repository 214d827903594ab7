// What compiler/passes/ownership/ needs to update a value in place inside its container.
#include "map.h"

int64_t gg_is_inert(Value key) { return is_inert(key); }

static Value *unique_element(Array *array, Value key) {
  bool is_inside = key & 1 && (uint64_t)to_int(key) < (uint64_t)array->size;
  if (!is_inside || array->count > 1 || array->packing != PACKING_VALUE) return NULL;
  array->narrowest = 0;
  return &array->element[to_int(key)];
}

// Lets go of the value at `key`, which is about to be replaced. It does nothing if anyone could
// tell, or if there is no such value.
Value gg_vacate(Value holder, Value key) {
  Value *slot = NULL;
  if (has_tag(holder, TAG_ARRAY)) slot = unique_element((Array *)holder, key);
  else if (is_cell(holder) && kind_of(holder) == KIND_MAP) slot = gg_unique_slot(holder, key);
  if (slot) {
    drop(*slot);
    *slot = GG_UNIT;
  }
  return holder;
}
