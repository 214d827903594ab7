// The start and the end of an executable.
#include <stdio.h>
#include <unistd.h>

#include "driver.h"
#include "../os/stack.h"
#include "../os/system.h"

// A heap in which a run has failed holds garbage, which only giving it up can free.
void gg_check_leaks(void) {
  if (!gg_settings.check_leaks || gg.heap.loans) return;
  gg_stop_reading();
  gg_stop_writing();
  if (gg.heap.tolerated) gg_give_up_heap();
  gg_forget_kept();
  gg_forget_shapes();
  gg_forget_regexes();
  size_t leaked = gg_live_cells();
  if (!leaked) return;
  fprintf(stderr, "leak: %zd cells are alive at exit\n", leaked);
  _exit(LEAK_STATUS);
}

void gg_finish(void) {
  gg_report_skips();
  gg_flush();
  gg_report_profile();
  gg_check_leaks();
  _exit(0);
}

static void run(void) {
  gg_link_libraries();
  gg_start_profile();
  gg_check_parameters();
  if (gg_options.each) gg_run_each();
  gg_write_result(gg_main(gg_read_input()));
  gg_finish();
}

int main(int count, char **arguments) {
  (void)count;
  gg_start_process();
  gg_parse_options(arguments);
  gg_run_on_large_stack(run);
}
