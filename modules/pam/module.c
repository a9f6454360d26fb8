/* The two functions that pam_jfrog_offboard.so exports, and which mode may run where. */
#include "session.h"

#include <string.h>

static bool under_offboard_service(const struct session *session)
{
	return strcmp(session_item(session, PAM_SERVICE), OFFBOARD_SERVICE) == 0;
}

int pam_sm_open_session(pam_handle_t *pamh, int flags, int argc, const char **argv)
{
	struct session session;
	bool understood = session_start(&session, pamh, argc, argv);

	if (under_offboard_service(&session)) {
		if (understood && session.offboard)
			return offboard_open(&session, (unsigned)flags & PAM_SILENT);

		/* The caller takes success for "offboarded", so a mistyped line must not succeed. */
		pam_syslog(pamh, LOG_ERR,
		           "this service needs mode=offboard and valid arguments: nothing was done");
		return PAM_SERVICE_ERR;
	}
	if (!session.offboard)
		return guard_open(&session);

	/* Being root is no guard: sshd and cron are root, and would offboard everyone who logs in. */
	pam_syslog(pamh, LOG_ERR,
	           "mode=offboard works only under the service " OFFBOARD_SERVICE ": nothing was done");
	return PAM_IGNORE;
}

int pam_sm_close_session(pam_handle_t *pamh, int flags __attribute__((unused)), int argc, const char **argv)
{
	struct session session;

	session_start(&session, pamh, argc, argv);
	if (!session.offboard)
		return guard_close(&session);
	return under_offboard_service(&session) ? PAM_SUCCESS : PAM_IGNORE;
}
