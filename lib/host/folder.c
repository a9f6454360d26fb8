#include "host/folder.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static int open_trusted(int parent, const char *name, bool create, struct error *err)
{
	bool created = create && mkdirat(parent, name, 0700) == 0;
	int why_not = create && !created && errno != EEXIST ? errno : 0;
	int folder = openat(parent, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	struct stat info;

	/* Under su the umask is the calling user's choice. */
	if (folder < 0 || (created && fchmod(folder, 0700) < 0) || fstat(folder, &info) < 0) {
		errno = why_not ? why_not : errno;
		error_errno(err, errno == ENOENT ? ERROR_NOT_FOUND : ERROR_SYSTEM, "%s", name);
	} else if ((info.st_uid != 0 && info.st_uid != geteuid()) || info.st_mode & (S_IWGRP | S_IWOTH)) {
		error_set(err, ERROR_SYSTEM, "%s: others can write this folder. Use chown and chmod 700",
		          name);
	} else {
		return folder;
	}
	file_close(&folder);
	return -1;
}

int folder_open(const char *state_dir, const char *part, enum folder_need need, struct error *err)
{
	AUTO_CLOSE int state = open_trusted(AT_FDCWD, state_dir, need == FOLDER_CREATE_BOTH, err);

	if (state < 0)
		return -1;

	int folder = open_trusted(state, part, need != FOLDER_EXISTING, err);
	if (folder < 0)
		error_prefix(err, "%s", state_dir);
	return folder;
}

bool folder_has(const char *state_dir, const char *part, const char *file)
{
	char path[PATH_MAX];
	struct stat info;

	return snprintf(path, sizeof(path), "%s/%s/%s", state_dir, part, file) < (int)sizeof(path) &&
	       fstatat(AT_FDCWD, path, &info, AT_SYMLINK_NOFOLLOW) == 0;
}

bool folder_touch(int folder, const char *file)
{
	AUTO_CLOSE int descriptor = openat(folder, file, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);

	return descriptor >= 0 || errno == EEXIST;
}
