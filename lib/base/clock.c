#include "base/clock.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static int64_t read_clock(clockid_t id)
{
	struct timespec now;

	clock_gettime(id, &now);
	return now.tv_sec * SECOND + now.tv_nsec / 1000000;
}

int64_t clock_now(void)
{
	return read_clock(CLOCK_REALTIME);
}

int64_t clock_ticks(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

void clock_sleep(int64_t duration)
{
	struct timespec left = { .tv_sec = duration / SECOND, .tv_nsec = duration % SECOND * 1000000 };

	while (nanosleep(&left, &left) < 0 && errno == EINTR)
		continue;
}

static struct clock_text write_time(int64_t instant, bool local, bool exact)
{
	struct clock_text out = { "" };
	time_t seconds = instant / SECOND;
	struct tm parts;

	if (!(local ? localtime_r(&seconds, &parts) : gmtime_r(&seconds, &parts)))
		return out;

	size_t used = strftime(out.text, 28, "%Y-%m-%dT%H:%M:%S", &parts);
	int offset = (int)((parts.tm_gmtoff < 0 ? -parts.tm_gmtoff : parts.tm_gmtoff) / 60 % 1440);
	if (exact)
		used += (size_t)snprintf(out.text + used, 8, ".%03d", (int)((uint64_t)instant % 1000));
	if (offset)
		snprintf(out.text + used, 12, "%c%02d:%02d", parts.tm_gmtoff < 0 ? '-' : '+', offset / 60,
		         offset % 60);
	else
		memcpy(out.text + used, "Z", 2);
	return out;
}

struct clock_text clock_utc(int64_t instant)
{
	return write_time(instant, false, false);
}

struct clock_text clock_utc_exact(int64_t instant)
{
	return write_time(instant, false, true);
}

struct clock_text clock_local(int64_t instant)
{
	return write_time(instant, true, false);
}

struct clock_text clock_duration(int64_t duration)
{
	struct clock_text out;

	if (duration < 2 * MINUTE)
		snprintf(out.text, sizeof(out.text), "%.1f s", (double)duration / 1000);
	else if (duration < 2 * HOUR)
		snprintf(out.text, sizeof(out.text), "%lld min", (long long)(duration / MINUTE));
	else if (duration < 2 * DAY)
		snprintf(out.text, sizeof(out.text), "%lld h", (long long)(duration / HOUR));
	else
		snprintf(out.text, sizeof(out.text), "%lld days", (long long)(duration / DAY));
	return out;
}

bool clock_parse(const char *text, int64_t *instant)
{
	struct tm parts = { 0 };
	int64_t fraction = 0;
	const char *rest = strptime(text, "%Y-%m-%dT%H:%M:%S", &parts);

	if (rest && *rest == '.')
		for (int64_t unit = 100; *++rest >= '0' && *rest <= '9'; unit /= 10)
			fraction += (*rest - '0') * unit;
	if (!rest || !(rest = strptime(rest, "%z", &parts)) || *rest)
		return false;

	int day = parts.tm_mday;
	long offset = parts.tm_gmtoff;
	time_t seconds = timegm(&parts);
	if (parts.tm_mday != day)
		return false;
	*instant = (seconds - offset) * SECOND + fraction;
	return true;
}
