#include "offboard/intake.h"

#include "base/clock.h"
#include "base/text.h"
#include "ledger/said.h"
#include "offboard/comeback.h"
#include "offboard/decide.h"
#include "offboard/identity.h"

/* One input on its way in. */
struct arrival {
	struct engine *engine;
	struct ledger *ledger;
	struct intake *intake;
	const char *source;
	int64_t now, input;
};

static bool find_subject(const struct arrival *arrival, struct event *event, struct error *err)
{
	const struct source_config *source = config_source(arrival->engine->config, arrival->source);
	const char *teachers[] = { arrival->source, source ? source->ids_from : NULL };

	if (event->subject || !event->person_id)
		return true;
	event->subject = string_copy(identity_map_get(arrival->engine->map, event->person_id));
	for (size_t i = 0; i < COUNT_OF(teachers) && !event->subject; i++)
		if (teachers[i] && !ids_find(arrival->ledger, teachers[i], event->person_id, &event->subject,
		                             &event->email, err))
			return false;
	return true;
}

/* The job that the event would be. A time in the future would outrank all that is still to come. */
static bool draft(const struct arrival *arrival, const struct event *event, struct job *job,
                  struct error *err)
{
	*job = (struct job){ .input = arrival->input,
		             .source = string_copy(arrival->source),
		             .event = *event,
		             .received = arrival->now };
	job->event.subject = string_copy(event->subject);
	job->event.email = string_copy(event->email);
	job->event.person_id = string_copy(event->person_id);
	job->event.id = string_copy(event->id);
	job->event.reason = string_copy(event->reason);
	if (!event->time || event->time > arrival->now)
		job->event.time = arrival->now;
	job->due = event->effective > arrival->now ? event->effective : arrival->now;
	if (!find_subject(arrival, &job->event, err))
		return false;
	if (!job->event.subject && !job->event.person_id)
		job->event.person_id = string_copy("unknown");
	job->person = job->event.subject ? string_copy(identity_key(arrival->engine, &job->event).text)
	                                 : string_format("%s/%s", arrival->source, job->event.person_id);
	return true;
}

/* Two logins that share an email are two people; so are a login and an employee id that look alike. */
static bool is_same_person(const struct job *a, const struct job *b)
{
	if (text_equal(a->person, b->person) || name_equal(a->event.subject, b->event.subject))
		return true;
	return a->event.subject && b->event.subject && !(a->event.email && b->event.email);
}

static bool load_siblings(const struct arrival *arrival, const struct job *job, struct jobs *jobs,
                          struct error *err)
{
	return jobs_named(arrival->ledger, job->person, jobs, err) &&
	       (name_equal(job->person, job->event.subject) ||
	        jobs_named(arrival->ledger, job->event.subject, jobs, err)) &&
	       jobs_named(arrival->ledger, job->event.email, jobs, err);
}

static bool take_back(const struct arrival *arrival, struct job *job, const char *what, struct error *err)
{
	AUTO_FREE char *why = string_format("%s %s", arrival->source, what);

	arrival->intake->cancelled += job->state < JOB_DONE;
	return decide_cancel(arrival->engine, job, why, err);
}

static bool take_reactivation(const struct arrival *arrival, const struct job *back, struct error *err)
{
	AUTO_JOBS struct jobs jobs = { 0 };

	if (!load_siblings(arrival, back, &jobs, err))
		return false;
	for (size_t i = 0; i < jobs.count; i++)
		if (is_same_person(&jobs.items[i], back) && jobs.items[i].event.time <= back->event.time &&
		    !take_back(arrival, &jobs.items[i], "says that they are back", err))
			return false;
	return comeback_add(arrival->ledger, back->person, back->event.time, err) &&
	       comeback_add(arrival->ledger, back->event.subject, back->event.time, err);
}

