/* The parts of the state folder that the PAM module shares with the executable. Nothing here allocates. */
#pragma once

#include "base/error.h"

#define SYSTEM_STATE_DIR "/var/lib/jfrog-offboard"

enum folder_need {
	FOLDER_EXISTING,    /* create nothing */
	FOLDER_CREATE,      /* create the part, in a state folder that exists */
	FOLDER_CREATE_BOTH, /* create the state folder too */
};

/*
 * Opens state_dir/part, or returns -1; the error is ERROR_NOT_FOUND if either is missing. Refuses folders
 * that anyone but root and the effective user could write: what is in them decides who is offboarded.
 */
int folder_open(const char *state_dir, const char *part, enum folder_need need, struct error *err);
/* One look, which trusts nothing and explains nothing: the whole cost of an ordinary session. */
bool folder_has(const char *state_dir, const char *part, const char *file);
/* Creates an empty file unless there is one, and leaves the cause of a failure in errno. */
bool folder_touch(int folder, const char *file);
