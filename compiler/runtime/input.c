// The `--input` modes.
#include <stdio.h>

#include "formats.h"
#include "io.h"
#include "seq.h"

static Value read_json(int mode, Text text, size_t line) {
  static Format format = {.name = "stdin"};
  static RecordReader reader;
  static Buffer copy;
  format.mode = mode;
  if (!reader.format) gg_open_reader(&reader, &format);
  copy.bytes = 0;
  put_text(&copy, text);
  gg_pad(&copy);
  gg_give_text(&reader, text_in(&copy), line);
  Value value;
  if (gg_read_record(&reader, &value) != READ_RECORD)
    gg_bad_input(reader.hint, "%s", reader.problem);
  if (gg_settings.check_leaks) gg_close_reader(&reader), reader.format = NULL;
  return value;
}

static Value next_element(Value is_json) {
  for (Text line; (line = gg_next_line()).bytes > 0;) {
    if (line.data[line.bytes - 1] == '\n')
      line.bytes -= line.bytes > 1 && line.data[line.bytes - 2] == '\r' ? 2 : 1;
    if (is_json == GG_TRUE && trimmed(line).bytes == 0) continue;
    Value element =
        is_json == GG_TRUE ? read_json(INPUT_JSONL, line, gg_line_number()) : gg_string(line);
    return make_two(TAG_CONS, element, lazy_list(next_element, is_json));
  }
  return GG_NIL;
}

static Value read_whole(int mode) {
  Buffer all = {0};
  for (Text line; (line = gg_next_line()).bytes > 0;) put_text(&all, line);
  if (mode == INPUT_TEXT) return gg_finish_string(&all);
  Value value = mode == INPUT_JSON ? read_json(mode, text_in(&all), 1)
                                   : gg_read_value(text_in(&all), "stdin");
  gg_release_block(all.data);
  return value;
}

// Bytes that are not UTF-8 become U+FFFD, as they do in Node's arguments.
static Value argument_string(const char *argument) {
  Text text = text_from(argument);
  Buffer repaired = {0};
  for (size_t at = 0; at < text.bytes;) {
    int32_t code = gg_decode(text, &at);
    gg_put_code_point(&repaired, code < 0 ? 0xfffd : code);
  }
  return gg_finish_string(&repaired);
}

static Value argument_value(char **values, int index) {
  char name[32];
  snprintf(name, sizeof name, "argument %d", index + 1);
  Value string = argument_string(values[index]), value = gg_read_value(text_of(string), name);
  drop(string);
  return value;
}

// A negative mode means that the values are the input.
Value gg_read_input(int mode, char **values, int count) {
  if (mode < 0) {
    if (count < 2) return count ? argument_value(values, 0) : GG_UNIT;
    Cell *tuple = allocate(TAG_TUPLE, count);
    for (int at = 0; at < count; at++) tuple->field[at] = argument_value(values, at);
    return (Value)tuple;
  }
  if (mode == INPUT_ARGS) {
    ListBuilder strings = {GG_NIL, NULL};
    for (int at = 0; at < count; at++) add_element(&strings, argument_string(values[at]));
    return strings.list;
  }
  static const char *const modes[] = {INPUT_MODES};
  if (mode > INPUT_JSONL) gg_bad_input(NULL, "an executable cannot read %s", modes[mode]);
  if (count > 0)
    gg_bad_input(NULL, "the input mode %s reads stdin, so it takes no VALUE", modes[mode]);
  if (mode != INPUT_LINES && mode != INPUT_JSONL) return read_whole(mode);
  return lazy_list(next_element, mode == INPUT_JSONL ? GG_TRUE : GG_FALSE);
}
