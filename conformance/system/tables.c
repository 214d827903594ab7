// Checks what no program can see of sets and maps: which form they are in, and where values lie.
#include <stdio.h>
#include <stdlib.h>

#include "values/table.h"
#include "values/text.h"

// What an executable would have from its program and its driver.
_Thread_local Context gg;
Settings gg_settings;
const char gg_names[] = "";

void gg_broken(const char *file, int line, const char *condition) {
  fprintf(stderr, "%s:%d: %s\n", file, line, condition);
  exit(1);
}

void gg_fail(Site site, const char *fault, Value first, Value second) {
  (void)site, (void)first, (void)second;
  gg_broken(__FILE__, __LINE__, fault);
}

typedef Value KeyMaker(int index);

static Value int_key(int index) { return small_int(index); }
static Value pair_key(int index) { return make_two(TAG_TUPLE, small_int(index), GG_TRUE); }
static Value list_key(int index) { return make_two(TAG_CONS, small_int(index), GG_NIL); }

static Value padded(int index, int width) {
  char text[400];
  return gg_string((Text){text, snprintf(text, sizeof text, "%0*d", width, index)});
}

static Value string_key(int index) { return padded(index, 5); }
static Value colliding_key(int index) { return padded(index, 300); }

static Value filled(Value map, KeyMaker *key_for, int count) {
  for (int at = 0; at < count; at++) map = gg_put(NO_SITE, map, key_for(at), small_int(at));
  return map;
}

static bool becomes_table(Value empty, KeyMaker *key_for) {
  Value map = filled(empty, key_for, 2000);
  bool result = is_table(map);
  ASSERT(keyed_size(map) == 2000);
  drop(map);
  return result;
}

static void check_forms(void) {
  ASSERT(becomes_table(GG_EMPTY_MAP, int_key));
  ASSERT(becomes_table(GG_EMPTY_MAP, pair_key));
  ASSERT(becomes_table(gg_ordered(GG_EMPTY_MAP), string_key));
  ASSERT(!becomes_table(GG_EMPTY_MAP, list_key));
  ASSERT(!becomes_table(GG_EMPTY_MAP, colliding_key));
}

static void check_queue_is_tree(void) {
  Value queue = filled(GG_EMPTY_MAP, int_key, 1000);
  for (int at = 1000; at < 100000; at++) {
    drop(gg_keyed_list(retain(queue)));
    queue = gg_remove(NO_SITE, queue, int_key(at - 1000));
    queue = gg_put(NO_SITE, queue, int_key(at), GG_UNIT);
    ASSERT(at == 1000 || !is_table(queue));
  }
  drop(queue);
}

// It is copied once, then makes one tree, and all the while keeps what a lookup reads.
static void check_old_version(void) {
  Value old = filled(GG_EMPTY_MAP, int_key, 1000), tree = GG_UNIT;
  Table before = *table_of(old);
  for (int at = 0; at < 10; at++) {
    Value next = gg_put(NO_SITE, retain(old), int_key(-1), GG_UNIT);
    ASSERT(is_table(next) == (at == 0));
    if (at == 1) tree = table_of(old)->tree;
    ASSERT(table_of(old)->tree == tree);
    drop(next);
  }
  ASSERT(memcmp(&before, table_of(old), offsetof(Table, credit)) == 0);
  ASSERT(!gg_unique_slot(old, int_key(5)));
  drop(old);
}

static void check_slots(Value empty, int count) {
  Value map = filled(empty, string_key, count), key = string_key(count - 1);
  Value absent = string_key(count), *slot = gg_unique_slot(map, key);
  ASSERT(slot && *slot == small_int(count - 1) && !gg_unique_slot(map, absent));
  *slot = GG_TRUE;
  ASSERT(gg_lookup(NO_SITE, map, key) == GG_TRUE);
  ASSERT(!gg_unique_slot(retain(map), key));
  // The new version of a tree shares all but the path to its first key.
  Value next = gg_put(NO_SITE, map, string_key(0), GG_UNIT);
  ASSERT(!gg_unique_slot(next, key) == (has_tag(next, TAG_MAP) || has_tag(next, TAG_RANKED)));
  drop(map);
  ASSERT(gg_unique_slot(next, key));
  drop(next);
  drop(key);
  drop(absent);
}

static void check_inert_keys(void) {
  Value list = list_key(0), map = gg_put(NO_SITE, GG_EMPTY_MAP, retain(list), GG_UNIT);
  ASSERT(!gg_unique_slot(map, list) && !gg_unique_slot(GG_EMPTY_MAP, GG_UNIT));
  Value holder = make_two(TAG_TUPLE, GG_UNIT, list), doubled = pair_key(0);
  ASSERT(!is_inert(holder) && !is_inert(GG_NIL) && !is_inert(map) && is_inert(doubled));
  for (int at = 0; at < 100; at++) doubled = make_two(TAG_TUPLE, retain(doubled), doubled);
  ASSERT(!is_inert(doubled));
  drop(doubled);
  drop(holder);
  drop(map);
}

int main(void) {
  check_forms();
  check_queue_is_tree();
  check_old_version();
  check_inert_keys();
  for (int count = 10; count <= 1000; count *= 10) {
    check_slots(GG_EMPTY_MAP, count);
    check_slots(gg_ordered(GG_EMPTY_MAP), count);
  }
  printf("%zu cells are left\n", gg_live_cells());
}
