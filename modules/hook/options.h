/* The command line, and the help that describes it. */
#pragma once

#include "command.h"

/* `command` is NULL only with --help or --version. */
bool options_parse(int argc, char **argv, struct options *options, const struct command **command,
                   struct error *err);
void options_free(struct options *options);
/* For one command, or for the program with NULL. */
void options_print_help(const struct command *command);
