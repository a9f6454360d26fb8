/* The input is a time, an id, a proof and a body, the first three ending at a line's end. */
#include "fuzz.h"

#include "base/clock.h"
#include "webhook/signature.h"

#define NOW (1800000000 * SECOND)

struct headers {
	const char *time, *id, *proof;
};

static const char *find_header(void *context, const char *name)
{
	const struct headers *headers = context;

	if (strcasestr(name, "timestamp"))
		return headers->time;
	return strcasestr(name, "-id") ? headers->id : headers->proof;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const char *const formats[] = { "native", "okta", "bamboohr", "hibob", "gusto", "keycloak" };
	AUTO_FREE char *text = fuzz_text(data, size);
	/* Made at run time, since the fuzzer learns the constants that it meets. */
	AUTO_FREE char *secret = string_format("%p", (void *)text);
	const struct secrets secrets = { { secret }, 1 };
	struct headers headers;
	char *body = text;
	struct error err;

	headers.time = strsep(&body, "\n");
	headers.id = strsep(&body, "\n");
	headers.proof = strsep(&body, "\n");

	struct delivery delivery = { find_header, &headers, body, body ? strlen(body) : 0 };
	for (size_t i = 0; i < COUNT_OF(formats); i++)
		REQUIRE(!signature_check(scheme_for(formats[i]), &secrets, &delivery, NOW, MINUTE, &err) &&
		        err.kind == ERROR_DENIED);
	if (!body)
		return 0;

	/* With the id as the secret too, only the time can be at fault in what we sign ourselves. */
	const struct secrets own = { { text + strlen(text) + 1 }, 1 };
	if (!scheme_accepts(scheme_for("native"), &own, &err))
		return 0;

	AUTO_FREE char *proof = signature_make(&own, headers.id, headers.time, body);
	headers.proof = proof;
	REQUIRE(signature_check(scheme_for("native"), &own, &delivery, NOW, MINUTE, &err) ||
	        strstr(err.text, "webhook-timestamp"));
	return 0;
}
