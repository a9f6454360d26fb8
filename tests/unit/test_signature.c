#include "unit.h"

#include "base/clock.h"
#include "webhook/signature.h"

#include <string.h>

/* The codes were made with `openssl dgst -hmac`. */
#define BODY "{\"user\":\"bob\"}"
#define TIME "1800000000"
#define NOW (1800000000 * SECOND)
#define STANDARD "v1,4/P/Ixi2N35dHKOtKsQm0QPjwqhJV824QR56yhNRy6o="

static const char *find_header(void *context, const char *name)
{
	for (const char *const *pair = context; *pair; pair += 2)
		if (strcasecmp(pair[0], name) == 0)
			return pair[1];
	return NULL;
}

static bool passes(const char *scheme, const char *body, int64_t now, const char **headers)
{
	struct secrets secrets = { { (char[]){ "another" }, (char[]){ "key" } }, 2 };
	struct delivery delivery = { find_header, headers, body, strlen(body) };
	struct error err;

	return signature_check(scheme_for(scheme), &secrets, &delivery, now, MINUTE, &err);
}

TEST(standard_webhooks_hold_for_the_tolerance_and_no_longer)
{
	const char *headers[] = { "webhook-id", "a", "webhook-timestamp", TIME, "webhook-signature",
		                  STANDARD,     NULL };

	assert_true(passes("native", BODY, NOW + MINUTE, headers));
	assert_true(passes("native", BODY, NOW - MINUTE, headers));
	assert_false(passes("native", BODY, NOW + MINUTE + 1, headers));
	assert_false(passes("native", BODY, NOW - MINUTE - 1, headers));
	headers[1] = "b";
	assert_false(passes("native", BODY, NOW, headers));
}

TEST(a_forwarder_signs_with_each_secret)
{
	struct secrets secrets = { { (char[]){ "key" }, (char[]){ "whsec_a2V5" } }, 2 };
	AUTO_FREE char *header = signature_make(&secrets, "a", TIME, BODY);

	assert_string_equal(header, STANDARD " " STANDARD);
}

TEST(bamboohrs_time_cannot_borrow_from_the_body)
{
	const char *headers[] = { "X-BambooHR-Timestamp", TIME, "X-BambooHR-Signature",
		                  "8ff1d3beea86306893e5b11d81b22d0049bbd796f06662f76491102146fddeb8", NULL };

	assert_true(passes("bamboohr", BODY, NOW, headers));
	headers[1] = "";
	assert_false(passes("bamboohr", BODY TIME, NOW, headers));
	headers[1] = "}" TIME;
	assert_false(passes("bamboohr", "{\"user\":\"bob\"", NOW, headers));
}

TEST(a_bearer_secret_is_matched_whole)
{
	const char *const right[] = { "key", "Bearer key", "bearer  another" };
	const char *const wrong[] = {
		"", "Bearer ", "Bearer", "ke", "keys", "KEY", "Basic key", "key another"
	};

	for (size_t i = 0; i < COUNT_OF(right); i++)
		assert_true(passes("workday", "", NOW, (const char *[]){ "Authorization", right[i], NULL }));
	for (size_t i = 0; i < COUNT_OF(wrong); i++)
		assert_false(passes("workday", "", NOW, (const char *[]){ "Authorization", wrong[i], NULL }));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(standard_webhooks_hold_for_the_tolerance_and_no_longer),
		cmocka_unit_test(a_forwarder_signs_with_each_secret),
		cmocka_unit_test(bamboohrs_time_cannot_borrow_from_the_body),
		cmocka_unit_test(a_bearer_secret_is_matched_whole),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
