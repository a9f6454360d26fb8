lib_libcore_la_SOURCES += \
	lib/webhook/secrets.c \
	lib/webhook/secrets.h \
	lib/webhook/signature.c \
	lib/webhook/signature.h
