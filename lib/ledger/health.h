/* What `status --check` needs to know about sites and sources between runs. */
#pragma once

#include "config/config.h"
#include "ledger/ledger.h"

#include <stdint.h>

struct health {
	char *kind; /* "site", "source" or "forward" */
	char *name;
	char *problem;   /* needs a person; NULL if the last contact went well */
	int64_t expires; /* of a site's token; 0 if it never does, or is not known */
	int64_t checked;
};

struct healths {
	struct health *items;
	size_t count;
};

#define AUTO_HEALTHS CLEANUP(healths_free)

/* Records the latest contact. An `expires` of -1 keeps the one that is known. */
bool health_set(struct ledger *ledger, const char *kind, const char *name, const char *problem,
                int64_t expires, struct error *err);
bool health_list(struct ledger *ledger, struct healths *list, struct error *err);
/* False once its section has left the configuration. */
bool health_applies(const struct config *config, const struct health *health);
void healths_free(struct healths *list);
