#include "base/name.h"

#include "base/utf8.h"

#include <string.h>
#include <wctype.h>

bool name_check(const char *name, struct error *err)
{
	size_t length = strnlen(name, NAME_LIMIT + 1);

	if (length == 0)
		return error_set(err, ERROR_INPUT, "the name is empty");
	if (length > NAME_LIMIT)
		return error_set(err, ERROR_INPUT, "the name is longer than %d bytes", NAME_LIMIT);
	if (strspn(name, ". ") == length)
		return error_set(err, ERROR_INPUT, "\"%s\" is not a name", name);
	for (size_t at = 0; at < length;) {
		uint32_t code;
		size_t size = utf8_read(name + at, &code);

		if (!size)
			return error_set(err, ERROR_INPUT, "the name is not valid UTF-8");
		if (utf8_is_control(code))
			return error_set(err, ERROR_INPUT, "the name holds the control character U+%04X",
			                 code);
		at += size;
	}
	/* Proxies decode %2F and %5C before they route, so escaping these two is not enough. */
	if (strpbrk(name, "/\\"))
		return error_set(err, ERROR_INPUT, "the name \"%s\" holds a slash: give the login alone",
		                 name);
	return true;
}

static uint32_t lower(uint32_t code)
{
	if (code < 0x80)
		return code >= 'A' && code <= 'Z' ? code + ('a' - 'A') : code;

	/* The Kelvin sign must not become "k", and so another person's name. */
	uint32_t lowered = towlower(code);
	return lowered < 0x80 ? code : lowered;
}

struct folded name_fold(const char *name)
{
	struct folded folded;
	size_t used = 0;

	while (*name && used + 5 < sizeof(folded.text)) {
		if (!(*name & 0x80)) {
			folded.text[used++] = (char)lower((uint32_t)*name++);
			continue;
		}

		uint32_t code;
		size_t size = utf8_read(name, &code);

		if (size)
			used += utf8_write(lower(code), folded.text + used);
		else
			folded.text[used++] = *name;
		name += size ? size : 1;
	}
	folded.text[used] = '\0';
	return folded;
}

bool name_equal(const char *a, const char *b)
{
	return a && b && strcmp(name_fold(a).text, name_fold(b).text) == 0;
}
