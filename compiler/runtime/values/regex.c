// Runs compiled patterns by backtracking. No choice is tried twice at one position, so a search
// is linear in the text. core/contract/regex-code.ts describes the code.
#include "regex_sets.h"
#include "seq.h"
#include "text.h"

typedef struct {
  int32_t operation, operand;
  uint32_t choice; // Its number among the instructions that choose.
} Instruction;

typedef struct {
  bool ascii[128];
  uint32_t first, count; // Its part of the bounds.
} Set;

// A program is kept as the bytes of a string, so that it is counted and freed like any value. Only
// this file reads that string. The sets follow the code, and their bounds follow the sets.
typedef struct {
  uint32_t length, set_count, choices;
  Instruction code[];
} Program;

// A compiled pattern is a tuple of these.
enum { NAMES, GROUPS, PROGRAM, PREFIX, REGEX_FIELDS };

// What backtracking goes back to. A choice's frame has the instruction to resume at, and the lowest
// and highest positions to resume from. A `save` pushes the complement of its slot's number, which
// is negative, and in `low` the value to put back in the slot.
typedef struct Frame {
  int32_t resume;
  uint32_t low, high;
} Frame;

#define NOWHERE UINT32_MAX

static bool in_bounds(const uint32_t *bounds, size_t count, uint32_t point) {
  size_t low = 0;
  for (size_t high = count; low < high;) {
    size_t middle = (low + high) / 2;
    if (bounds[middle] <= point) low = middle + 1;
    else high = middle;
  }
  return low & 1;
}

void gg_forget_regexes(void) {
  if (gg.regex.cache) drop(gg.regex.cache);
  gg.regex.cache = gg.regex.cached_size = 0;
}

Value gg_regex_recall(Value pattern) {
  Value found = gg.regex.cache ? gg_lookup(NO_SITE, gg.regex.cache, pattern) : GG_UNSET;
  return found == GG_UNSET ? GG_UNIT : found;
}

#define PUT_RAW(buffer, item) put_text(buffer, (Text){(const char *)&(item), sizeof(item)})

static Value program_of(Value numbers, Value sets) {
  Buffer bytes = {0}, bounds = {0};
  Program program = {0};
  PUT_RAW(&bytes, program);
  for (; is_cell(numbers); program.length++) {
    Cell *first = cell_of(numbers), *second = cell_of(first->field[1]);
    Instruction step = {to_int(first->field[0]), to_int(second->field[0]), program.choices};
    program.choices += step.operation >= REGEX_RUN && step.operation <= REGEX_LEAP;
    ASSERT(step.operation >= REGEX_SET && step.operation <= REGEX_ACCEPT);
    // Nothing runs past the end of the code, since the last instruction accepts.
    ASSERT(is_cell(second->field[1]) || step.operation == REGEX_ACCEPT);
    PUT_RAW(&bytes, step);
    numbers = second->field[1];
  }
  EACH_CELL (each, sets) {
    Bounds merged = gg_regex_bounds(each->field[0]);
    Set set = {.first = bounds.bytes / sizeof(uint32_t), .count = merged.count};
    for (uint32_t point = 0; point < 128; point++)
      set.ascii[point] = in_bounds(merged.items, merged.count, point);
    put_text(&bounds, (Text){(const char *)merged.items, merged.count * sizeof(uint32_t)});
    gg_release_block(merged.items);
    PUT_RAW(&bytes, set);
    program.set_count++;
  }
  ASSERT(program.length > 0 && program.set_count > 0);
  put_text(&bytes, text_in(&bounds));
  gg_release_block(bounds.data);
  memcpy(bytes.data, &program, sizeof program);
  return gg_finish_string(&bytes);
}

// The matcher uses each operand as an index, with no test.
static void assert_operands(const Program *program, int64_t groups) {
  for (uint32_t at = 0; at < program->length; at++) {
    int32_t operation = program->code[at].operation, operand = program->code[at].operand;
    if (operation <= REGEX_RUN) ASSERT((uint32_t)operand < program->set_count);
    else if (operation <= REGEX_JUMP) ASSERT(at + operand < program->length);
    else if (operation == REGEX_SAVE) ASSERT(operand >= 2 && operand < 2 * groups);
  }
}

