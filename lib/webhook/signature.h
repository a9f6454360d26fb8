/* How each sender proves that a request is its own. Nothing here looks inside a body. */
#pragma once

#include "webhook/secrets.h"

#include <stdint.h>

struct scheme;

/* A request as it arrived. */
struct delivery {
	const char *(*header)(void *context, const char *name); /* NULL if it has none of that name */
	void *context;
	const char *body;
	size_t length;
};

/* By its own name, or by that of a format. A format without a scheme of its own has "bearer". */
const struct scheme *scheme_for(const char *name);
/* If not, the headers alone decide, and a stranger's body need not be read. */
bool scheme_signs_body(const struct scheme *scheme);
/* Refuses secrets that the scheme cannot use. */
bool scheme_accepts(const struct scheme *scheme, const struct secrets *secrets, struct error *err);

/*
 * A signed time may differ from `now` by `tolerance`. Failure is ERROR_DENIED, with a text that quotes
 * nothing of the request.
 */
bool signature_check(const struct scheme *scheme, const struct secrets *secrets,
                     const struct delivery *delivery, int64_t now, int64_t tolerance, struct error *err);
/* The value of Standard Webhooks' signature header, under each secret. The caller frees it. */
char *signature_make(const struct secrets *secrets, const char *id, const char *timestamp, const char *body);
