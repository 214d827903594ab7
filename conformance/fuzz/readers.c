// A libFuzzer target for the runtime's readers. The first byte is the digit of an input mode, the
// second has a bit for each option, and the rest is stdin. The runtime is compiled with `read`,
// `write` and `_exit` renamed to the fakes.
#include <setjmp.h>
#include <stdlib.h>

// The table is constant in a program, but here it changes.
#define gg_fields constant_fields
#include "formats/fields.h"
#undef gg_fields
#include "values/map.h"
// Included, so that its state can be reset.
#include "driver/chunks.c"

// `.a`, `?.b?.a`, and the `?.a` of each of `?.c`.
#define SOME_FIELDS "{!a\"*?b\"{?a\"*}?c\"[{?a\"*}}"

// The tables of a program with no names and no edges.
Settings gg_settings;
const char gg_names[] = "", gg_sites[] = "", gg_wordings[] = "", gg_static_text[] = "";
char gg_fields[32];
Options gg_options;
char **gg_operands;
size_t gg_operand_count;
const Value gg_static_image[1];
_Thread_local Value gg_statics[1];

// A refused input leaves its cells behind. Those of an accepted one are counted below.
const char *__asan_default_options(void) { return "detect_leaks=0"; }

static Text input, left;
static bool drips;
static jmp_buf refused;

// A few bytes at a time split marks, code points, line ends and records.
ssize_t fake_read(int descriptor, void *into, size_t room) {
  (void)descriptor;
  size_t count = least(least(drips ? left.bytes % 7 + 1 : room, room), left.bytes);
  memcpy(into, left.data, count);
  left = (Text){left.data + count, left.bytes - count};
  return count;
}

ssize_t fake_write(int descriptor, const void *from, size_t count) {
  (void)descriptor, (void)from;
  return count;
}

// Status 2 is an `input` error, which is the only one that a reader may raise.
void fake_exit(int status) {
  if (status != 2) abort();
  longjmp(refused, 1);
}

static void require(bool holds) {
  if (!holds) abort();
}

static void start_over(bool in_drips) {
  if (format) gg_close_file(&file);
  format = NULL;
  files_opened = 0;
  left = input;
  drips = in_drips;
}

static void check_round_trips(Value value) {
  Value printed = gg_show(value), again = gg_read_value(text_of(printed), "printed");
  require(compare(NO_SITE, value, again) == 0);
  drop(again);
  drop(printed);
  if (gg_options.input == INPUT_GG) return;
  Value json = gg_to_json(NO_SITE, value);
  again = gg_parse_json(NO_SITE, json, false);
  require(compare(NO_SITE, value, again) == 0);
  drop(again);
  drop(json);
}

// The list of each record with its line, and of the message for each that is refused. Where a bad
// document of `jsons` ends is a guess, so there it stops at the first.
static Value transcript(const char *table, bool in_drips) {
  static Chunk chunk;
  ListBuilder all = {GG_NIL, NULL};
  RecordReader reader = {0};
  strcpy(gg_fields, table);
  start_over(in_drips);
  for (bool goes_on = true; goes_on && gg_next_chunk(&chunk, CHUNK_BYTES);) {
    if (!reader.format) gg_open_reader(&reader, chunk.format);
    gg_give_text(&reader, chunk.text, chunk.line);
    reader.column = chunk.column;
    Value record;
    for (ReadResult result; goes_on && (result = gg_read_record(&reader, &record)) != READ_END;) {
      if (result == READ_RECORD)
        add_element(&all, make_two(TAG_TUPLE, record, small_int(reader.record_line)));
      else add_element(&all, gg_string(text_from(reader.problem)));
      goes_on = result == READ_RECORD || gg_options.input != INPUT_JSONS;
    }
  }
  gg_close_reader(&reader);
  return all.list;
}

// `part` must equal `whole` in all that `fields` reads.
static void check_part(const Fields *fields, Value part, Value whole) {
  require(kind_of(part) == kind_of(whole));
  if (!fields || kind_of(whole) != (fields->of_elements ? KIND_LIST : KIND_MAP)) {
    require(compare(NO_SITE, part, whole) == 0);
  } else if (fields->of_elements) {
    for (; is_cell(whole); part = cell_of(part)->field[1], whole = cell_of(whole)->field[1])
      check_part(fields->parts[0], cell_of(part)->field[0], cell_of(whole)->field[0]);
    require(part == GG_NIL);
  } else {
    for (size_t slot = 0; slot < fields->count; slot++) {
      Value some = gg_lookup(NO_SITE, part, fields->keys[slot]);
      Value all = gg_lookup(NO_SITE, whole, fields->keys[slot]);
      require((some == GG_UNSET) == (all == GG_UNSET));
      if (all != GG_UNSET) {
        check_part(fields->parts[slot], some, all);
        drop(some);
        drop(all);
      }
      if (all != GG_UNSET || !(fields->needed >> slot & 1)) continue;
      Value keys = gg_tree_of_all_keys(part);
      require(keyed_size(keys) == keyed_size(whole));
      drop(keys);
    }
  }
}

static void check_records(void) {
  Value whole = transcript("*", false), dripped = transcript("*", true);
  require(compare(NO_SITE, whole, dripped) == 0);
  Value parts = transcript("[" SOME_FIELDS, false), next = parts;
  Fields *fields = gg_fields_for(&(Format){.mode = INPUT_JSONL});
  EACH_CELL (cell, whole) {
    Value entry = cell->field[0], part = cell_of(next)->field[0];
    require(kind_of(entry) == kind_of(part));
    if (kind_of(entry) == KIND_STRING) check_part(NULL, part, entry);
    else check_part(fields, cell_of(part)->field[0], cell_of(entry)->field[0]);
    next = cell_of(next)->field[1];
  }
  require(next == GG_NIL);
  gg_free_fields(fields);
  drop(whole);
  drop(dripped);
  drop(parts);
}

static void check_utf8(void) {
  size_t sound = 0;
  for (size_t at = 0; at < input.bytes && gg_decode(input, &at) >= 0;) sound = at;
  require(gg_utf8_prefix(input) == sound);
}

static void check_leaks(void) {
  gg_stop_reading();
  gg_forget_shapes();
  require(gg_live_cells() == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  size_t mode_count = sizeof(const char *[]){INPUT_MODES} / sizeof(const char *);
  if (size < 2 || (size_t)(data[0] - '0') >= mode_count || !input_reads_files(data[0] - '0'))
    return 0;
  input = (Text){(const char *)data + 2, size - 2};
  gg_options = (Options){.input = data[0] - '0',
                         .lenient = data[1] & 1,
                         .big_ints = data[1] & 2 ? BIG_INTS_STRING : BIG_INTS_FLOAT,
                         .skip_errors = data[1] & 4 && input_has_records(data[0] - '0'),
                         .encoding = data[1] & 8 ? ENCODING_WINDOWS_1252 : ENCODING_UTF_8};
  gg_give_up_heap();
  check_utf8();
  if (setjmp(refused)) return 0;
  if (input_has_records(gg_options.input)) check_records();
  check_leaks();

  strcpy(gg_fields, "*");
  start_over(true);

  Value value = gg_read_input();
  check_round_trips(value);
  drop(value);
  check_leaks();
  return 0;
}
