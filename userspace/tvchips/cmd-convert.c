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
#include "i2c/replay.h"
#include "job.h"
#include "output/sink.h"
#include "output/vbi-file.h"
#include "util/interrupt.h"
#include "util/options.h"
#include "util/outfile.h"
#include "util/util.h"

/**
 * struct conversion - a run of the command
 * @job:	its inputs and its board
 * @reducer:	the preset "auto" at work
 * @log:	the log of an I2C bus that is to be replayed, or NULL
 * @replay:	that log at work
 * @pump:	its streams
 * @sink:	its output
 * @vbi:	the raw VBI beside it
 * @progress:	its figures
 * @blank:	a picture without sync, while a series of files waits for one with
 */
struct conversion {
	struct job job;
	struct reducer reducer;
	const char *log;
	struct replay replay;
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

static int check_replay(const struct conversion *c)
{
	if (!c->log)
		return c->replay.at_once ? fail("--at-once needs --replay") : 0;
	if (c->job.automatic)
		return fail("--replay and --preset auto would both set the TC90A11");
	for (size_t i = 0; i < ARRAY_SIZE(c->job.options); i++)
		if (!strcmp(c->log, "-") && !strcmp(c->job.options[i].path ?: "", "-"))
			return fail("only one input can be standard input");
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
		{ "replay", 0, "LOG", "send the writes in an I2C log to the chips, at its pace",
		  .text = &c->log },
		{ "at-once", 0, NULL, "send them all before the first frame",
		  .flag = &c->replay.at_once },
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
	if (parse_output(c, format, frames) || sink_depth(&c->sink, depth) || check_replay(c) ||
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

	if (wants_reducer(job) && !c->log) {
		c->pump.reducer = &c->reducer;
		reducer_plan(&c->reducer, &job->lease.controls, &job->settings, c->pump.main);
	}
	return job_apply_controls(job);
}

/* Unless the user has named a board, the log's chips help to choose it. */
static int open_log(struct conversion *c)
{
	static const struct i2clog_options from_the_log;
	struct need *need = &c->job.need;

	if (replay_open(&c->replay, c->log, &from_the_log))
		return -1;
	outfile_protect(c->log);
	need->controls = true;
	need->comb |= replay_has_chip(&c->replay, TC90A80);
	need->dnr |= replay_has_chip(&c->replay, TC90A11) && !need->name && !need->sub &&
		     !need->input && !need->samples;
	return 0;
}

static bool write_is_due(void *replay, int64_t ns)
{
	return replay_is_due(replay, ns);
}

static int send_writes(void *replay, int64_t ns)
{
	return replay_until(replay, ns);
}

static int start_replay(struct conversion *c)
{
	c->pump.cue = (struct cue){ write_is_due, send_writes, &c->replay };
	return replay_attach(&c->replay, &c->job.lease.board);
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
		 pump_run(&c->pump, consume, c) ?: judge(c) ?: replay_finish(&c->replay);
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
	status = job_take_board(job) ?: set_controls(c) ?: (c->log ? start_replay(c) : 0) ?:
		 pump_start(&c->pump, &job->lease, sink_fourcc(&c->sink)) ?: play(c);
	pump_stop(&c->pump);
	/* A board that stays gets its drivers' registers back. */
	if (c->replay.sent && !job->lease.made && controls_rewrite_chips(&job->lease.controls))
		status = -1;
	lease_end(&job->lease);
	interrupt_finish();
	return status;
}

int cmd_convert(int argc, char **argv)
{
	struct conversion c = {};
	int status = parse(&c, argc, argv) ?: (c.log ? open_log(&c) : 0) ?:
		     job_open(&c.job, c.sink.path) ?: run(&c);

	replay_close(&c.replay);
	job_free(&c.job);
	free(c.blank);
	return status;
}
