/* A target is tests/fuzz/fuzz_NAME.c, a line in local.mk, and seeds in tests/samples/NAME. */
#pragma once

#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A promise that no input may break. */
#define REQUIRE(condition)                                                                                   \
	((condition) ? (void)0                                                                               \
	             : (fprintf(stderr, "%s:%d: broken: %s\n", __FILE__, __LINE__, #condition), abort()))

/* The input followed by a NUL. The caller frees it. */
static inline char *fuzz_text(const uint8_t *data, size_t size)
{
	return memcpy(memory_new(size + 1, 1), data, size);
}
