/*
 * json-c with this project's rules: strict parsing with a depth limit, getters that accept NULL and
 * never convert between types, and builders that apply the out-of-memory policy.
 */
#pragma once

#include "base/error.h"
#include "base/strings.h"

#include <json-c/json.h>
#include <stdint.h>

#define JSON_DEPTH_LIMIT 32
#define AUTO_JSON CLEANUP(json_release)

void json_release(json_object **value);

/* Exactly one value. Errors are ERROR_MALFORMED and never quote the text. */
bool json_parse(const char *text, size_t length, json_object **value, struct error *err);
/* The first value of `text`, and how many bytes it took. */
bool json_parse_prefix(const char *text, size_t length, json_object **value, size_t *used, struct error *err);
/*
 * Hands each element of the array in {"KEY": [...]} to `visit`, which borrows it, until that returns
 * false. Where the array comes first, only one element is in memory at a time.
 */
bool json_visit(const char *text, size_t length, const char *key,
                bool (*visit)(void *context, json_object *element), void *context, struct error *err);
/* For text that this program wrote. NULL if it is not JSON. */
json_object *json_from_text(const char *text);
/* Compact. It lives as long as `value`, or until the next call on it. */
const char *json_text(json_object *value);

/* Getters borrow from their argument, and give NULL, 0 or false for what is absent or of another type. */
json_object *json_member(json_object *object, const char *key);
/* Also NULL for a string that holds a NUL, which C would read as a shorter one. */
const char *json_as_string(json_object *value);
const char *json_string(json_object *object, const char *key);
int64_t json_integer(json_object *object, const char *key);
bool json_flag(json_object *object, const char *key);
bool json_is_array(json_object *value);
bool json_is_object(json_object *value);
size_t json_count(json_object *array);
json_object *json_at(json_object *array, size_t position);
/* Adds the strings of an array to `list`. */
void json_to_strings(json_object *array, struct strings *list);

json_object *json_new_object(void);
json_object *json_new_array(void);
/* NULL gives JSON's null. Bytes that are not UTF-8 become U+FFFD. */
json_object *json_new_string(const char *text);
json_object *json_from_strings(const struct strings *list);
/* These take over `value` and return it. */
json_object *json_set(json_object *object, const char *key, json_object *value);
json_object *json_add(json_object *array, json_object *value);
void json_set_string(json_object *object, const char *key, const char *text);
void json_set_integer(json_object *object, const char *key, int64_t number);
void json_set_flag(json_object *object, const char *key, bool flag);
/* RFC 3339 in UTC; 0 gives null. */
void json_set_time(json_object *object, const char *key, int64_t instant);
