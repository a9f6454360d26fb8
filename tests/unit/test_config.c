#include "unit.h"

#include "config/config.h"

#include <stdlib.h>
#include <string.h>

#define SITE "[site main]\nurl = https://example.jfrog.io\ntoken_file = token\n"

static struct config *parse(const char *text)
{
	struct config *config = NULL;
	struct error err;

	if (!config_parse(text, "/etc/offboard/main.conf", &config, &err)) {
		fail_msg("%s", err.text);
		abort();
	}
	return config;
}

TEST(defaults)
{
	AUTO_CONFIG struct config *config = parse(SITE "parallel =\n");

	assert_int_equal(config->policy.max_per_hour, 25);
	assert_int_equal(config->policy.watch_days, 30);
	assert_int_equal(config->policy.delete_after_days, 0);
	assert_int_equal(config->policy.on_suspend, ON_SUSPEND_OFFBOARD);
	assert_int_equal(config->sites[0].endpoint.parallel, 16);
	assert_int_equal(config->sites[0].endpoint.timeout, 30000);
	assert_string_equal(config->sites[0].token_file, "/etc/offboard/token");
}

TEST(values_as_people_type_them)
{
	AUTO_CONFIG struct config *config =
		parse("  [Site \"eu\"]  ; Frankfurt\n"
	              "\tURL: \u201chttps://example.jfrog.io/artifactory/\u201d\n"
	              "\ttoken_file='/run/a #1' # mounted\n"
	              "\ttimeout = 2.5 ; seconds\n"
	              "[policy]\nrequire_disabled = Yes\n"
	              "[source hr]\nformat = CSV\nid_column = Employee #, File #\n"
	              "leavers_ou = ou=a,dc=b\nleavers_ou = ou=c,dc=b");
	const struct site_config *site = config_site(config, "eu");
	const struct source_config *source = config_source(config, "hr");

	assert_string_equal(site->endpoint.url, "https://example.jfrog.io");
	assert_string_equal(site->token_file, "/run/a #1");
	assert_int_equal(site->endpoint.timeout, 2500);
	assert_true(config->policy.require_disabled);
	assert_string_equal(source->format, "csv");
	assert_true(strings_contain(&source->id_column, "Employee #") &&
	            strings_contain(&source->id_column, "File #"));
	assert_int_equal(source->leavers_ou.count, 2);
	assert_string_equal(source->leavers_ou.items[1], "ou=c,dc=b");
}

TEST(every_way_to_list_protected_names_protects_them)
{
	static const char *const lists[] = { "a, b",
		                             "a;b",
		                             "a; b",
		                             "a b",
		                             "\"a\", \"b\"",
		                             "'a', 'b'",
		                             "\"a, b\"",
		                             "a\nprotected = b",
		                             "a,\n[policy]\nprotected = b" };

	for (size_t i = 0; i < COUNT_OF(lists); i++) {
		AUTO_FREE char *text = string_format("[policy]\nprotected = %s\n", lists[i]);
		AUTO_CONFIG struct config *config = parse(text);

		assert_true(strings_contain(&config->policy.protected_names, "a"));
		assert_true(strings_contain(&config->policy.protected_names, "b"));
	}
}

TEST(a_long_line_is_read_whole)
{
	AUTO_FREE char *text = string_format("[policy]\nprotected = %0*d, last\n", 8000, 0);
	AUTO_CONFIG struct config *config = parse(text);

	assert_true(strings_contain(&config->policy.protected_names, "last"));
}

TEST(errors_name_the_line_and_the_cure)
{
	static const char *const cases[][2] = {
		{ "[policy]\n\nmax_per_huor = 3\n",
		  "line 3: unknown key \"max_per_huor\" in [policy]: did you mean \"max_per_hour\"" },
		{ "[main]\nprotected = a\n", "it belongs in [policy]" },
		{ "[site a]\ntoken = x\n", "did you mean \"token_file\"" },
		{ "[polcy]\n", "line 1: unknown section [polcy]: did you mean [policy]" },
		{ "[policy] max_per_hour = 3\n", "line 1: text follows" },
		{ "[policy\n", "line 1: expected" },
		{ "[policy]\nprotected = a,\n  b\n", "line 3: expected" },
		{ "timezone = UTC\n", "before any [section]" },
		{ "[site]\n", "write [site NAME]" },
		{ "[source ../x]\n", "write [source NAME]" },
		{ SITE SITE, "line 4: [site main] stands twice" },
		{ "[policy]\nwatch_days = 1\n[policy]\nWatch_Days = 2\n", "set twice" },
		{ "[policy]\nmax_per_hour = 1,000\n", "whole number" },
		{ "[policy]\nmax_per_hour = -1\n", "whole number" },
		{ "[policy]\ndelete_after_days = 0\n", "from 1" },
		{ "[policy]\non_suspend = skip\n", "offboard, ignore" },
		{ SITE "timeout = nan\n", "number of seconds" },
		{ "[main]\ntimezone = Europe/Berln\n", "unknown timezone" },
		{ "[site a]\nurl = example.jfrog.io\n", "must start with https://" },
		{ "[site a]\nurl = https://\n", "names no host" },
		{ "[site a]\nurl = https://me:pw@example.jfrog.io\n", "no credentials" },
		{ "[site a]\nurl = https://example.jfrog.io\n", "token_file is missing" },
		{ "[source hr]\n", "format is missing" },
	};

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		struct config *config = NULL;
		struct error err;

		assert_false(config_parse(cases[i][0], "main.conf", &config, &err));
		assert_null(config);
		if (!strstr(err.text, cases[i][1]))
			fail_msg("\"%s\" lacks \"%s\"", err.text, cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(defaults),
		cmocka_unit_test(values_as_people_type_them),
		cmocka_unit_test(every_way_to_list_protected_names_protects_them),
		cmocka_unit_test(a_long_line_is_read_whole),
		cmocka_unit_test(errors_name_the_line_and_the_cure),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
