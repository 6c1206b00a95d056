/*
 * Preloaded into a server, it stops a process in the middle of a write, so that a test can strike at a known moment.
 *
 * It acts on paths <case>/held/... under ROOT. The file <case>/hold has a pattern for "write <path>", which holds after
 * the first real write to a file, or for "move <new path>", which holds before a rename or link. The first process to match
 * renames that file to <case>/held-<pid>, and waits until it is gone.
 */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NEXT(name) ({ static typeof(&name) next; next ? next : (next = dlsym(RTLD_NEXT, #name)); })
#define DESCRIPTORS 65536
/* More than a task writes to learn what a file system can do. */
#define LEAST_BYTES 32

static char unwritten[DESCRIPTORS];

static const char *held_in(const char *path) {
  return path && strncmp(path, ROOT, strlen(ROOT)) == 0 ? strstr(path, "/held/") : NULL;
}

static void hold(const char *step, const char *path) {
  const char *mark = held_in(path);
  if (!mark) return;
  char order[PATH_MAX], claim[PATH_MAX], pattern[256] = {0}, event[PATH_MAX + 8];
  snprintf(order, sizeof order, "%.*s/hold", (int)(mark - path), path);
  snprintf(claim, sizeof claim, "%.*s/held-%d", (int)(mark - path), path, getpid());
  snprintf(event, sizeof event, "%s %s", step, path);
  int fd = NEXT(open)(order, O_RDONLY);
  if (fd < 0) return;
  ssize_t length = read(fd, pattern, sizeof pattern - 1);
  close(fd);
  if (length <= 0 || fnmatch(pattern, event, 0) != 0 || NEXT(rename)(order, claim) != 0) return;
  while (access(claim, F_OK) == 0) usleep(20000);
}

static ssize_t written(int fd, ssize_t count) {
  if (count < LEAST_BYTES || fd >= DESCRIPTORS || !unwritten[fd]) return count;
  unwritten[fd] = 0;
  char link[32], path[PATH_MAX] = {0};
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  if (readlink(link, path, sizeof path - 1) > 0) hold("write", path);
  return count;
}

#define OPEN(name)                                                                                                     \
  int name(const char *path, int flags, ...) {                                                                         \
    va_list rest;                                                                                                      \
    va_start(rest, flags);                                                                                             \
    int fd = NEXT(name)(path, flags, va_arg(rest, int));                                                               \
    va_end(rest);                                                                                                      \
    if (fd >= 0 && fd < DESCRIPTORS) unwritten[fd] = held_in(path) != NULL;                                            \
    return fd;                                                                                                         \
  }
OPEN(open)
OPEN(open64)

ssize_t write(int fd, const void *bytes, size_t length) { return written(fd, NEXT(write)(fd, bytes, length)); }

ssize_t pwrite(int fd, const void *bytes, size_t length, off_t at) {
  return written(fd, NEXT(pwrite)(fd, bytes, length, at));
}

ssize_t pwrite64(int fd, const void *bytes, size_t length, off_t at) {
  return written(fd, NEXT(pwrite64)(fd, bytes, length, at));
}

int rename(const char *from, const char *to) {
  hold("move", to);
  return NEXT(rename)(from, to);
}

int link(const char *from, const char *to) {
  hold("move", to);
  return NEXT(link)(from, to);
}
