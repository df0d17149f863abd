// SPDX-License-Identifier: GPL-2.0
/* Reads a .tbc.db sidecar. */
#include "database.h"
#include "sidecar.h"
#include "util/util.h"

#define FIELDS(pad)	"SELECT is_first_field, " pad " FROM field_record ORDER BY 0 + field_id"
#define FIRST_ID	"coalesce((SELECT min(0 + field_id) FROM field_record), 0)"
#define DROPOUTS	"SELECT field_id - " FIRST_ID ", field_line, startx, endx FROM drop_outs"

static int read_capture(void *context, const char *name, struct sqlite3_stmt *row)
{
	struct sidecar *s = context;

	if (s->width)
		return fail("%s describes more than one capture", name);
	for (int i = 0; i < sqlite3_column_count(row); i++)
		if (sidecar_set(s, name, sqlite3_column_name(row, i) ?: "", database_text(row, i)))
			return -1;
	return 0;
}

static int read_field(void *sidecar, const char *name, sqlite3_stmt *row)
{
	return sidecar_add_field(sidecar, name, database_text(row, 0), database_text(row, 1));
}

static int read_dropout(void *sidecar, const char *name, sqlite3_stmt *row)
{
	sidecar_add_dropout(sidecar, sqlite3_column_double(row, 0), sqlite3_column_double(row, 1),
			    sqlite3_column_double(row, 2), sqlite3_column_double(row, 3));
	return 0;
}

int sidecar_from_db(struct sidecar *sidecar, struct database *db)
{
	const char *fields = database_answers(db, FIELDS("pad")) ? FIELDS("pad") : FIELDS("0");

	if (database_rows(db, "SELECT * FROM capture", read_capture, sidecar) ||
	    database_rows(db, fields, read_field, sidecar))
		return -1;
	if (!database_answers(db, DROPOUTS))
		return 0;
	return database_rows(db, DROPOUTS, read_dropout, sidecar);
}
