#include "ledger/results.h"

#include "base/text.h"

#include <stdlib.h>

/* These names are stored. */
static const char *const statuses[] = { "done", "held", "retry", "blocked", "failed" };

static enum result_status status_named(const char *name)
{
	enum result_status status = RESULT_DONE;

	while (status < RESULT_FAILED && !text_equal(statuses[status], name))
		status++;
	return status;
}

bool results_load(struct ledger *ledger, int64_t job, struct results *results, struct error *err)
{
	struct query row = query_start(
		ledger,
		"SELECT site, username, matched_by, outcome, status, receipted, body FROM results "
		"WHERE job = ? ORDER BY site",
		SQL_VALUES(SQL_NUMBER(job)));

	while (query_next(&row)) {
		results->items = memory_grow(results->items, results->count, sizeof(*results->items));
		results->items[results->count++] =
			(struct result){ .site = string_copy(query_text(&row, 0)),
			                 .username = string_copy(query_text(&row, 1)),
			                 .matched_by = string_copy(query_text(&row, 2)),
			                 .outcome = string_copy(query_text(&row, 3)),
			                 .status = status_named(query_text(&row, 4)),
			                 .receipted = string_copy(query_text(&row, 5)),
			                 .body = json_from_text(query_text(&row, 6)) };
	}
	return query_end(&row, err);
}

const struct result *results_find(const struct results *results, const char *site)
{
	for (size_t i = 0; i < results->count; i++)
		if (text_equal(results->items[i].site, site))
			return &results->items[i];
	return NULL;
}

bool result_store(struct ledger *ledger, int64_t job, const struct result *result, struct error *err)
{
	return sql_run(ledger, "INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
	               SQL_VALUES(SQL_NUMBER(job), SQL_TEXT(result->site), SQL_TEXT(result->username),
	                          SQL_TEXT(result->matched_by), SQL_TEXT(result->outcome),
	                          SQL_TEXT(statuses[result->status]), SQL_TEXT(result->receipted),
	                          SQL_TEXT(json_text(result->body))),
	               err);
}

void results_free(struct results *results)
{
	for (size_t i = 0; i < results->count; i++) {
		struct result *result = &results->items[i];

		free(result->site);
		free(result->username);
		free(result->matched_by);
		free(result->outcome);
		free(result->receipted);
		json_release(&result->body);
	}
	free(results->items);
	*results = (struct results){ 0 };
}
