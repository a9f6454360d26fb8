/* Runs a program from inside someone else's process, whose signals and descriptors are not ours. */
#pragma once

#include "base/error.h"

/*
 * The program gets a fixed environment, default signal handling, /dev/null as its only descriptors and / as
 * its folder. After `seconds` it is killed with all that it started. Fails unless it exited by itself.
 */
bool child_run(const char *const argv[], int seconds, int *status, struct error *err);
