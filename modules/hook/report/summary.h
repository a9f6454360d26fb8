/* The figures at the top of a report. */
#pragma once

#include "base/index.h"
#include "report/report.h"

#define BUCKETS 7

struct bucket {
	const char *label;
	int64_t below;
};

extern const struct bucket summary_buckets[BUCKETS];

/* A departure is one job on one site, counted once by its latest outcome. */
struct summary {
	size_t receipts, offboarded, locked_down, no_account, incomplete, came_back, restored;
	size_t buckets[BUCKETS];
	int64_t *delays; /* times to revoke, sorted */
	size_t delay_count;
	struct index departures;
};

bool summary_make(const struct selection *selection, struct summary *summary, struct error *err);
void summary_clear(struct summary *summary);
