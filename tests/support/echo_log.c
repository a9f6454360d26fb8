/* Preloaded by tests to copy what goes to syslog onto standard error, where they can read it. */
#include <dlfcn.h>
#include <syslog.h>

void openlog(const char *ident, int option, int facility)
{
	void (*next)(const char *, int, int);

	*(void **)&next = dlsym(RTLD_NEXT, "openlog");
	next(ident, option | LOG_PERROR, facility);
}
