// Loads the libraries of `--link`. This is compiled with each program that has some, together with
// its table of them: see compiler/toolchain/linked.ts.
//
// Each function is looked up in its own library, as the evaluator does it. If the system's loader
// bound the names, a host or another library could capture them.
#pragma once
#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stddef.h>

typedef struct {
  const char *path;
  const char *const *names; // Of the functions that the program takes from it, and then NULL.
  void **functions;         // Where their addresses go.
} Linked;

_Noreturn void gg_fail_to_link(const char *path, const char *reason); // driver/errors.c

// A library may use another one's functions without saying that it needs that library. It loads
// only once the names of all are visible to all.
static void *open_library(const Linked *library, const Linked *all) {
  void *handle = dlopen(library->path, RTLD_NOW | RTLD_LOCAL);
  if (handle) return handle;
  for (; all->path; all++) {
    if (all != library) dlopen(all->path, RTLD_LAZY | RTLD_GLOBAL);
  }
  return dlopen(library->path, RTLD_NOW | RTLD_LOCAL);
}

// The table ends with a row of zeros. Nothing is ever unloaded, since a host's threads may still be
// calling while the process exits.
static void link_all(const Linked *all) {
  for (const Linked *library = all; library->path; library++) {
    void *handle = open_library(library, all);
    if (!handle) gg_fail_to_link(library->path, dlerror());
    for (size_t at = 0; library->names[at]; at++) {
      library->functions[at] = dlsym(handle, library->names[at]);
      if (!library->functions[at]) gg_fail_to_link(library->path, dlerror());
    }
  }
}
