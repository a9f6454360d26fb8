# These need no HTTP library, and the SCIM fuzzer is built from them too.
scim_sources = \
	modules/hook/receiver/exchange.c \
	modules/hook/receiver/exchange.h \
	modules/hook/receiver/scim.c \
	modules/hook/receiver/scim_leavers.c \
	modules/hook/receiver/scim_leavers.h \
	modules/hook/receiver/scim_resource.c \
	modules/hook/receiver/scim_resource.h \
	modules/hook/receiver/scim_syntax.c \
	modules/hook/receiver/scim_syntax.h \
	modules/hook/receiver/scim_types.c \
	modules/hook/receiver/scim_types.h

if WITH_RECEIVER
jfrog_offboard_LDADD += $(RECEIVER_LIBS)
jfrog_offboard_SOURCES += \
	$(scim_sources) \
	modules/hook/cmd_serve.c \
	modules/hook/receiver/clients.c \
	modules/hook/receiver/clients.h \
	modules/hook/receiver/crew.c \
	modules/hook/receiver/crew.h \
	modules/hook/receiver/gate.c \
	modules/hook/receiver/gate.h \
	modules/hook/receiver/handlers.h \
	modules/hook/receiver/listener.c \
	modules/hook/receiver/listener.h \
	modules/hook/receiver/metrics.c \
	modules/hook/receiver/rate.c \
	modules/hook/receiver/rate.h \
	modules/hook/receiver/requests.c \
	modules/hook/receiver/requests.h \
	modules/hook/receiver/server.c \
	modules/hook/receiver/server.h \
	modules/hook/receiver/service.c \
	modules/hook/receiver/service.h \
	modules/hook/receiver/settings.c \
	modules/hook/receiver/settings.h \
	modules/hook/receiver/store.c \
	modules/hook/receiver/store.h \
	modules/hook/receiver/webhook.c
endif