static bool take_presence(const struct arrival *arrival, const struct job *present, struct error *err)
{
	struct statement statement;
	AUTO_JOB struct job job = { 0 };

	if (!statement_find(arrival->ledger, arrival->source, present->person, &statement, err))
		return false;
	if (!statement.found)
		return true;
	if (statement.job &&
	    (!job_load(arrival->ledger, statement.job, &job, err) ||
	     (job.event.standing && !take_back(arrival, &job, "lists them as active again", err))))
		return false;
	return statement_drop(arrival->ledger, arrival->source, present->person, err);
}

static bool repeat(const struct arrival *arrival, int64_t id, struct error *err)
{
	AUTO_JOB struct job job = { 0 };

	if (id && !job_load(arrival->ledger, id, &job, err))
		return false;
	if (id && job_is_open(&job))
		job_ids_add(&arrival->intake->jobs, id);
	else
		arrival->intake->repeats++;
	return true;
}

static bool needs_review(const struct arrival *arrival, const struct event *event)
{
	return event->action == EVENT_REVIEW || (event->still_active && event->effective <= arrival->now);
}

static bool judge(const struct arrival *arrival, struct job *job, enum precedence *precedence,
                  struct error *err)
{
	if (!comeback_judge(arrival->ledger, job, job->person, precedence, err) ||
	    !comeback_judge(arrival->ledger, job, job->event.subject, precedence, err))
		return false;
	if (!job->event.subject)
		job_hold(job, HOLD_UNIDENTIFIED,
		         "only an employee id is known: add it to map_file, or deliver a roster that has it");
	else if (job->event.action == EVENT_REVIEW)
		job_hold(job, HOLD_REVIEW,
		         job->event.reason ? job->event.reason : "the source does not say that they left");
	else if (needs_review(arrival, &job->event))
		job_hold(job, HOLD_REVIEW, "the leaving date has passed, yet they are listed as active");
	else if (*precedence == DEPARTURE_DOUBTFUL)
		job_hold(job, HOLD_REHIRE, "the leaving date lies before a reactivation or a restore");
	return true;
}

/*
 * How a new departure stands to an earlier one of the same person from the same source. It may move
 * a date that has not come, or settle a doubt; it never postpones what is already due.
 */
static bool merge(const struct arrival *arrival, struct job *job, struct job *earlier, struct error *err)
{
	bool is_new_firm = job->state != JOB_HELD;
	bool pending = earlier->state == JOB_SCHEDULED && earlier->due > arrival->now;
	bool same_moment = job->event.effective == earlier->event.effective ||
	                   (job->due <= arrival->now && earlier->event.effective <= arrival->now);

	if (is_new_firm && earlier->hold == HOLD_REVIEW)
		return take_back(arrival, earlier, "has since said that they left", err);
	if (is_new_firm && pending && !same_moment && job->event.time >= earlier->event.time)
		return take_back(arrival, earlier, "has since given another leaving date", err);
	if (is_new_firm && pending && !same_moment && job->event.effective && earlier->event.effective) {
		job->id = earlier->id; /* an older word on the date */
		return true;
	}
	if (!same_moment || earlier->state >= JOB_DONE || (!is_new_firm && !job_is_open(earlier)))
		return true;
	job->id = earlier->id;
	if (!is_new_firm)
		return true;
	if (job->event.time > earlier->event.time && job->event.time != job->received)
		earlier->event.time = job->event.time;
	if (earlier->state == JOB_WATCHING) {
		job_make_due(earlier);
		job_ids_add(&arrival->intake->jobs, earlier->id);
	}
	return job_update(arrival->ledger, earlier, err);
}

