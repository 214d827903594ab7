// Making strings, and the builtins on them.
#include "seq.h"
#include "text.h"

// In code points. A string beyond ASCII notes where every so many of them start. Within a few such
// steps of its end it is walked from there, so that a new slice or prefix needs no landmarks.
#define LANDMARK_STEP 32
#define FARTHEST_FROM_END (4 * LANDMARK_STEP)
#define LONGEST_STRING least(UINT32_MAX, SIZE_MAX / 2)

void gg_grow(Buffer *buffer, size_t more) {
  size_t needed = buffer->bytes + more + 1;
  if (needed > LONGEST_STRING) gg_fail(NO_SITE, FAULT_OUT_OF_MEMORY, 0, 0);
  size_t doubled =
      buffer->capacity < LONGEST_STRING / 2 ? 2 * buffer->capacity + 64 : LONGEST_STRING;
  buffer->capacity = needed > doubled ? needed : doubled;
  buffer->data = gg_resize(buffer->data, buffer->capacity);
}

void gg_put_c_string(Buffer *buffer, const char *c_string) {
  put_text(buffer, text_from(c_string));
}

static Value long_string(char *data, size_t bytes, size_t code_points, Value owner,
                         size_t capacity) {
  LongString *string = (LongString *)allocate(TAG_LONG_STRING, sizeof *string / sizeof(Value) - 1);
  *string = (LongString){string->header, bytes, code_points, data, owner, NULL, 0, capacity};
  return (Value)string;
}

// The caller fills in the bytes, through `data`.
static inline Value new_string(size_t bytes, size_t code_points, char **data) {
  if (UNLIKELY(bytes > LONGEST_SHORT_STRING)) {
    if (bytes > LONGEST_STRING) gg_fail(NO_SITE, FAULT_OUT_OF_MEMORY, 0, 0);
    *data = gg_resize(NULL, bytes);
    return long_string(*data, bytes, code_points, small_int(0), bytes);
  }
  size_t words = (bytes + 7) / 8;
  Cell *cell = allocate(TAG_STRING, 1 + words);
  cell->field[words] = 0;
  cell->field[0] = (Value)code_points << 32 | bytes;
  *data = (char *)&cell->field[1];
  return (Value)cell;
}

static inline Value copy_of(Text text, size_t code_points) {
  char *data;
  Value string = new_string(text.bytes, code_points, &data);
  memcpy(data, text.data, text.bytes);
  return string;
}

Value gg_string(Text text) { return copy_of(text, gg_count_code_points(text)); }

Value gg_finish_string(Buffer *buffer) {
  Text text = text_in(buffer);
  if (text.bytes > LONGEST_SHORT_STRING) {
    return long_string(buffer->data, text.bytes, gg_count_code_points(text), small_int(0),
                       buffer->capacity);
  }
  Value string = gg_string(text);
  gg_release_block(buffer->data);
  return string;
}

static inline bool is_ascii(Value string) {
  return code_points_of(string) == text_of(string).bytes;
}

// A long part shares the bytes of the whole, so taking it costs nothing.
static inline Value counted_part(Value whole, Text part, size_t code_points) {
  if (LIKELY(part.bytes <= LONGEST_SHORT_STRING)) return copy_of(part, code_points);
  Value owner = ((LongString *)whole)->owner;
  return long_string((char *)part.data, part.bytes, code_points,
                     retain(is_cell(owner) ? owner : whole), 0);
}

static inline Value part_of(Value whole, Text part) {
  return counted_part(whole, part, is_ascii(whole) ? part.bytes : gg_count_code_points(part));
}

static inline bool may_grow(Value string) {
  return has_tag(string, TAG_LONG_STRING) && cell_of(string)->count == 1 &&
         !is_cell(((LongString *)string)->owner);
}

// Doubling the room on the side that lacks it makes a loop of appends, or of prepends, linear.
static Value grown(LongString *string, Text before, Text after, size_t code_points) {
  size_t room = room_before(string), bytes = before.bytes + string->bytes + after.bytes;
  size_t missing = before.bytes > room ? bytes : 0;
  Buffer block = {string->data - room, room + string->bytes, string->capacity};
  if (block.capacity - block.bytes <= missing + after.bytes) gg_grow(&block, missing + after.bytes);
  if (missing) memmove(block.data + room + missing, block.data + room, string->bytes);
  room += missing - before.bytes;
  char *data = block.data + room;
  memcpy(data, before.data, before.bytes);
  memcpy(data + bytes - after.bytes, after.data, after.bytes);
  string->bytes = bytes;
  string->code_points = code_points;
  string->data = data;
  string->owner = small_int(room);
  string->capacity = block.capacity;
  if (before.bytes > 0) string->landmark_count = 0;
  return (Value)string;
}

