#include "ledger/sql.h"

#include "ledger/connection.h"

#include <string.h>

struct query query_start(struct ledger *ledger, const char *sql, const struct sql_value *values, size_t count)
{
	sqlite3_stmt **cached = (sqlite3_stmt **)index_slot(&ledger->statements, sql);
	struct query query = { .ledger = ledger };

	if (!*cached)
		query.status =
			sqlite3_prepare_v3(ledger->db, sql, -1, SQLITE_PREPARE_PERSISTENT, cached, NULL);
	query.statement = *cached;
	for (size_t i = 0; i < count && query.status == SQLITE_OK; i++)
		query.status = values[i].is_number
		                       ? sqlite3_bind_int64(*cached, (int)i + 1, values[i].number)
		                       : sqlite3_bind_text64(*cached, (int)i + 1, values[i].text,
		                                             values[i].text ? strlen(values[i].text) : 0,
		                                             SQLITE_TRANSIENT, SQLITE_UTF8);
	return query;
}

bool query_next(struct query *query)
{
	if (query->status == SQLITE_OK || query->status == SQLITE_ROW)
		query->status = sqlite3_step(query->statement);
	return query->status == SQLITE_ROW;
}

const char *query_text(const struct query *query, int column)
{
	return (const char *)sqlite3_column_text(query->statement, column);
}

int64_t query_number(const struct query *query, int column)
{
	return sqlite3_column_int64(query->statement, column);
}

bool query_end(struct query *query, struct error *err)
{
	bool ok = query->status == SQLITE_OK || query->status == SQLITE_ROW || query->status == SQLITE_DONE ||
	          ledger_fail(query->ledger, err);

	sqlite3_reset(query->statement);
	return ok;
}

bool sql_run(struct ledger *ledger, const char *sql, const struct sql_value *values, size_t count,
             struct error *err)
{
	struct query query = query_start(ledger, sql, values, count);

	query_next(&query);
	return query_end(&query, err);
}

bool sql_number(struct ledger *ledger, const char *sql, const struct sql_value *values, size_t count,
                int64_t *number, struct error *err)
{
	struct query query = query_start(ledger, sql, values, count);

	*number = query_next(&query) ? query_number(&query, 0) : 0;
	return query_end(&query, err);
}

bool sql_text(struct ledger *ledger, const char *sql, const struct sql_value *values, size_t count,
              char **text, struct error *err)
{
	struct query query = query_start(ledger, sql, values, count);

	*text = query_next(&query) ? string_copy(query_text(&query, 0)) : NULL;
	return query_end(&query, err);
}

int64_t sql_last_id(struct ledger *ledger)
{
	return sqlite3_last_insert_rowid(ledger->db);
}

int sql_changes(struct ledger *ledger)
{
	return sqlite3_changes(ledger->db);
}
