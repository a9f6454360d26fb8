/* Dates and times as people and HR systems write them. Those without a zone are in the process's zone. */
#pragma once

#include "base/error.h"

#include <stdint.h>

enum date_edge {
	DATE_START_OF_DAY,
	DATE_END_OF_DAY, /* 23:59:59 */
};

/* One value, with `edge` saying what a bare date means. An ambiguous one such as 03/04/2027 is refused. */
bool date_parse(const char *text, enum date_edge edge, int64_t *instant, struct error *err);
