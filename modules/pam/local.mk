pam_LTLIBRARIES = modules/pam/pam_jfrog_offboard.la
modules_pam_pam_jfrog_offboard_la_SOURCES = \
	modules/pam/child.c \
	modules/pam/child.h \
	modules/pam/guard.c \
	modules/pam/module.c \
	modules/pam/offboard.c \
	modules/pam/session.c \
	modules/pam/session.h
modules_pam_pam_jfrog_offboard_la_CPPFLAGS = $(AM_CPPFLAGS) -DBINDIR='"$(bindir)"'
modules_pam_pam_jfrog_offboard_la_LIBADD = lib/libbase.la $(PAM_LIBS)
# With two symbols exported, --gc-sections drops all of libbase that the module does not call.
# Each segment costs every login a mapping and a page fault, hence noseparate-code.
modules_pam_pam_jfrog_offboard_la_LDFLAGS = $(AM_LDFLAGS) -module -avoid-version -shared \
	-Wl,-z,noseparate-code -Wl,--version-script=$(srcdir)/modules/pam/exports.map
EXTRA_modules_pam_pam_jfrog_offboard_la_DEPENDENCIES = modules/pam/exports.map
EXTRA_DIST += modules/pam/exports.map
