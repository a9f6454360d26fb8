/* Preloaded by tests to move the wall clock by SHIFT_CLOCK_SECONDS, so that the product needs no test switch.
 */
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

int clock_gettime(clockid_t id, struct timespec *now)
{
	const char *shift = getenv("SHIFT_CLOCK_SECONDS");
	long result = syscall(SYS_clock_gettime, id, now);

	if (result == 0 && id == CLOCK_REALTIME && shift)
		now->tv_sec += strtol(shift, NULL, 10);
	return (int)result;
}
