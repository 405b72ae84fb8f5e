/*
 * A FUSE file system that keeps its files in another folder, and fails as real drives do.
 * Usage: faulty-drive STORE MOUNTPOINT [FUSE OPTION...]
 *
 * Writing the attribute user.faults of its top folder replaces the settings, which faulty-drive.js
 * describes. Reading user.struck gives the number of faults since then, and user.traffic the bytes
 * that were ever asked to be read or written.
 */
#define _GNU_SOURCE
#define FUSE_USE_VERSION 31
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fuse.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_UNFLUSHED 4096

static const char *store;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char settings[512];
static long calls, struck, written, traffic;
static bool is_gone;
/* Descriptors of files whose bytes would not survive the drive being pulled out. */
static int unflushed[MOST_UNFLUSHED], unflushed_count;

static bool has(const char *word) {
  char pattern[64];
  snprintf(pattern, sizeof pattern, " %s ", word);
  return strstr(settings, pattern);
}

static long number(const char *name, long otherwise) {
  char pattern[64];
  snprintf(pattern, sizeof pattern, " %s=", name);
  const char *found = strstr(settings, pattern);
  return found ? atol(found + strlen(pattern)) : otherwise;
}

static bool is_set_to(const char *name, const char *value) {
  char word[48];
  snprintf(word, sizeof word, "%s=%s", name, value);
  return has(word);
}

/* The file keeps its length and its dates, but not its bytes. */
static void lose_bytes(int file) {
  struct stat before;
  if (fstat(file, &before) == 0 && ftruncate(file, 0) == 0 && ftruncate(file, before.st_size) == 0)
    futimens(file, (struct timespec[]){before.st_atim, before.st_mtim});
}

static int unflushed_index(int file) {
  struct stat ours, other;
  fstat(file, &ours);
  for (int at = 0; at < unflushed_count; at++)
    if (fstat(unflushed[at], &other) == 0 && other.st_ino == ours.st_ino) return at;
  return -1;
}

static void forget_unflushed(int at, bool is_lost) {
  if (is_lost) lose_bytes(unflushed[at]);
  close(unflushed[at]);
  unflushed[at] = unflushed[--unflushed_count];
}

static void pull_out(void) {
  is_gone = true;
  while (unflushed_count > 0) forget_unflushed(0, true);
}

static void hold(const char *call) {
  while (is_set_to("hold", call) || has("silent")) {
    struck = 1;
    usleep(2000);
  }
}

/* Gives the negated errno with which this call must fail, or 0. */
static int fault(const char *call) {
  hold(call);
  pthread_mutex_lock(&lock);
  int error = 0;
  if (!is_gone && (is_set_to("at", call) || is_set_to("at", "any"))) {
    long turn = calls++ - number("after", 0);
    if (turn >= 0 && turn < number("times", LONG_MAX)) {
      struck++;
      if (number("kill", 0) > 0) kill(number("kill", 0), SIGKILL);
      else error = number("errno", EIO);
      if (has("pull")) pull_out();
    }
  }
  if (is_gone) error = ENODEV;
  pthread_mutex_unlock(&lock);
  return -error;
}

/* Where a path lies in the store, once the drive has had its way with each name. */
static char *place(const char *path, char *result) {
  char *end = stpcpy(result, store);
  long longest = number("cut", NAME_MAX);
  while (*path++ == '/') {
    char *name = ++end;
    name[-1] = '/';
    for (; *path && *path != '/'; path++)
      if (end - name < longest) *end++ = has("lowercase") ? tolower(*path) : *path;
    while (has("strip-dots") && end > name && end[-1] == '.') end--;
  }
  *end = 0;
  return result;
}

#define PLACE(path) place(path, (char[2 * PATH_MAX]){0})
#define RESULT(call) ((call) < 0 ? -errno : 0)
#define MAY_FAIL(call)         \
  do {                         \
    int error = fault(call);   \
    if (error) return error;   \
  } while (0)
#define MAY_NAME(path) \
  if (has("windows-names") && strpbrk(strrchr(path, '/'), "\"*:<>?\\|")) return -EINVAL

static void *on_init(struct fuse_conn_info *connection, struct fuse_config *config) {
  /* Or the kernel would empty its cache by itself whenever a file gets its date. */
  connection->want &= ~FUSE_CAP_AUTO_INVAL_DATA;
  config->use_ino = config->hard_remove = 1;
  config->entry_timeout = config->attr_timeout = config->negative_timeout = 0;
  return NULL;
}