/* Leaves in job->id the job that stands for the departure, or 0 if a return outranks it. */
static bool place(struct arrival *arrival, struct job *job, struct error *err)
{
	enum precedence precedence = DEPARTURE_STANDS;
	AUTO_JOBS struct jobs jobs = { 0 };

	if (!judge(arrival, job, &precedence, err))
		return false;
	if (precedence == DEPARTURE_SUPERSEDED)
		return repeat(arrival, 0, err);
	if (!load_siblings(arrival, job, &jobs, err))
		return false;
	for (size_t i = 0; i < jobs.count && !job->id; i++)
		if (text_equal(jobs.items[i].source, job->source) &&
		    text_equal(jobs.items[i].person, job->person) &&
		    !merge(arrival, job, &jobs.items[i], err))
			return false;
	if (job->id)
		return repeat(arrival, job->id, err);
	if (!job_insert(arrival->ledger, job, err))
		return false;
	arrival->input = job->input;
	job_ids_add(&arrival->intake->jobs, job->id);
	return true;
}

static bool take_statement(struct arrival *arrival, struct job *job, struct error *err)
{
	struct statement before;
	struct statement now = { .effective = job->event.effective,
		                 .doubtful = needs_review(arrival, &job->event) };

	if (!statement_find(arrival->ledger, arrival->source, job->person, &before, err))
		return false;
	if (before.found && before.effective == now.effective && (now.doubtful || !before.doubtful))
		return repeat(arrival, before.job, err);
	if (!place(arrival, job, err))
		return false;
	now.job = job->id;
	return statement_set(arrival->ledger, arrival->source, job->person, &now, err);
}

/* Without an id or a time of its own, an event cannot be told from a new one that says the same. */
static char *delivery_key(const struct event *event, const struct job *job)
{
	if (!event->id && !event->time)
		return NULL;
	return string_format("%s\n%s\n%s\n%lld\n%lld\n%s", job->source, job->person,
	                     event->action == EVENT_REACTIVATE ? "back"
	                     : event->action == EVENT_REVIEW   ? "review"
	                                                       : "left",
	                     (long long)event->effective, event->id ? 0 : (long long)event->time,
	                     event->id ? event->id : "");
}

static bool take_event(struct arrival *arrival, const struct event *event, struct error *err)
{
	AUTO_JOB struct job job = { 0 };
	bool delivered = false;
	int64_t id;

	if (event->action == EVENT_IGNORE)
		return true;
	if (!draft(arrival, event, &job, err))
		return false;
	if (event->action == EVENT_PRESENT)
		return take_presence(arrival, &job, err);
	if (event->standing && event->action != EVENT_REACTIVATE)
		return take_statement(arrival, &job, err);

	AUTO_FREE char *key = delivery_key(event, &job);
	if (key && !delivery_find(arrival->ledger, key, &delivered, &id, err))
		return false;
	if (delivered)
		return repeat(arrival, id, err);
	return (event->action == EVENT_REACTIVATE ? take_reactivation(arrival, &job, err)
	                                          : place(arrival, &job, err)) &&
	       (!key || delivery_add(arrival->ledger, key, job.id, err));
}

static struct arrival arrive(struct engine *engine, const char *source, struct intake *intake)
{
	return (struct arrival){ engine, engine->ledger, intake, source, clock_now(), 0 };
}

static bool identify(struct engine *engine, struct intake *intake, struct error *err)
{
	AUTO_JOBS struct jobs jobs = { 0 };
	int64_t input = 0;

	if (!jobs_unidentified(engine->ledger, &jobs, err))
		return false;
	for (size_t i = 0; i < jobs.count; i++) {
		struct job *job = &jobs.items[i];
		struct arrival arrival = arrive(engine, job->source, intake);

		arrival.input = input;
		if (!find_subject(&arrival, &job->event, err))
			return false;
		if (job->event.subject &&
		    (!decide_cancel(engine, job, "the employee id has become known", err) ||
		     !take_event(&arrival, &job->event, err)))
			return false;
		input = arrival.input;
	}
	return true;
}

static bool take_all(struct engine *engine, const struct events *events, struct intake *intake,
                     struct error *err)
{
	struct arrival arrival = arrive(engine, events->source, intake);
	bool taught = false;

