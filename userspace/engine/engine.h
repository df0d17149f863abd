/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The embedded engine: an emulated board in a process, made of the modules' own sources.
 *
 * Functions return 0 or a negative errno, and explain a failure in the log. One thread at a
 * time may open and close boards, and one may play a board. Any thread may make requests.
 */
#ifndef TVCHIPS_ENGINE_H
#define TVCHIPS_ENGINE_H

#include <linux/videodev2.h>
#include <stdbool.h>
#include <stddef.h>

#define ENGINE_MAX_NODES	18

struct engine_board;

/**
 * struct engine_info - what a board is
 * @name:	its name
 * @nodes:	what takes requests: "main", "sub" if it has a sub-picture, and then each chip
 *		with its address, as in "ta8880@44"
 * @num_nodes:	how many
 * @svideo:	the first main input takes Y and C apart
 * @samples:	the result is samples, not pictures
 * @slicer:	a chip slices the sub-picture's captions
 * @look_ahead:	a stream can look ahead
 * @sub_std:	the standards that the sub-picture's decoders know, or 0 if it has none
 */
struct engine_info {
	const char *name;
	char nodes[ENGINE_MAX_NODES][24];
	unsigned int num_nodes;
	bool svideo;
	bool samples;
	bool slicer;
	bool look_ahead;
	v4l2_std_id sub_std;
};

/* @log gets the lines that the modules would write to the kernel's log. NULL drops them. */
void engine_set_log(void (*log)(void *context, int priority, const char *message), void *context);

/*
 * Starts the engine, or changes it while no stream runs. @cpu_mask names the highest
 * instruction set to use, as the parameter of vicvbs does; NULL is the best that the CPU has.
 */
int engine_init(const char *cpu_mask);

/* The instruction set in use */
const char *engine_cpu_level(void);

/* The shipped boards' names, each followed by a newline, to be freed. */
char *engine_shipped_boards(void);

/* These make a shipped board, and the first emulated board of a flattened device tree. */
int engine_open_shipped(struct engine_board **board, const char *name);
int engine_open(struct engine_board **board, const void *blob, size_t size);
void engine_close(struct engine_board *board);

/* What stands for real hardware in engine_try(): I2C adapters by number, and a GPIO controller */
#define ENGINE_DUMMY_ADAPTERS	32
#define ENGINE_DUMMY_ADAPTER	"dummy %02u"
#define ENGINE_DUMMY_GPIO	"dummy"
#define ENGINE_TRIAL_SOURCE	"(trial)"

/*
 * Makes all boards of a flattened device tree, whose "tvchips,source" is ENGINE_TRIAL_SOURCE,
 * and removes them again. @log gets the modules' messages. One about a node begins with its path.
 */
int engine_try(const void *blob, size_t size,
	       void (*log)(void *context, int priority, const char *message), void *context);

const struct engine_info *engine_info(const struct engine_board *board);

/*
 * Answers as ioctl() would on &engine_info.nodes[@node]. The requests are VIDIOC_QUERYCTRL,
 * QUERYMENU, G_CTRL, S_CTRL, ENUMSTD, G_STD, S_STD, QUERYSTD and ENUMINPUT.
 */
int engine_request(struct engine_board *board, unsigned int node, unsigned long request,
		   void *argument);

/*
 * Begins the main stream, whose results are @look_ahead frames late. @threads is 0 for one on
 * each CPU that the process may use. The formats are fitted as VIDIOC_S_FMT would fit them.
 */
int engine_start(struct engine_board *board, struct v4l2_pix_format *input,
		 struct v4l2_pix_format *result, unsigned int look_ahead, unsigned int threads);
void engine_stop(struct engine_board *board);

/*
 * Plays a frame of @samples, with the sub-picture's next frame @sub unless that is NULL, and
 * writes a @result. With @samples NULL it writes the one that look-ahead holds back.
 * Returns V4L2_VICVBS_FRAME_*.
 */
unsigned int engine_play(struct engine_board *board, const void *samples, const void *sub,
			 void *result);

/* Begins the sub-picture's stream. @sliced may be NULL; it gets two lines for each frame. */
void engine_start_sub(struct engine_board *board, struct v4l2_pix_format *input,
		      void (*sliced)(void *context, const struct v4l2_sliced_vbi_data *lines),
		      void *context);

/* Plays a frame of the sub-picture without a main picture. */
void engine_play_sub(struct engine_board *board, const void *samples);

/* Gives @sliced a last frame that has only one field. */
void engine_stop_sub(struct engine_board *board);

#endif
