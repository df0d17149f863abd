// SPDX-License-Identifier: GPL-2.0
/* Reads a .tbc.db sidecar. */
#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

#include "sidecar.h"
#include "util.h"

static int read_column(struct sidecar *s, const char *name, sqlite3_stmt *row, int column)
{
	const struct {
		const char *column;
		double *value;
	} numbers[] = {
		{ "field_width", &s->width }, { "field_height", &s->height },
		{ "video_sample_rate", &s->rate }, { "black_16b_ire", &s->black },
		{ "white_16b_ire", &s->white }, { "number_of_sequential_fields", &s->fields },
	};
	const char *key = sqlite3_column_name(row, column) ?: "";
	int type = sqlite3_column_type(row, column);

	if (type == SQLITE_NULL)
		return 0;
	if (!strcasecmp(key, "system"))
		snprintf(s->system, sizeof(s->system), "%s",
			 (const char *)sqlite3_column_text(row, column) ?: "");
	if (!strcasecmp(key, "is_widescreen"))
		s->widescreen = sqlite3_column_int(row, column);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		if (strcasecmp(key, numbers[i].column))
			continue;
		if (type != SQLITE_INTEGER && type != SQLITE_FLOAT)
			return fail("%s: %s is not a number", name, key);
		*numbers[i].value = sqlite3_column_double(row, column);
	}
	return 0;
}

static int read_capture(struct sidecar *s, const char *name, sqlite3_stmt *row)
{
	if (s->width)
		return fail("%s describes more than one capture", name);
	for (int column = 0; column < sqlite3_column_count(row); column++)
		if (read_column(s, name, row, column))
			return -1;
	return 0;
}

static int read_field(struct sidecar *s, const char *name, sqlite3_stmt *row)
{
	if (sqlite3_column_type(row, 0) != SQLITE_INTEGER)
		return fail("%s does not say whether field %zu is a first field",
			    name, s->listed + 1);
	sidecar_add_field(s, sqlite3_column_int(row, 0));
	return 0;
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
		status = fail("%s is not a .tbc.db sidecar: %s", name, sqlite3_errmsg(db));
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
			"SELECT is_first_field FROM field_record ORDER BY capture_id, field_id",
			read_field);
}
