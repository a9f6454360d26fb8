/* Time. Every instant in the program is milliseconds since 1970 UTC, and 0 means none. Nothing here
 * allocates. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SECOND INT64_C(1000)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

struct clock_text {
	char text[48];
};

int64_t clock_now(void);
/* For durations: never steps, and has no fixed origin. */
int64_t clock_ticks(void);
void clock_sleep(int64_t duration);

/* To the second, in UTC: 2027-01-29T22:59:59Z. */
struct clock_text clock_utc(int64_t instant);
/* To the millisecond, in UTC. */
struct clock_text clock_utc_exact(int64_t instant);
/* To the second, in the process's zone: 2027-01-29T23:59:59+01:00. */
struct clock_text clock_local(int64_t instant);
/* For people: "0.4 s", "12 min", "3 days". */
struct clock_text clock_duration(int64_t duration);
/* Reads RFC 3339 as machines write it, with its zone. Dates that people write are read by events/date.h. */
bool clock_parse(const char *text, int64_t *instant);
