// A libFuzzer target for the runtime's readers. The first byte is the digit of an input mode, and
// the rest is stdin. The runtime is compiled with `read`, `write` and `_exit` renamed to the fakes.
#include <setjmp.h>
#include <stdlib.h>

#include "seq.h"
// Included, so that its state can be reset.
#include "chunks.c"

// The tables of a program with no names and no edges.
Settings gg_settings;
const char gg_names[] = "", gg_sites[] = "", gg_static_text[] = "", gg_fields[] = "";
Options gg_options;
char **gg_operands;
size_t gg_operand_count;
const Value gg_static_image[1];
_Thread_local Value gg_statics[1];

// A refused input leaves its cells behind. Those of an accepted one are counted below.
const char *__asan_default_options(void) { return "detect_leaks=0"; }

static Text left;
static jmp_buf refused;

// Gives a few bytes at a time, so that marks, code points and line ends get split.
ssize_t fake_read(int descriptor, void *into, size_t room) {
  (void)descriptor;
  size_t count = left.bytes % 7 + 1;
  if (count > left.bytes) count = left.bytes;
  if (count > room) count = room;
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

static void check_round_trip(Value value) {
  Value printed = gg_show(value), again = gg_read_value(text_of(printed), "printed");
  if (compare(NO_SITE, value, again) != 0) abort();
  drop(again);
  drop(printed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0 || data[0] < '0' + INPUT_GG || data[0] > '0' + INPUT_JSONL) return 0;
  left = (Text){(const char *)data + 1, size - 1};
  gg_options.input = data[0] - '0';
  if (format) gg_close_file(&file);
  format = NULL, files_opened = 0;
  gg_give_up_heap();
  size_t cells = gg_live_cells();
  if (setjmp(refused)) return 0;
  Value value = gg_read_input();
  check_round_trip(value);
  drop(value);
  gg_stop_reading();
  gg_forget_shapes();
  if (gg_live_cells() != cells) abort();
  return 0;
}
