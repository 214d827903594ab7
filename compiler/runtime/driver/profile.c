// `--profile`: counts samples and copies for the row that the program keeps in `gg_profile_row`
// (compiler/llvm/profile.ts), and prints the tables. tools/profile/table.ts has the same layout.
#include "driver.h"

#ifdef PROFILE
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <time.h>

enum { SAMPLES, BYTES, COPIES, COUNTERS };

typedef struct {
  int64_t kind, parent; // A function's parent is -1.
  int64_t counts[COUNTERS];
} Row;

typedef struct {
  int64_t row_count, outside;
  Row rows[];
} Profile;

extern Profile gg_profile;
extern const char gg_profile_labels[];

volatile int64_t gg_profile_row;

static volatile int64_t sample_count;
static bool has_started;

static void take_sample(int number) {
  (void)number;
  for (int64_t row = gg_profile_row; row >= 0; row = gg_profile.rows[row].parent)
    gg_profile.rows[row].counts[SAMPLES]++;
  sample_count++;
}

void gg_note_copy(size_t bytes) {
  if (bytes == 0) return;
  Row *row = &gg_profile.rows[gg_profile_row];
  ASSERT(row->kind == ROW_KIND_EDGE);
  row->counts[BYTES] += bytes;
  row->counts[COPIES]++;
}

static void set_timer(int microseconds) {
  struct timeval interval = {0, microseconds};
  setitimer(ITIMER_PROF, &(struct itimerval){interval, interval}, NULL);
}

// The timer counts processor time, so it interrupts no call that waits.
void gg_start_profile(void) {
  gg_options.jobs = 1;
  gg_profile_row = gg_profile.outside;
  has_started = true;
  // The program's own stack may be full when a sample is due.
  int flags = SA_ONSTACK | SA_RESTART;
  sigaction(SIGPROF, &(struct sigaction){.sa_handler = take_sample, .sa_flags = flags}, NULL);
  sigset_t samples;
  sigemptyset(&samples);
  sigaddset(&samples, SIGPROF);
  pthread_sigmask(SIG_UNBLOCK, &samples, NULL);
  set_timer(PROFILE_MICROSECONDS);
}

// The first row of `kind` with the highest count, or NULL if all of those are 0.
static Row *highest(int kind, int counter) {
  Row *found = NULL;
  for (Row *row = gg_profile.rows; row < gg_profile.rows + gg_profile.row_count; row++) {
    if (row->kind == kind && row->counts[counter] > (found ? found->counts[counter] : 0))
      found = row;
  }
  return found;
}

static const char *label_of(const Row *row) {
  return skip_texts(gg_profile_labels, row - gg_profile.rows);
}

static void print_times(int kind, const char *title) {
  fprintf(stderr, "%*s  %s\n", PROFILE_COLUMN, PROFILE_TIME, title);
  Row *row;
  for (int shown = 0; shown < PROFILE_MOST_ROWS && (row = highest(kind, SAMPLES)); shown++) {
    int percent = (200 * row->counts[SAMPLES] + sample_count) / (2 * sample_count);
    if (percent == 0) return;
    fprintf(stderr, "%*d%%  %s\n", PROFILE_COLUMN - 1, percent, label_of(row));
    row->counts[SAMPLES] = 0;
  }
}

static void print_copies(void) {
  if (!highest(ROW_KIND_EDGE, BYTES)) {
    fprintf(stderr, "%s\n", PROFILE_NO_COPIES);
    return;
  }
  fprintf(stderr, "%*s%*s  %s\n", PROFILE_COLUMN, PROFILE_BYTES, PROFILE_COLUMN, PROFILE_COPIES,
          PROFILE_EDGE);
  Row *row;
  for (int shown = 0; shown < PROFILE_MOST_ROWS && (row = highest(ROW_KIND_EDGE, BYTES)); shown++) {
    fprintf(stderr, "%*" PRId64 "%*" PRId64 "  %s\n", PROFILE_COLUMN, row->counts[BYTES],
            PROFILE_COLUMN, row->counts[COPIES], label_of(row));
    row->counts[BYTES] = 0;
  }
}

void gg_report_profile(void) {
  if (!has_started) return;
  set_timer(0);
  if (sample_count < PROFILE_FEWEST_SAMPLES) {
    fprintf(stderr, "%s\n", PROFILE_TOO_SHORT);
  } else {
    int64_t milliseconds = clock() / (CLOCKS_PER_SEC / 1000);
    fprintf(stderr, PROFILE_HEADING "\n", DIGITS(milliseconds), DIGITS(sample_count));
    print_times(ROW_KIND_FUNCTION, PROFILE_FUNCTION);
    print_times(ROW_KIND_LINE, PROFILE_LINE);
  }
  print_copies();
}
#endif
