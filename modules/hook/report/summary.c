#include "report/summary.h"

#include "base/clock.h"
#include "base/text.h"

#include <stdlib.h>

const struct bucket summary_buckets[BUCKETS] = {
	{ "under 1 s", SECOND },        { "1 to 5 s", 5 * SECOND }, { "5 to 60 s", MINUTE },
	{ "1 to 15 min", 15 * MINUTE }, { "15 to 60 min", HOUR },   { "1 to 24 h", DAY },
	{ "over a day", INT64_MAX },
};

static size_t *counter_for(struct summary *summary, json_object *receipt)
{
	const char *outcome = json_string(receipt, "outcome");

	if (json_count(json_member(receipt, "remaining")))
		return &summary->incomplete;
	if (text_equal(outcome, "offboarded"))
		return &summary->offboarded;
	return text_equal(outcome, "locked-down") ? &summary->locked_down : &summary->no_account;
}

static void add_delay(struct summary *summary, int64_t delay)
{
	size_t bucket = 0;

	while (bucket < BUCKETS - 1 && delay >= summary_buckets[bucket].below)
		bucket++;
	summary->buckets[bucket]++;
	summary->delays = memory_grow(summary->delays, summary->delay_count, sizeof(delay));
	summary->delays[summary->delay_count++] = delay;
}

static void count(void *context, json_object *receipt)
{
	struct summary *summary = context;
	const char *action = json_string(receipt, "action");

	summary->receipts++;
	summary->restored += text_equal(json_string(receipt, "outcome"), "restored");
	summary->came_back += text_equal(action, "watch") && json_string(receipt, "cut");
	if (!json_integer(receipt, "job"))
		return;

	AUTO_FREE char *key = string_format("%lld %s", (long long)json_integer(receipt, "job"),
	                                    json_text(json_member(receipt, "site")));
	size_t **counted = (size_t **)index_slot(&summary->departures, key);
	if (*counted)
		--**counted;
	*counted = counter_for(summary, receipt);
	++**counted;
	if (receipt_time_to_revoke(receipt) >= 0)
		add_delay(summary, receipt_time_to_revoke(receipt));
}

bool summary_make(const struct selection *selection, struct summary *summary, struct error *err)
{
	if (!selection_visit(selection, count, summary, err))
		return false;
	if (summary->delay_count)
		qsort(summary->delays, summary->delay_count, sizeof(*summary->delays), memory_compare_int64);
	return true;
}

void summary_clear(struct summary *summary)
{
	free(summary->delays);
	index_free(&summary->departures);
}
