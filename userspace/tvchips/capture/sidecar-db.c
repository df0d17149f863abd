// SPDX-License-Identifier: GPL-2.0
/* Reads a .tbc.db sidecar. */
#include <sqlite3.h>

#include "sidecar.h"
#include "util/util.h"

/* NULL if there is no value. A table that has been through CSV has only text. */
static const char *column_text(sqlite3_stmt *row, int column)
{
	const char *text = (const char *)sqlite3_column_text(row, column);

	return text && *text ? text : NULL;
}

static int read_capture(struct sidecar *s, const char *name, sqlite3_stmt *row)
{
	if (s->width)
		return fail("%s describes more than one capture", name);
	for (int i = 0; i < sqlite3_column_count(row); i++)
		if (sidecar_set(s, name, sqlite3_column_name(row, i) ?: "", column_text(row, i)))
			return -1;
	return 0;
}

static int read_field(struct sidecar *s, const char *name, sqlite3_stmt *row)
{
	return sidecar_add_field(s, name, column_text(row, 0));
}

static int for_rows(struct sidecar *s, const char *name, sqlite3 *db, const char *query,
		    int (*read_row)(struct sidecar *, const char *, sqlite3_stmt *))
{
	sqlite3_stmt *row;
	int status = 0;
	int result = sqlite3_prepare_v2(db, query, -1, &row, NULL);

	while (!status && (result == SQLITE_OK || result == SQLITE_ROW)) {
		result = sqlite3_step(row);
		if (result == SQLITE_ROW)
			status = read_row(s, name, row);
	}
	if (!status && result != SQLITE_DONE)
		status = fail(result == SQLITE_ERROR || result == SQLITE_NOTADB ?
			      "%s is not a .tbc.db sidecar: %s" : "cannot read %s: %s",
			      name, sqlite3_errmsg(db));
	sqlite3_finalize(row);
	return status;
}

int sidecar_from_db(struct sidecar *sidecar, const char *name, sqlite3 *db)
{
	/* A view could run for ever, and the default cache grows with the file. */
	sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
	sqlite3_exec(db, "PRAGMA cache_size = 16", NULL, NULL, NULL);

	return for_rows(sidecar, name, db, "SELECT * FROM capture", read_capture) ?:
	       for_rows(sidecar, name, db,
			"SELECT is_first_field FROM field_record ORDER BY 0 + field_id",
			read_field);
}
