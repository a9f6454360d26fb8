#include "unit.h"

#include "base/clock.h"
#include "base/index.h"
#include "base/name.h"
#include "base/text.h"
#include "json/json.h"

#include <locale.h>
#include <string.h>

static void assert_decodes(const char *bytes, size_t length, const char *expected)
{
	AUTO_FREE char *text = NULL;
	struct error err;

	assert_true(text_decode(bytes, length, &text, &err));
	assert_string_equal(text, expected);
}

static void assert_not_text(const char *bytes, size_t length, const char *message)
{
	char *text = NULL;
	struct error err;

	assert_false(text_decode(bytes, length, &text, &err));
	assert_non_null(strstr(err.text, message));
}

#define BYTES(literal) literal, sizeof(literal) - 1

TEST(every_encoding_gives_the_same_text)
{
	assert_decodes(BYTES("Zo\xc3\xab\n"), "Zo\xc3\xab\n");
	assert_decodes(BYTES("\xef\xbb\xbfZo\xc3\xab\r\n"), "Zo\xc3\xab\n");
	assert_decodes(BYTES("Zo\xeb\r"), "Zo\xc3\xab\n");
	assert_decodes(BYTES("\xff\xfeZ\0o\0\xeb\0\r\0\n\0"), "Zo\xc3\xab\n");
	assert_decodes(BYTES("\0Z\0o\0\xeb\0\n"), "Zo\xc3\xab\n");
	assert_decodes(BYTES("Zo\xc3\xab\r\r\n\x1a"), "Zo\xc3\xab\n");
}

TEST(what_is_not_text_is_named)
{
	assert_not_text(BYTES("PK\3\4rest"), "save it as CSV");
	assert_not_text(BYTES("abc\0def"), "NUL");
	assert_not_text(BYTES("Zo\xc3\xab\nZo\xeb\n"), "line 2");
}

TEST(names_that_could_change_a_url_are_refused)
{
	const char *const bad[] = { "", ".", "..", " ", "a/b", "a\\b", "a\nb", "a\x7f", "\xff", "a\xc2\x9b" };
	char longest[NAME_LIMIT + 2] = { 0 };
	struct error err;

	for (size_t i = 0; i < COUNT_OF(bad); i++)
		assert_false(name_check(bad[i], &err));
	assert_true(name_check("Alice Example+x@example.com", &err));
	assert_true(name_check(memset(longest, 'a', NAME_LIMIT), &err));
	assert_false(name_check(memset(longest, 'a', NAME_LIMIT + 1), &err));
}

TEST(names_are_equal_only_by_case)
{
	assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
	assert_true(name_equal("ZO\xc3\x8b", "zo\xc3\xab"));
	assert_false(name_equal("\xe2\x84\xaaim", "kim"));
	assert_false(name_equal("alice", "alice2"));
	assert_false(name_equal(NULL, NULL));
}

TEST(control_characters_are_shown_not_obeyed)
{
	AUTO_FREE char *text = text_printable("a\033[2J\xc2\x9b\xc3\xab\xff");

	assert_string_equal(text, "a\\x1b[2J\\xc2\\x9b\xc3\xab\\xff");
}

TEST(machine_times_keep_their_zone)
{
	int64_t instant;

	assert_true(clock_parse("2026-12-21T13:58:00.1234567+02:00", &instant));
	assert_string_equal(clock_utc_exact(instant).text, "2026-12-21T11:58:00.123Z");
	assert_true(clock_parse("2026-12-21T11:58:00Z", &instant));
	assert_int_equal(instant, 1797854280000);
	assert_false(clock_parse("2026-02-30T00:00:00Z", &instant));
	assert_false(clock_parse("2026-12-21T11:58:00", &instant));
}

TEST(an_index_keeps_one_value_for_a_key)
{
	AUTO_INDEX struct index index = { 0 };
	int value;

	*index_slot(&index, "a") = &value;
	assert_ptr_equal(*index_slot(&index, "a"), &value);
	assert_null(index_get(&index, "b"));
	assert_int_equal(index.count, 1);
}

TEST(a_json_string_with_a_nul_is_not_a_shorter_one)
{
	AUTO_JSON json_object *value = json_from_text("{\"user\":\"alice\\u0000x\"}");

	assert_non_null(json_member(value, "user"));
	assert_null(json_string(value, "user"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_encoding_gives_the_same_text),
		cmocka_unit_test(what_is_not_text_is_named),
		cmocka_unit_test(names_that_could_change_a_url_are_refused),
		cmocka_unit_test(names_are_equal_only_by_case),
		cmocka_unit_test(control_characters_are_shown_not_obeyed),
		cmocka_unit_test(machine_times_keep_their_zone),
		cmocka_unit_test(an_index_keeps_one_value_for_a_key),
		cmocka_unit_test(a_json_string_with_a_nul_is_not_a_shorter_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
