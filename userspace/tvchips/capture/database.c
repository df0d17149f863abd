// SPDX-License-Identifier: GPL-2.0
/* Opens SQLite files for reading, whatever state their writer has left them in. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "database.h"
#include "util/util.h"

#define MAGIC		"SQLite format 3"

/* A writer's commit takes less than this. */
#define PATIENCE_MS	200

/* A database is up to four files. The last is made again from the others. */
static const char * const parts[] = { "", "-journal", "-wal", "-shm" };

bool database_is(const void *head, size_t size)
{
	return !memcmp(head, MAGIC, size < sizeof(MAGIC) ? size : sizeof(MAGIC));
}

/* Takes a shared lock until it is closed, so that all its tables are of one moment. */
static int open_handle(sqlite3 **handle, const char *path, int flags)
{
	return sqlite3_open_v2(path, handle, flags, NULL) ?:
	       sqlite3_busy_timeout(*handle, PATIENCE_MS) ?:
	       sqlite3_exec(*handle, "BEGIN; PRAGMA schema_version", NULL, NULL, NULL);
}

static const char *trouble(int result, const char *path)
{
	if (result == SQLITE_BUSY)
		return "is locked by another program";
	if ((result == SQLITE_READONLY || result == SQLITE_CANTOPEN) && !access(path, R_OK))
		return "was left within a commit";
	return NULL;
}

const char *database_trouble(const char *path)
{
	sqlite3 *handle;
	int result = open_handle(&handle, path, SQLITE_OPEN_READONLY);

	sqlite3_close(handle);
	return trouble(result, path);
}

static int copy_part(const struct database *db, const char *part)
{
	char *from = xasprintf("%s%s", db->name, part), *to = xasprintf("%s/db%s", db->copy, part);
	FILE *in = fopen(from, "re"), *out = in ? fopen(to, "we") : NULL;
	bool good = in ? !!out : errno == ENOENT;
	char block[16384];
	size_t got;

	while (good && in && (got = fread(block, 1, sizeof(block), in)))
		good = fwrite(block, 1, got, out) == got;
	if (out)
		good &= !fclose(out) && !ferror(in);
	if (!good)
		fail_errno("cannot copy %s to %s", from, db->copy);
	if (in)
		fclose(in);
	free(from);
	free(to);
	return good ? 0 : -1;
}

static int make_copy(struct database *db)
{
	db->copy = xasprintf("%s/tvchips-XXXXXX", getenv("TMPDIR") ?: "/tmp");
	if (!mkdtemp(db->copy))
		return fail_errno("cannot copy %s to %s", db->name, db->copy);
	for (size_t i = 0; i < ARRAY_SIZE(parts) - 1; i++)
		if (copy_part(db, parts[i]))
			return -1;
	return 0;
}

static int refuse(const struct database *db, int result)
{
	if (result == SQLITE_ERROR || result == SQLITE_NOTADB)
		return fail("%s is not %s: %s", db->name, db->kind, sqlite3_errmsg(db->handle));
	return fail("cannot read %s: %s", db->name, sqlite3_errmsg(db->handle));
}

static int prepare(struct database *db, int result)
{
	if (result)
		return refuse(db, result);
	/* A view could run for ever, and the default cache grows with the file. */
	sqlite3_db_config(db->handle, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
	sqlite3_exec(db->handle, "PRAGMA cache_size = 16", NULL, NULL, NULL);
	return 0;
}

int database_open(struct database *db, const char *path)
{
	int result = open_handle(&db->handle, path, SQLITE_OPEN_READONLY);
	char *copy;

	db->name = path;
	if (!trouble(result, path))
		return prepare(db, result);
	sqlite3_close(db->handle);
	db->handle = NULL;
	if (make_copy(db))
		return -1;
	copy = xasprintf("%s/db", db->copy);
	result = open_handle(&db->handle, copy, SQLITE_OPEN_READWRITE);
	free(copy);
	return prepare(db, result);
}

int database_open_memory(struct database *db, const char *name, const void *data, size_t size)
{
	db->name = name;
	return prepare(db, sqlite3_open(":memory:", &db->handle) ?:
			   sqlite3_deserialize(db->handle, "main", (void *)data, size, size,
					       SQLITE_DESERIALIZE_READONLY));
}

void database_close(struct database *db)
{
	sqlite3_close(db->handle);
	for (size_t i = 0; db->copy && i < ARRAY_SIZE(parts); i++) {
		char *path = xasprintf("%s/db%s", db->copy, parts[i]);

		unlink(path);
		free(path);
	}
	if (db->copy)
		rmdir(db->copy);
	free(db->copy);
}

bool database_answers(struct database *db, const char *query)
{
	sqlite3_stmt *row;
	int result = sqlite3_prepare_v2(db->handle, query, -1, &row, NULL);

	sqlite3_finalize(row);
	return result == SQLITE_OK;
}

int database_rows(struct database *db, const char *query,
		  int (*read_row)(void *context, const char *name, sqlite3_stmt *row),
		  void *context)
{
	sqlite3_stmt *row;
	int status = 0;
	int result = sqlite3_prepare_v2(db->handle, query, -1, &row, NULL);

	while (!status && (result == SQLITE_OK || result == SQLITE_ROW)) {
		result = sqlite3_step(row);
		if (result == SQLITE_ROW)
			status = read_row(context, db->name, row);
	}
	if (!status && result != SQLITE_DONE)
		status = refuse(db, result);
	sqlite3_finalize(row);
	return status;
}

const char *database_text(sqlite3_stmt *row, int column)
{
	const char *text = (const char *)sqlite3_column_text(row, column);

	return text && *text ? text : NULL;
}
