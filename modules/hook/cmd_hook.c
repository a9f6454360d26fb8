#include "command.h"

#include "base/file.h"
#include "events/read.h"
#include "explain.h"

static enum exit_status run(const struct invocation *invocation)
{
	const struct options *options = invocation->options;
	const char *path = options->operands.count ? options->operands.items[0] : "-";
	AUTO_BUFFER struct buffer bytes = { 0 };
	AUTO_EVENTS struct events events = { 0 };
	struct error err;

	if (!file_read(path, FILE_INPUT, FILE_LIMIT, &bytes, &err) ||
	    !events_read(invocation->config, options->source, bytes.data, bytes.length, &events, &err))
		return exit_with(&err);
	return explain_events(invocation, &events);
}

const struct command command_hook = {
	.name = "hook",
	.operands = "[FILE|-]",
	.summary = "Take an event or a roster, store it, and carry out what is due",
	.options = "source queue dry-run explain",
	.examples = "  jfrog-offboard hook --explain leavers.csv\n"
		    "  jfrog-offboard hook --source okta event.json\n"
		    "  echo '{\"action\": \"offboard\", \"user\": \"alice\"}' | jfrog-offboard hook\n",
	.most_operands = 1,
	.unattended = true,
	.run = run,
};
