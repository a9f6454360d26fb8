/* A map from text to a pointer, over libc's balanced tree. It owns its keys, not its values. */
#pragma once

#include "base/memory.h"

struct index {
	void *root; /* zeroed is empty */
	size_t count;
};

#define AUTO_INDEX CLEANUP(index_free)

/* Where the value for `key` is kept; a new key's value is NULL. */
void **index_slot(struct index *index, const char *key);
/* NULL if there is none. */
void *index_get(const struct index *index, const char *key);
void index_free(struct index *index);
