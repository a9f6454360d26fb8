/* A verified, bound LDAP connection. Private to lib/directory. */
#pragma once

#include "config/config.h"

#include <ldap.h>
#include <stdatomic.h>

struct session {
	LDAP *ldap;
	const struct directory_config *config;
	const atomic_bool *stop; /* may be NULL */
};

#define AUTO_SESSION CLEANUP(session_close)
#define AUTO_MESSAGE CLEANUP(message_free)

/* The caller has set `config` and `stop`. */
bool session_open(struct session *session, const char *secret_file, struct error *err);
void session_close(struct session *session);
/* Waits for the next message of an operation, for `timeout` at most. */
bool session_receive(const struct session *session, int operation, LDAPMessage **message, struct error *err);
/* Succeeds only if an operation's last message says so. `controls` may be NULL; else the caller frees them.
 */
bool session_conclude(const struct session *session, LDAPMessage *message, LDAPControl ***controls,
                      struct error *err);
/* Fills `err` from one of libldap's codes unless that is success, and returns whether it is. */
bool session_check(const struct session *session, int code, struct error *err);
void message_free(LDAPMessage **message);
