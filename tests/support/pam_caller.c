/*
 * Opens and closes sessions through libpam as a login program does, and prints as JSON what that cost it.
 * Usage: pam_caller CONFDIR SERVICE USER [KEY=VALUE...], with the keys
 *   rounds        how often, each time from pam_start to pam_end, and so loading the modules anew
 *   ruser, rhost  PAM's items of those names
 *   uid, euid     the ids under which the modules run
 *   reap          reap every child in a SIGCHLD handler, as daemons do
 *   stay          leave the session open
 *   remove        a file to remove before each round, outside the timing
 */
#include <dirent.h>
#include <errno.h>
#include <malloc.h>
#include <security/pam_appl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <syslog.h>
#include <time.h>
#include <unistd.h>

#define WARM_ROUNDS 20 /* by then libc's own caches are full */

struct statuses {
	int open, close;
};

struct signals {
	struct {
		void (*handler)(int);
		long flags;
		long blocked;
	} of[NSIG];
};

static const char *setting(char **argv, const char *key)
{
	for (argv += 4; *argv; argv++)
		if (strncmp(*argv, key, strlen(key)) == 0 && (*argv)[strlen(key)] == '=')
			return *argv + strlen(key) + 1;
	return NULL;
}

static long number(char **argv, const char *key, long usual)
{
	const char *text = setting(argv, key);

	return text ? strtol(text, NULL, 10) : usual;
}

static int converse(int count, const struct pam_message **messages, struct pam_response **responses,
                    void *data __attribute__((unused)))
{
	for (int i = 0; i < count; i++)
		fprintf(stderr, "%s\n", messages[i]->msg);
	*responses = calloc((size_t)count, sizeof(**responses));
	return PAM_SUCCESS;
}

static void reap(int signal __attribute__((unused)))
{
	int saved = errno;

	while (waitpid(-1, NULL, WNOHANG) > 0)
		continue;
	errno = saved;
}

static long count_descriptors(void)
{
	DIR *folder = opendir("/proc/self/fd");
	long count = 0;

	if (!folder)
		exit(2);
	while (readdir(folder))
		count++;
	closedir(folder);
	return count;
}

static struct signals read_signals(void)
{
	struct signals signals = { 0 };
	sigset_t mask;

	sigprocmask(SIG_SETMASK, NULL, &mask);
	for (int signal = 1; signal < NSIG; signal++) {
		struct sigaction action = { 0 };

		sigaction(signal, NULL, &action);
		signals.of[signal].handler = action.sa_handler;
		signals.of[signal].flags = action.sa_flags;
		signals.of[signal].blocked = sigismember(&mask, signal);
	}
	return signals;
}

static long nanoseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000 + now.tv_nsec;
}

static int by_size(const void *a, const void *b)
{
	return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

static struct statuses one_session(char **argv)
{
	const struct pam_conv conversation = { converse, NULL };
	bool other_ids = setting(argv, "uid") || setting(argv, "euid");
	struct statuses statuses = { -1, -1 };
	pam_handle_t *pam;

	if (pam_start_confdir(argv[2], argv[3], &conversation, argv[1], &pam) != PAM_SUCCESS)
		exit(2);
	pam_set_item(pam, PAM_RUSER, setting(argv, "ruser"));
	pam_set_item(pam, PAM_RHOST, setting(argv, "rhost"));
	if (other_ids && setresuid((uid_t)number(argv, "uid", 0), (uid_t)number(argv, "euid", 0), 0) < 0)
		exit(2);
	statuses.open = pam_open_session(pam, 0);
	if (statuses.open == PAM_SUCCESS && !setting(argv, "stay"))
		statuses.close = pam_close_session(pam, 0);
	/* LeakSanitizer attaches to the process as it ends. */
	if (other_ids && (setresuid(0, 0, 0) < 0 || prctl(PR_SET_DUMPABLE, 1) < 0))
		exit(2);
	pam_end(pam, statuses.open);
	return statuses;
}

int main(int argc, char **argv)
{
	long rounds = argc < 4 ? 0 : number(argv, "rounds", 1);
	long *times = rounds > 0 ? calloc((size_t)rounds, sizeof(*times)) : NULL;

	if (!times)
		return 2;
	if (setting(argv, "reap"))
		sigaction(SIGCHLD, &(struct sigaction){ .sa_handler = reap }, NULL);

	const char *stale = setting(argv, "remove");
	const struct signals before = read_signals();
	long descriptors = count_descriptors();
	struct statuses statuses = { 0 };
	long heap = 0;

	for (long round = 0; round < rounds; round++) {
		if (round <= WARM_ROUNDS)
			heap = (long)mallinfo2().uordblks;
		if (stale)
			unlink(stale);
		times[round] = -nanoseconds();
		statuses = one_session(argv);
		times[round] += nanoseconds();
	}
	heap = (long)mallinfo2().uordblks - heap;

	closelog(); /* that socket is libc's own, and closes on exec */
	const struct signals after = read_signals();
	qsort(times, (size_t)rounds, sizeof(*times), by_size);
	printf("{\"open\": %d, \"close\": %d, \"descriptors\": %ld, \"heap\": %ld, \"signals_kept\": %d, "
	       "\"children\": %d, \"median_ns\": %ld}\n",
	       statuses.open, statuses.close, count_descriptors() - descriptors, heap,
	       memcmp(&before, &after, sizeof(before)) == 0, waitpid(-1, NULL, WNOHANG) >= 0,
	       times[rounds / 2]);
	free(times);
	return 0;
}
