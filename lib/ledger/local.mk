lib_libcore_la_SOURCES += \
	lib/ledger/claims.c \
	lib/ledger/claims.h \
	lib/ledger/connection.h \
	lib/ledger/health.c \
	lib/ledger/health.h \
	lib/ledger/jobs.c \
	lib/ledger/jobs.h \
	lib/ledger/ledger.c \
	lib/ledger/ledger.h \
	lib/ledger/receipts.c \
	lib/ledger/receipts.h \
	lib/ledger/record.c \
	lib/ledger/record.h \
	lib/ledger/results.c \
	lib/ledger/results.h \
	lib/ledger/said.c \
	lib/ledger/said.h \
	lib/ledger/schema.c \
	lib/ledger/scim.c \
	lib/ledger/scim.h \
	lib/ledger/sql.c \
	lib/ledger/sql.h \
	lib/ledger/timings.c \
	lib/ledger/timings.h