Value gg_regex_load(Value pattern, Value names, Value numbers, Value sets, Value prefix,
                    int64_t groups) {
  Value program = program_of(numbers, sets);
  assert_operands((const Program *)text_of(program).data, groups);
  Cell *regex = allocate(TAG_TUPLE, REGEX_FIELDS);
  regex->field[NAMES] = retain(names);
  regex->field[GROUPS] = small_int(groups);
  regex->field[PROGRAM] = program;
  regex->field[PREFIX] = retain(prefix);
  size_t size = (text_of(program).bytes + text_of(pattern).bytes) / sizeof(int32_t);
  if (gg.regex.cached_size + size > REGEX_CACHE_SIZE) gg_forget_regexes();
  gg.regex.cached_size += size;
  // The key is a copy, since a slice would keep the whole of its text alive.
  gg.regex.cache = gg_put(NO_SITE, gg.regex.cache ? gg.regex.cache : GG_EMPTY_MAP,
                          gg_string(text_of(pattern)), retain((Value)regex));
  return (Value)regex;
}

typedef struct {
  Text text;
  const Set *sets;
  const uint32_t *bounds;
  // `gg.regex.tried` has a bit for each of the `choices` at each position from `base` on. Its first
  // `cleared` words are in use.
  size_t choices, base, cleared;
} Search;

static __attribute__((noinline)) size_t wide_width(Text text, const uint32_t *bounds,
                                                   const Set *set, size_t at) {
  ASSERT(starts_code_point(text.data[at]));
  size_t end = at;
  return in_bounds(bounds + set->first, set->count, gg_decode(text, &end)) ? end - at : 0;
}

// How many bytes the code point at `at` has, if it is in the set; else 0.
static inline size_t width(const Search *search, const Set *set, size_t at) {
  ASSERT(at <= search->text.bytes);
  if (at == search->text.bytes) return 0;
  unsigned char byte = search->text.data[at];
  if (UNLIKELY(byte >= 128)) return wide_width(search->text, search->bounds, set, at);
  // A branch, so that the next position need not wait for this load.
  if (!set->ascii[byte]) return 0;
  return 1;
}

// Marks a choice as tried at a position, and gives whether it was new.
static inline bool is_new(Search *search, size_t choice, size_t at) {
  ASSERT(at >= search->base && choice < search->choices);
  uint64_t bit = (uint64_t)(at - search->base) * search->choices + choice, word = bit / 64;
  for (; word >= search->cleared; search->cleared++) {
    RESERVE(gg.regex.tried, search->cleared, gg.regex.tried_room);
    gg.regex.tried[search->cleared] = 0;
  }
  uint64_t before = gg.regex.tried[word], mask = (uint64_t)1 << bit % 64;
  gg.regex.tried[word] = before | mask;
  return !(before & mask);
}

static bool is_word(Text text, size_t at) {
  char byte = at < text.bytes ? text.data[at] : 0;
  return (unsigned char)((byte | 32) - 'a') < 26 || is_digit(byte) || byte == '_';
}

static bool holds(int assertion, Text text, size_t at) {
  if (assertion == REGEX_TEXT_START) return at == 0;
  if (assertion == REGEX_TEXT_END) return at == text.bytes;
  if (assertion == REGEX_LINE_START) return at == 0 || text.data[at - 1] == '\n';
  if (assertion == REGEX_LINE_END) return at == text.bytes || text.data[at] == '\n';
  return (is_word(text, at - 1) != is_word(text, at)) == (assertion == REGEX_BOUNDARY);
}

