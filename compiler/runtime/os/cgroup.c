// Reads the limits on memory and CPU time that Linux's control groups set, in version 1 and in
// version 2. A group is bound by its own limit and by that of each group above it.
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "system.h"

typedef struct {
  const char *name;
  size_t (*limit_in)(const char *folder, bool is_v2);
} Controller;

static FILE *open_in(const char *folder, const char *name) {
  char path[PATH_MAX];
  return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "r") : NULL;
}

// The first or second number of a file. A group with no limit has no such file, or `max` or -1.
static size_t number_in(const char *folder, const char *name, int index) {
  long long numbers[2];
  FILE *file = open_in(folder, name);
  if (!file) return SIZE_MAX;
  bool found = fscanf(file, "%lld %lld", numbers, numbers + 1) > index && numbers[index] > 0;
  fclose(file);
  return found ? (size_t)numbers[index] : SIZE_MAX;
}

static size_t memory_in(const char *folder, bool is_v2) {
  return number_in(folder, is_v2 ? "memory.max" : "memory.limit_in_bytes", 0);
}

static size_t cores_in(const char *folder, bool is_v2) {
  size_t quota = number_in(folder, is_v2 ? "cpu.max" : "cpu.cfs_quota_us", 0),
         period = number_in(folder, is_v2 ? "cpu.max" : "cpu.cfs_period_us", is_v2);
  return quota == SIZE_MAX || period == SIZE_MAX ? SIZE_MAX : (quota + period - 1) / period;
}

static bool lists(char *controllers, Controller wanted) {
  for (char *each; (each = strsep(&controllers, ","));) {
    if (strcmp(each, wanted.name) == 0) return true;
  }
  return false;
}

// Finds the process's group, from lines such as `4:memory:/a/b` (version 1) and `0::/a/b`.
static void find_group(Controller wanted, const char *root, bool is_v2, char group[PATH_MAX]) {
  FILE *file = open_in(root, "proc/self/cgroup");
  if (!file) return;
  for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
    char *rest = line;
    strsep(&rest, ":");
    char *controllers = strsep(&rest, ":");
    if (rest && (is_v2 ? !*controllers : lists(controllers, wanted)))
      strcpy(group, strsep(&rest, "\n"));
  }
  fclose(file);
}

// The folder `mount` shows the group `shown`, which in a container is not the topmost.
static COLD size_t limit_under(Controller wanted, const char *root, const char *mount,
                               const char *shown, bool is_v2) {
  char group[PATH_MAX] = "", folder[PATH_MAX];
  find_group(wanted, root, is_v2, group);
  size_t hidden = strcmp(shown, "/") == 0 ? 0 : strlen(shown);
  bool is_inside = strncmp(group, shown, hidden) == 0 && group[hidden] == '/';
  if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, is_inside ? group + hidden : "") >=
      PATH_MAX)
    return SIZE_MAX;
  size_t limit = SIZE_MAX;
  for (char *below = folder + strlen(root) + strlen(mount);;) {
    limit = least(limit, wanted.limit_in(folder, is_v2));
    char *slash = strrchr(below, '/');
    if (!slash) return limit;
    *slash = 0;
  }
}

// The mount table writes a space, a tab, a line end or a backslash in octal, as in `\040`.
static char *unescaped(char *field) {
  char *into = field;
  for (const char *from = field; *from; into++) {
    if (*from == '\\' && strspn(from + 1, "01234567") >= 3) {
      *into = (char)((from[1] - '0') << 6 | (from[2] - '0') << 3 | (from[3] - '0'));
      from += 4;
    } else {
      *into = *from++;
    }
  }
  *into = 0;
  return field;
}

static COLD size_t limit_of(Controller wanted, const char *root) {
  FILE *mounts = open_in(root, "proc/self/mountinfo");
  if (!mounts) {
    char usual[32];
    snprintf(usual, sizeof usual, "/sys/fs/cgroup/%s", wanted.name);
    return least(limit_under(wanted, root, "/sys/fs/cgroup", "/", true),
                 limit_under(wanted, root, usual, "/", false));
  }
  size_t limit = SIZE_MAX, capacity = 0;
  char *line = NULL;
  // ID PARENT DEVICE SHOWN MOUNT ... - TYPE SOURCE OPTIONS
  while (getline(&line, &capacity, mounts) > 0) {
    char shown[1024], mount[1024], type[16], options[256];
    const char *dash = strstr(line, " - cgroup");
    if (!dash || sscanf(line, "%*s %*s %*s %1023s %1023s", shown, mount) != 2 ||
        sscanf(dash, " - %15s %*s %255s", type, options) != 2)
      continue;
    bool is_v2 = strcmp(type, "cgroup2") == 0;
    if (is_v2 || lists(options, wanted))
      limit = least(limit, limit_under(wanted, root, unescaped(mount), unescaped(shown), is_v2));
  }
  free(line);
  fclose(mounts);
  return limit;
}

size_t gg_cgroup_limit(const char *root) {
  return limit_of((Controller){"memory", memory_in}, root);
}

size_t gg_cgroup_cores(const char *root) { return limit_of((Controller){"cpu", cores_in}, root); }
