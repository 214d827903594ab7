// The command line of an executable, read by the table in core/contract/run-options.ts.
#include <stdlib.h>
#include <unistd.h>

#include "driver.h"

// Of a count, as in `eval`, where it must be exact as a JavaScript number.
#define MOST_DIGITS 15

typedef struct {
  const char *flag;
  enum { TAKES_SWITCH, TAKES_CHOICE, TAKES_COUNT, TAKES_PAIR } takes;
  int64_t *value;                 // Its field of `gg_options`. A pair has none.
  int64_t least;                  // Of a count.
  const char *choices;            // Of a choice, with ", " between them.
  void (*give)(const char *pair); // Of a pair: it is called with each one.
  const char *form;               // Of a pair, as in `NAME=TEXT`.
} Option;

// An option that needs another, or else one of some input modes, with a bit for each in `modes`.
typedef struct {
  const int64_t *option, *needs;
  unsigned modes;
  const char *text;
} Rule;

extern const char gg_defaults[]; // The options that `ginger build` was given, and an empty text.

Options gg_options = {.input = -1, .output = -1};
char **gg_operands;
size_t gg_operand_count;

static const Option options[] = {RUN_OPTIONS};
static const Rule rules[] = {OPTION_RULES};

static _Noreturn void show_help(const char *program) {
  gg_write(text_from("Usage: "));
  gg_write(text_from(program));
  gg_write(
      text_from(" [options] [VALUE... | FILE...]\n\n"
                "A compiled Ginger program. The VALUEs are data for !in; several form a "
                "tuple.\nWith --input they are FILEs, where - is stdin.\n\n"
                "Options:\n" OPTIONS_HELP));
  if (*gg_defaults) gg_write(text_from("\nThis program's defaults:\n "));
  for (const char *each = gg_defaults; *each; each += strlen(each) + 1) {
    gg_write(text_from(" "));
    gg_write(text_from(each));
  }
  if (*gg_defaults) gg_write(text_from("\n"));
  gg_list_parameters();
  gg_flush();
  _exit(0);
}

static int64_t choice_of(const Option *option, const char *operand) {
  const char *choice = option->choices;
  for (int64_t index = 0;; index++) {
    size_t length = strcspn(choice, ",");
    if (length == strlen(operand) && memcmp(choice, operand, length) == 0) return index;
    if (!choice[length])
      gg_fail_input(MESSAGE_BAD_CHOICE, WORDS(option->flag, operand, option->choices));
    choice += length + strlen(", ");
  }
}

static int64_t count_of(const Option *option, const char *operand) {
  size_t digits = strspn(operand, "0123456789");
  int64_t count = digits > 0 && digits <= MOST_DIGITS && !operand[digits] ? atoll(operand) : -1;
  if (count < option->least)
    gg_fail_input(MESSAGE_BAD_COUNT, WORDS(option->flag, DIGITS(option->least), operand));
  return count;
}

static void give_pair(const Option *option, const char *operand) {
  if (*operand == '=' || !strchr(operand, '='))
    gg_fail_input(MESSAGE_BAD_PAIR, WORDS(option->flag, option->form, operand));
  option->give(operand);
}

static void set_option(const Option *option, const char *operand) {
  switch (option->takes) {
    case TAKES_SWITCH: *option->value = true; break;
    case TAKES_CHOICE: *option->value = choice_of(option, operand); break;
    case TAKES_COUNT: *option->value = count_of(option, operand); break;
    case TAKES_PAIR: give_pair(option, operand); break;
  }
}

// Takes `--name`, `--name=operand` or `--name operand`, and gives whether `next` was the operand.
static bool take_option(const char *argument, const char *next) {
  size_t length = strcspn(argument, "=");
  for (const Option *option = options; option < options + sizeof options / sizeof *options;
       option++) {
    if (strncmp(argument, option->flag, length) != 0 || option->flag[length]) continue;
    bool is_switch = option->takes == TAKES_SWITCH, is_attached = argument[length];
    if (is_switch && is_attached) break;
    const char *operand = is_attached ? argument + length + 1 : next;
    if (!is_switch && !operand)
      gg_bad_input("--help lists the options", "option '%s' needs a value", option->flag);
    set_option(option, operand);
    return !is_switch && !is_attached;
  }
  gg_bad_input("--help lists the options", "unknown option '%.60s'", argument);
}

static void check_rules(void) {
  for (const Rule *rule = rules; rule < rules + sizeof rules / sizeof *rules; rule++) {
    bool is_met =
        rule->needs ? *rule->needs : gg_options.input >= 0 && rule->modes >> gg_options.input & 1;
    if (*rule->option && !is_met) gg_bad_input(NULL, "%s", rule->text);
  }
}

// Leaves the operands at the start of `arguments`, after the program's name.
COLD void gg_parse_options(char **arguments) {
  for (const char *each = gg_defaults; *each; each += strlen(each) + 1) take_option(each, NULL);
  bool options_ended = false;
  gg_operands = arguments + (*arguments != NULL);
  for (char **next = gg_operands; *next; next++) {
    char *argument = *next;
    if (options_ended || argument[0] != '-' || !argument[1] || is_digit(argument[1]))
      gg_operands[gg_operand_count++] = argument;
    else if (strcmp(argument, "--") == 0) options_ended = true;
    else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0)
      show_help(arguments[0]);
    else next += take_option(argument, next[1]);
  }
  check_rules();
  if (gg_options.output < 0) gg_options.output = gg_options.each ? OUTPUT_RAW : OUTPUT_TEXT;
}
