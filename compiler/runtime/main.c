// The command line of an executable.
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "io.h"
#include "stack.h"

static char **values;
static int value_count;

static _Noreturn void show_help(const char *program) {
  gg_write(text_from("Usage: "));
  gg_write(text_from(program));
  gg_write(text_from(
      " [options] [VALUE...]\n\n"
      "A compiled Ginger program. The VALUEs are data for !in; several form a tuple.\n\n"
      "Options:\n"
      "  --input <mode>   what !in is, in place of the VALUEs:\n" INPUT_HELP
      "  --output <mode>  what is written:\n" OUTPUT_HELP "  -h, --help       show this help\n"));
  gg_flush();
  _exit(0);
}

// Takes `--name mode` or `--name=mode`, if that is what `*next` starts.
static bool take_mode(char ***next, const char *name, const char *const *modes, int64_t *chosen) {
  size_t length = strlen(name);
  const char *argument = **next;
  if (strncmp(argument, name, length) != 0 || (argument[length] && argument[length] != '='))
    return false;
  const char *mode = argument[length] ? argument + length + 1 : *++*next;
  if (!mode) gg_bad_input("--help lists the modes", "option '%s' needs a mode", name);
  for (*chosen = 0; modes[*chosen]; ++*chosen) {
    if (strcmp(modes[*chosen], mode) == 0) return true;
  }
  gg_bad_input("--help lists the modes", "option '%s' has no mode '%.60s'", name, mode);
}

// Leaves the values at the start of `arguments`.
static void parse_options(char **arguments) {
  static const char *const input_modes[] = {INPUT_MODES, NULL}, *const output_modes[] = {
                                                                    OUTPUT_MODES, NULL};
  bool options_ended = false;
  values = arguments + 1;
  for (char **next = values; *next; next++) {
    char *argument = *next;
    if (options_ended || argument[0] != '-' || !argument[1] || is_digit(argument[1])) {
      values[value_count++] = argument;
    } else if (strcmp(argument, "--") == 0) {
      options_ended = true;
    } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
      show_help(arguments[0]);
    } else if (!take_mode(&next, "--input", input_modes, &gg_settings.input_mode) &&
               !take_mode(&next, "--output", output_modes, &gg_settings.output_mode)) {
      gg_bad_input("--help lists the options", "unknown option '%.60s'", argument);
    }
  }
}

static void run(void) {
  Value input = gg_read_input((int)gg_settings.input_mode, values, value_count);
  gg_write_result(gg_main(input), (int)gg_settings.output_mode);
  gg_flush();
  if (gg_settings.check_leaks) gg_forget_shapes();
  if (gg_settings.check_leaks) gg_forget_regexes();
  size_t leaked = gg_settings.check_leaks ? gg_live_cells() : 0;
  if (leaked) fprintf(stderr, "leak: %zd cells are alive at exit\n", leaked);
  _exit(leaked ? LEAK_STATUS : 0);
}

int main(int count, char **arguments) {
  // Without these signals, `write` fails and says why.
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  if (count > 0) parse_options(arguments);
  gg_run_on_large_stack(run);
}
