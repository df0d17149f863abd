// SPDX-License-Identifier: GPL-2.0
/* tvchips convert: plays a capture through a board and writes the result. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "board/progress.h"
#include "board/pump.h"
#include "commands.h"
#include "job.h"
#include "output/sink.h"
#include "output/vbi-file.h"
#include "util/interrupt.h"
#include "util/options.h"
#include "util/util.h"

/**
 * struct conversion - a run of the command
 * @job:	its inputs and its board
 * @reducer:	the preset "auto" at work
 * @pump:	its streams
 * @sink:	its output
 * @vbi:	the raw VBI beside it
 * @progress:	its figures
 * @blank:	a picture without sync, while a series of files waits for one with
 */
struct conversion {
	struct job job;
	struct reducer reducer;
	struct pump pump;
	struct sink sink;
	struct vbi_file vbi;
	struct progress progress;
	void *blank;
};

static int parse_output(struct conversion *c, const char *format, const char *frames)
{
	struct sink *sink = &c->sink;
	long limit = LONG_MAX;

	if (!sink->path)
		return fail("convert needs an output: -o FILE.y4m, or -o - for a pipe");
	if (!strcmp(sink->path, "-") && isatty(STDOUT_FILENO))
		return fail("standard output is a terminal: redirect it, or give -o FILE");
	if (c->vbi.path && !strcmp(c->vbi.path, sink->path))
		return fail("--vbi needs a file of its own");
	sink->format = sink_format(format, sink->path);
	if (!sink->format)
		return -1;
	if (sink->format == &sink_png && !sink_is_series(sink->path))
		limit = 1;
	if (frames && parse_integer("--frames", frames, 1, INT_MAX, &limit))
		return -1;
	c->pump.limit = limit;
	c->job.need.samples = sink->format->fourcc == V4L2_PIX_FMT_Y16;
	return 0;
}

static int parse(struct conversion *c, int argc, char **argv)
{
	const char *format = NULL, *frames = NULL, *depth = NULL, *engine = NULL, *threads = NULL;
	const struct option_spec options[] = {
		{ "output", 'o', "FILE", ".y4m, .png, .tbc or .u16; - for a pipe",
		  .text = &c->sink.path },
		{ "format", 0, "FORMAT", "y4m, png, tbc or u16, whatever the name",
		  .text = &format },
		{ "depth", 0, "BITS", "8 (default); or 10 for y4m, 16 for PNG", .text = &depth },
		{ "vbi", 0, "FILE", "also write each frame's raw VBI lines", .text = &c->vbi.path },
		{ "frames", 0, "N", "stop after N frames", .text = &frames },
		{ "engine", 0, "ENGINE", ENGINE_HELP, .text = &engine },
		{ "threads", 0, "N", "decode with N threads (default: one for each CPU)",
		  .text = &threads },
		{ "quiet", 'q', NULL, "show no progress", .flag = &c->progress.quiet },
		{ }
	};
	const struct usage usage = {
		"INPUT -o OUTPUT [OPTION]...",
		"Decodes a .tbc, CVBS or FLAC file, or raw samples, through a board.\n"
		"INPUT may be - for a pipe.",
		1, 1, options,
	};
	int status = job_parse(&c->job, usage, argc, argv);

	if (status)
		return status;
	if (parse_output(c, format, frames) || sink_depth(&c->sink, depth) ||
	    need_engine(&c->job.need, engine) ||
	    (threads && parse_integer("--threads", threads, 1, INT_MAX, &c->pump.threads)))
		return EXIT_USAGE;
	return 0;
}

/* A board that was there already may have been set up with care, and is left as it is. */
static bool wants_reducer(const struct job *job)
{
	return job->automatic || (job->lease.made && job->lease.board.svideo &&
				  !job->need.samples && !settings_name(&job->settings, "DNR"));
}

