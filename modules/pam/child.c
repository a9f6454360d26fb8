/*
 * The host may ignore SIGCHLD, or reap every child in a handler; either would lose the exit status. So a
 * supervisor stands between, and reports through a pipe. After the first fork only system calls are made, as
 * the host may have threads.
 */
#include "child.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define REPORT_DESCRIPTOR 3
#define EXIT_NOT_STARTED 127

struct report {
	bool late;
	int status; /* as from waitpid */
};

static _Noreturn void start_program(const char *const argv[])
{
	const char *const environment[] = { "PATH=/usr/sbin:/usr/bin:/sbin:/bin", NULL };
	sigset_t none;

	sigemptyset(&none);
	close(REPORT_DESCRIPTOR);
	if (setsid() >= 0 && chdir("/") == 0 && sigprocmask(SIG_SETMASK, &none, NULL) == 0)
		execve(argv[0], (char *const *)argv, (char *const *)environment);
	_exit(EXIT_NOT_STARTED);
}

static bool keep_only(int report)
{
	if (dup2(report, REPORT_DESCRIPTOR) < 0)
		return false;
	closefrom(REPORT_DESCRIPTOR + 1);
	for (int descriptor = 0; descriptor < REPORT_DESCRIPTOR; descriptor++) {
		close(descriptor);
		if (open("/dev/null", O_RDWR) != descriptor)
			return false;
	}
	return true;
}

static struct report await_program(pid_t program, int seconds)
{
	struct report report = { 0 };
	sigset_t awaited;

	sigemptyset(&awaited);
	sigaddset(&awaited, SIGCHLD);
	sigaddset(&awaited, SIGALRM);
	alarm((unsigned)seconds);
	while (!report.late && waitpid(program, &report.status, WNOHANG) != program)
		report.late = sigwaitinfo(&awaited, NULL) == SIGALRM;
	if (report.late)
		kill(-program, SIGKILL);
	return report;
}

static _Noreturn void supervise(const char *const argv[], int seconds, int pipe)
{
	const struct sigaction usual = { .sa_handler = SIG_DFL };
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, NULL);
	for (int signal = 1; signal < NSIG; signal++)
		sigaction(signal, &usual, NULL);

	pid_t program = keep_only(pipe) ? _Fork() : -1;
	if (program == 0)
		start_program(argv);
	if (program < 0)
		_exit(1);

	struct report report = await_program(program, seconds);
	_exit(write(REPORT_DESCRIPTOR, &report, sizeof(report)) < 0);
}

static bool judge(const struct report *report, const char *program, int seconds, struct error *err)
{
	if (report->late)
		return error_set(err, ERROR_TRANSIENT, "%s did not finish within %d s", program, seconds);
	if (!WIFEXITED(report->status))
		return error_set(err, ERROR_SYSTEM, "%s was ended by signal %d", program,
		                 WTERMSIG(report->status));
	return WEXITSTATUS(report->status) != EXIT_NOT_STARTED ||
	       error_set(err, ERROR_SYSTEM, "%s could not be started", program);
}

bool child_run(const char *const argv[], int seconds, int *status, struct error *err)
{
	struct report report;
	int ends[2];

	if (pipe2(ends, O_CLOEXEC) < 0)
		return error_errno(err, ERROR_SYSTEM, "cannot start %s", argv[0]);

	AUTO_CLOSE int reading = ends[0];
	pid_t supervisor = _Fork();
	if (supervisor == 0)
		supervise(argv, seconds, ends[1]);
	file_close(&ends[1]);
	if (supervisor < 0)
		return error_errno(err, ERROR_SYSTEM, "cannot start %s", argv[0]);

	ssize_t got = TEMP_FAILURE_RETRY(read(reading, &report, sizeof(report)));
	TEMP_FAILURE_RETRY(waitpid(supervisor, NULL, 0));
	if (got != sizeof(report))
		return error_set(err, ERROR_SYSTEM, "cannot start %s, or lost track of it", argv[0]);
	*status = WEXITSTATUS(report.status);
	return judge(&report, argv[0], seconds, err);
}
