/* What a roster's status cells say. Private to lib/events. */
#pragma once

#include "events/headings.h"

/* Bits, as a row may have several status columns. */
enum status {
	STATUS_BLANK = 0,
	STATUS_ACTIVE = 1,
	STATUS_AWAY = 2,     /* still or not yet an employee: on leave, locked out, about to start */
	STATUS_INACTIVE = 4, /* switched off, without saying why */
	STATUS_LEFT = 8,
	STATUS_SUSPENDED = 16,
	STATUS_LEAVING = 32, /* has given or been given notice */
	STATUS_UNKNOWN = 64,
};

enum status status_read(const struct source_config *source, struct heading heading, const char *text);