static int set_controls(struct conversion *c)
{
	struct job *job = &c->job;

	if (wants_reducer(job)) {
		c->pump.reducer = &c->reducer;
		reducer_plan(&c->reducer, &job->lease.controls, &job->settings, c->pump.main);
	}
	return job_apply_controls(job);
}

static bool has_picture(const struct conversion *c)
{
	return c->progress.frames > c->progress.no_sync;
}

static void inspect(void *context, const uint16_t *samples)
{
	struct conversion *c = context;

	vbi_file_take(&c->vbi, c->pump.main, samples);
}

static int consume(void *context, const void *frame)
{
	struct conversion *c = context;
	struct sink *sink = &c->sink;

	progress_frame(&c->progress, &c->pump.last);
	if (vbi_file_write(&c->vbi))
		return -1;
	/* The files of a series appear at once, and none may be left if no picture comes. */
	if (!has_picture(c) && sink->format == &sink_png && sink_is_series(sink->path)) {
		c->blank = xrealloc(c->blank, sink->pix.sizeimage);
		memcpy(c->blank, frame, sink->pix.sizeimage);
		return 0;
	}
	while (sink->frames + 1 < c->progress.frames)
		if (sink_write(sink, c->blank))
			return -1;
	return sink_write(sink, frame);
}

static int refuse_blank(const struct conversion *c)
{
	const struct source *source = c->pump.main;
	unsigned long frames = c->progress.frames, first = c->job.start;
	char *advice = source->sighted >= first && source->sighted < first + frames ? NULL :
		       xasprintf("; there is a picture at --start %lu", source->sighted);

	fail("%s: no picture: the decoder found no sync in %lu frame%s%s", source->planes[0].name,
	     frames, frames == 1 ? "" : "s", advice ?: "");
	free(advice);
	return -1;
}

/* Ctrl-C is how a recording from a pipe ends, so that is kept, though never over an old file. */
static int judge(const struct conversion *c)
{
	const struct infile *in = c->pump.main->planes;

	if (interrupted() &&
	    (in->size >= 0 || !c->sink.frames || sink_replaces(&c->sink) || c->vbi.file.replaces))
		return fail("interrupted");
	if (!c->progress.frames)
		return fail(c->job.start ? "%s ends before --start" : "%s has no whole field",
			    in->name);
	return has_picture(c) ? 0 : refuse_blank(c);
}

static int play(struct conversion *c)
{
	struct progress *progress = &c->progress;
	struct sink *sink = &c->sink;
	int status;

	sink->source = c->pump.main;
	sink->pix = c->pump.result.format;
	progress->lease = &c->job.lease;
	progress->source = c->pump.main;
	progress->need = &c->job.need;
	progress->total = MIN(c->pump.main->frames, c->pump.limit);
	progress_start(progress);

	c->pump.inspect = inspect;
	status = vbi_file_open(&c->vbi) ?: sink->format->start(sink) ?:
		 pump_run(&c->pump, consume, c) ?: judge(c);
	status = vbi_file_close(&c->vbi, sink_close(sink, vbi_file_finish(&c->vbi, status)));
	if (!status)
		progress_end(progress);
	return status;
}

static int run(struct conversion *c)
{
	struct job *job = &c->job;
	int status;

	c->pump.main = job->need.main;
	c->pump.sub = job->need.sub;
	c->pump.look_ahead = !job_sets(job, LOOK_AHEAD_CONTROL);
	interrupt_catch();
	status = job_take_board(job) ?: set_controls(c) ?:
		 pump_start(&c->pump, &job->lease, sink_fourcc(&c->sink)) ?: play(c);
	pump_stop(&c->pump);
	lease_end(&job->lease);
	interrupt_finish();
	return status;
}

int cmd_convert(int argc, char **argv)
{
	struct conversion c = {};
	int status = parse(&c, argc, argv) ?: job_open(&c.job, c.sink.path) ?: run(&c);

	job_free(&c.job);
	free(c.blank);
	return status;
}
