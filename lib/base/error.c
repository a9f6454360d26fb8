#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append(struct error *err, const char *text)
{
	size_t used = strlen(err->text);

	if (used + 3 < sizeof(err->text)) {
		size_t length = strnlen(text, sizeof(err->text) - used - 3);

		memcpy(err->text + used, ": ", 2);
		memcpy(err->text + used + 2, text, length);
		err->text[used + 2 + length] = '\0';
	}
}

bool error_set(struct error *err, enum error_kind kind, const char *format, ...)
{
	va_list args;

	err->kind = kind;
	va_start(args, format);
	vsnprintf(err->text, sizeof(err->text), format, args);
	va_end(args);
	return false;
}

bool error_errno(struct error *err, enum error_kind kind, const char *format, ...)
{
	char meaning[128];
	const char *cause = strerror_r(errno, meaning, sizeof(meaning));
	va_list args;

	err->kind = kind;
	va_start(args, format);
	vsnprintf(err->text, sizeof(err->text), format, args);
	va_end(args);
	append(err, cause);
	return false;
}

bool error_prefix(struct error *err, const char *format, ...)
{
	const struct error inner = *err;
	va_list args;

	va_start(args, format);
	vsnprintf(err->text, sizeof(err->text), format, args);
	va_end(args);
	append(err, inner.text);
	return false;
}
