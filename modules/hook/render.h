/* One result, as JSON or as text that can be read at a glance. */
#pragma once

#include "base/index.h"
#include "command.h"
#include "json/json.h"

/* Under --quiet only results that are not `good` are shown. A note in `said`, which may be NULL, is not said
 * again. */
void render_result(const struct options *options, json_object *result, bool good, struct index *said);
/* Steps as lines of "kind" and "what", such as "tokens" and "3 revoked". Both lists are the caller's. */
void render_steps(json_object *steps, const char *outcome, struct strings *kinds, struct strings *texts);
