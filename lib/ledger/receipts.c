#include "ledger/receipts.h"

#include "base/clock.h"
#include "base/log.h"
#include "base/text.h"

#include <openssl/evp.h>
#include <stdio.h>
#include <string.h>

#define ALL_RECEIPTS "SELECT number, body, hash FROM receipts ORDER BY number"
#define LAST_NUMBER "SELECT seq FROM sqlite_sequence WHERE name = 'receipts'"

static void hash_of(const char *text, char hex[65])
{
	unsigned char digest[32];

	if (!EVP_Digest(text, strlen(text), digest, NULL, EVP_sha256(), NULL))
		memory_check(NULL);
	for (size_t i = 0; i < sizeof(digest); i++)
		snprintf(hex + 2 * i, 3, "%02x", digest[i]);
}

static const char *text_or_empty(const struct query *row, int column)
{
	return query_text(row, column) ? query_text(row, column) : "";
}

bool receipts_head(struct ledger *ledger, struct chain_head *head, struct error *err)
{
	struct query row = query_start(
		ledger, "SELECT number, hash FROM receipts ORDER BY number DESC LIMIT 1", SQL_NO_VALUES);

	*head = (struct chain_head){ 0 };
	if (query_next(&row)) {
		head->number = query_number(&row, 0);
		snprintf(head->hash, sizeof(head->hash), "%s", text_or_empty(&row, 1));
	}
	return query_end(&row, err);
}

/* Numbers come from SQLite's counter, which does not go back when the last receipts are deleted. */
bool receipt_add(struct ledger *ledger, json_object *receipt, struct error *err)
{
	struct chain_head head;
	int64_t last;

	if (!receipts_head(ledger, &head, err) || !sql_number(ledger, LAST_NUMBER, SQL_NO_VALUES, &last, err))
		return false;
	json_set_integer(receipt, "number", last + 1);
	json_set_string(receipt, "time", clock_utc_exact(clock_now()).text);
	json_set_string(receipt, "previous", head.hash);

	const char *body = json_text(receipt);
	hash_of(body, head.hash);
	return sql_run(ledger, "INSERT INTO receipts VALUES (?, ?, ?)",
	               SQL_VALUES(SQL_NUMBER(last + 1), SQL_TEXT(body), SQL_TEXT(head.hash)), err);
}

void receipts_log_head(struct ledger *ledger)
{
	struct chain_head head;
	struct error err;

	if (receipts_head(ledger, &head, &err) && head.number)
		log_line(LOG_NOTICE, "receipt chain head: %lld %s", (long long)head.number, head.hash);
}

bool receipts_visit(struct ledger *ledger, void (*visit)(void *context, json_object *receipt), void *context,
                    struct error *err)
{
	struct query row = query_start(ledger, ALL_RECEIPTS, SQL_NO_VALUES);

	while (query_next(&row)) {
		AUTO_JSON json_object *receipt = json_from_text(query_text(&row, 1));

		if (!json_is_object(receipt))
			continue; /* receipts_verify names it */
		json_set_string(receipt, "hash", query_text(&row, 2));
		visit(context, receipt);
	}
	return query_end(&row, err);
}

static void note_gap(struct strings *faults, int64_t first, int64_t last)
{
	if (first == last)
		strings_printf(faults, "receipt %lld is missing", (long long)first);
	else if (first < last)
		strings_printf(faults, "receipts %lld to %lld are missing", (long long)first,
		               (long long)last);
}

static void check_link(const struct query *row, struct chain_head *before, struct strings *faults)
{
	AUTO_JSON json_object *receipt = json_from_text(query_text(row, 1));
	int64_t number = query_number(row, 0);
	char hash[65];

	hash_of(text_or_empty(row, 1), hash);
	note_gap(faults, before->number + 1, number - 1);
	if (!text_equal(hash, query_text(row, 2)) || json_integer(receipt, "number") != number)
		strings_printf(faults, "receipt %lld was edited", (long long)number);
	else if (number == before->number + 1 && !text_equal(json_string(receipt, "previous"), before->hash))
		strings_printf(faults, "receipt %lld does not follow receipt %lld: one of them was replaced",
		               (long long)number, (long long)before->number);
	before->number = number;
	snprintf(before->hash, sizeof(before->hash), "%s", text_or_empty(row, 2));
}

bool receipts_verify(struct ledger *ledger, struct strings *faults, struct error *err)
{
	struct chain_head before = { 0 };
	int64_t last;

	if (!sql_number(ledger, LAST_NUMBER, SQL_NO_VALUES, &last, err))
		return false;

	struct query row = query_start(ledger, ALL_RECEIPTS, SQL_NO_VALUES);
	while (query_next(&row))
		check_link(&row, &before, faults);
	note_gap(faults, before.number + 1, last);
	return query_end(&row, err);
}
