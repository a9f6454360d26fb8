/* What an answer means: each of JFrog's error shapes, and a proxy's page, as one sentence. */
#pragma once

#include "jfrog/call.h"

bool answer_is_html(const struct http_request *request);
bool answer_is_jfrog_error(const struct http_request *request);
/* Sets the call's problem from its answer, or clears it. */
void answer_judge(const struct site *site, struct call *call);
