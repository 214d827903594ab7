// A name is a number. The program's own names come first; input may add more.
#include "text.h"

typedef struct Name {
  Text spelling;
  const char *hint;
} Name;

static void add(Text spelling, const char *hint) {
  RESERVE(gg.names.all, gg.names.count, gg.names.capacity);
  gg.names.all[gg.names.count++] = (Name){spelling, hint};
}

static void load(void) {
  for (const char *entry = gg_names; gg.names.count < (size_t)gg_settings.name_count;) {
    const char *hint = entry + strlen(entry) + 1;
    add(text_from(entry), hint);
    entry = hint + strlen(hint) + 1;
  }
}

static const Name *entry_of(Value name) {
  if (UNLIKELY(gg.names.count == 0)) load();
  ASSERT((name & 0xff) == GG_NAME && name >> 8 < gg.names.count);
  return &gg.names.all[name >> 8];
}

Text gg_spelling(Value name) { return entry_of(name)->spelling; }

const char *gg_hint_for(Value name) { return entry_of(name)->hint; }

static size_t *slot_for(Text spelling) {
  uint64_t hash = 14695981039346656037u;
  for (size_t at = 0; at < spelling.bytes; at++)
    hash = (hash ^ (uint8_t)spelling.data[at]) * 1099511628211u;
  size_t at = hash % gg.names.slot_count;
  while (gg.names.slots[at] &&
         compare_texts(gg.names.all[gg.names.slots[at] - 1].spelling, spelling) != 0)
    at = (at + 1) % gg.names.slot_count;
  return &gg.names.slots[at];
}

Value gg_name(Text spelling) {
  if (gg.names.count == 0) load();
  if (2 * gg.names.count >= gg.names.slot_count) {
    gg.names.slot_count = 4 * gg.names.count + 1;
    gg.names.slots = memset(gg_resize(gg.names.slots, gg.names.slot_count * sizeof *gg.names.slots),
                            0, gg.names.slot_count * sizeof *gg.names.slots);
    gg.names.indexed = 0;
  }
  for (; gg.names.indexed < gg.names.count; gg.names.indexed++)
    *slot_for(gg.names.all[gg.names.indexed].spelling) = gg.names.indexed + 1;
  size_t *slot = slot_for(spelling);
  if (!*slot) {
    add((Text){memcpy(gg_resize(NULL, spelling.bytes), spelling.data, spelling.bytes),
               spelling.bytes},
        "");
    *slot = gg.names.count;
  }
  return (*slot - 1) << 8 | GG_NAME;
}

// The names of the kinds are the first, and `()` is called a tuple too.
Value gg_kind(Value value) {
  Kind kind = kind_of(value);
  return (Value)(kind > KIND_UNIT ? kind - 1 : kind) << 8 | GG_NAME;
}
