/*
 * Preloaded into a server, it makes folders under ROOT behave as their names say:
 *
 *   read-only     nothing can be made, changed or removed
 *   holds-<n>     the files in it take n bytes at most
 *   sequential    a file is written once, from start to end; no renames, links, times or modes
 */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

#define NEXT(name) ({ static typeof(&name) next; next ? next : (next = dlsym(RTLD_NEXT, #name)); })
#define FAIL(code) (errno = (code), -1)
#define DESCRIPTORS 65536

/* Those that may be of a file under ROOT. It spares all other writes a look at their path. */
static char watched[DESCRIPTORS];

static const char *marked(const char *path, const char *mark) {
  return path && strncmp(path, ROOT, strlen(ROOT)) == 0 ? strstr(path + strlen(ROOT), mark) : NULL;
}

static const char *path_of(int fd) {
  static __thread char path[PATH_MAX];
  if (fd < 0 || fd >= DESCRIPTORS || !watched[fd]) return NULL;
  char link[32];
  snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
  ssize_t length = readlink(link, path, sizeof path - 1);
  path[length < 0 ? 0 : length] = 0;
  return path;
}

static int watch(int fd, const char *path) {
  if (fd >= 0 && fd < DESCRIPTORS) watched[fd] = marked(path, "/") != NULL;
  return fd;
}

static off_t size_of(int fd) {
  struct stat status;
  return fstat(fd, &status) == 0 ? status.st_size : 0;
}

static __thread long used;

static int count(const char *path, const struct stat *status, int kind, struct FTW *place) {
  if (kind == FTW_F) used += status->st_size;
  return 0;
}

/* How many of the bytes that are to be written at a position fit. */
static size_t fitting(int fd, off_t position, size_t length) {
  const char *path = path_of(fd), *mark = marked(path, "/holds-");
  if (!mark) return length;
  char folder[PATH_MAX];
  snprintf(folder, sizeof folder, "%.*s", (int)(strchrnul(mark + 1, '/') - path), path);
  used = 0;
  nftw(folder, count, 16, FTW_PHYS);
  long spare = atol(mark + strlen("/holds-")) - used;
  long room = (spare < 0 ? 0 : spare) + size_of(fd) - (position < 0 ? lseek(fd, 0, SEEK_CUR) : position);
  return room <= 0 ? 0 : (size_t)room < length ? (size_t)room : length;
}

static int refusal_to_open(const char *path, int flags) {
  struct stat status;
  if ((flags & O_ACCMODE) == O_RDONLY) return 0;
  if (marked(path, "/read-only")) return EROFS;
  if (!marked(path, "/sequential") || flags & (O_TRUNC | O_EXCL)) return 0;
  return stat(path, &status) == 0 ? EOPNOTSUPP : 0;
}

#define OPEN(name)                                                                                                     \
  int name(const char *path, int flags, ...) {                                                                         \
    va_list rest;                                                                                                      \
    va_start(rest, flags);                                                                                             \
    int mode = va_arg(rest, int), refusal = refusal_to_open(path, flags);                                              \
    va_end(rest);                                                                                                      \
    return refusal ? FAIL(refusal) : watch(NEXT(name)(path, flags, mode), path);                                       \
  }
OPEN(open)
OPEN(open64)

/* GDAL writes through these two, and seeks as it likes. */
FILE *fopen64(const char *path, const char *mode) {
  if (strpbrk(mode, "wa+") && (marked(path, "/read-only") || marked(path, "/sequential"))) {
    errno = marked(path, "/read-only") ? EROFS : EOPNOTSUPP;
    return NULL;
  }
  FILE *file = NEXT(fopen64)(path, mode);
  if (file) watch(fileno(file), path);
  if (file && marked(path, "/holds-")) setvbuf(file, NULL, _IONBF, 0);
  return file;
}

size_t fwrite(const void *items, size_t size, size_t length, FILE *file) {
  size_t fit = size == 0 ? length : fitting(fileno(file), -1, size * length) / size;
  size_t written = NEXT(fwrite)(items, size, fit, file);
  if (fit < length) errno = ENOSPC;
  return written;
}

ssize_t write(int fd, const void *bytes, size_t length) {
  size_t fit = fitting(fd, -1, length);
  return fit == 0 && length > 0 ? FAIL(ENOSPC) : NEXT(write)(fd, bytes, fit);
}

#define PWRITE(name)                                                                                                   \
  ssize_t name(int fd, const void *bytes, size_t length, off_t position) {                                             \
    if (marked(path_of(fd), "/sequential") && position != size_of(fd)) return FAIL(EOPNOTSUPP);                        \
    size_t fit = fitting(fd, position, length);                                                                        \
    return fit == 0 && length > 0 ? FAIL(ENOSPC) : NEXT(name)(fd, bytes, fit, position);                               \
  }
PWRITE(pwrite)
PWRITE(pwrite64)

off64_t lseek64(int fd, off64_t offset, int whence) {
  int moves = whence == SEEK_SET && marked(path_of(fd), "/sequential") && offset != size_of(fd);
  return moves && (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY ? FAIL(EOPNOTSUPP) : NEXT(lseek64)(fd, offset, whence);
}

/* A change of the file at `path`, which fails with EROFS there, and with EOPNOTSUPP where `unsupported` holds. */
#define CHANGE(name, parameters, arguments, path, unsupported)                                                         \
  int name parameters {                                                                                                \
    const char *at = path;                                                                                             \
    if (marked(at, "/read-only")) return FAIL(EROFS);                                                                  \
    return marked(at, "/sequential") && (unsupported) ? FAIL(EOPNOTSUPP) : NEXT(name) arguments;                       \
  }

CHANGE(unlink, (const char *p), (p), p, 0)
CHANGE(rmdir, (const char *p), (p), p, 0)
CHANGE(rename, (const char *p, const char *q), (p, q), q, 1)
CHANGE(link, (const char *p, const char *q), (p, q), q, 1)
CHANGE(ftruncate64, (int fd, off64_t n), (fd, n), path_of(fd), n != 0)
CHANGE(utimes, (const char *p, const struct timeval t[2]), (p, t), p, 1)
CHANGE(futimes, (int fd, const struct timeval t[2]), (fd, t), path_of(fd), 1)
CHANGE(futimens, (int fd, const struct timespec t[2]), (fd, t), path_of(fd), 1)
CHANGE(utimensat, (int fd, const char *p, const struct timespec t[2], int f), (fd, p, t, f), p, 1)
CHANGE(chmod, (const char *p, mode_t m), (p, m), p, 1)
CHANGE(fchmod, (int fd, mode_t m), (fd, m), path_of(fd), 1)
CHANGE(fchmodat, (int fd, const char *p, mode_t m, int f), (fd, p, m, f), p, 1)

int mkdir(const char *path, mode_t mode) {
  return marked(path, "/read-only") && access(path, F_OK) != 0 ? FAIL(EROFS) : NEXT(mkdir)(path, mode);
}
