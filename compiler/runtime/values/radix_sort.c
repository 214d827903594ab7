// A stable sort of inert keys, which reads each key a few times in place of comparing it with
// many others. It reads a key as a row of *digits*, which are words that order as the key does:
//
//   (-3, "strawberry")     -3 | "strawbe" and more | "rry"
//
// Keys are sorted by their first digit, those that tie by the next, and so on. Keys that differ in
// kind or shape, or tie for too long, are merged.
#include "map.h"
#include "text.h"

#define DIGIT_BYTES 7    // Of a string. The lowest byte counts them, and is 8 if more follow.
#define MOST_DIGITS 12   // It bounds the recursion, and covers a string of 84 bytes.
#define MOST_INSERTED 24 // Up to this many items, insertion is quicker than 256 buckets.

// An item's `key` is a digit, and its `value` the index of its entry.
typedef struct {
  const Entry *entries;
  Entry *spare;
} Sorter;

// Which digit is meant: how many came before it, its field if keys are tuples, and its first byte.
typedef struct {
  uint32_t depth, field, offset;
} Column;

static inline size_t field_count(Value key) {
  return has_tag(key, TAG_TUPLE) ? size_of(cell_of(key)) : 1;
}

static inline Value field_of(Value key, size_t field) {
  return has_tag(key, TAG_TUPLE) ? cell_of(key)->field[field] : key;
}

static inline uint64_t digit_of_text(Text text, size_t offset) {
  size_t left = least(text.bytes - offset, DIGIT_BYTES + 1);
  uint64_t digit = left;
  for (size_t at = 0; at < least(left, DIGIT_BYTES); at++)
    digit |= (uint64_t)(uint8_t)text.data[offset + at] << (56 - 8 * at);
  return digit;
}

static inline uint64_t digit_of(Value part, Kind kind, size_t offset) {
  const uint64_t sign = (uint64_t)1 << 63;
  if (kind == KIND_INT) return to_int(part) ^ sign;
  if (kind == KIND_STRING) return digit_of_text(text_of(part), offset);
  uint64_t bits;
  memcpy(&bits, &(double){to_float(part)}, sizeof bits);
  return bits > sign ? ~bits : bits | sign; // -0.0 gets the digit of 0.0.
}

// Gives false unless the column holds only ints, only floats or only strings.
static bool load_digits(const Sorter *sorter, Entry *items, size_t count, Column column) {
  Value first = sorter->entries[items->value].key;
  Kind kind = kind_of(field_of(first, column.field));
  if (kind != KIND_INT && kind != KIND_FLOAT && kind != KIND_STRING) return false;
  for (Entry *item = items; item < items + count; item++) {
    Value key = sorter->entries[item->value].key;
    if (field_count(key) != field_count(first)) return false;
    Value part = field_of(key, column.field);
    if (kind_of(part) != kind) return false;
    item->key = digit_of(part, kind, column.offset);
  }
  return true;
}

static void sort_by_insertion(Entry *items, size_t count) {
  for (size_t next = 1; next < count; next++) {
    Entry item = items[next];
    size_t at = next;
    for (; at > 0 && items[at - 1].key > item.key; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

// It is not in line, so that the recursion's frames stay small.
static __attribute__((noinline)) void sort_by_byte(Entry *items, Entry *spare, size_t count,
                                                   unsigned shift) {
  uint32_t ends[256] = {0};
  for (size_t at = 0; at < count; at++) ends[items[at].key >> shift & 0xff]++;
  for (size_t byte = 1; byte < 256; byte++) ends[byte] += ends[byte - 1];
  for (size_t at = count; at-- > 0;) spare[--ends[items[at].key >> shift & 0xff]] = items[at];
  memcpy(items, spare, count * sizeof *items);
}

static void sort_from(const Sorter *sorter, Entry *items, size_t count, Column column);

static void sort_ties(const Sorter *sorter, Entry *items, size_t count, Column column) {
  Value key = sorter->entries[items->value].key;
  bool goes_on =
      kind_of(field_of(key, column.field)) == KIND_STRING && (items->key & 0xff) > DIGIT_BYTES;
  Column next = {column.depth + 1, column.field + !goes_on,
                 goes_on ? column.offset + DIGIT_BYTES : 0};
  if (next.field < field_count(key)) sort_from(sorter, items, count, next);
}

// Sorts by the highest eight bits in which the digits differ, and then each run that ties in those.
static void sort_by_digits(const Sorter *sorter, Entry *items, size_t count, Column column) {
  uint64_t differing = 0;
  for (size_t at = 1; at < count; at++) differing |= items[at].key ^ items->key;
  if (!differing) {
    sort_ties(sorter, items, count, column);
    return;
  }
  unsigned shift = count <= MOST_INSERTED ? 0 : 56 - __builtin_clzll(differing | 0xff);
  if (count <= MOST_INSERTED) sort_by_insertion(items, count);
  else sort_by_byte(items, sorter->spare, count, shift);
  for (size_t start = 0, end = 1; start < count; start = end++) {
    while (end < count && items[end].key >> shift == items[start].key >> shift) end++;
    if (end - start > 1) sort_by_digits(sorter, items + start, end - start, column);
  }
}

static void sort_from(const Sorter *sorter, Entry *items, size_t count, Column column) {
  if (column.depth < MOST_DIGITS && load_digits(sorter, items, count, column)) {
    sort_by_digits(sorter, items, count, column);
    return;
  }
  for (size_t at = 0; at < count; at++) items[at].key = sorter->entries[items[at].value].key;
  gg_merge_sort(NO_SITE, memcpy(sorter->spare, items, count * sizeof *items), items, count);
}

Entry *gg_radix_sort(const Entry *entries, size_t count) {
  Entry *items = gg_resize(NULL, 2 * count * sizeof *items);
  size_t present = 0;
  for (size_t at = 0; at < count; at++) {
    if (entries[at].key != GG_UNSET) items[present++].value = at;
  }
  if (present > 1) sort_from(&(Sorter){entries, items + present}, items, present, (Column){0});
  return items;
}
