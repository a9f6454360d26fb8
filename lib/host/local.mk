lib_libbase_la_SOURCES += \
	lib/host/accounts.c \
	lib/host/accounts.h \
	lib/host/folder.c \
	lib/host/folder.h \
	lib/host/leavers.c \
	lib/host/leavers.h \
	lib/host/spool.c \
	lib/host/spool.h
