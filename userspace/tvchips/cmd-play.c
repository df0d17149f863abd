// SPDX-License-Identifier: GPL-2.0
/* tvchips play: feeds a board's live stream, which any V4L2 program can then watch. */
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "board/feeder.h"
#include "board/standard.h"
#include "commands.h"
#include "job.h"
#include "util/interrupt.h"
#include "util/util.h"

#define LOOK_US		100000

/**
 * struct show - a run of the command
 * @job:	its inputs and its board
 * @loop:	files start again at their end
 * @quiet:	the state is not to be shown
 * @limit:	the most frames to play
 * @opened:	when the inputs were opened
 * @feeders:	the main picture's and the sub-picture's
 * @fed:	the node of the connector that is fed
 * @input_fd:	that node, or -1
 * @live_fd:	the live capture node, or -1
 * @state:	what was last said of the signal
 * @lost:	and of lost frames
 */
struct show {
	struct job job;
	bool loop;
	bool quiet;
	long limit;
	double opened;
	struct feeder feeders[2];
	const struct node *fed;
	int input_fd;
	int live_fd;
	char state[80];
	unsigned long lost;
};

static int parse(struct show *show, int argc, char **argv)
{
	const char *frames = NULL;
	const struct option_spec options[] = {
		{ "loop", 0, NULL, "start a file again at its end", .flag = &show->loop },
		{ "frames", 0, "N", "stop after N frames", .text = &frames },
		{ "quiet", 'q', NULL, "only name the capture node", .flag = &show->quiet },
		{ }
	};
	const struct usage usage = {
		"INPUT [OPTION]...",
		"Plays what convert reads to a board's live capture node, and prints that node's\n"
		"name. A file goes at its frame rate, and a pipe or device at its own.",
		1, 1, options,
	};
	int status = job_parse(&show->job, usage, argc, argv);

	if (status)
		return status;
	if (frames && parse_integer("--frames", frames, 1, INT_MAX, &show->limit))
		return EXIT_USAGE;
	if (!show->job.automatic)
		return 0;
	fail("the preset auto is for convert; play takes light, strong or worn");
	return EXIT_USAGE;
}

static int check_loop(const struct show *show)
{
	const struct source *source = show->job.need.main;

	for (unsigned int i = 0; show->loop && i < source->num_planes; i++)
		if (source->planes[i].size < 0)
			return fail("--loop needs a file, and %s is none", source->planes[i].name);
	return 0;
}

static int start_feeder(struct show *show, struct source *source, const struct node *node, int fd)
{
	bool is_sub = source == show->job.need.sub;
	struct feeder *feeder = &show->feeders[is_sub];

	feeder->source = source;
	feeder->opened = show->opened;
	feeder->loop = show->loop;
	feeder->limit = is_sub ? LONG_MAX : show->limit;
	feeder->node_has_clock = node == board_node(&show->job.lease.board, "sub");
	return feeder_start(feeder, node, fd);
}

static int start(struct show *show)
{
	const struct job *job = &show->job;
	const struct board *board = &job->lease.board;

	show->fed = job->need.input ? board_feeder(board, job->need.input) : NULL;
	if (!show->fed)
		show->fed = board_feeder(board, board->inputs[board->input].name);
	if (!show->fed)
		return fail("the board %s has no node for its input", board->name);

	show->live_fd = node_open(board_node(board, "live"));
	if (show->live_fd < 0)
		return -1;
	show->input_fd = node_open(show->fed);
	if (show->input_fd < 0 || start_feeder(show, job->need.main, show->fed, show->input_fd))
		return -1;
	if (!job->need.sub)
		return 0;
	return start_feeder(show, job->need.sub, board_node(board, "sub"), job->lease.sub_fd);
}

/* Only the input that is shown has a decoder to find its standard. */
static bool read_state(const struct show *show, char *state, size_t size)
{
	const struct board *board = &show->job.lease.board;
	struct v4l2_input input = { .index = board->input };
	unsigned int shown;
	v4l2_std_id std;

	if (xioctl(show->live_fd, VIDIOC_ENUMINPUT, &input) ||
	    xioctl(show->live_fd, VIDIOC_G_INPUT, &shown) ||
	    xioctl(show->live_fd, VIDIOC_QUERYSTD, &std))
		return false;

	if (strcmp((char *)input.name, show->fed->connector))
		snprintf(state, size, "feeding the inset");
	else if (input.status & V4L2_IN_ST_NO_SIGNAL)
		snprintf(state, size, "no signal");
	else if (shown != input.index)
		snprintf(state, size, "signal on %s, which is not the input", input.name);
	else
		snprintf(state, size, "locked, %s", std_name(std));
	return true;
}

/* A terminal has one line, which is kept up to date. A log gets a line for each change. */
static void show_state(struct show *show)
{
	unsigned long frames = show->feeders->frames, lost = show->feeders->lost;
	char state[sizeof(show->state)];

	if (!read_state(show, state, sizeof(state)))
		return;

	if (isatty(STDERR_FILENO))
		fprintf(stderr, "\r%s, %lu frames, %lu lost\033[K", state, frames, lost);
	else if (strcmp(state, show->state) || lost != show->lost)
		notice("%s, %lu frames, %lu lost", state, frames, lost);
	strcpy(show->state, state);
	show->lost = lost;
}

static bool has_ended(const struct show *show)
{
	const struct feeder *sub = &show->feeders[1];

	return interrupted() || show->feeders->ended || (sub->ended && sub->status);
}

/* The name comes once the board has the signal's standard, so that a script can act on it. */
static int watch(struct show *show)
{
	const struct node *node = board_node(&show->job.lease.board, "live");

	while (!has_ended(show) && show->feeders->frames < QUEUE_DEPTH)
		usleep(LOOK_US / 10);
	if (printf("%s\n", node->path) < 0 || fflush(stdout))
		return fail_errno("cannot write standard output");
	for (; !has_ended(show); usleep(LOOK_US))
		if (!show->quiet)
			show_state(show);
	if (*show->state && isatty(STDERR_FILENO))
		fputs("\r\033[K", stderr);
	return 0;
}

static int summarise(const struct show *show)
{
	unsigned long frames = show->feeders->frames, lost = show->feeders->lost;

	if (!frames && !interrupted())
		return fail(show->job.start ? "%s ends before --start" : "%s has no whole field",
			    show->job.need.main->planes[0].name);
	if (!show->quiet)
		notice("%lu frame%s played, %lu lost", frames, frames == 1 ? "" : "s", lost);
	return 0;
}

static int run(struct show *show)
{
	struct job *job = &show->job;
	int status;

	interrupt_catch();
	status = job_take_board(job) ?: job_apply_controls(job) ?: start(show) ?: watch(show);
	for (size_t i = 0; i < ARRAY_SIZE(show->feeders); i++)
		status = feeder_stop(&show->feeders[i]) ?: status;
	status = status ?: summarise(show);
	if (show->input_fd >= 0)
		close(show->input_fd);
	if (show->live_fd >= 0)
		close(show->live_fd);
	lease_end(&job->lease);
	interrupt_finish();
	return status;
}

int cmd_play(int argc, char **argv)
{
	struct show show = {
		.job.need.live = true, .limit = LONG_MAX, .opened = pacer_now(),
		.input_fd = -1, .live_fd = -1,
	};
	int status = parse(&show, argc, argv) ?: job_open(&show.job, NULL) ?: check_loop(&show) ?:
		     run(&show);

	job_free(&show.job);
	return status;
}
