/* The system log. Text is made printable first, so a name cannot forge a line. */
#pragma once

#include <syslog.h>

void log_line(int priority, const char *format, ...) __attribute__((format(printf, 2, 3)));
