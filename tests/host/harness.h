/* SPDX-License-Identifier: GPL-2.0 */
/* A board as a program: the models and paths, without the kernel around them. */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include "board/parts.h"
#include "board/path.h"
#include "scheduler.h"

#define HARNESS_MAX_VBI		8

/**
 * struct harness - one path and its chips
 * @plan:	the wiring
 * @chips:	one for each stage
 * @setup:	the board's black set-up
 * @path:	the open stream, or NULL
 * @scheduler:	its simulated threads, or NULL
 * @started:	it has played a buffer
 * @rehearsals:	how often it rehearsed the first
 * @tap:	a stage that copies rows to @rows, ahead of the digitiser
 * @rows:	the last of each row, by field
 * @vbi:	every stage's status words at each PATH_VBI of the last buffer
 * @num_vbi:	how many
 */
struct harness {
	struct path_plan plan;
	struct chip chips[PATH_MAX_STAGES];
	enum chip_setup setup;
	struct path *path;
	struct scheduler *scheduler;
	bool started;
	unsigned int rehearsals;
	struct stage tap;
	struct dsp_row (*rows)[288];
	u16 vbi[HARNESS_MAX_VBI][PATH_MAX_STAGES][CHIP_MAX_STATUS];
	unsigned int num_vbi;
};

/* Chooses the kernels for every harness, up to level @name or NULL. Returns the level in use. */
const char *harness_use_level(const char *name);

struct harness *harness_new(bool svideo, enum path_end end);
void harness_free(struct harness *h);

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
unsigned int harness_rehearsals(const struct harness *h);

#endif
