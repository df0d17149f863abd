/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A path without drivers, for tests that write the chips' registers themselves. The module's
 * player plays it. It is made of any stages, or copied from a shipped board.
 */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include "board/circuits.h"
#include "board/parts.h"
#include "bus/bus.h"
#include "player/player.h"
#include "scheduler.h"

#define HARNESS_MAX_VBI		8

/**
 * struct harness - one path and its chips
 * @wiring:	the path
 * @board:	its board, which has no parts for the player to poll
 * @bus:	has a chip for each stage, board parts included
 * @player:	the open stream
 * @scheduler:	its simulated threads, or NULL
 * @tap:	a stage that copies rows to @rows, ahead of the digitiser
 * @rows:	the last of each row, by field
 * @vbi:	every stage's status words at each PATH_VBI of the last buffer
 * @num_vbi:	how many
 */
struct harness {
	struct vicvbs_path wiring;
	struct tvboard board;
	struct vicvbs_bus bus;
	struct vicvbs_player player;
	struct scheduler *scheduler;
	struct stage tap;
	struct dsp_row (*rows)[288];
	u16 vbi[HARNESS_MAX_VBI][PATH_MAX_STAGES][CHIP_MAX_STATUS];
	unsigned int num_vbi;
};

/* Chooses the kernels for every harness, up to level @name or NULL. Returns the level in use. */
const char *harness_use_level(const char *name);

struct harness *harness_new(bool svideo, enum path_end end);
void harness_free(struct harness *h);

/*
 * Copies a path of a shipped board, with what its drivers write for these line counts and with
 * every inset on. The decoders stay on automatic. Returns NULL if there is no such path.
 */
struct harness *harness_copy(const char *name, enum tvboard_path id, bool main_625, bool sub_625);

/* What the path is made of. There is no name after the last stage's. */
bool harness_is_svideo(const struct harness *h);
const char *harness_stage_name(const struct harness *h, unsigned int index);

/* The stage of the board's sub-picture path that fed the inset of stage @index, or -1. */
int harness_inset_of(const struct harness *h, unsigned int index);

/* Adds a stage behind stage @source, or -1. Returns its index, or -1 for an unknown name. */
int harness_add(struct harness *h, const char *name, int source);

/* Sets a pin by its property or its control's name. */
bool harness_pin(struct harness *h, unsigned int index, const char *name, u32 level);

/* One bus message, @us microseconds after the last. Returns false for a NAK. */
bool harness_transfer(struct harness *h, unsigned int index, bool read, u8 *bytes,
		      unsigned int len, unsigned int us);

/* Returns and forgets the last protocol violation, or NULL. */
const char *harness_violation(struct harness *h, unsigned int index);

void harness_set_setup(struct harness *h, enum chip_setup setup);

/* Begins a new stream. Open a sub-picture's harness first, and keep it open. */
void harness_open(struct harness *h, const struct path_format *input);
void harness_insert(struct harness *h, unsigned int index, struct harness *sub,
		    unsigned int sub_index);

/* Gives the stream that has just been opened simulated threads, as scheduler_new() does. */
void harness_spread(struct harness *h, unsigned int threads, unsigned int seed);

/* path_rewind(). The next buffer is a stream's first again. */
void harness_rewind(struct harness *h);

/* Plays a buffer, and rehearses a stream's first if @rehearse. Returns path_has_signal(). */
bool harness_play(struct harness *h, const void *samples, bool rehearse);

/* Begins a stream with a buffer that ends soon after @count samples. Returns where it did. */
u32 harness_play_part(struct harness *h, const void *samples, u32 count);

void harness_expect(struct harness *h, enum path_encoding encoding);
void harness_read(struct harness *h, const struct path_format *output, void *buffer);

/* Starts keeping the rows that reach the digitiser, and copies one plane of one field. */
void harness_tap(struct harness *h);
void harness_tapped(const struct harness *h, unsigned int field, unsigned int plane, s16 *out);

unsigned int harness_vbi(const struct harness *h, unsigned int index, u16 *status);

#endif
