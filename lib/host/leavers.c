#include "host/leavers.h"

#include "base/file.h"
#include "base/name.h"
#include "host/folder.h"

#include <errno.h>
#include <unistd.h>

#define LEAVERS "leavers"

/* Not name_fold: that follows the locale, and inside the PAM module the locale is the calling user's. */
static bool file_of(const char *name, char file[NAME_LIMIT + 1], struct error *err)
{
	if (!name_check(name, err))
		return false;
	do
		*file++ = (char)(*name >= 'A' && *name <= 'Z' ? *name + ('a' - 'A') : *name);
	while (*name++);
	return true;
}

bool leavers_add(const char *state_dir, const char *name, struct error *err)
{
	char file[NAME_LIMIT + 1];

	if (!file_of(name, file, err))
		return false;

	AUTO_CLOSE int folder = folder_open(state_dir, LEAVERS, FOLDER_CREATE_BOTH, err);
	return folder >= 0 &&
	       (folder_touch(folder, file) ||
	        error_errno(err, ERROR_SYSTEM, "cannot add %s to %s/" LEAVERS, name, state_dir));
}

bool leavers_remove(const char *state_dir, const char *name, struct error *err)
{
	char file[NAME_LIMIT + 1];
	struct error cause;

	if (!file_of(name, file, &cause))
		return true; /* it cannot have been added */

	AUTO_CLOSE int folder = folder_open(state_dir, LEAVERS, FOLDER_EXISTING, &cause);
	if (folder < 0)
		return cause.kind == ERROR_NOT_FOUND || error_set(err, cause.kind, "%s", cause.text);
	return unlinkat(folder, file, 0) == 0 || errno == ENOENT ||
	       error_errno(err, ERROR_SYSTEM, "cannot remove %s from %s/" LEAVERS, name, state_dir);
}

bool leavers_contain(const char *state_dir, const char *name)
{
	char file[NAME_LIMIT + 1];
	struct error ignored;

	if (!file_of(name, file, &ignored) || !folder_has(state_dir, LEAVERS, file))
		return false;

	AUTO_CLOSE int folder = folder_open(state_dir, LEAVERS, FOLDER_EXISTING, &ignored);
	return folder >= 0;
}
