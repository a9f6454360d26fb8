/* Long lists, an element at a time: as one tree, json-c takes ten times the size of the text. */
#include "json/json.h"

#include <limits.h>
#include <string.h>

#define SPACE " \t\r\n"

static bool skip(const char **at, const char *word)
{
	const char *start = *at + strspn(*at, SPACE);

	if (strncmp(start, word, strlen(word)) != 0)
		return false;
	*at = start + strlen(word);
	return true;
}

/* False at anything but a plain, complete list, having visited the elements before that. */
static bool stream(const char *text, size_t length, const char *key, bool (*visit)(void *, json_object *),
                   void *context, size_t *visited)
{
	AUTO_FREE char *quoted = string_format("\"%s\"", key);
	const char *at = text;
	bool ok = true;

	if (length > INT_MAX || !skip(&at, "{") || !skip(&at, quoted) || !skip(&at, ":") || !skip(&at, "["))
		return false;

	json_tokener *tokener = memory_check(json_tokener_new_ex(JSON_DEPTH_LIMIT - 1));
	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT | JSON_TOKENER_ALLOW_TRAILING_CHARS);
	do {
		json_tokener_reset(tokener);
		AUTO_JSON json_object *element =
			json_tokener_parse_ex(tokener, at, (int)(text + length - at));

		at += json_tokener_get_parse_end(tokener);
		ok = element && visit(context, element);
		*visited += ok;
	} while (ok && skip(&at, ","));
	json_tokener_free(tokener);
	return ok && skip(&at, "]") && skip(&at, "}") && at + strspn(at, SPACE) == text + length;
}

bool json_visit(const char *text, size_t length, const char *key,
                bool (*visit)(void *context, json_object *element), void *context, struct error *err)
{
	AUTO_JSON json_object *whole = NULL;
	size_t visited = 0;

	if (stream(text, length, key, visit, context, &visited))
		return true;
	if (!json_parse(text, length, &whole, err))
		return false;

	json_object *array = json_is_array(whole) ? whole : json_member(whole, key);
	if (!json_is_array(array))
		return error_set(err, ERROR_MALFORMED, "it holds no list");
	for (; visited < json_count(array); visited++)
		if (!visit(context, json_at(array, visited)))
			return error_set(err, ERROR_MALFORMED, "entry %zu is incomplete", visited + 1);
	return true;
}
