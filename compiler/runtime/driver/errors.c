// Ends a run with an error, and reports it as gg/diagnostic.ts does. Nothing is allocated unless a
// value is shown, so this also works when the memory or the stack has run out.
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "driver.h"
#include "../values/map.h"

static void say(const char *text) { gg_write_error(text_from(text)); }

static const char *after(const char *text) { return text + strlen(text) + 1; }

// The texts of one site in `gg_sites`.
enum { SITE_LOCATION, SITE_EXCERPT, SITE_STYLE, SITE_STEP, SITE_TEXTS };

static const char *site_text(Site site, int which) {
  return skip_texts(gg_sites, site * SITE_TEXTS + which);
}

// The texts of one row of compiler/llvm/wordings.ts.
enum { ROW_STYLE, ROW_TEXT, ROW_HINT, ROW_NEW_TEXT, ROW_NEW_HINT, ROW_HINT_KINDS, ROW_TEXTS };
extern const char gg_wordings[];

// Puts a fault's text and hint in the words of the shorthand at `site`.
static void reword(Site site, Value first, const char **text, const char **hint) {
  const char *style = site_text(site, SITE_STYLE);
  for (const char *row = gg_wordings; *row; row = skip_texts(row, ROW_TEXTS)) {
    if (strcmp(row, style) || strcmp(skip_texts(row, ROW_TEXT), *text) ||
        strcmp(skip_texts(row, ROW_HINT), *hint))
      continue;
    bool helps = !first || atoi(skip_texts(row, ROW_HINT_KINDS)) >> kind_of(first) & 1;
    *text = skip_texts(row, ROW_NEW_TEXT);
    *hint = helps ? skip_texts(row, ROW_NEW_HINT) : "";
    return;
  }
}

// Writes `format` with the next of `words` for each `%s`, and gives the words that are left. What
// does not fit is cut between code points, and a line end becomes a space.
static const char *const *fill(char *into, size_t room, const char *format,
                               const char *const *words) {
  char *end = into + room - 1;
  while (*format) {
    bool is_word = *format == '%';
    ASSERT(!is_word || format[1] == 's');
    Text part = is_word ? text_from(*words++) : (Text){format, 1};
    format += is_word ? 2 : 1;
    size_t bytes = least(part.bytes, end - into);
    while (bytes > 0 && bytes < part.bytes && !starts_code_point(part.data[bytes])) bytes--;
    for (size_t at = 0; at < bytes; at++) *into++ = part.data[at] == '\n' ? ' ' : part.data[at];
  }
  *into = 0;
  return words;
}

COLD void gg_say(const char *wording, const char *const *words) {
  char text[LONGEST_MESSAGE];
  fill(text, sizeof text, wording, words);
  say(text);
}

COLD void gg_report_failure(const char *file, size_t line) {
  gg.thread.is_muted = false;
  const Failure *failure = &gg.thread.failure;
  const char *location = failure->site == NO_SITE ? NULL : site_text(failure->site, SITE_LOCATION);
  if (location) {
    say(location);
    say(": ");
  }
  gg_say("error[%s]: ", WORDS(failure->code));
  gg_write_error(failure->message);
  if (location) {
    say("\n");
    say(after(location));
  }
  if (*failure->hint) {
    say("\n  hint: ");
    say(failure->hint);
  }
  if (file) {
    say("\n  note: ");
    gg_say(MESSAGE_IN_RECORD, WORDS(DIGITS(line), file));
  }
  say("\n");
}

static void keep(char *into, size_t room, const char *text) {
  *(char *)mempcpy(into, text, strnlen(text, room - 1)) = 0;
}

// The texts are copied, since they may lie on the stack that is about to be left. A message that is
// too long for that lies in the heap.
static _Noreturn void end_run(Site site, const char *code, Text message, const char *hint) {
  Failure *failure = &gg.thread.failure;
  if (message.bytes <= sizeof failure->short_message)
    message.data = memmove(failure->short_message, message.data, message.bytes);
  ASSERT(strlen(code) < sizeof failure->code);
  failure->site = site;
  failure->message = message;
  keep(failure->code, sizeof failure->code, code);
  keep(failure->hint, sizeof failure->hint, hint ? hint : "");
  if (gg.thread.escape) gg_escape();
  gg_exit_failing(NULL, 0);
}

