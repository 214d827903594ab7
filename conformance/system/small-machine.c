// Preloaded, this shows a process a machine with 16 cores and 128 MiB of memory.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <sched.h>
#include <unistd.h>

long sysconf(int name) {
  long (*real)(int) = dlsym(RTLD_NEXT, "sysconf");
  return name == _SC_PHYS_PAGES ? (128 << 20) / real(_SC_PAGESIZE) : real(name);
}

int sched_getaffinity(pid_t process, size_t bytes, cpu_set_t *cores) {
  (void)process;
  CPU_ZERO_S(bytes, cores);
  for (int core = 0; core < 16; core++) CPU_SET_S(core, bytes, cores);
  return 0;
}
