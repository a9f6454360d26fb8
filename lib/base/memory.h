/*
 * Allocation, and the one policy for running out of memory: the process ends with status 1. That is
 * safe because the ledger survives a kill at any point. Code that runs inside the PAM module must
 * not end its host, so it uses fixed buffers and calls nothing here.
 */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CLEANUP(function) __attribute__((cleanup(function)))
#define AUTO_FREE CLEANUP(memory_release)
#define AUTO_WIPE CLEANUP(secret_release)

/* Passes on what another library allocated, applying the policy if that is NULL. */
void *memory_check(void *pointer) __attribute__((returns_nonnull));
/* Zeroed. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
/* Makes room for element number `count` of an array that only this function has sized, and zeroes it. */
void *memory_grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
/* Frees the pointer at `address` and clears it. */
void memory_release(void *address);
/* Hands over the pointer at `address` and clears it, so that its cleanup does nothing. */
void *memory_take(void *address);
/* For qsort and bsearch. */
int memory_compare_int64(const void *a, const void *b);

/* NULL gives NULL. */
char *string_copy(const char *text);
char *string_copy_n(const char *text, size_t length) __attribute__((returns_nonnull));
char *string_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
char *string_vformat(const char *format, va_list args) __attribute__((format(printf, 1, 0), returns_nonnull));
/* Frees what `slot` holds and stores a copy of `text`. */
void string_replace(char **slot, const char *text);

/* Wipes, frees and clears a string. */
void secret_release(char **secret);
