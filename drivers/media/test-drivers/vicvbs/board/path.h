/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A path takes one stream of samples through the stages that a board wires
 * behind one connector. The caller owns the memory and does the locking.
 *
 * For each buffer: path_feed(), path_step() until PATH_DONE, then path_read()
 * until it has given every row. One call of path_step() or path_read() is short
 * enough to hold the FPU for; no other function uses vector registers.
 */
#ifndef VICVBS_BOARD_PATH_H
#define VICVBS_BOARD_PATH_H

#include "../chips/chip.h"

#define PATH_MAX_STAGES		8

/* The first buffer is played at most this often before its result is taken. */
#define PATH_MAX_REHEARSALS	16

enum path_end {
	PATH_END_NONE,		/* a sub-picture path: it ends in field memories */
	PATH_END_PICTURE,	/* the digitiser */
	PATH_END_COMPOSITE,	/* samples of the Y or composite output */
	PATH_END_SVIDEO,	/* samples of the Y output, then of the C output */
};

/* The source of a stage that takes the connector, and of one that is switched out of the way */
#define PATH_CONNECTOR		(-1)
#define PATH_UNFED		(-2)

/**
 * struct path_plan - how a path is wired
 * @stages:	the stages, each after its source; the last that is fed feeds @end
 * @stages.model:	its kind
 * @stages.source:	index of the stage that feeds it, PATH_CONNECTOR or PATH_UNFED
 * @num_stages:	how many
 * @svideo:	the connector carries Y and C apart
 * @end:	what follows the last stage
 */
struct path_plan {
	struct {
		const struct chip_model *model;
		int source;
	} stages[PATH_MAX_STAGES];
	unsigned int num_stages;
	bool svideo;
	enum path_end end;
};

enum path_encoding {
	PATH_Y16,
	PATH_GREY,
	PATH_YUYV,
	PATH_UYVY,
	PATH_NV12,
	PATH_RGB24,	/* bytes R, G, B */
	PATH_BGR24,	/* bytes B, G, R */
	PATH_RGBX32,	/* bytes R, G, B, 255 */
	PATH_BGRX32,	/* bytes B, G, R, 255 */
	PATH_Y210,	/* words Y, Cb, Y, Cr, with ten bits at the top */
	PATH_Y216,	/* the same with all the bits that a row has */
};

/**
 * struct path_format - the layout of a buffer
 * @encoding:	PATH_Y16 or PATH_GREY for samples, any other for pictures
 * @width:	DSP_MIN_WIDTH to DSP_MAX_WIDTH samples, or 720 pixels
 * @height:	525, 526, 625 or 626 lines of samples, or 480 or 576 rows
 * @stride:	bytes from one row to the next
 *
 * A second plane (S-Video's C, NV12's chroma) starts at @stride * @height.
 */
struct path_format {
	enum path_encoding encoding;
	unsigned int width;
	unsigned int height;
	unsigned int stride;
};

enum path_event {
	PATH_BUSY,
	/* A field is about to begin: path_latch() gives it the board's registers. */
	PATH_FIELD,
	/* A field's vertical interval has passed: its data are in the status words. */
	PATH_VBI,
	PATH_DONE,
};

/**
 * struct path_verdict - what more than half of a result had
 * @sync:	line sync
 * @colour:	colour that passed the decoder's killer; never set for samples
 */
struct path_verdict {
	bool sync;
	bool colour;
};

struct path;
struct pipeline;
struct tap;

/* Bytes that a path needs. */
size_t path_size(const struct path_plan *plan);

/* @memory is zeroed and aligned to 64. Latch every stage before the first step. */
struct path *path_init(void *memory, const struct path_plan *plan,
		       const struct path_format *input);

/* The plan's first stage is a 3D separator, whether or not that is fed. */
bool path_has_separator(const struct path_plan *plan);

/*
 * The plan begins with a 3D separator, which takes the connector's lines alone. Other stages
 * do so little with a line that to pass it to another CPU can cost more than it saves.
 */
bool path_can_spread(const struct path_plan *plan);

/*
 * Divides the work of such a path, before its first buffer, among up to PIPELINE_MAX_THREADS.
 * @memory has pipeline_size() bytes, and is zeroed and aligned to 64. From then on each
 * path_step() must be prepared as pipeline.h says, and each buffer played to its end. Until
 * that end, the path may be asked only for its status words, rows taken, frames and result.
 */
struct pipeline *path_spread(struct path *path, void *memory, unsigned int threads);

/*
 * Empties the memories and loops, as path_init() leaves them. The stages keep their
 * registers and inserts, and the path its tap, its pipeline and the encoding that it expects.
 */
void path_rewind(struct path *path);

/* Stage @index of the plan. The caller sets its insert and reads its status. */
struct stage *path_stage(struct path *path, unsigned int index);

/* Stage @index has yet to be given these registers and pins, or this set-up. */
bool path_lags(const struct path *path, unsigned int index, const struct chip_config *config,
	       enum chip_setup setup);

/* Gives them to it if so, and says whether it did. */
bool path_latch(struct path *path, unsigned int index, const struct chip_config *config,
		enum chip_setup setup);

/*
 * Tells the sub-picture's stages about the field that has ended; call it at
 * PATH_FIELD. Nothing else that a main path does changes them, and nor does this
 * unless path_insets_lag().
 */
bool path_insets_lag(const struct path *path);
void path_lead_insets(const struct path *path);

/*
 * Starts on a buffer, which must stay mapped until PATH_DONE. @again says that
 * it is the last one once more: a stream's first buffer is rehearsed until
 * path_settled(), and then played for its result. With @samples NULL the buffer is
 * blank, as from an open connector.
 */
void path_feed(struct path *path, const void *samples, bool again);
enum path_event path_step(struct path *path);
bool path_settled(const struct path *path);

/* Samples that the stream has taken from its buffers; wraps. */
u32 path_position(const struct path *path);

/* Rows of the buffer in hand that it has taken */
unsigned int path_rows_taken(const struct path *path);

/* From now on @tap, unless it is NULL, gets the connector's data lines. */
void path_tap(struct path *path, struct tap *tap);

/*
 * The encoding that path_read() will be asked for, which saves time. After an 8-bit
 * one, the frames that begin from then on have no more bits for a deeper one.
 */
void path_expect(struct path *path, enum path_encoding encoding);

/* Pictures that have become whole; wraps. A buffer may end none, or two. */
u32 path_frames(const struct path *path);

/* The connector's signal has 525 lines or thereabouts, whatever the buffers have. */
bool path_is_60hz(const struct path *path);

/* Sync pulses were arriving through most of the last buffer. */
bool path_has_signal(const struct path *path);

/* Judges the result that path_read() gives. */
struct path_verdict path_verdict(struct path *path);

/*
 * Writes some rows of the result from @row on, in all planes and with their
 * padding, and returns the next row to ask for. Samples come out as PATH_Y16
 * with the input's width and height.
 */
unsigned int path_read(struct path *path, const struct path_format *output, void *buffer,
		       unsigned int row);

#endif
