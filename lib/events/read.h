/* Bytes in, events out. Nothing here looks at the clock, the ledger or the network. */
#pragma once

#include "base/error.h"
#include "config/config.h"
#include "events/event.h"

#define EVENT_LIMIT ((size_t)1 << 20)

/*
 * Reads a whole input, whose `bytes` are followed by a NUL. `source` names a [source] section or a
 * format; with NULL the format is recognised from the content. Failure is ERROR_INPUT, and leaves no events.
 */
bool events_read(const struct config *config, const char *source, const char *bytes, size_t length,
                 struct events *events, struct error *err);
/* Refuses a [source] section whose format is unknown or lacks the keys that it needs. */
bool events_check_sources(const struct config *config, struct error *err);
