jfrog_offboard_SOURCES += \
	modules/hook/cmd_apply.c \
	modules/hook/cmd_decide.c \
	modules/hook/cmd_doctor.c \
	modules/hook/cmd_hook.c \
	modules/hook/cmd_queue_userdel.c \
	modules/hook/cmd_show.c \
	modules/hook/cmd_status.c \
	modules/hook/cmd_sync.c \
	modules/hook/cmd_work.c \
	modules/hook/command.c \
	modules/hook/command.h \
	modules/hook/commands.c \
	modules/hook/explain.c \
	modules/hook/explain.h \
	modules/hook/main.c \
	modules/hook/options.c \
	modules/hook/options.h \
	modules/hook/print.c \
	modules/hook/print.h \
	modules/hook/render.c \
	modules/hook/render.h \
	modules/hook/results.c \
	modules/hook/results.h \
	modules/hook/session.c \
	modules/hook/session.h \
	modules/hook/show_graph.c \
	modules/hook/show_graph.h
