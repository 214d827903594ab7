// A name is a number. The program's own names come first; input may add more.
#include "text.h"

typedef struct {
  Text spelling;
  const char *hint;
} Name;

static Name *names;
static size_t count, capacity;

// An open-addressed table of name numbers plus one, kept at most half full.
static size_t *slots, slot_count, indexed;

static void add(Text spelling, const char *hint) {
  RESERVE(names, count, capacity);
  names[count++] = (Name){spelling, hint};
}

static void load(void) {
  for (const char *entry = gg_names; count < (size_t)gg_settings.name_count;) {
    const char *hint = entry + strlen(entry) + 1;
    add(text_from(entry), hint);
    entry = hint + strlen(hint) + 1;
  }
}

static const Name *entry_of(Value name) {
  if (UNLIKELY(count == 0)) load();
  return &names[name >> 8];
}

Text gg_spelling(Value name) { return entry_of(name)->spelling; }

const char *gg_hint_for(Value name) { return entry_of(name)->hint; }

static size_t *slot_for(Text spelling) {
  uint64_t hash = 14695981039346656037u;
  for (size_t at = 0; at < spelling.bytes; at++)
    hash = (hash ^ (uint8_t)spelling.data[at]) * 1099511628211u;
  size_t at = hash % slot_count;
  while (slots[at] && compare_texts(names[slots[at] - 1].spelling, spelling) != 0)
    at = (at + 1) % slot_count;
  return &slots[at];
}

Value gg_name(Text spelling) {
  if (count == 0) load();
  if (2 * count >= slot_count) {
    slot_count = 4 * count + 1;
    slots = memset(gg_resize(slots, slot_count * sizeof *slots), 0, slot_count * sizeof *slots);
    indexed = 0;
  }
  for (; indexed < count; indexed++) *slot_for(names[indexed].spelling) = indexed + 1;
  size_t *slot = slot_for(spelling);
  if (!*slot) {
    add((Text){memcpy(gg_resize(NULL, spelling.bytes), spelling.data, spelling.bytes),
               spelling.bytes},
        "");
    *slot = count;
  }
  return (*slot - 1) << 8 | GG_NAME;
}

// The names of the kinds are the first, and `()` is called a tuple too.
Value gg_kind(Value value) {
  Kind kind = kind_of(value);
  return (Value)(kind > KIND_UNIT ? kind - 1 : kind) << 8 | GG_NAME;
}
