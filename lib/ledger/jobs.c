#include "ledger/jobs.h"

#include "base/clock.h"
#include "base/name.h"
#include "base/text.h"

#include <stdlib.h>

/* These names are stored. */
static const char *const states[] = { "scheduled", "retrying", "failed",   "held",
	                              "watching",  "done",     "cancelled" };
static const char *const holds[] = {
	"", "brake", "rehire", "review", "unidentified", "ambiguous", "protected"
};

static size_t position_of(const char *const *names, size_t count, const char *name)
{
	while (--count && !text_equal(names[count], name))
		;
	return count;
}

const char *job_state_name(enum job_state state)
{
	return states[state];
}

const char *job_hold_name(enum job_hold hold)
{
	return holds[hold];
}

bool job_is_open(const struct job *job)
{
	return job->state < JOB_WATCHING;
}

const char *job_subject(const struct job *job)
{
	return job->event.subject ? job->event.subject : job->event.person_id;
}

void job_clear(struct job *job)
{
	event_clear(&job->event);
	free(job->source);
	free(job->person);
	free(job->site);
	free(job->detail);
	*job = (struct job){ 0 };
}

void jobs_free(struct jobs *jobs)
{
	for (size_t i = 0; i < jobs->count; i++)
		job_clear(&jobs->items[i]);
	free(jobs->items);
	*jobs = (struct jobs){ 0 };
}

void job_ids_add(struct job_ids *ids, int64_t id)
{
	ids->items = memory_grow(ids->items, ids->count, sizeof(*ids->items));
	ids->items[ids->count++] = id;
}

void job_ids_tidy(struct job_ids *ids)
{
	size_t kept = 0;

	if (ids->count)
		qsort(ids->items, ids->count, sizeof(*ids->items), memory_compare_int64);
	for (size_t i = 0; i < ids->count; i++)
		if (!kept || ids->items[kept - 1] != ids->items[i])
			ids->items[kept++] = ids->items[i];
	ids->count = kept;
}

bool job_ids_contain(const struct job_ids *ids, int64_t id)
{
	return ids->count && bsearch(&id, ids->items, ids->count, sizeof(id), memory_compare_int64);
}

void job_ids_free(struct job_ids *ids)
{
	free(ids->items);
	*ids = (struct job_ids){ 0 };
}

bool job_add_name(struct ledger *ledger, int64_t id, const char *name, struct error *err)
{
	return !name || sql_run(ledger, "INSERT OR IGNORE INTO job_names VALUES (?, ?)",
	                        SQL_VALUES(SQL_TEXT(name_fold(name).text), SQL_NUMBER(id)), err);
}

#define CHANGING_VALUES(job)                                                                                 \
	SQL_TEXT(states[(job)->state]), SQL_TEXT(holds[(job)->hold]), SQL_TEXT((job)->detail),               \
		SQL_NUMBER((job)->approved), SQL_NUMBER((job)->attempts), SQL_NUMBER((job)->due),            \
		SQL_NUMBER((job)->admitted), SQL_NUMBER((job)->cut), SQL_NUMBER((job)->finished),            \
		SQL_NUMBER((job)->news)

bool job_insert(struct ledger *ledger, struct job *job, struct error *err)
{
	const struct event *event = &job->event;

	if (!job->input &&
	    !sql_number(ledger, "SELECT coalesce(max(id), 0) + 1 FROM jobs", SQL_NO_VALUES, &job->input, err))
		return false;
	if (!sql_run(ledger,
	             "INSERT INTO jobs (" JOB_COLUMNS
	             ") VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
	             "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0)",
	             SQL_VALUES(SQL_NUMBER(job->input), SQL_TEXT(job->source),
	                        SQL_TEXT(event->action == EVENT_REVIEW ? "review" : "offboard"),
	                        SQL_TEXT(event->subject), SQL_TEXT(event->email), SQL_TEXT(event->person_id),
	                        SQL_TEXT(event->id), SQL_TEXT(event->reason), SQL_NUMBER(event->time),
	                        SQL_NUMBER(event->effective), SQL_NUMBER(event->standing),
	                        SQL_TEXT(job->person), SQL_TEXT(job->site), SQL_NUMBER(job->received),
	                        CHANGING_VALUES(job)),
	             err))
		return false;
	job->id = sql_last_id(ledger);
	return job_add_name(ledger, job->id, job->person, err) &&
	       (name_equal(job_subject(job), job->person) ||
	        job_add_name(ledger, job->id, job_subject(job), err)) &&
	       job_add_name(ledger, job->id, event->email, err);
}

bool job_update(struct ledger *ledger, const struct job *job, struct error *err)
{
	return sql_run(
		ledger,
		"UPDATE jobs SET state = ?, hold = ?, detail = ?, approved = ?, attempts = ?, due = ?, "
		"admitted = ?, cut = ?, finished = ?, news = ?, time = ? WHERE id = ?",
		SQL_VALUES(CHANGING_VALUES(job), SQL_NUMBER(job->event.time), SQL_NUMBER(job->id)), err);
}