	for (size_t i = 0; i < events->count; i++) {
		const struct event *event = &events->items[i];

		if (!event->subject || !event->person_id)
			continue;
		taught = true;
		if (!ids_learn(engine->ledger, events->source, event->person_id, event->subject, event->email,
		               err))
			return false;
	}
	if (taught && !identify(engine, intake, err))
		return false;
	for (size_t i = 0; i < events->count; i++)
		if (!take_event(&arrival, &events->items[i], err))
			return false;
	return true;
}

bool intake_events(struct engine *engine, const struct events *events, struct intake *intake,
                   struct error *err)
{
	return ledger_begin(engine->ledger, err) &&
	       ledger_end(engine->ledger, take_all(engine, events, intake, err), err);
}

bool intake_identify(struct engine *engine, struct error *err)
{
	AUTO_INTAKE struct intake intake = { 0 };

	return ledger_begin(engine->ledger, err) &&
	       ledger_end(engine->ledger, identify(engine, &intake, err), err);
}

/* A new order replaces the same person's earlier one, unless that is already under way and this is for later.
 */
static bool take_order(struct arrival *arrival, const struct event *event, struct error *err)
{
	AUTO_JOBS struct jobs jobs = { 0 };
	AUTO_JOB struct job job = { 0 };

	if (!draft(arrival, event, &job, err) || !jobs_named(arrival->ledger, event->subject, &jobs, err))
		return false;
	job.approved = true;
	job.site = string_copy(arrival->engine->only_site);
	for (size_t i = 0; i < jobs.count; i++) {
		struct job *earlier = &jobs.items[i];

		if (!text_equal(earlier->source, SOURCE_APPLY) || !job_is_open(earlier) ||
		    !name_equal(earlier->event.subject, event->subject) ||
		    !text_equal(earlier->site, job.site) || earlier->input == arrival->input ||
		    (job.due > arrival->now && earlier->event.effective <= arrival->now))
			continue;
		earlier->state = JOB_CANCELLED;
		string_replace(&earlier->detail, "replaced by a later apply");
		if (!job_update(arrival->ledger, earlier, err))
			return false;
	}
	if (!job_insert(arrival->ledger, &job, err))
		return false;
	arrival->input = job.input;
	job_ids_add(&arrival->intake->jobs, job.id);
	return true;
}

bool intake_apply(struct engine *engine, const struct strings *names, const char *reason, int64_t effective,
                  struct intake *intake, struct error *err)
{
	struct arrival arrival = arrive(engine, SOURCE_APPLY, intake);
	AUTO_FREE char *why = string_copy(reason);
	bool ok = true;

	if (!ledger_begin(engine->ledger, err))
		return false;
	for (size_t i = 0; ok && i < names->count; i++)
		ok = take_order(&arrival,
		                &(struct event){ EVENT_OFFBOARD, names->items[i], .reason = why,
		                                 .effective = effective },
		                err);
	return ledger_end(engine->ledger, ok, err);
}

static bool recheck(struct engine *engine, const char *name, struct intake *intake, struct error *err)
{
	AUTO_JOBS struct jobs jobs = { 0 };

	if (!jobs_named(engine->ledger, name, &jobs, err))
		return false;
	for (size_t i = jobs.count; i--;) {
		struct job *job = &jobs.items[i];

		if (job->state == JOB_CANCELLED || job->state == JOB_HELD || !(job->cut || job->finished))
			continue;
		job_make_due(job);
		job_ids_add(&intake->jobs, job->id);
		return job_update(engine->ledger, job, err);
	}
	return true;
}

bool intake_recheck(struct engine *engine, const char *name, struct intake *intake, struct error *err)
{
	return ledger_begin(engine->ledger, err) &&
	       ledger_end(engine->ledger, recheck(engine, name, intake, err), err);
}

void intake_free(struct intake *intake)
{
	job_ids_free(&intake->jobs);
}