static void put_briefly(Buffer *buffer, Value value) {
  size_t end = buffer->bytes;
  gg_print(buffer, value, BRIEF);
  for (int count = 0; count < BRIEF_LENGTH && end < buffer->bytes; count++)
    gg_decode(text_in(buffer), &end);
  if (end == buffer->bytes) return;
  buffer->bytes = end;
  put(buffer, "...");
}

static void put_description(Buffer *buffer, Value value) {
  static const char *const kind_names[] = {KIND_NAMES};
  Kind kind = kind_of(value);
  if (kind == KIND_UNIT || kind == KIND_FUNCTION) {
    put(buffer, kind == KIND_UNIT ? "`()`" : "a function");
    return;
  }
  put(buffer, "the ");
  put(buffer, kind_names[kind]);
  put(buffer, " `");
  put_briefly(buffer, value);
  put_byte(buffer, '`');
}

// The key that `key` misspells, or else those just before and after it.
static void put_nearest_keys(Buffer *buffer, Site site, Value map, Value key) {
  Value meant = gg_closest_key(map, key);
  if (meant) {
    put(buffer, "; the nearest key is ");
    put_briefly(buffer, meant);
    return;
  }
  const Node *below = NULL, *above = NULL;
  while (is_cell(map)) {
    const Node *node = (const Node *)map;
    bool is_above = compare(site, key, node->key) < 0;
    if (is_above) above = node;
    else below = node;
    map = is_above ? node->left : node->right;
  }
  if (!below && !above) return;
  put(buffer, below && above ? "; the nearest keys are " : "; the nearest key is ");
  if (below) put_briefly(buffer, below->key);
  if (below && above) put(buffer, " and ");
  if (above) put_briefly(buffer, above->key);
}

// core/contract/faults.ts and core/contract/wording.ts explain the placeholders.
void gg_fail(Site site, const char *fault, Value first, Value second) {
  if (gg.thread.is_terse && strcmp(fault, "limit") != 0) end_run(site, fault, text_from(""), NULL);
  const char *text = after(fault), *hint = after(text);
  if (site != NO_SITE) reword(site, first, &text, &hint);
  if (!first) end_run(site, fault, text_from(text), hint);
  Buffer message = {0};
  for (; *text; text++) {
    if (*text == '@' && is_digit(text[1])) {
      if (*++text == '1') put_nearest_keys(&message, site, gg_tree_of_all_keys(first), second);
      else put(&message, site_text(site, SITE_STEP));
      continue;
    }
    if ((*text != '$' && *text != '#') || !is_digit(text[1])) {
      put_byte(&message, *text);
      continue;
    }
    bool described = *text++ == '$';
    Value value = *text == '1' ? first : second;
    (described ? put_description : put_briefly)(&message, value);
    if (described && site != NO_SITE && kind_of(value) == KIND_NAME && *gg_hint_for(value))
      hint = gg_hint_for(value);
  }
  end_run(site, fault, text_in(&message), hint);
}

void gg_raise(Site site, Value fault, Value first, Value second) {
  gg_fail(site, (const char *)fault, first, second);
}

int64_t gg_fail_with(Site site, Value value) {
  end_run(site, "fail", text_of(kind_of(value) == KIND_STRING ? value : gg_show(value)), NULL);
}

COLD void gg_bad_input(const char *hint, const char *format, ...) {
  char message[LONGEST_MESSAGE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  end_run(NO_SITE, "input", text_from(message), hint);
}

COLD void gg_fail_to_link(const char *path, const char *reason) {
  char message[LONGEST_MESSAGE];
  fill(message, sizeof message, "cannot link %s: %s", WORDS(path, reason ? reason : "no address"));
  end_run(NO_SITE, "import", text_from(message), NULL);
}

COLD void gg_fail_input(const char *wording, const char *const *words) {
  char message[LONGEST_MESSAGE], hint[sizeof gg.thread.failure.hint];
  fill(hint, sizeof hint, after(wording), fill(message, sizeof message, wording, words));
  end_run(NO_SITE, "input", text_from(message), hint);
}
