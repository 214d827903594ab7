// `--param`, and the values of `!param`.
#include <stdlib.h>

#include "driver.h"

// For each parameter: its name, its kind, and `=` with its default or else nothing.
extern const char gg_parameters[];
enum { NAME, KIND, DEFAULT, PARAMETER_TEXTS };

static const char **given; // For each parameter, its text or NULL.

static const char *text_about(int64_t index, int which) {
  ASSERT(index >= 0 && index < gg_settings.parameter_count);
  return skip_texts(gg_parameters, index * PARAMETER_TEXTS + which);
}

static _Noreturn void refuse_unknown(const char *name) {
  if (gg_settings.parameter_count == 0) gg_fail_input(MESSAGE_NO_PARAMETERS, WORDS(name));
  Buffer names = {0};
  for (int64_t index = 0; index < gg_settings.parameter_count; index++) {
    put(&names, index ? ", " : "");
    put(&names, text_about(index, NAME));
  }
  put_byte(&names, 0);
  gg_fail_input(MESSAGE_UNKNOWN_PARAMETER, WORDS(name, names.data));
}

COLD void gg_give_param(const char *pair) {
  size_t length = strcspn(pair, "=");
  ASSERT(length > 0 && pair[length] == '=');
  Buffer copy = {0};
  put_text(&copy, (Text){pair, length});
  put_byte(&copy, 0);
  char *name = copy.data;
  if (!given) given = calloc(gg_settings.parameter_count + 1, sizeof *given);
  if (!given) gg_out_of_memory();
  int64_t index = 0;
  while (index < gg_settings.parameter_count && strcmp(text_about(index, NAME), name)) index++;
  if (index == gg_settings.parameter_count) refuse_unknown(name);
  given[index] = pair + length + 1;
  gg_release_block(name);
}

COLD void gg_forget_parameters(void) {
  free(given);
  given = NULL;
}

static Value value_of(int64_t index) {
  const char *name = text_about(index, NAME), *kind = text_about(index, KIND), *text = given[index],
             *wanted = NEEDS_BOOL;
  Value string = gg_repaired_string(text_from(text));
  if (strcmp(kind, "string") == 0) return string;
  bool is_bare = trimmed(text_of(string)).bytes == text_of(string).bytes;
  Value number = is_bare ? gg_to_number(string) : GG_UNIT;
  drop(string);
  if (strcmp(kind, "int") == 0) {
    if (kind_of(number) == KIND_INT) return number;
    wanted = NEEDS_INT;
  } else if (strcmp(kind, "float") == 0) {
    if (kind_of(number) == KIND_FLOAT) return number;
    drop(number);
    if (number != GG_UNIT) return from_float(strtod(text, NULL));
    wanted = NEEDS_FLOAT;
  } else if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0) {
    return *text == 't' ? GG_TRUE : GG_FALSE;
  }
  gg_fail_input(MESSAGE_BAD_PARAMETER, WORDS(name, wanted, text));
}

COLD void gg_check_parameters(void) {
  for (int64_t index = 0; index < gg_settings.parameter_count; index++) {
    const char *name = text_about(index, NAME);
    if (given && given[index]) drop(value_of(index));
    else if (!*text_about(index, DEFAULT))
      gg_fail_input(MESSAGE_MISSING_PARAMETER, WORDS(name, name));
  }
}

// Each heap converts a parameter's text once. The values take the first of its kept slots, and
// those of the modules follow.
Value gg_param(int64_t index, Value fallback) {
  if (!given || !given[index]) return retain(fallback);
  if (!*gg_kept_slot(index)) {
    Value value = value_of(index);
    *gg_kept_slot(index) = value;
  }
  return retain(*gg_kept_slot(index));
}

COLD void gg_list_parameters(void) {
  if (gg_settings.parameter_count) gg_write(text_from("\nParameters:\n"));
  for (int64_t index = 0; index < gg_settings.parameter_count; index++) {
    const char *fallback = text_about(index, DEFAULT);
    const char *parts[] = {"  --param ",
                           text_about(index, NAME),
                           "=<",
                           text_about(index, KIND),
                           *fallback ? ">  default: " : ">  must be given",
                           fallback + !!*fallback,
                           "\n"};
    for (size_t at = 0; at < sizeof parts / sizeof *parts; at++) gg_write(text_from(parts[at]));
  }
}
