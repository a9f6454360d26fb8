lib_libbase_la_SOURCES += \
	lib/base/buffer.c \
	lib/base/buffer.h \
	lib/base/clock.c \
	lib/base/clock.h \
	lib/base/error.c \
	lib/base/error.h \
	lib/base/file.c \
	lib/base/file.h \
	lib/base/index.c \
	lib/base/index.h \
	lib/base/log.c \
	lib/base/log.h \
	lib/base/memory.c \
	lib/base/memory.h \
	lib/base/name.c \
	lib/base/name.h \
	lib/base/strings.c \
	lib/base/strings.h \
	lib/base/text.c \
	lib/base/text.h \
	lib/base/utf8.c \
	lib/base/utf8.h
