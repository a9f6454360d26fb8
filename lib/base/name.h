/* Logins and emails: what may be one, and when two are the same. Nothing here allocates. */
#pragma once

#include "base/error.h"

#define NAME_LIMIT 255

/* A name in the form that is compared and indexed. */
struct folded {
	char text[2 * NAME_LIMIT + 8];
};

/* Refuses what could not name an account, or could change the meaning of a URL, a path or a log line. */
bool name_check(const char *name, struct error *err);
/* Lower case, as JFrog stores logins. Letters beyond ASCII follow the process's LC_CTYPE. */
struct folded name_fold(const char *name);
/* False if either is NULL. */
bool name_equal(const char *a, const char *b);
