/* Turns the text of a value into its field. */
#include "config/keys.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct key *find_key(const struct section *section, const char *name)
{
	for (const struct key *key = section->keys; key->name; key++)
		if (strcasecmp(key->name, name) == 0)
			return key;
	return NULL;
}

static bool unknown_key(const struct section *section, const char *name, struct error *err)
{
	const struct key *nearest = section->keys;

	/* A secret pasted on a line of its own must not come back in the message. */
	if (strlen(name) > 32)
		return error_set(err, ERROR_INPUT, "unknown key in [%s]", section->name);
	for (const struct section *other = config_sections; other->name; other++)
		if (find_key(other, name))
			return error_set(err, ERROR_INPUT, "unknown key \"%s\" in [%s]: it belongs in [%s]",
			                 name, section->name, other->name);
	for (const struct key *key = section->keys; key->name; key++) {
		if (text_starts_with(key->name, name) && text_equal(key->name + strlen(name), "_file")) {
			nearest = key;
			break;
		}
		if (text_distance(name, key->name) < text_distance(name, nearest->name))
			nearest = key;
	}
	return error_set(err, ERROR_INPUT, "unknown key \"%s\" in [%s]: did you mean \"%s\"?", name,
	                 section->name, nearest->name);
}

static int position_in(const char *choices, const char *value)
{
	AUTO_STRINGS struct strings words = { 0 };

	strings_split(&words, choices ? choices : "", ",");
	for (size_t i = 0; i < words.count; i++)
		if (strcasecmp(words.items[i], value) == 0)
			return (int)i;
	return -1;
}

static char *full_path(const char *value, const char *folder)
{
	const char *credentials = getenv("CREDENTIALS_DIRECTORY");

	if (value[0] == '/')
		return string_copy(value);
	if (credentials) {
		AUTO_FREE char *path = string_format("%s/%s", credentials, value);

		if (access(path, F_OK) == 0)
			return memory_take(&path);
	}
	return string_format("%s/%s", folder, value);
}

static bool set_number(const struct key *key, int *field, const char *value, struct error *err)
{
	char *end;
	long number = strtol(value, &end, 10);

	if (position_in(key->choices, value) >= 0)
		number = 0;
	else if (*end || number < key->least || number > key->most)
		return error_set(err, ERROR_INPUT, "%s must be a whole number from %d to %d, not \"%s\"",
		                 key->name, key->least, key->most, value);
	*field = (int)number;
	return true;
}

static bool set_seconds(const struct key *key, int64_t *field, const char *value, struct error *err)
{
	char *end;
	double seconds = strtod(value, &end);

	if (*end || !(seconds >= key->least && seconds >= 0.001 && seconds <= key->most))
		return error_set(err, ERROR_INPUT, "%s must be a number of seconds from %g to %d, not \"%s\"",
		                 key->name, key->least ? key->least : 0.001, key->most, value);
	*field = (int64_t)(seconds * 1000);
	return true;
}

static bool set_word(const struct key *key, void *field, const char *value, struct error *err)
{
	bool flag = key->type == KEY_FLAG;
	int position = position_in(flag ? "false, true, no, yes, off, on, 0, 1" : key->choices, value);

	if (position < 0)
		return error_set(err, ERROR_INPUT, "%s must be one of %s, not \"%s\"", key->name,
		                 flag ? "true, false" : key->choices, value);
	if (flag)
		*(bool *)field = position % 2;
	else
		*(int *)field = position;
	return true;
}

static bool set_value(const struct key *key, void *target, const char *value, const char *folder,
                      struct error *err)
{
	void *field = (char *)target + key->offset;

	switch (key->type) {
	case KEY_TEXT:
		string_replace(field, value);
		return true;
	case KEY_PATH:
		memory_release(field);
		*(char **)field = full_path(value, folder);
		return true;
	case KEY_LIST:
		strings_split(field, value, ",");
		return true;
	case KEY_LINES:
		strings_add(field, value);
		return true;
	case KEY_NUMBER:
		return set_number(key, field, value, err);
	case KEY_SECONDS:
		return set_seconds(key, field, value, err);
	default:
		return set_word(key, field, value, err);
	}
}

void section_init(const struct section *section, void *target)
{
	struct error unused;

	for (const struct key *key = section->keys; key->name; key++)
		if (key->fallback)
			set_value(key, target, key->fallback, "", &unused);
}

bool section_set(const struct section *section, void *target, const char *name, const char *value,
                 const char *folder, struct error *err)
{
	const struct key *key = find_key(section, name);

	if (!key)
		return unknown_key(section, name, err);
	/* An empty value leaves the default. */
	return !*value || set_value(key, target, value, folder, err);
}

bool section_key_repeats(const struct section *section, const char *name)
{
	const struct key *key = find_key(section, name);

	return key && (key->type == KEY_LIST || key->type == KEY_LINES);
}

void section_clear(const struct section *section, void *target)
{
	for (const struct key *key = section->keys; key->name; key++) {
		void *field = (char *)target + key->offset;

		if (key->type == KEY_TEXT || key->type == KEY_PATH)
			memory_release(field);
		else if (key->type == KEY_LIST || key->type == KEY_LINES)
			strings_free(field);
	}
}
