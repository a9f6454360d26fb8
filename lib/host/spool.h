/*
 * Requests from the PAM module and the userdel hook, which wait in state_dir/spool for a worker: a small
 * file for each kind and name, so repeats take no more room. Nothing here ends the process or takes a lock.
 */
#pragma once

#include "base/name.h"

#include <stddef.h>
#include <stdint.h>

#define SPOOL_FOLDER "spool"
/* An empty file that asks for a worker, and for a look at the host's accounts. */
#define SPOOL_WAKE "wake"
/* How the name of an entry starts while it is being written. */
#define SPOOL_DRAFT ".draft-"
#define SPOOL_ENTRY_LIMIT 1024

enum spool_kind {
	SPOOL_SESSION,  /* someone on the leaver list opened a session */
	SPOOL_GROUP,    /* a member of `group` opened a session */
	SPOOL_OFFBOARD, /* root asked, through mode=offboard */
	SPOOL_USERDEL,  /* the local account was deleted */
	SPOOL_KINDS,
};

struct spool_entry {
	enum spool_kind kind;
	int64_t time;
	char name[NAME_LIMIT + 1];
	char group[NAME_LIMIT + 1]; /* empty unless the kind is SPOOL_GROUP */
};

/*
 * `group` is NULL unless the kind is SPOOL_GROUP. What a session writes does not wait for the disk, as the
 * evidence for it stays; the other kinds are on disk when this returns.
 */
bool spool_add(const char *state_dir, enum spool_kind kind, const char *name, const char *group,
               struct error *err);
/* Whether such an entry still waits for a worker. */
bool spool_holds(const char *state_dir, enum spool_kind kind, const char *name);
/* Fails with ERROR_NOT_FOUND, and creates nothing, if there is no state folder. */
bool spool_wake(const char *state_dir, struct error *err);

/* Returns the length of the text. */
size_t spool_format(const struct spool_entry *entry, char text[SPOOL_ENTRY_LIMIT]);
/* Accepts exactly what spool_format writes for valid names. */
bool spool_parse(const char *bytes, size_t length, struct spool_entry *entry, struct error *err);
/* Fails with ERROR_NOT_FOUND if another worker took the file, and ERROR_INPUT if it is not an entry. */
bool spool_read(int folder, const char *file, struct spool_entry *entry, struct error *err);
