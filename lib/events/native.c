/* Our own event is checked strictly: a misspelt "effective" would otherwise offboard someone at once. */
#include "events/format.h"

#include "base/text.h"
#include "events/pointer.h"

static const char *const fields[] = { "action", "user", "effective", "id",
	                              "reason", "time", "email",     "employee_id" };

static bool check_field(const char *key, json_object *value, struct error *err)
{
	const char *nearest = fields[0];

	for (size_t i = 0; i < COUNT_OF(fields); i++)
		if (text_distance(key, fields[i]) < text_distance(key, nearest))
			nearest = fields[i];
	if (!text_equal(key, nearest))
		return error_set(err, ERROR_INPUT,
		                 "unknown field \"%.60s\": did you mean \"%s\"? Another sender's JSON needs "
		                 "format = custom",
		                 key, nearest);

	bool may_be_number = !text_equal(key, "user") && !text_equal(key, "email");
	return !value || json_as_string(value) ||
	       (may_be_number && json_object_is_type(value, json_type_int) && scalar_text(value)) ||
	       error_set(err, ERROR_INPUT, "\"%s\" must be a string, without NUL", key);
}

static bool check_event(const struct mapping *mapping, struct error *err)
{
	const struct statement *statement = &mapping->statement;
	const char *time = pointer_text(mapping->record, "/time");

	json_object_object_foreach (mapping->record, key, value) {
		if (!check_field(key, value, err))
			return false;
	}
	if (statement->meaning == MEANS_NOTHING)
		return error_set(err, ERROR_INPUT, "\"action\" must be offboard, suspend or reactivate");
	if (!statement->login && !statement->email && !statement->person_id)
		return error_set(err, ERROR_INPUT, "\"user\" is missing");
	return !time || !*time || statement->time ||
	       error_set(err, ERROR_INPUT, "\"time\" must be a time such as 2027-01-29T17:00:00Z");
}

bool native_oddity(struct mapping *mapping)
{
	struct error err;

	if (check_event(mapping, &err))
		return true;
	reader_problem(mapping->reader, err.text);
	return false;
}
