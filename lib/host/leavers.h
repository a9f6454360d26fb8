/*
 * This host's list of people who were offboarded: an empty file for each in state_dir/leavers, so that the
 * PAM module needs neither SQLite nor a lock to ask. The ledger is the record and this is its shadow, so
 * changes do not wait for the disk. Names are compared ignoring ASCII case. Nothing here allocates.
 */
#pragma once

#include "base/error.h"

/* Both succeed if the list is already as asked. */
bool leavers_add(const char *state_dir, const char *name, struct error *err);
bool leavers_remove(const char *state_dir, const char *name, struct error *err);
/* False also if the list cannot be read, or if others could have written it. */
bool leavers_contain(const char *state_dir, const char *name);
