/*
 * Which worker has which job. A worker holds the lock on a numbered slot for as long as it lives, so
 * the jobs of one that was killed are free at once, with no time-out to wait for.
 */
#pragma once

#include "ledger/jobs.h"

enum claim_scope {
	CLAIM_OPEN,   /* departures that are due */
	CLAIM_URGENT, /* of those, the ones not yet tried that came in small inputs */
	CLAIM_WATCH,  /* finished ones whose next check is due */
};

/* Takes the jobs that are due and free. With `only`, those of them alone, whatever the scope. */
bool claims_take(struct ledger *ledger, enum claim_scope scope, const struct job_ids *only, bool skip_backoff,
                 struct jobs *jobs, struct error *err);
/* Gives up all that this handle has taken. */
bool claims_release(struct ledger *ledger, struct error *err);
/* Waits until no living worker has any of these jobs, or the patience is used up; `free` says which. */
bool claims_wait(struct ledger *ledger, const struct job_ids *ids, int64_t patience, bool *free,
                 struct error *err);
