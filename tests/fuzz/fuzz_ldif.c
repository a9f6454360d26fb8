#include "reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	fuzz_reading("[source fuzz]\nformat = ldif\nleavers_ou = ou=alumni,dc=example,dc=com\n", data, size);
	return 0;
}
