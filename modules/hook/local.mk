jfrog_offboard_SOURCES += \
	modules/hook/cmd_hook.c \
	modules/hook/cmd_queue_userdel.c \
	modules/hook/command.c \
	modules/hook/command.h \
	modules/hook/commands.c \
	modules/hook/explain.c \
	modules/hook/explain.h \
	modules/hook/main.c \
	modules/hook/options.c \
	modules/hook/options.h \
	modules/hook/print.c \
	modules/hook/print.h
