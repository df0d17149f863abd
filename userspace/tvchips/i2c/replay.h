/* SPDX-License-Identifier: GPL-2.0 */
/* Sends a log's writes to the chips of a board, past their drivers. */
#ifndef TVCHIPS_REPLAY_H
#define TVCHIPS_REPLAY_H

#include "board/board.h"
#include "i2cbus.h"
#include "i2clog.h"

/* Five kinds of chip, one of them at two addresses */
#define REPLAY_TARGETS	(NUM_CHIPS + 1)

#define REPLAY_ALL	INT64_MAX

/**
 * struct target - a chip that the log writes to
 * @chip:	its kind
 * @address:	its address
 * @label:	both, as a board labels its node
 * @log_bus:	its bus in the log
 * @writes:	the log's writes to it
 * @written:	a bit for each register that they give a value
 * @corner:	the corner that they last chose for the TC9083, or -1
 * @trimmed:	a bit for each corner whose trims they write
 * @node:	the board's chip of that label, or NULL
 * @bus:	that chip's bus, in the kernel
 * @mode_sent:	the TC9083 has had its mode since its last trims
 * @mode_time:	the monotonic clock then, in nanoseconds
 */
struct target {
	const struct chip *chip;
	unsigned int address;
	char label[16];
	unsigned int log_bus;
	unsigned long writes;
	uint32_t written;
	int corner;
	unsigned int trimmed;
	const struct node *node;
	struct i2cbus bus;
	bool mode_sent;
	int64_t mode_time;
};

/**
 * struct replay - a log on its way to a board
 * @log:	the log
 * @at_once:	its times are ignored; set by the caller, or because it has none
 * @real_bus:	a bus that is not emulated may be written to; set by the caller
 * @targets:	the chips that it writes to
 * @count:	how many
 * @origin:	the time of its first message
 * @next:	the write that is due next
 * @waiting:	its target, or NULL after the last
 * @total:	the writes to the board's chips
 * @sent:	those that have been sent
 * @refused:	those of them that the chip did not acknowledge
 */
struct replay {
	struct i2clog log;
	bool at_once;
	bool real_bus;
	struct target targets[REPLAY_TARGETS];
	unsigned int count;
	int64_t origin;
	struct i2c_message next;
	struct target *waiting;
	unsigned long total;
	unsigned long sent;
	unsigned long refused;
};

/* Reads the log, as i2clog_open() does. Close @replay whether this fails or not. */
int replay_open(struct replay *replay, const char *path, const struct i2clog_options *options);
void replay_close(struct replay *replay);

bool replay_has_chip(const struct replay *replay, enum chip_id id);

/* Finds the log's chips on @board, and fails before any write if it may not reach them. */
int replay_attach(struct replay *replay, const struct board *board);

/* Whether a write is due before @time, in nanoseconds from the log's first message */
bool replay_is_due(const struct replay *replay, int64_t time);

/* Sends the writes that are due before @time, which may be REPLAY_ALL, without a pause. */
int replay_until(struct replay *replay, int64_t time);

/* Sends each write at its time, by the clock. */
int replay_run(struct replay *replay);

/* Tells of the writes that were refused or not sent. Fails if no chip took any. */
int replay_finish(const struct replay *replay);

#endif
