#include "command.h"

extern const struct command command_hook;

/* clang-format off */
const struct command *const commands[] = {
	&command_hook,
	NULL,
};
/* clang-format on */