// Whether a match starts at `at`. If none does, the slots are left as they were.
static inline bool attempt(Search *search, const Instruction *code, size_t at) {
  Text text = search->text;
  size_t top = 0;
  for (int32_t pc = 0;;) {
    Instruction step = code[pc++];
    Frame frame = {pc, at, at};
    size_t taken;
    switch (step.operation) {
      case REGEX_SET:
        if (!(taken = width(search, search->sets + step.operand, at))) goto backtrack;
        at += taken;
        continue;
      case REGEX_RUN:
        if (!is_new(search, step.choice, at)) goto backtrack;
        while ((taken = width(search, search->sets + step.operand, at)) &&
               is_new(search, step.choice, at + taken)) {
          frame.high = at;
          at += taken;
        }
        if (at == frame.low) continue;
        break;
      case REGEX_FORK:
      case REGEX_LEAP:
        if (!is_new(search, step.choice, at)) goto backtrack;
        if (step.operation == REGEX_FORK) frame.resume += step.operand - 1;
        else pc += step.operand - 1;
        break;
      case REGEX_JUMP: pc += step.operand - 1; continue;
      case REGEX_SAVE:
        frame = (Frame){~step.operand, gg.regex.slots[step.operand], 0};
        gg.regex.slots[step.operand] = at;
        break;
      case REGEX_ACCEPT: gg.regex.slots[1] = at; return true;
      default:
        if (!holds(step.operation, text, at)) goto backtrack;
        continue;
    }
    RESERVE(gg.regex.stack, top, gg.regex.stack_room);
    gg.regex.stack[top++] = frame;
    continue;

  backtrack:
    for (; top > 0 && gg.regex.stack[top - 1].resume < 0; top--)
      gg.regex.slots[~gg.regex.stack[top - 1].resume] = gg.regex.stack[top - 1].low;
    if (top == 0) return false;
    Frame *latest = &gg.regex.stack[top - 1];
    pc = latest->resume;
    at = latest->high;
    ASSERT(latest->low <= at && at <= text.bytes);
    if (at == latest->low) top--;
    else
      while (!starts_code_point(text.data[--latest->high])) {
      }
  }
}

// The first position from `at` on at which a match could start, or the end.
static inline size_t candidate(const Search *search, Text prefix, size_t at) {
  Text text = search->text;
  if (prefix.bytes > 0) {
    const char *found = memmem(text.data + at, text.bytes - at, prefix.data, prefix.bytes);
    return found ? (size_t)(found - text.data) : text.bytes;
  }
  while (at < text.bytes && !(starts_code_point(text.data[at]) && width(search, search->sets, at)))
    at++;
  return at;
}

Value gg_regex_find(Value regex, Value string, int64_t from) {
  const Value *fields = cell_of(regex)->field;
  const Program *program = (const Program *)text_of(fields[PROGRAM]).data;
  const Set *sets = (const Set *)(program->code + program->length);
  const uint32_t *bounds = (const uint32_t *)(sets + program->set_count);
  Search search = {text_of(string), sets, bounds, program->choices, from, 0};
  size_t slot_count = 2 * to_int(fields[GROUPS]);
  ASSERT(from >= 0 && search.text.bytes < NOWHERE);
  for (size_t slot = 0; slot < slot_count; slot++) {
    RESERVE(gg.regex.slots, slot, gg.regex.slot_room);
    gg.regex.slots[slot] = NOWHERE;
  }
  bool anchored = program->code[0].operation == REGEX_TEXT_START;
  for (size_t start = from; start <= (anchored ? 0 : search.text.bytes); start++) {
    if (!anchored) start = candidate(&search, text_of(fields[PREFIX]), start);
    // No attempt goes back before its start, so once that is past all the marks they can go.
    if ((start - search.base) * search.choices >= 64 * search.cleared) {
      search.base = start;
      search.cleared = 0;
    }
    if (!attempt(&search, program->code, start)) continue;
    ASSERT(start <= gg.regex.slots[1] && gg.regex.slots[1] <= search.text.bytes);
    gg.regex.slots[0] = start;
    ListBuilder offsets = {GG_NIL, NULL};
    for (const uint32_t *slot = gg.regex.slots; slot < gg.regex.slots + slot_count; slot++)
      add_element(&offsets, small_int(*slot == NOWHERE ? -1 : (int64_t)*slot));
    return offsets.list;
  }
  return GG_NIL;
}
