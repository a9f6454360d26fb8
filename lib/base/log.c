#include "base/log.h"

#include "base/memory.h"
#include "base/text.h"

void log_line(int priority, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	AUTO_FREE char *raw = string_vformat(format, args);
	va_end(args);

	AUTO_FREE char *line = text_printable(raw);
	syslog(priority, "%s", line);
}
