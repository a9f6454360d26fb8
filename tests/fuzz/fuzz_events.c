#include "reading.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	fuzz_reading("[source fuzz]\n"
	             "format = custom\n"
	             "records_pointer = /batch/changes\n"
	             "type_pointer = /kind\n"
	             "email_pointer = /worker/mail\n"
	             "effective_pointer = /worker/last_day\n"
	             "offboard_types = exit\n",
	             data, size);
	return 0;
}
