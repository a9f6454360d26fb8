#include "base/file.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SECRET_LIMIT ((size_t)64 << 10)

void file_close(int *descriptor)
{
	int saved = errno;

	if (*descriptor >= 0)
		close(*descriptor);
	*descriptor = -1;
	errno = saved;
}

static bool check_trust(const char *path, const struct stat *info, enum file_trust trust, struct error *err)
{
	if (trust == FILE_INPUT)
		return true;
	if (info->st_uid != 0 && info->st_uid != geteuid())
		return error_set(err, ERROR_INPUT,
		                 "%s: another user (uid %u) owns it and can write it. Use chown", path,
		                 info->st_uid);
	if (info->st_mode & (S_IWGRP | S_IWOTH) && !S_ISCHR(info->st_mode))
		return error_set(err, ERROR_INPUT, "%s: others can write it. Run: chmod %s %s", path,
		                 trust == FILE_SECRET ? "600" : "go-w", path);
	if (trust == FILE_SECRET && info->st_mode & S_IROTH)
		return error_set(err, ERROR_INPUT, "%s: everyone can read this secret. Run: chmod 600 %s",
		                 path, path);
	return true;
}

static bool too_large(const char *path, size_t limit, struct error *err)
{
	bool mebibytes = limit >= 1 << 20;

	return error_set(err, ERROR_INPUT, "%s: larger than the limit of %zu %s", path,
	                 limit >> (mebibytes ? 20 : 10), mebibytes ? "MiB" : "KiB");
}

static bool read_all(int descriptor, const char *path, size_t limit, struct buffer *bytes, struct error *err)
{
	char chunk[16384];
	ssize_t got;

	buffer_add_text(bytes, "");
	while (bytes->length <= limit && (got = TEMP_FAILURE_RETRY(read(descriptor, chunk, sizeof(chunk))))) {
		if (got < 0)
			return error_errno(err, ERROR_INPUT, "%s", path);
		buffer_add(bytes, chunk, (size_t)got);
	}
	explicit_bzero(chunk, sizeof(chunk));
	return bytes->length <= limit || too_large(path, limit, err);
}

bool file_read(const char *path, enum file_trust trust, size_t limit, struct buffer *bytes, struct error *err)
{
	if (trust == FILE_INPUT && strcmp(path, "-") == 0)
		return read_all(STDIN_FILENO, "standard input", limit, bytes, err);

	AUTO_CLOSE int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	struct stat info;
	if (descriptor < 0 || fstat(descriptor, &info) < 0)
		return error_errno(err, ERROR_INPUT, "%s", path);
	if ((size_t)info.st_size > limit)
		return too_large(path, limit, err);
	return check_trust(path, &info, trust, err) && read_all(descriptor, path, limit, bytes, err);
}

bool file_read_text(const char *path, enum file_trust trust, size_t limit, char **text, struct error *err)
{
	CLEANUP(buffer_wipe) struct buffer bytes = { 0 };

	return file_read(path, trust, limit, &bytes, err) &&
	       (text_decode(bytes.data, bytes.length, text, err) || error_prefix(err, "%s", path));
}

bool file_read_secret(const char *path, char **secret, struct error *err)
{
	AUTO_WIPE char *text = NULL;

	if (!file_read_text(path, FILE_SECRET, SECRET_LIMIT, &text, err))
		return false;

	const char *line = text_trim(text);
	if (!*line)
		return error_set(err, ERROR_INPUT, "%s: the file is empty. Save the secret in it", path);
	for (const char *at = line; *at; at++)
		if ((unsigned char)*at < ' ')
			return error_set(err, ERROR_INPUT, "%s: expected the secret alone, on one line",
			                 path);
	*secret = string_copy(line);
	return true;
}

static bool fill(int descriptor, const char *target, const char *text)
{
	struct stat old;

	if (stat(target, &old) == 0 &&
	    (fchown(descriptor, old.st_uid, old.st_gid) < 0 || fchmod(descriptor, old.st_mode & 0777) < 0))
		return false;
	return dprintf(descriptor, "%s", text) >= 0 && fsync(descriptor) == 0;
}

bool file_replace(const char *path, const char *text, struct error *err)
{
	AUTO_FREE char *resolved = realpath(path, NULL);
	const char *target = resolved ? resolved : path;
	AUTO_FREE char *temporary = string_format("%s.XXXXXX", target);
	AUTO_CLOSE int descriptor = mkostemp(temporary, O_CLOEXEC);

	if (descriptor < 0)
		return error_errno(err, ERROR_SYSTEM, "cannot write beside %s", target);
	if (!fill(descriptor, target, text) || rename(temporary, target) < 0) {
		error_errno(err, ERROR_SYSTEM, "cannot write %s", target);
		unlink(temporary);
		return false;
	}

	AUTO_CLOSE int folder = open(dirname(temporary), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	return (folder >= 0 && fsync(folder) == 0) ||
	       error_errno(err, ERROR_SYSTEM, "cannot flush %s", target);
}

bool file_make_folder(const char *path, mode_t mode, struct error *err)
{
	AUTO_FREE char *parent = string_copy(path);
	struct stat info;

	for (char *slash = parent; *slash && (slash = strchr(slash + 1, '/')) && slash[1];) {
		*slash = '\0';
		mkdir(parent, 0755);
		*slash = '/';
	}
	if ((mkdir(path, mode) < 0 && errno != EEXIST) || stat(path, &info) < 0)
		return error_errno(err, ERROR_SYSTEM, "cannot create the folder %s", path);
	if (!S_ISDIR(info.st_mode))
		return error_set(err, ERROR_SYSTEM, "%s is not a folder", path);
	return check_trust(path, &info, FILE_TRUSTED, err);
}
