/* SPDX-License-Identifier: GPL-2.0 */
/* SQLite files that another program may hold, or may have left in a hurry. */
#ifndef TVCHIPS_DATABASE_H
#define TVCHIPS_DATABASE_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stddef.h>

/**
 * struct database - an open one
 * @name:	its name in messages
 * @kind:	what it should be, for messages
 * @handle:	SQLite's
 * @copy:	the folder of the private copy that is read in its place, or NULL
 */
struct database {
	const char *name;
	const char *kind;
	sqlite3 *handle;
	char *copy;
};

bool database_is(const void *head, size_t size);

/* Why the file cannot be read as it lies, such as "is locked"; NULL if it can or is no database. */
const char *database_trouble(const char *path);

/*
 * The file is never written: one in trouble is read from a copy, as it was at its
 * last commit. Close @db whether these fail or not.
 */
int database_open(struct database *db, const char *path);
int database_open_memory(struct database *db, const char *name, const void *data, size_t size);
void database_close(struct database *db);

/* Whether the tables and columns of @query exist. */
bool database_answers(struct database *db, const char *query);

int database_rows(struct database *db, const char *query,
		  int (*read_row)(void *context, const char *name, struct sqlite3_stmt *row),
		  void *context);

/* NULL if there is no value. A table that has been through CSV has only text. */
const char *database_text(sqlite3_stmt *row, int column);

#endif
