// SPDX-License-Identifier: GPL-2.0
/* Tells the user how a conversion is going. */
#include <time.h>
#include <unistd.h>

#include "progress.h"

/* Seconds between updates of a terminal's line, and between lines in a log. */
#define TERMINAL_PERIOD	0.25
#define LOG_PERIOD	10

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

/* A tape that ends in snow keeps the standard that it had. */
static void detect(int fd, v4l2_std_id *std)
{
	v4l2_std_id found;

	if (fd >= 0 && !xioctl(fd, VIDIOC_QUERYSTD, &found) && found)
		*std = found;
}

/* An output node has no standard to ask for, but its decoder has. */
static void detect_sub(struct progress *p)
{
	const struct board *board = &p->lease->board;
	const struct node *node = board_node(board, "ta8880@45") ?: board_node(board, "tc90a67");

	if (node && p->lease->sub_fd >= 0)
		detect(p->lease->controls.fds[node - board->nodes], &p->sub_std);
}

static void show(struct progress *p, bool last)
{
	double speed = p->frames / (now() - p->started);
	bool terminal = isatty(STDERR_FILENO);

	detect(p->lease->main_fd, &p->std);
	detect_sub(p);
	p->shown = now();

	flockfile(stderr);
	fprintf(stderr, "%s%lu", terminal ? "\r\033[K" : "", p->frames);
	if (p->total && !last)
		fprintf(stderr, " of %lu", p->total);
	fprintf(stderr, " frame%s, %.0f frames/s (%.1fx real time), ",
		last && p->frames == 1 ? "" : "s", speed,
		speed * p->source->lines / line_rate(p->source->lines));
	if (!p->lease->board.samples)
		fprintf(stderr, "%s, ", std_name(p->std));
	if (p->sub_std)
		fprintf(stderr, "inset %s, ", std_name(p->sub_std));
	fprintf(stderr, "board %s%s", p->lease->board.name, last || !terminal ? "\n" : "");
	funlockfile(stderr);
}

void progress_start(struct progress *progress)
{
	progress->started = now();
	progress->shown = progress->started;
}

void progress_frame(struct progress *progress)
{
	if (!progress->frames++)
		detect(progress->lease->main_fd, &progress->std);
	if (!progress->quiet &&
	    now() - progress->shown > (isatty(STDERR_FILENO) ? TERMINAL_PERIOD : LOG_PERIOD))
		show(progress, false);
}

void progress_end(struct progress *progress)
{
	if (!progress->quiet)
		show(progress, true);
}
