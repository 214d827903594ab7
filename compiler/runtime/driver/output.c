// The `--output` modes.
#include "driver.h"

Writer *gg_writer(void) {
  if (LIKELY(gg.writer)) return gg.writer;
  gg.writer = gg_resize(NULL, sizeof *gg.writer);
  *gg.writer = (Writer){.mode = gg_options.output,
                        .keep_order = gg_options.keep_order,
                        .no_guard = gg_options.no_guard};
  return gg.writer;
}

void gg_stop_writing(void) {
  if (!gg.writer) return;
  gg_close_writer(gg.writer);
  gg_release_block(gg.writer);
  gg.writer = NULL;
}

void gg_for_elements(Value seq, void (*take)(Value element)) {
  for (Value list = gg_open(seq); is_cell(list);) {
    ASSERT(has_tag(list, TAG_CONS));
    Value element = retain(cell_of(list)->field[0]), rest = retain(cell_of(list)->field[1]);
    drop(list);
    take(element);
    list = gg_open(rest);
  }
}

// A line is written whole or not at all.
static void write_line(Value value) {
  gg.line.bytes = 0;
  gg_put_line(gg_writer(), &gg.line, value);
  gg_write(text_in(&gg.line));
  drop(value);
}

void gg_write_result(Value result) {
  if (!output_writes_elements(gg_options.output)) {
    write_line(result);
    return;
  }
  Kind kind = kind_of(result);
  if (kind != KIND_LIST && kind != KIND_SET && kind != KIND_MAP && kind != KIND_ARRAY)
    gg_fail(NO_SITE, FAULT_OUTPUT_NOT_SEQ, result, 0);
  gg_for_elements(result, write_line);
}