Value gg_append(Value left, Value right) {
  Text start = text_of(left), end = text_of(right), none = text_from("");
  size_t code_points = code_points_of(left) + code_points_of(right);
  Value both;
  if (may_grow(right) && end.bytes > start.bytes) {
    both = retain(grown((LongString *)right, start, none, code_points));
  } else if (may_grow(left)) {
    both = retain(grown((LongString *)left, none, end, code_points));
  } else {
    // A short string has no room to grow in, so it is copied whether it is shared or not.
    NOTE_COPY(has_tag(left, TAG_LONG_STRING) || has_tag(right, TAG_LONG_STRING)
                  ? start.bytes + end.bytes
                  : 0);
    char *data;
    both = new_string(start.bytes + end.bytes, code_points, &data);
    memcpy(mempcpy(data, start.data, start.bytes), end.data, end.bytes);
  }
  drop(left);
  drop(right);
  return both;
}

Value gg_join(Value parts, Value separator) {
  Text between = text_of(separator);
  size_t bytes = 0, code_points = 0;
  EACH_CELL (cell, parts) {
    bool more = is_cell(cell->field[1]);
    bytes += text_of(cell->field[0]).bytes + more * between.bytes;
    code_points += code_points_of(cell->field[0]) + more * code_points_of(separator);
  }
  char *end;
  Value joined = new_string(bytes, code_points, &end);
  EACH_CELL (cell, parts) {
    Text part = text_of(cell->field[0]);
    end = mempcpy(end, part.data, part.bytes);
    if (is_cell(cell->field[1])) end = mempcpy(end, between.data, between.bytes);
  }
  return joined;
}

Value gg_repeat(Site site, Value string, int64_t count) {
  Text text = text_of(string);
  size_t bytes;
  if (__builtin_mul_overflow(text.bytes, count, &bytes) || bytes > LONGEST_STRING) {
    gg_fail(site, FAULT_OUT_OF_MEMORY, 0, 0);
  }
  char *data;
  Value repeated = new_string(bytes, code_points_of(string) * count, &data);
  if (bytes > 0) memcpy(data, text.data, text.bytes);
  for (size_t done = text.bytes; done < bytes; done *= 2) {
    memcpy(data + done, data, done < bytes - done ? done : bytes - done);
  }
  return repeated;
}

// How many of the eight bytes start a code point: those whose highest bits are not `10`.
static inline size_t starts_among(const char *bytes) {
  uint64_t word;
  memcpy(&word, bytes, sizeof word);
  uint64_t ones = 0x0101010101010101, starts = (~word >> 7 | word >> 6) & ones;
  return starts * ones >> 56;
}

// Where the code point starts that is `count` after the one at `at`.
static inline size_t skip_code_points(Text text, size_t at, size_t count) {
  for (; count >= 8; at += 8) count -= starts_among(text.data + at);
  for (; at < text.bytes; at++) {
    if (starts_code_point(text.data[at]) && count-- == 0) break;
  }
  return at;
}

Value gg_split(Value string, Value separator) {
  Text text = text_of(string), between = text_of(separator);
  ListBuilder parts = {GG_NIL, NULL};
  for (size_t at = 0, end; between.bytes == 0 && at < text.bytes; at = end) {
    end = skip_code_points(text, at, 1);
    add_element(&parts, copy_of((Text){text.data + at, end - at}, 1));
  }
  for (size_t at = 0; between.bytes > 0 && at <= text.bytes;) {
    const char *start = text.data + at;
    const char *found = memmem(start, text.bytes - at, between.data, between.bytes);
    size_t length = found ? (size_t)(found - start) : text.bytes - at;
    add_element(&parts, part_of(string, (Text){start, length}));
    at += length + between.bytes;
  }
  return parts.list;
}

Value gg_words(Value string) {
  Text text = text_of(string);
  ListBuilder words = {GG_NIL, NULL};
  for (size_t at = 0; at < text.bytes; at++) {
    size_t start = at;
    while (at < text.bytes && !is_blank(text.data[at])) at++;
    if (at > start) add_element(&words, part_of(string, (Text){text.data + start, at - start}));
  }
  return words.list;
}

Value gg_trim(Value string) {
  Text text = text_of(string), inner = trimmed(text);
  size_t removed = text.bytes - inner.bytes;
  return removed ? counted_part(string, inner, code_points_of(string) - removed) : retain(string);
}

