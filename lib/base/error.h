/* The one error type. Library code fills it and returns false; the caller decides what to print. */
#pragma once

#include <stdbool.h>

enum error_kind {
	ERROR_NONE,
	ERROR_INPUT,     /* bad usage, configuration or input: nothing was changed */
	ERROR_NOT_FOUND, /* the other side says that the thing is not there */
	ERROR_DENIED,    /* credentials are missing, expired or too weak */
	ERROR_TRANSIENT, /* out of reach or overloaded: worth trying again */
	ERROR_MALFORMED, /* an answer that cannot be trusted or understood */
	ERROR_REFUSED,   /* the other side understood and said no */
	ERROR_SYSTEM,    /* this machine failed: disk, ledger, permissions */
};

struct error {
	enum error_kind kind;
	char text[768]; /* for the operator: the thing, the cause and the cure */
};

/* These return false, so that a failing function can end in one statement. None allocates. */
bool error_set(struct error *err, enum error_kind kind, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
/* Appends ": " and the meaning of errno. */
bool error_errno(struct error *err, enum error_kind kind, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
/* Puts context and ": " before the text. */
bool error_prefix(struct error *err, const char *format, ...) __attribute__((format(printf, 2, 3)));
