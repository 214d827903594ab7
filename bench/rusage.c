// rusage REPORT COMMAND...: runs the command, and writes its CPU microseconds, peak kilobytes and
// wall microseconds to the file REPORT. GNU time rounds to 10 ms, which is too coarse for a
// start-up.
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <sys/time.h>
#include <unistd.h>

static long microseconds(struct timeval time) { return time.tv_sec * 1000000 + time.tv_usec; }

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  struct timeval start, end;
  gettimeofday(&start, NULL);
  pid_t child = fork();
  if (child == 0) {
    execvp(argv[2], argv + 2);
    perror(argv[2]);
    _exit(127);
  }
  int status;
  struct rusage usage;
  FILE *report = fopen(argv[1], "w");
  if (child < 0 || wait4(child, &status, 0, &usage) < 0 || !report) {
    perror("rusage");
    return 2;
  }
  gettimeofday(&end, NULL);
  long cpu = microseconds(usage.ru_utime) + microseconds(usage.ru_stime);
  fprintf(report, "%ld %ld %ld\n", cpu, usage.ru_maxrss, microseconds(end) - microseconds(start));
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