// The room for landmarks is doubled whenever their count reaches a power of two.
static void add_landmark(LongString *string) {
  size_t count = string->landmark_count;
  if ((count & (count - 1)) == 0)
    string->landmarks = gg_resize(string->landmarks, 2 * (count + 1) * sizeof(uint32_t));
  string->landmarks[count] =
      count ? skip_code_points(text_of((Value)string), string->landmarks[count - 1], LANDMARK_STEP)
            : 0;
  string->landmark_count++;
}

static size_t offset_from_end(Text text, size_t count) {
  size_t at = text.bytes;
  while (count > 0) count -= starts_code_point(text.data[--at]);
  return at;
}

// The byte at which code point `index` starts, in constant time once it has been near.
static inline size_t offset_of(Value string, size_t index) {
  Text text = text_of(string);
  ASSERT(index <= code_points_of(string));
  if (is_ascii(string)) return index;
  if (index < LANDMARK_STEP || has_tag(string, TAG_STRING)) return skip_code_points(text, 0, index);
  LongString *whole = (LongString *)string;
  size_t nearest = index / LANDMARK_STEP, from_end = whole->code_points - index;
  if (UNLIKELY(whole->landmark_count <= nearest)) {
    if (from_end <= FARTHEST_FROM_END) return offset_from_end(text, from_end);
    while (whole->landmark_count <= nearest + 1) add_landmark(whole);
  }
  const uint32_t *mark = whole->landmarks + nearest;
  bool is_ascii_run = nearest + 1 < whole->landmark_count && mark[1] - mark[0] == LANDMARK_STEP;
  if (is_ascii_run) return *mark + index % LANDMARK_STEP;
  return skip_code_points(text, *mark, index % LANDMARK_STEP);
}

Value gg_letter_at(Value string, int64_t index) {
  Text text = text_of(string);
  size_t start = offset_of(string, index);
  if (UNLIKELY(text.data[start] & 0x80))
    return copy_of((Text){text.data + start, skip_code_points(text, start, 1) - start}, 1);
  char *data;
  Value letter = new_string(1, 1, &data);
  cell_of(letter)->field[1] = text.data[start];
  return letter;
}

static int64_t clamped(int64_t value, int64_t low, int64_t high) {
  return value < low ? low : value > high ? high : value;
}

Value gg_slice(Value string, int64_t from, int64_t to) {
  from = clamped(from, 0, code_points_of(string));
  to = clamped(to, from, code_points_of(string));
  size_t start = offset_of(string, from);
  Text part = {text_of(string).data + start, offset_of(string, to) - start};
  return counted_part(string, part, to - from);
}

int64_t gg_index_of(Value string, Value part) {
  Text text = text_of(string), wanted = text_of(part);
  const char *found = memmem(text.data, text.bytes, wanted.data, wanted.bytes);
  return found ? (int64_t)gg_count_code_points((Text){text.data, found - text.data}) : -1;
}

Value gg_to_codes(Value string) {
  Text text = text_of(string);
  ListBuilder codes = {GG_NIL, NULL};
  for (size_t at = 0; at < text.bytes;) add_element(&codes, small_int(gg_decode(text, &at)));
  return codes.list;
}

Value gg_from_codes(Value codes) {
  Buffer buffer = {0};
  EACH_CELL (cell, codes) gg_put_code_point(&buffer, to_int(cell->field[0]));
  return gg_finish_string(&buffer);
}

Value gg_change_case(Value string, int64_t to_upper) {
  Text text = text_of(string);
  char *data, first = to_upper ? 'a' : 'A';
  Value changed = new_string(text.bytes, code_points_of(string), &data);
  for (size_t at = 0; at < text.bytes; at++) {
    char byte = text.data[at];
    data[at] = (unsigned char)(byte - first) < 26 ? byte ^ 0x20 : byte;
  }
  return changed;
}

int64_t gg_is_ascii(Value string) { return is_ascii(string); }

int64_t gg_ascii_at(Value string, int64_t index) {
  ASSERT(is_ascii(string) && (size_t)index < text_of(string).bytes);
  return text_of(string).data[index];
}

Value gg_between(Value string, int64_t from, int64_t to) {
  Text text = text_of(string);
  ASSERT(from >= 0 && (to < 0 ? (size_t)from : (size_t)to) <= text.bytes);
  return part_of(string, (Text){text.data + from, (to < 0 ? text.bytes : (size_t)to) - from});
}
