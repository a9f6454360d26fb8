#include "events/records.h"

#include "base/text.h"
#include "events/pointer.h"
#include "events/read.h"

#include <json-c/json_visit.h>
#include <string.h>

#define TOO_LARGE "an event is larger than the limit of 1 MiB"

struct cursor {
	struct record_walk *walk;
	struct reader *reader;
	const char *at, *end;
	unsigned line;
};

static bool going(const struct cursor *cursor)
{
	return !cursor->reader->failed && cursor->walk->most;
}

static void advance(struct cursor *cursor, size_t length)
{
	for (; length; length--)
		cursor->line += *cursor->at++ == '\n';
}

/* The next character that is not a space. */
static char peek(struct cursor *cursor)
{
	advance(cursor, strspn(cursor->at, " \t\n"));
	return *cursor->at;
}

static bool take(struct cursor *cursor, char wanted)
{
	if (peek(cursor) != wanted)
		return false;
	cursor->at++;
	return true;
}

static bool refuse(struct cursor *cursor, const char *text)
{
	cursor->reader->line = cursor->line;
	cursor->reader->position = 0;
	reader_refuse(cursor->reader, text);
	return false;
}

static bool expect(struct cursor *cursor, char wanted)
{
	return take(cursor, wanted) || refuse(cursor, *cursor->at ? "not valid JSON (unexpected character)"
	                                                          : "the JSON is cut short");
}

/* NOLINTNEXTLINE(readability-non-const-parameter): json-c's signature */
static int count_member(json_object *value, int flags, json_object *parent, const char *key, size_t *index,
                        void *count)
{
	(void)value, (void)parent, (void)index;
	*(size_t *)count += key && flags != JSON_C_VISIT_SECOND;
	return JSON_C_VISIT_RETURN_CONTINUE;
}

/* json-c keeps the last of two members with one name, and so would drop a user without a word. */
static bool repeats_a_key(const char *text, size_t length, json_object *value)
{
	size_t written = 0, kept = 0;
	bool quoted = false;

	for (size_t i = 0; i < length; i++) {
		if (text[i] == '\\')
			i++;
		else if (text[i] == '"')
			quoted = !quoted;
		else
			written += text[i] == ':' && !quoted;
	}
	json_c_visit(value, 0, count_member, &kept);
	return written > kept;
}

/* With `too_large`, a value past the limit sets it and is left unread, instead of being refused. */
static bool parse(struct cursor *cursor, json_object **value, bool *too_large)
{
	struct error err;
	size_t used;

	peek(cursor);

	size_t left = (size_t)(cursor->end - cursor->at);
	size_t length = left > EVENT_LIMIT ? EVENT_LIMIT : left;
	if (!json_parse_prefix(cursor->at, length, value, &used, &err)) {
		if (used < length || length == left) {
			advance(cursor, used);
			return refuse(cursor, err.text);
		}
		if (too_large)
			*too_large = true;
		return too_large || refuse(cursor, TOO_LARGE);
	}
	if (repeats_a_key(cursor->at, used, *value))
		return refuse(cursor, "a JSON object has the same field twice");
	advance(cursor, used);
	return true;
}

static void visit(struct cursor *cursor, json_object *value, const char *list)
{
	struct record_walk *walk = cursor->walk;

	for (size_t i = 0; !list && i < walk->lists->count; i++) {
		json_object *records = pointer_get(value, walk->lists->items[i]);

		if (!json_is_array(records))
			continue;
		walk->last_list = walk->lists->items[i];
		for (size_t j = 0; j < json_count(records) && going(cursor); j++) {
			walk->most--;
			cursor->reader->position = j + 1;
			walk->visit(walk->context, json_at(records, j), walk->last_list);
		}
		return;
	}
	cursor->reader->position = 0;
	walk->most--;
	walk->visit(walk->context, value, list);
}

static bool walk_array(struct cursor *cursor, const char *list)
{
	if (take(cursor, ']'))
		return true;
	do {
		AUTO_JSON json_object *value = NULL;

		peek(cursor);
		cursor->reader->line = cursor->line;
		if (!parse(cursor, &value, NULL))
			return false;
		visit(cursor, value, list);
	} while (going(cursor) && take(cursor, ','));
	return going(cursor) && expect(cursor, ']');
}

/* The list at `path` or, with `below`, one further down. */
static const char *find_list(const struct cursor *cursor, const char *path, bool below)
{
	const struct strings *lists = cursor->walk->lists;

	for (size_t i = 0; i < lists->count; i++)
		if (text_starts_with(lists->items[i], path) &&
		    lists->items[i][strlen(path)] == (below ? '/' : '\0'))
			return lists->items[i];
	return NULL;
}

/* Only its list may make an envelope large: `outside` counts the rest. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than a list's pointer is long */
static bool walk_large_envelope(struct cursor *cursor, const char *parent, size_t *outside)
{
	if (take(cursor, '}'))
		return true;
	do {
		AUTO_JSON json_object *key = NULL;
		AUTO_JSON json_object *skipped = NULL;
		const char *start = cursor->at;

		if (!parse(cursor, &key, NULL) || !expect(cursor, ':'))
			return false;

		AUTO_FREE char *path =
			string_format("%s/%s", parent, json_as_string(key) ? json_as_string(key) : "");
		const char *list = find_list(cursor, path, false);
		if (list && take(cursor, '[')) {
			cursor->walk->last_list = list;
			walk_array(cursor, list);
		} else if (find_list(cursor, path, true) && take(cursor, '{')) {
			walk_large_envelope(cursor, path, outside);
		} else if (parse(cursor, &skipped, NULL)) {
			*outside += (size_t)(cursor->at - start);
		}
		if (*outside > EVENT_LIMIT)
			return refuse(cursor, TOO_LARGE);
	} while (going(cursor) && take(cursor, ','));
	return going(cursor) && expect(cursor, '}');
}

static void walk_value(struct cursor *cursor)
{
	AUTO_JSON json_object *value = NULL;
	bool too_large = false;
	size_t outside = 0;

	cursor->reader->line = cursor->line;
	if (take(cursor, '[')) {
		walk_array(cursor, NULL);
	} else if (*cursor->at != '{') {
		refuse(cursor, "not valid JSON (expected an object or an array)");
	} else if (parse(cursor, &value, &too_large) && !too_large) {
		visit(cursor, value, NULL);
	} else if (too_large) {
		cursor->walk->last_list = NULL;
		cursor->at++;
		if (walk_large_envelope(cursor, "", &outside) && !cursor->walk->last_list)
			refuse(cursor, TOO_LARGE);
	}
}

void records_walk(struct record_walk *walk, const char *text)
{
	struct cursor cursor = { walk, walk->reader, text, text + strlen(text), 1 };

	while (going(&cursor) && peek(&cursor))
		walk_value(&cursor);
}
