#include "base/index.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

struct node {
	const char *key;
	void *value;
	char storage[];
};

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct node *)a)->key, ((const struct node *)b)->key);
}

void **index_slot(struct index *index, const char *key)
{
	size_t size = strlen(key) + 1;
	struct node *entry = memory_new(1, sizeof(*entry) + size);

	entry->key = memcpy(entry->storage, key, size);
	struct node *kept = *(struct node **)memory_check(tsearch(entry, &index->root, compare));
	if (kept == entry)
		index->count++;
	else
		free(entry);
	return &kept->value;
}

void *index_get(const struct index *index, const char *key)
{
	const struct node wanted = { .key = key };
	struct node **found = tfind(&wanted, &index->root, compare);

	return found ? (*found)->value : NULL;
}

void index_free(struct index *index)
{
	tdestroy(index->root, free);
	*index = (struct index){ 0 };
}
