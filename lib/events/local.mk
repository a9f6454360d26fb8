lib_libcore_la_SOURCES += \
	lib/events/date.h \
	lib/events/event.c \
	lib/events/event.h \
	lib/events/lists.h \
	lib/events/read.h
