// SPDX-License-Identifier: GPL-2.0
/* Makes a board in the embedded engine. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>

#include "board.h"
#include "dts.h"
#include "engine/engine.h"
#include "kmsg.h"
#include "util/text.h"
#include "util/util.h"

#define CPU_MASK	"TVCHIPS_CPU_MASK"

_Static_assert(ENGINE_MAX_NODES < BOARD_MAX_NODES, "struct board has room");

/* What the modules' messages are about, and how many of those were errors */
static struct log {
	const char *subject;
	unsigned int errors;
} messages;

static void pass_on(void *context, int priority, const char *message)
{
	struct log *log = context;

	if (kmsg_say(log->subject, priority, message))
		log->errors++;
}

static int start_engine(void)
{
	const char *mask = getenv(CPU_MASK);
	int error;

	messages = (struct log){ .subject = CPU_MASK };
	engine_set_log(pass_on, &messages);
	error = engine_init(mask && *mask ? mask : NULL);
	if (error && !messages.errors)
		fail("cannot start the engine: %s", strerror(-error));
	return error ? -1 : 0;
}

char *boards_shipped(void)
{
	char *lines = engine_shipped_boards(), *names;

	for (char *c = lines; c && (c = strchr(c, '\n'));)
		*c = ' ';
	names = xasprintf("%s", lines ? trim(lines) : "");
	free(lines);
	return names;
}

int board_refuse_name(const char *name)
{
	char *shipped = boards_shipped();

	fail("there is no board %s; the shipped ones are %s, and a file ends in .dts", name,
	     shipped);
	free(shipped);
	return -1;
}

static int open_shipped(struct board *board, const char *name)
{
	int error;

	engine_set_log(NULL, NULL);
	error = engine_open_shipped(&board->embedded, name);
	engine_set_log(pass_on, &messages);
	if (error == -EINVAL)
		return board_refuse_name(name);
	return error ? fail("cannot make the board %s: %s", name, strerror(-error)) : 0;
}

static int open_file(struct board *board, const char *path)
{
	struct dts dts = {};
	int error;

	if (dts_compile(&dts, path)) {
		free(dts.blob);
		return -1;
	}
	if (dts.explained)
		engine_set_log(NULL, NULL);
	error = engine_open(&board->embedded, dts.blob, dts.size);
	engine_set_log(pass_on, &messages);
	free(dts.blob);
	if (error && !messages.errors && !dts.explained)
		fail("cannot make the board %s: %s", path, strerror(-error));
	return error ? -1 : 0;
}

static void add_node(struct board *board, const char *label)
{
	struct node *node = &board->nodes[board->num_nodes];

	node->engine = &embedded_engine;
	node->embedded = board->embedded;
	node->number = board->num_nodes++;
	node->is_chip = strchr(label, '@');
	snprintf(node->label, sizeof(node->label), "%s", label);
}

int board_embed(struct board *board, const char *name)
{
	const struct engine_info *info;

	*board = (struct board){ .engine = &embedded_engine };
	if (start_engine())
		return -1;
	messages = (struct log){ .subject = name };
	if (dts_is_file(name) ? open_file(board, name) : open_shipped(board, name))
		return -1;

	info = engine_info(board->embedded);
	snprintf(board->name, sizeof(board->name), "%s", info->name);
	for (unsigned int i = 0; i < info->num_nodes; i++)
		add_node(board, info->nodes[i]);
	if (info->slicer)
		add_node(board, "vbi");
	board->samples = info->samples;
	board->sub_std = info->sub_std;
	board_read_inputs(board, board->nodes[0].number, info->svideo);
	return 0;
}
