/* Reading and writing single UTF-8 characters. Nothing here allocates. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The length in bytes of the character at the start of NUL-terminated `text`, or 0 if it is not valid. */
size_t utf8_read(const char *text, uint32_t *code);
size_t utf8_write(uint32_t code, char out[4]);
/* Control characters, and the invisible ones that reorder or hide text on a screen. */
bool utf8_is_control(uint32_t code);
