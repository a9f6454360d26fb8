#include "ledger/said.h"

#include "base/name.h"

bool delivery_find(struct ledger *ledger, const char *key, bool *found, int64_t *job, struct error *err)
{
	struct query row =
		query_start(ledger, "SELECT job FROM deliveries WHERE key = ?", SQL_VALUES(SQL_TEXT(key)));

	*found = query_next(&row);
	*job = *found ? query_number(&row, 0) : 0;
	return query_end(&row, err);
}

bool delivery_add(struct ledger *ledger, const char *key, int64_t job, struct error *err)
{
	return sql_run(ledger, "INSERT OR REPLACE INTO deliveries VALUES (?, ?)",
	               SQL_VALUES(SQL_TEXT(key), SQL_NUMBER(job)), err);
}

bool statement_find(struct ledger *ledger, const char *source, const char *person,
                    struct statement *statement, struct error *err)
{
	struct query row = query_start(
		ledger,
		"SELECT effective, doubtful, active, job FROM statements WHERE source = ? AND person = ?",
		SQL_VALUES(SQL_TEXT(source), SQL_TEXT(person)));

	*statement = (struct statement){ 0 };
	if (query_next(&row))
		*statement = (struct statement){ true, query_number(&row, 0), query_number(&row, 1),
			                         query_number(&row, 2), query_number(&row, 3) };
	return query_end(&row, err);
}

bool statement_set(struct ledger *ledger, const char *source, const char *person,
                   const struct statement *statement, struct error *err)
{
	return sql_run(ledger, "INSERT OR REPLACE INTO statements VALUES (?, ?, ?, ?, ?, ?)",
	               SQL_VALUES(SQL_TEXT(source), SQL_TEXT(person), SQL_NUMBER(statement->effective),
	                          SQL_NUMBER(statement->doubtful), SQL_NUMBER(statement->active),
	                          SQL_NUMBER(statement->job)),
	               err);
}

bool statement_drop(struct ledger *ledger, const char *source, const char *person, struct error *err)
{
	return sql_run(ledger, "DELETE FROM statements WHERE source = ? AND person = ?",
	               SQL_VALUES(SQL_TEXT(source), SQL_TEXT(person)), err);
}

bool comeback_find(struct ledger *ledger, const char *name, struct comeback *comeback, struct error *err)
{
	struct query row = query_start(ledger, "SELECT time, last_job FROM returns WHERE name = ?",
	                               SQL_VALUES(SQL_TEXT(name_fold(name ? name : "").text)));

	*comeback = (struct comeback){ 0 };
	if (query_next(&row))
		*comeback = (struct comeback){ query_number(&row, 0), query_number(&row, 1) };
	return query_end(&row, err);
}

bool comeback_add(struct ledger *ledger, const char *name, int64_t time, struct error *err)
{
	return !name ||
	       sql_run(ledger,
	               "INSERT INTO returns VALUES (?1, ?2, (SELECT coalesce(max(id), 0) FROM jobs)) ON "
	               "CONFLICT "
	               "(name) DO UPDATE SET time = ?2, last_job = excluded.last_job WHERE ?2 >= time",
	               SQL_VALUES(SQL_TEXT(name_fold(name).text), SQL_NUMBER(time)), err);
}

bool ids_learn(struct ledger *ledger, const char *source, const struct event *event, struct error *err)
{
	bool active = event->standing && event->action == EVENT_PRESENT;

	return sql_run(
		ledger,
		"INSERT INTO ids VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT (source, person_id) DO UPDATE SET "
		"subject = ?3, email = ?4, active = ?5 WHERE subject IS NOT ?3 OR email IS NOT ?4 OR active "
		"!= ?5",
		SQL_VALUES(SQL_TEXT(source), SQL_TEXT(event->person_id), SQL_TEXT(event->subject),
	                   SQL_TEXT(event->email), SQL_NUMBER(active)),
		err);
}

bool ids_find(struct ledger *ledger, const char *source, const char *person_id, char **subject, char **email,
              bool *shared, struct error *err)
{
	struct query row =
		query_start(ledger,
	                    "SELECT subject, email, EXISTS (SELECT 1 FROM ids other INDEXED BY "
	                    "ids_by_subject WHERE other.source = ?1 "
	                    "AND other.subject = ids.subject AND other.person_id != ?2 AND other.active) "
	                    "FROM ids WHERE source = ?1 AND person_id = ?2",
	                    SQL_VALUES(SQL_TEXT(source), SQL_TEXT(person_id)));

	if (query_next(&row)) {
		string_replace(subject, query_text(&row, 0));
		string_replace(email, query_text(&row, 1));
		*shared = query_number(&row, 2);
	}
	return query_end(&row, err);
}
