/*
 * One call of the module. All of it runs inside sshd, su or sudo: it reads no environment variable, keeps no
 * state, and calls nothing that ends the process when memory runs out.
 */
#pragma once

#include <security/pam_ext.h>
#include <security/pam_modules.h>
#include <stdbool.h>
#include <sys/types.h>
#include <syslog.h>

/* The one PAM service under which opening a session offboards. */
#define OFFBOARD_SERVICE "jfrog-offboard"

/* The module's arguments. Texts point into libpam's argv, and are NULL unless given. */
struct session {
	pam_handle_t *pam;
	const char *state_dir; /* never NULL */
	bool state_dir_given;
	const char *config;
	const char *helper; /* never NULL */
	const char *leaver_group;
	uid_t min_uid; /* 0: as login.defs says */
	int timeout;   /* seconds */
	bool offboard, deny, debug;
};

/* Logs each argument that it cannot use, keeps the default for it, and returns whether all were fine. */
bool session_start(struct session *session, pam_handle_t *pam, int argc, const char **argv);
/* PAM_USER, PAM_SERVICE and the like; "" if it is not set. Never prompts. */
const char *session_item(const struct session *session, int item);
uid_t session_min_uid(const struct session *session);

/* These return PAM's status. */
int guard_open(const struct session *session);
int guard_close(const struct session *session);
int offboard_open(const struct session *session, bool silent);