/* It follows only the first link on a path, so that a loop of links is no endless tree. */
static int stat_as_share(const char *path, struct stat *result) {
  char *real = PLACE(path), folder[2 * PATH_MAX], resolved[PATH_MAX];
  *strrchr(strcpy(folder, real), '/') = 0;
  bool follows = !path[1] || (realpath(folder, resolved) && strcmp(folder, resolved) == 0);
  if ((follows ? stat(real, result) : lstat(real, result)) < 0) return -ENOENT;
  result->st_nlink = result->st_ino = 1;
  while (*path) result->st_ino = (result->st_ino * 131 + *path++) % 4294967291;
  return 0;
}

static int on_getattr(const char *path, struct stat *result, struct fuse_file_info *file) {
  hold("stat");
  if (is_gone && (!path || path[1])) return -ENODEV;
  if (has("share") && !file) return stat_as_share(path, result);
  return RESULT(file ? fstat(file->fh, result) : lstat(PLACE(path), result));
}

static int on_readdir(const char *path, void *buffer, fuse_fill_dir_t add, off_t offset,
                      struct fuse_file_info *file, enum fuse_readdir_flags flags) {
  /* A held listing locks its folder, and the settings come through the top one. */
  if (path[1] || !is_set_to("hold", "list")) MAY_FAIL("list");
  bool is_damaged = has("damaged") && strstr(strrchr(path, '/'), "damaged");
  long readable = number("readable", 0), count = 0;
  if (is_damaged && (offset > 0 || readable == 0)) return -EIO;
  DIR *folder = opendir(PLACE(path));
  if (!folder) return -errno;
  for (struct dirent *entry; (entry = readdir(folder));) {
    if (is_damaged && (entry->d_name[0] == '.' || count++ >= readable)) continue;
    struct stat known = {.st_ino = entry->d_ino, .st_mode = DTTOIF(entry->d_type)};
    if (has("share")) known = (struct stat){.st_ino = 1};
    /* With offsets, the kernel comes back for the rest. */
    add(buffer, entry->d_name, &known, is_damaged ? count : 0, 0);
  }
  closedir(folder);
  return 0;
}

static int on_readlink(const char *path, char *target, size_t size) {
  ssize_t length = readlink(PLACE(path), target, size - 1);
  if (length >= 0) target[length] = 0;
  return RESULT(length);
}

static int on_mkdir(const char *path, mode_t mode) {
  MAY_NAME(path);
  MAY_FAIL("create");
  return RESULT(mkdir(PLACE(path), mode));
}

static int on_symlink(const char *target, const char *path) {
  MAY_NAME(path);
  MAY_FAIL("create");
  return RESULT(symlink(target, PLACE(path)));
}

static int on_open(const char *path, struct fuse_file_info *file) {
  if (is_gone) return -ENODEV;
  file->keep_cache = has("corrupt");
  return RESULT((int)(file->fh = open(PLACE(path), file->flags)));
}

static int on_create(const char *path, mode_t mode, struct fuse_file_info *file) {
  MAY_NAME(path);
  MAY_FAIL("create");
  return RESULT((int)(file->fh = open(PLACE(path), file->flags, mode)));
}

static int on_remove(const char *path) {
  MAY_FAIL("remove");
  return RESULT(remove(PLACE(path)));
}

static int on_rename(const char *from, const char *to, unsigned flags) {
  MAY_NAME(to);
  size_t folder = strrchr(from, '/') - from + 1;
  bool is_move = strncmp(from, to, folder) != 0 || strchr(to + folder, '/');
  if (has("no-rename") || (has("no-move") && is_move)) return -EOPNOTSUPP;
  if (flags && has("no-rename-flags")) return -EINVAL;
  MAY_FAIL("rename");
  return RESULT(renameat2(AT_FDCWD, PLACE(from), AT_FDCWD, PLACE(to), flags));
}

static int on_read(const char *path, char *bytes, size_t size, off_t at,
                   struct fuse_file_info *file) {
  MAY_FAIL("read");
  usleep(number("delay", 0));
  __atomic_add_fetch(&traffic, size, __ATOMIC_RELAXED);
  ssize_t length = pread(file->fh, bytes, size, at);
  return length < 0 ? -errno : length;
}

