#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void *memory_check(void *pointer)
{
	if (!pointer) {
		fputs("jfrog-offboard: out of memory. Stored jobs are kept: run it again.\n", stderr);
		_exit(1);
	}
	return pointer;
}

void *memory_new(size_t count, size_t size)
{
	return memory_check(calloc(count ? count : 1, size));
}

void *memory_grow(void *array, size_t count, size_t size)
{
	/* The capacity is implied: an array is full when its count is zero or a power of two. */
	if ((count & (count - 1)) == 0)
		array = memory_check(reallocarray(array, count ? count * 2 : 1, size));
	memset((char *)array + count * size, 0, size);
	return array;
}

int memory_compare_int64(const void *a, const void *b)
{
	return (*(const int64_t *)a > *(const int64_t *)b) - (*(const int64_t *)a < *(const int64_t *)b);
}

void *memory_take(void *address)
{
	void *pointer;
	void *const none = NULL;

	memcpy(&pointer, address, sizeof(pointer));
	memcpy(address, &none, sizeof(none));
	return pointer;
}

void memory_release(void *address)
{
	free(memory_take(address));
}

char *string_copy(const char *text)
{
	return text ? memory_check(strdup(text)) : NULL;
}

char *string_copy_n(const char *text, size_t length)
{
	return memory_check(strndup(text, length));
}

char *string_vformat(const char *format, va_list args)
{
	char *text;

	return memory_check(vasprintf(&text, format, args) < 0 ? NULL : text);
}

char *string_format(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	char *text = string_vformat(format, args);
	va_end(args);
	return text;
}

void string_replace(char **slot, const char *text)
{
	char *copy = string_copy(text);

	free(*slot);
	*slot = copy;
}

void secret_release(char **secret)
{
	if (*secret)
		explicit_bzero(*secret, strlen(*secret));
	memory_release(secret);
}
