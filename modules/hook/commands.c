#include "command.h"

extern const struct command command_hook;
extern const struct command command_queue_userdel;

/* clang-format off */
const struct command *const commands[] = {
	&command_hook,
	&command_queue_userdel,
	NULL,
};
/* clang-format on */
