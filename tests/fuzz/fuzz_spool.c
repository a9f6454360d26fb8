#include "fuzz.h"

#include "host/spool.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct spool_entry entry;
	char text[SPOOL_ENTRY_LIMIT];
	struct error err;

	if (!spool_parse((const char *)data, size, &entry, &err)) {
		REQUIRE(err.kind == ERROR_INPUT);
		return 0;
	}
	REQUIRE(entry.time > 0 && name_check(entry.name, &err));
	/* An entry has one spelling, and no part of it is an entry: a torn write names nobody. */
	REQUIRE(spool_format(&entry, text) == size && memcmp(text, data, size) == 0);
	for (size_t part = 0; part < size; part++)
		REQUIRE(!spool_parse((const char *)data, part, &entry, &err));
	return 0;
}
