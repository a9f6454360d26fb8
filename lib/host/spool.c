#include "host/spool.h"

#include "base/clock.h"
#include "base/file.h"
#include "host/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define TIME_DIGITS 15

static const char kinds[SPOOL_KINDS][9] = { "session", "group", "offboard", "userdel" };

size_t spool_format(const struct spool_entry *entry, char text[SPOOL_ENTRY_LIMIT])
{
	return (size_t)snprintf(text, SPOOL_ENTRY_LIMIT, "kind=%s\ntime=%" PRId64 "\nname=%s\ngroup=%s\n",
	                        kinds[entry->kind], entry->time, entry->name, entry->group);
}

/* Copies the value of the line "key=value" at `at`, and moves on to the next line. */
static bool take_line(const char **at, const char *end, const char *key, char *value, size_t size)
{
	const char *newline = memchr(*at, '\n', (size_t)(end - *at));
	size_t skip = strlen(key);
	size_t length = newline ? (size_t)(newline - *at) : 0;

	if (length < skip || length - skip >= size || memcmp(*at, key, skip) != 0 ||
	    memchr(*at, '\0', length))
		return false;
	memcpy(value, *at + skip, length - skip);
	value[length - skip] = '\0';
	*at = newline + 1;
	return true;
}

static bool read_time(const char *digits, int64_t *time)
{
	if (*digits < '1')
		return false;
	for (*time = 0; *digits >= '0' && *digits <= '9'; digits++)
		*time = *time * 10 + (*digits - '0');
	return !*digits;
}

bool spool_parse(const char *bytes, size_t length, struct spool_entry *entry, struct error *err)
{
	const char *end = bytes + length;
	struct spool_entry read = { 0 };
	char kind[sizeof(kinds[0])];
	char time[TIME_DIGITS + 1];

	if (!take_line(&bytes, end, "kind=", kind, sizeof(kind)) ||
	    !take_line(&bytes, end, "time=", time, sizeof(time)) ||
	    !take_line(&bytes, end, "name=", read.name, sizeof(read.name)) ||
	    !take_line(&bytes, end, "group=", read.group, sizeof(read.group)) || bytes != end)
		return error_set(err, ERROR_INPUT, "expected the four lines kind=, time=, name= and group=");
	while (read.kind < SPOOL_KINDS && strcmp(kind, kinds[read.kind]) != 0)
		read.kind++;
	if (read.kind == SPOOL_KINDS)
		return error_set(err, ERROR_INPUT, "unknown kind of request");
	if (!read_time(time, &read.time))
		return error_set(err, ERROR_INPUT, "the time is not a positive number");
	if ((read.kind == SPOOL_GROUP) != (read.group[0] != '\0'))
		return error_set(err, ERROR_INPUT, "a group goes with kind=group, and only with that");
	if (!name_check(read.name, err))
		return false;
	*entry = read;
	return true;
}

bool spool_read(int folder, const char *file, struct spool_entry *entry, struct error *err)
{
	AUTO_CLOSE int descriptor = openat(folder, file, O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
	char text[SPOOL_ENTRY_LIMIT];
	struct stat info;

	if (descriptor < 0 && errno == ENOENT)
		return error_errno(err, ERROR_NOT_FOUND, "cannot open it");
	if (descriptor < 0 && errno != ELOOP && errno != ENXIO)
		return error_errno(err, ERROR_SYSTEM, "cannot open it");
	if (descriptor < 0 || fstat(descriptor, &info) < 0 || !S_ISREG(info.st_mode))
		return error_set(err, ERROR_INPUT, "not a regular file");

	ssize_t length = TEMP_FAILURE_RETRY(read(descriptor, text, sizeof(text)));
	if (length < 0)
		return error_errno(err, ERROR_SYSTEM, "cannot read it");
	return spool_parse(text, (size_t)length, entry, err);
}

/* A name may be as long as a file's whole name, so this shows its start and a hash (FNV-1a) of it all. */
static void file_of(enum spool_kind kind, const char *name, char file[NAME_MAX + 1])
{
	uint64_t hash = UINT64_C(0xcbf29ce484222325);

	for (const char *at = name; *at; at++)
		hash = (hash ^ (unsigned char)*at) * UINT64_C(0x100000001b3);
	snprintf(file, NAME_MAX + 1, "%s-%.64s-%016" PRIx64, kinds[kind], name, hash);
}

/* Past the caller's limit on file sizes, write would raise SIGXFSZ and end su or sshd. */
static bool may_write(size_t length)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_FSIZE, &limit) < 0 || limit.rlim_cur >= length)
		return true;
	errno = EFBIG;
	return false;
}

static bool fill(int descriptor, const struct spool_entry *entry, bool durable)
{
	char text[SPOOL_ENTRY_LIMIT];
	size_t length = spool_format(entry, text);

	errno = ENOSPC; /* what a short write means */
	return may_write(length) && write(descriptor, text, length) == (ssize_t)length &&
	       fchmod(descriptor, 0600) == 0 && (!durable || fsync(descriptor) == 0);
}

static bool store(int folder, const char *file, const struct spool_entry *entry, bool durable)
{
	char draft[32];

	snprintf(draft, sizeof(draft), SPOOL_DRAFT "%d", gettid());
	AUTO_CLOSE int descriptor = openat(
		folder, draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
	if (descriptor < 0)
		return false;
	if (fill(descriptor, entry, durable) && renameat(folder, draft, folder, file) == 0)
		return !durable || fsync(folder) == 0;

	int cause = errno;
	unlinkat(folder, draft, 0);
	errno = cause;
	return false;
}

bool spool_add(const char *state_dir, enum spool_kind kind, const char *name, const char *group,
               struct error *err)
{
	struct spool_entry entry = { .kind = kind, .time = clock_now() };
	bool durable = kind == SPOOL_OFFBOARD || kind == SPOOL_USERDEL;
	char file[NAME_MAX + 1];

	if (!name_check(name, err))
		return false;
	if (group && (strlen(group) > NAME_LIMIT || strchr(group, '\n')))
		return error_set(err, ERROR_INPUT, "the group's name must be one line of %d bytes at most",
		                 NAME_LIMIT);
	snprintf(entry.name, sizeof(entry.name), "%s", name);
	snprintf(entry.group, sizeof(entry.group), "%s", group ? group : "");
	file_of(kind, name, file);

	AUTO_CLOSE int folder = folder_open(state_dir, SPOOL_FOLDER, FOLDER_CREATE_BOTH, err);
	if (folder < 0)
		return false;

	bool waiting = !durable && folder_has(state_dir, SPOOL_FOLDER, file);
	return ((waiting || store(folder, file, &entry, durable)) && folder_touch(folder, SPOOL_WAKE)) ||
	       error_errno(err, ERROR_SYSTEM, "cannot write to %s/" SPOOL_FOLDER, state_dir);
}

bool spool_holds(const char *state_dir, enum spool_kind kind, const char *name)
{
	char file[NAME_MAX + 1];

	file_of(kind, name, file);
	return folder_has(state_dir, SPOOL_FOLDER, file);
}

bool spool_wake(const char *state_dir, struct error *err)
{
	if (folder_has(state_dir, SPOOL_FOLDER, SPOOL_WAKE))
		return true;

	AUTO_CLOSE int folder = folder_open(state_dir, SPOOL_FOLDER, FOLDER_CREATE, err);
	return folder >= 0 && (folder_touch(folder, SPOOL_WAKE) ||
	                       error_errno(err, ERROR_SYSTEM, "cannot write to %s/" SPOOL_FOLDER, state_dir));
}
