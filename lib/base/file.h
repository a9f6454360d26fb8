/* Reading and replacing whole files, with limits, and with care for who else could have written them. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"

#include <sys/types.h>

#define FILE_LIMIT ((size_t)64 << 20)

enum file_trust {
	FILE_INPUT,   /* anything readable, pipes too; "-" is standard input */
	FILE_TRUSTED, /* only root and this user may be able to write it */
	FILE_SECRET,  /* trusted, and not readable by all */
};

/* Errors start with the path. */
bool file_read(const char *path, enum file_trust trust, size_t limit, struct buffer *bytes,
               struct error *err);
/* As file_read, through text_decode. The caller frees the text. */
bool file_read_text(const char *path, enum file_trust trust, size_t limit, char **text, struct error *err);
/* One non-empty line, trimmed. The caller releases it with secret_release. */
bool file_read_secret(const char *path, char **secret, struct error *err);
/* Atomic and durable. An existing file keeps its owner and mode; a symbolic link keeps pointing at it. */
bool file_replace(const char *path, const char *text, struct error *err);
/* Creates a folder and its parents, and refuses one that others could write. */
bool file_make_folder(const char *path, mode_t mode, struct error *err);

/* Closes a descriptor and sets it to -1. Does not allocate. */
void file_close(int *descriptor);
#define AUTO_CLOSE CLEANUP(file_close)
