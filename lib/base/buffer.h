/* A growing run of bytes. A zeroed buffer is empty; once added to, `data` ends in a NUL. */
#pragma once

#include "base/memory.h"

struct buffer {
	char *data;
	size_t length;
	size_t capacity;
};

#define AUTO_BUFFER CLEANUP(buffer_free)

void buffer_add(struct buffer *buffer, const void *bytes, size_t length);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Never NULL. */
const char *buffer_text(const struct buffer *buffer);
/* Hands the text to the caller and leaves the buffer empty. */
char *buffer_take(struct buffer *buffer);
void buffer_free(struct buffer *buffer);
/* As buffer_free, for a buffer that held a secret. */
void buffer_wipe(struct buffer *buffer);