static void read_row(const struct query *row, struct job *job)
{
	*job = (struct job){
		.id = query_number(row, 0),
		.input = query_number(row, 1),
		.source = string_copy(query_text(row, 2)),
		.event = { .action = text_equal(query_text(row, 3), "review") ? EVENT_REVIEW : EVENT_OFFBOARD,
		           .subject = string_copy(query_text(row, 4)),
		           .email = string_copy(query_text(row, 5)),
		           .person_id = string_copy(query_text(row, 6)),
		           .id = string_copy(query_text(row, 7)),
		           .reason = string_copy(query_text(row, 8)),
		           .time = query_number(row, 9),
		           .effective = query_number(row, 10),
		           .standing = query_number(row, 11) },
		.person = string_copy(query_text(row, 12)),
		.site = string_copy(query_text(row, 13)),
		.received = query_number(row, 14),
		.state = (enum job_state)position_of(states, COUNT_OF(states), query_text(row, 15)),
		.hold = (enum job_hold)position_of(holds, COUNT_OF(holds), query_text(row, 16)),
		.detail = string_copy(query_text(row, 17)),
		.approved = query_number(row, 18),
		.attempts = (int)query_number(row, 19),
		.due = query_number(row, 20),
		.admitted = query_number(row, 21),
		.cut = query_number(row, 22),
		.finished = query_number(row, 23),
		.news = query_number(row, 24),
		.worker = (int)query_number(row, 25),
	};
}

bool jobs_select(struct ledger *ledger, const char *sql, const struct sql_value *values, size_t count,
                 struct jobs *jobs, struct error *err)
{
	struct query query = query_start(ledger, sql, values, count);
	size_t earlier = jobs->count;

	while (query_next(&query)) {
		size_t i = 0;

		while (i < earlier && jobs->items[i].id != query_number(&query, 0))
			i++;
		if (i < earlier)
			continue;
		jobs->items = memory_grow(jobs->items, jobs->count, sizeof(*jobs->items));
		read_row(&query, &jobs->items[jobs->count++]);
	}
	return query_end(&query, err);
}

bool job_load(struct ledger *ledger, int64_t id, struct job *job, struct error *err)
{
	struct query query = query_start(ledger, "SELECT " JOB_COLUMNS " FROM jobs WHERE id = ?",
	                                 SQL_VALUES(SQL_NUMBER(id)));
	bool found = query_next(&query);

	if (found) {
		job_clear(job);
		read_row(&query, job);
	}
	return query_end(&query, err) &&
	       (found || error_set(err, ERROR_SYSTEM, "the ledger has lost job %lld", (long long)id));
}

bool jobs_open(struct ledger *ledger, struct jobs *jobs, struct error *err)
{
	return jobs_select(
		ledger,
		"SELECT " JOB_COLUMNS
		" FROM jobs WHERE state IN ('scheduled', 'retrying', 'failed', 'held') ORDER BY id",
		SQL_NO_VALUES, jobs, err);
}

bool jobs_unidentified(struct ledger *ledger, struct jobs *jobs, struct error *err)
{
	return jobs_select(ledger,
	                   "SELECT " JOB_COLUMNS
	                   " FROM jobs WHERE state = 'held' AND hold = 'unidentified' ORDER BY id",
	                   SQL_NO_VALUES, jobs, err);
}

bool jobs_with_news(struct ledger *ledger, struct jobs *jobs, struct error *err)
{
	return jobs_select(ledger, "SELECT " JOB_COLUMNS " FROM jobs WHERE news > 0 ORDER BY news, id",
	                   SQL_NO_VALUES, jobs, err);
}

bool jobs_named(struct ledger *ledger, const char *name, struct jobs *jobs, struct error *err)
{
	return !name || jobs_select(ledger,
	                            "SELECT " JOB_COLUMNS
	                            " FROM job_names JOIN jobs ON id = job WHERE name = ? ORDER BY job",
	                            SQL_VALUES(SQL_TEXT(name_fold(name).text)), jobs, err);
}

bool jobs_totals(struct ledger *ledger, struct job_totals *totals, struct error *err)
{
	struct query query =
		query_start(ledger, "SELECT state, count(*) FROM jobs GROUP BY state", SQL_NO_VALUES);

	*totals = (struct job_totals){ 0 };
	while (query_next(&query))
		totals->count[position_of(states, COUNT_OF(states), query_text(&query, 0))] +=
			query_number(&query, 1);
	return query_end(&query, err) &&
	       sql_number(
		       ledger,
		       "SELECT min(CASE WHEN finished THEN due ELSE max(received, effective) END) FROM jobs "
		       "WHERE state IN ('retrying', 'failed') OR (state = 'scheduled' AND due <= ?)",
		       SQL_VALUES(SQL_NUMBER(clock_now())), &totals->oldest_due, err) &&
	       jobs_next_due(ledger, &totals->next_due, err);
}

bool jobs_next_due(struct ledger *ledger, int64_t *due, struct error *err)
{
	return sql_number(ledger, "SELECT min(due) FROM jobs WHERE " JOB_WAITS " AND worker = 0",
	                  SQL_NO_VALUES, due, err);
}

bool jobs_admitted_since(struct ledger *ledger, int64_t since, int64_t *count, struct error *err)
{
	return sql_number(ledger,
	                  "SELECT count(DISTINCT person) FROM jobs WHERE admitted > 0 AND admitted > ?",
	                  SQL_VALUES(SQL_NUMBER(since)), count, err);
}
