// SPDX-License-Identifier: GPL-2.0
/* Tells the user how a conversion is going. */
#include <time.h>
#include <unistd.h>

#include "progress.h"
#include "standard.h"
#include "util/util.h"

/* Seconds between updates of a terminal's line, and between lines in a log. */
#define TERMINAL_PERIOD	0.25
#define LOG_PERIOD	10

/* Frames without colour are looked at this often, and at each power of two before. */
#define GREY_PERIOD	64

/* An edit can pass for the other number of lines, but not for this many frames. */
#define FOREIGN_RUN	3

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

/* A tape that ends in snow keeps the standard that it had. */
static void detect(const struct progress *p, const struct node *node, v4l2_std_id *std)
{
	int handle = p->lease->controls.fds[node - p->lease->board.nodes];
	v4l2_std_id found;

	if (!node_request(node, handle, VIDIOC_QUERYSTD, &found) && found)
		*std = found;
}

static void detect_main(struct progress *p)
{
	detect(p, board_node(&p->lease->board, "main"), &p->std);
}

/* An output node has no standard to ask for, but its decoder has. */
static void detect_sub(struct progress *p)
{
	const struct board *board = &p->lease->board;
	const struct node *node = board_node(board, "ta8880@45") ?: board_node(board, "tc90a67");

	if (node && p->need->sub)
		detect(p, node, &p->sub_std);
}

/* A pipe, or a short part of a file, can turn out to be in a system that the board lacks. */
static void explain_grey(struct progress *p, const uint16_t *input)
{
	const struct board *board = &p->lease->board;
	const struct raster *system;

	p->grey_run++;
	if (p->grey_run % GREY_PERIOD && p->grey_run & (p->grey_run - 1))
		return;
	system = source_identify(p->source, input, 0);
	if (!system || board->std & system->std || p->told & raster_bit(system) ||
	    system != source_identify(p->source, input, 1))
		return;
	p->told |= raster_bit(system);
	notice("frame %lu looks like %s, which the board %s cannot decode; --board %s can",
	       p->frames, system->name, board->name, lease_board_for(p->need, system));
}

/* An output has one size and one rate, and a raw capture may not. */
static void explain_lines(struct progress *p, const struct verdict *verdict)
{
	unsigned int lines = p->source->lines;

	if (p->foreign_run == FOREIGN_RUN ||
	    !(p->lease->board.std & (lines == 525 ? V4L2_STD_525_60 : V4L2_STD_625_50)))
		return;
	p->foreign_run = verdict->sync && verdict->lines != lines ? p->foreign_run + 1 : 0;
	if (p->foreign_run == FOREIGN_RUN)
		notice("from about frame %lu the signal has %u lines, which are fitted to %u",
		       p->frames - FOREIGN_RUN + 1, verdict->lines, lines);
}

static void show_counts(const struct progress *p)
{
	const char *before = " (";

	if (p->no_sync) {
		fprintf(stderr, "%s%lu without sync", before, p->no_sync);
		before = ", ";
	}
	if (p->no_colour)
		fprintf(stderr, "%s%lu without colour", before, p->no_colour);
	if (p->no_sync || p->no_colour)
		fputc(')', stderr);
}

static void show(struct progress *p, bool last)
{
	double speed = p->frames / (now() - p->started);
	bool terminal = p->terminal;

	detect_main(p);
	detect_sub(p);
	p->shown = now();

	flockfile(stderr);
	fprintf(stderr, "%s%lu", terminal ? "\r\033[K" : "", p->frames);
	if (p->total && !last)
		fprintf(stderr, " of %lu", p->total);
	fprintf(stderr, " frame%s", last && p->frames == 1 ? "" : "s");
	show_counts(p);
	if (last && p->source->concealed)
		fprintf(stderr, ", %lu dropout%s %s", p->source->concealed,
			p->source->concealed == 1 ? "" : "s",
			p->source->options.doc ? "sent to DOC" : "concealed");
	fprintf(stderr, ", %.0f frames/s (%.1fx real time), ", speed,
		speed * p->source->lines / line_rate(p->source->lines));
	if (last)
		fprintf(stderr, "%s engine, ", p->lease->board.engine->name);
	if (!p->lease->board.samples)
		fprintf(stderr, "%s, ", std_name(p->std));
	if (p->sub_std)
		fprintf(stderr, "inset %s, ", std_name(p->sub_std));
	fprintf(stderr, "board %s%s", p->lease->board.name, last || !terminal ? "\n" : "");
	funlockfile(stderr);
}

void progress_start(struct progress *progress)
{
	progress->terminal = isatty(STDERR_FILENO);
	progress->started = now();
	progress->shown = progress->started;
	progress->told = progress->source->systems;
	/* Someone who is watching can start again. In a log, a failure is to be the only line. */
	if (progress->terminal && !progress->quiet)
		lease_advise(progress->lease, progress->need);
}

void progress_frame(struct progress *progress, const struct verdict *verdict)
{
	bool grey = verdict->sync && !verdict->colour && !progress->lease->board.samples;

	if (!progress->frames++)
		detect_main(progress);
	progress->no_sync += verdict->known && !verdict->sync;
	progress->no_colour += grey;
	if (grey)
		explain_grey(progress, verdict->input);
	else
		progress->grey_run = 0;
	explain_lines(progress, verdict);
	if (!progress->quiet &&
	    now() - progress->shown > (progress->terminal ? TERMINAL_PERIOD : LOG_PERIOD))
		show(progress, false);
}

void progress_end(struct progress *progress)
{
	if (!progress->terminal && !progress->quiet)
		lease_advise(progress->lease, progress->need);
	if (!progress->quiet)
		show(progress, true);
	else if (progress->no_sync)
		notice("%lu of %lu frames are without sync", progress->no_sync, progress->frames);
}