static int on_write(const char *path, const char *bytes, size_t size, off_t at,
                    struct fuse_file_info *file) {
  MAY_FAIL("write");
  usleep(number("delay", 0));
  __atomic_add_fetch(&traffic, size, __ATOMIC_RELAXED);
  pthread_mutex_lock(&lock);
  long room = number("room", LONG_MAX) - written;
  size_t taken = has("short-writes") ? (size + 1) / 2 : size;
  if ((long)taken > room) taken = room;
  if (taken < size) struck++;
  written += taken;
  ssize_t length = is_gone ? -ENODEV : taken == 0 ? -ENOSPC : pwrite(file->fh, bytes, taken, at);
  const char *mark = length > 0 && has("corrupt") ? memmem(bytes, length, "fragile", 7) : NULL;
  if (mark && struck < number("times", LONG_MAX)) struck += pwrite(file->fh, "F", 1, at + (mark - bytes));
  if (length > 0 && unflushed_index(file->fh) < 0 && unflushed_count < MOST_UNFLUSHED)
    unflushed[unflushed_count++] = dup(file->fh);
  pthread_mutex_unlock(&lock);
  return length;
}

/* A failure is told once. The bytes are gone by then, and a second flush succeeds. */
static int write_back(const char *call, int file, bool is_durable) {
  pthread_mutex_lock(&lock);
  bool has_news = unflushed_index(file) >= 0;
  pthread_mutex_unlock(&lock);
  int error = is_gone ? -ENODEV : has_news ? fault(call) : 0;
  pthread_mutex_lock(&lock);
  int at = unflushed_index(file);
  if (at >= 0 && (error || is_durable)) forget_unflushed(at, error);
  pthread_mutex_unlock(&lock);
  return error;
}

static int on_close(const char *path, struct fuse_file_info *file) {
  bool is_writer = (fcntl(file->fh, F_GETFL) & O_ACCMODE) != O_RDONLY;
  return is_writer ? write_back("close", file->fh, false) : 0;
}

static int on_fsync(const char *path, int data_only, struct fuse_file_info *file) {
  return write_back("fsync", file->fh, true);
}

static int on_fsyncdir(const char *path, int data_only, struct fuse_file_info *file) {
  return fault("fsync-folder");
}

static int on_release(const char *path, struct fuse_file_info *file) {
  return RESULT(close(file->fh));
}

static int on_truncate(const char *path, off_t size, struct fuse_file_info *file) {
  return RESULT(file ? ftruncate(file->fh, size) : truncate(PLACE(path), size));
}

static int on_chmod(const char *path, mode_t mode, struct fuse_file_info *file) {
  return RESULT(chmod(PLACE(path), mode));
}

static int on_chown(const char *path, uid_t user, gid_t group, struct fuse_file_info *file) {
  return RESULT(lchown(PLACE(path), user, group));
}

static int on_utimens(const char *path, const struct timespec *times, struct fuse_file_info *file) {
  return RESULT(utimensat(AT_FDCWD, PLACE(path), times, AT_SYMLINK_NOFOLLOW));
}

static int on_statfs(const char *path, struct statvfs *result) {
  long free_blocks = number("free", 1L << 40) / 512;
  *result = (struct statvfs){.f_bsize = 512, .f_frsize = 512, .f_namemax = NAME_MAX,
                             .f_blocks = 1L << 32, .f_bfree = free_blocks, .f_bavail = free_blocks};
  return 0;
}

static int on_setxattr(const char *path, const char *name, const char *value, size_t size,
                       int flags) {
  if (path[1] || strcmp(name, "user.faults") != 0) return -EOPNOTSUPP;
  pthread_mutex_lock(&lock);
  snprintf(settings, sizeof settings, " %.*s ", (int)size, value);
  calls = struck = written = is_gone = 0;
  while (has("settle") && unflushed_count > 0) forget_unflushed(0, false);
  if (has("pull-now")) pull_out();
  pthread_mutex_unlock(&lock);
  return 0;
}

static int on_getxattr(const char *path, const char *name, char *value, size_t size) {
  if (!path[1] && strcmp(name, "user.traffic") == 0) return snprintf(value, size, "%ld", traffic);
  if (path[1] || strcmp(name, "user.struck") != 0) return -ENODATA;
  return snprintf(value, size, "%ld", struck);
}

static const struct fuse_operations operations = {
    .init = on_init,         .getattr = on_getattr,   .readdir = on_readdir, .readlink = on_readlink,
    .mkdir = on_mkdir,       .symlink = on_symlink,   .open = on_open,       .create = on_create,
    .unlink = on_remove,     .rmdir = on_remove,      .rename = on_rename,   .read = on_read,
    .write = on_write,       .flush = on_close,       .fsync = on_fsync,     .fsyncdir = on_fsyncdir,
    .release = on_release,   .truncate = on_truncate, .chmod = on_chmod,     .chown = on_chown,
    .utimens = on_utimens,   .statfs = on_statfs,     .setxattr = on_setxattr,
    .getxattr = on_getxattr,
};

int main(int count, char **arguments) {
  store = arguments[1];
  arguments[1] = arguments[0];
  return fuse_main(count - 1, arguments + 1, &operations, NULL);
}
