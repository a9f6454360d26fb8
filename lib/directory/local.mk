lib_libcore_la_SOURCES += \
	lib/directory/search.h \
	lib/directory/sync.c \
	lib/directory/sync.h

if WITH_LDAP
lib_libcore_la_SOURCES += \
	lib/directory/search.c \
	lib/directory/link.c \
	lib/directory/link.h \
	lib/directory/watchdog.c \
	lib/directory/watchdog.h
lib_libcore_la_LIBADD += $(LDAP_LIBS)
else
lib_libcore_la_SOURCES += lib/directory/absent.c
endif
