lib_libcore_la_SOURCES += \
	lib/json/json.c \
	lib/json/json.h \
	lib/json/visit.c
