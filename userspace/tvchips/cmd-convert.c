// SPDX-License-Identifier: GPL-2.0
/* tvchips convert: plays a capture through a board and writes the result. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "board/progress.h"
#include "board/pump.h"
#include "capture/companion.h"
#include "commands.h"
#include "output/sink.h"
#include "util/interrupt.h"
#include "util/options.h"
#include "util/util.h"

/* Items of the menu "Board Black Set-up" */
enum { BOARD_SETUP_AUTO, BOARD_SETUP_NONE, BOARD_SETUP_7_5 };

/**
 * struct job - a conversion
 * @options:	the main input and the sub-picture's, as given
 * @sources:	the same, open
 * @settings:	the presets, and then each --set
 * @automatic:	the preset "auto" was given
 * @reducer:	that preset at work
 * @start:	frames to pass over
 * @need:	the board that it needs
 * @lease:	the board that it has
 * @pump:	its streams
 * @sink:	its output
 * @progress:	its figures
 * @blank:	a picture without sync, while a series of files waits for one with
 */
struct job {
	struct source_options options[2];
	struct source sources[2];
	struct settings settings;
	bool automatic;
	struct reducer reducer;
	long start;
	struct need need;
	struct lease lease;
	struct pump pump;
	struct sink sink;
	struct progress progress;
	void *blank;
};

static int parse_settings(struct job *job, const struct words *presets, const struct words *sets)
{
	for (unsigned int i = 0; i < presets->count; i++) {
		size_t first = job->settings.count;

		if (!strcasecmp(presets->word[i], "auto")) {
			job->automatic = true;
			job->need.dnr = true;
			continue;
		}
		if (settings_preset(&job->settings, presets->word[i]))
			return -1;
		if (job->settings.items[first].optional)
			job->need.dnr = strcasecmp(presets->word[i], "off");
		else
			outfile_protect(presets->word[i]);
	}
	for (unsigned int i = 0; i < sets->count; i++)
		if (settings_add(&job->settings, sets->word[i]))
			return EXIT_USAGE;
	job->need.comb = settings_name(&job->settings, "Comb");
	job->pump.look_ahead = !settings_name(&job->settings, LOOKAHEAD_CONTROL);
	return 0;
}

/* A sub-picture is like the main input, unless its name or its own options say otherwise. */
static int parse_sub(struct job *job, const char *raw, const char *rate)
{
	struct source_options *main = &job->options[0], *sub = &job->options[1];

	if (!sub->path)
		return raw || rate ? fail("--sub-raw and --sub-rate need --sub") : 0;
	if (!strcmp(sub->path, "-") && !strcmp(main->path, "-"))
		return fail("only one input can be standard input");
	sub->prefix = "sub-";
	sub->no_sidecar = main->no_sidecar;
	sub->no_conceal = main->no_conceal;
	sub->likely_rate = main->rate;
	if (naming_of(sub->path) == NAMED_NOTHING) {
		sub->raw = main->raw;
		sub->type = main->type;
	}
	return source_options_kind(sub, raw, rate);
}

static int parse_output(struct job *job, const char *format, const char *start, const char *frames)
{
	struct sink *sink = &job->sink;
	long limit = LONG_MAX;

	if (!sink->path)
		return fail("convert needs an output: -o FILE.y4m, or -o - for a pipe");
	if (!strcmp(sink->path, "-") && isatty(STDOUT_FILENO))
		return fail("standard output is a terminal: redirect it, or give -o FILE");
	sink->format = sink_format(format, sink->path);
	if (!sink->format)
		return -1;
	if (sink->format == &sink_png && !sink_is_series(sink->path))
		limit = 1;
	if ((start && parse_integer("--start", start, 0, INT_MAX, &job->start)) ||
	    (frames && parse_integer("--frames", frames, 1, INT_MAX, &limit)))
		return -1;
	job->pump.limit = limit;
	job->need.samples = sink->format->fourcc == V4L2_PIX_FMT_Y16;
	return 0;
}

static int parse(struct job *job, int argc, char **argv)
{
	const char *raw[2] = {}, *rate[2] = {}, *format = NULL, *start = NULL, *frames = NULL;
	const char *levels = NULL;
	const char *depth = NULL;
	struct source_options *in = job->options;
	struct words presets = {}, sets = {};
	const struct option_spec options[] = {
		{ "output", 'o', "FILE", ".y4m, .png, .tbc or .u16; - for a pipe",
		  .text = &job->sink.path },
		{ "format", 0, "FORMAT", "y4m, png, tbc or u16, whatever the name",
		  .text = &format },
		{ "depth", 0, "BITS", "8 (default); or 10 for y4m, 16 for PNG", .text = &depth },
		{ "board", 'b', "BOARD", "the board to use (default: one that fits)",
		  .text = &job->need.name },
		{ "chroma", 0, "FILE", "chroma of a Y/C capture (default: the file beside it)",
		  .text = &in->chroma },
		{ "no-chroma", 0, NULL, "do not look for that file", .flag = &in->no_chroma },
		{ "sidecar", 0, "FILE", "its description (default: .db, .json or .meta beside it)",
		  .text = &in->sidecar },
		{ "no-sidecar", 0, NULL, "go by the signal alone", .flag = &in->no_sidecar },
		{ "raw", 0, "TYPE", "INPUT is a stream of " RAW_TYPES " samples", .text = raw },
		{ "rate", 0, "HZ", "its rate, " RAW_RATES, .text = rate },
		{ "levels", 0, "SOURCE", "what tells white: auto, sync, burst, sidecar or picture",
		  .text = &levels },
		{ "no-conceal", 0, NULL, "leave listed dropouts as they are",
		  .flag = &in->no_conceal },
		{ "sub", 0, "FILE", "show this capture as picture-in-picture",
		  .text = &in[1].path },
		{ "sub-raw", 0, "TYPE", "its samples (default: by its name, or as INPUT)",
		  .text = &raw[1] },
		{ "sub-rate", 0, "HZ", "its rate (default: from its line length)",
		  .text = &rate[1] },
		{ "preset", 0, "PRESET", "auto, off, light, strong, worn, or a saved control set",
		  .list = &presets },
		{ "set", 0, "CONTROL=VALUE", "set a control for this conversion", .list = &sets },
		{ "start", 0, "N", "pass over N frames", .text = &start },
		{ "frames", 0, "N", "stop after N frames", .text = &frames },
		{ "quiet", 'q', NULL, "show no progress", .flag = &job->progress.quiet },
		{ }
	};
	const struct usage usage = {
		"INPUT -o OUTPUT [OPTION]...",
		"Decodes a .tbc, CVBS or FLAC file, or raw samples, through a board.\n"
		"INPUT may be - for a pipe.",
		1, 1, options,
	};
	int status;

	in->path = options_parse(&usage, argc, argv)[0];
	in->prefix = "";
	if (parse_output(job, format, start, frames) || sink_depth(&job->sink, depth) ||
	    source_options_kind(in, raw[0], rate[0]) ||
	    source_options_levels(in, levels) || parse_sub(job, raw[1], rate[1]))
		status = EXIT_USAGE;
	else
		status = parse_settings(job, &presets, &sets);
	free(presets.word);
	free(sets.word);
	return status;
}

static int open_source(struct job *job, unsigned int index)
{
	struct source *source = &job->sources[index];
	const struct source_options *options = &job->options[index];
	int status = source_open(source, options);

	if (status)
		return status;
	outfile_protect(options->path);
	for (size_t i = 0; i < SOURCE_FILES; i++)
		if (source->paths[i])
			outfile_protect(source->paths[i]);
	return outfile_check(job->sink.path);
}

static int open_sources(struct job *job)
{
	job->pump.main = &job->sources[0];
	job->pump.sub = job->options[1].path ? &job->sources[1] : NULL;
	job->need.main = job->pump.main;
	job->need.sub = job->pump.sub;

	return open_source(job, 0) ?: (job->pump.sub ? open_source(job, 1) : 0) ?:
	       source_skip(job->pump.main, job->start);
}

/* Where automatic is right, the board stays free for other conversions. */
static bool needs_setup(const struct source *source)
{
	bool automatic = source->colour && source->colour->std & V4L2_STD_MN;

	return source->setup == SETUP_NONE || (source->setup == SETUP_7_5 && !automatic);
}

/* The sidecar decides only if the board has been left on automatic. */
static int plan_setup(struct controls *controls, const char *node, const struct source *source)
{
	const struct control *control = controls_find(controls, node, "Board Black Set-up");
	int wanted = source->setup == SETUP_7_5 ? BOARD_SETUP_7_5 : BOARD_SETUP_NONE;
	int value = BOARD_SETUP_AUTO;

	if (!control || !needs_setup(source))
		return 0;
	if (control_get(control, &value))
		return -1;
	if (value == BOARD_SETUP_AUTO)
		controls_plan_value(controls, control, wanted);
	return 0;
}

/* A board that was there already may have been set up with care, and is left as it is. */
static bool wants_reducer(const struct job *job)
{
	return job->automatic || (job->lease.made && job->lease.board.svideo &&
				  !settings_name(&job->settings, "DNR"));
}

static int plan_controls(struct job *job)
{
	struct controls *controls = &job->lease.controls;
	const struct board *board = &job->lease.board;

	if (job->need.dnr && !board_node(board, "tc90a11"))
		return fail("the preset needs a TC90A11, which the board %s does not have",
			    board->name);
	if (plan_setup(controls, "main", job->pump.main))
		return -1;
	if (job->pump.sub) {
		const struct control *on = controls_find(controls, NULL, "PIP Enable") ?:
					   controls_find(controls, NULL, "PIP Inset Enable");

		if (on)
			controls_plan_value(controls, on, 1);
		if (plan_setup(controls, "sub", job->pump.sub))
			return -1;
	}
	if (wants_reducer(job)) {
		job->pump.reducer = &job->reducer;
		reducer_plan(&job->reducer, controls, &job->settings, job->pump.main);
	}
	return controls_plan(controls, &job->settings);
}

static bool has_picture(const struct job *job)
{
	return job->progress.frames > job->progress.no_sync;
}

static int consume(void *context, const void *frame)
{
	struct job *job = context;
	struct sink *sink = &job->sink;

	progress_frame(&job->progress, &job->pump.last);
	/* The files of a series appear at once, and none may be left if no picture comes. */
	if (!has_picture(job) && sink->format == &sink_png && sink_is_series(sink->path)) {
		job->blank = xrealloc(job->blank, sink->pix.sizeimage);
		memcpy(job->blank, frame, sink->pix.sizeimage);
		return 0;
	}
	while (sink->frames + 1 < job->progress.frames)
		if (sink_write(sink, job->blank))
			return -1;
	return sink_write(sink, frame);
}

static int refuse_blank(const struct job *job)
{
	const struct source *source = job->pump.main;
	unsigned long frames = job->progress.frames, first = job->start;
	char *advice = source->sighted >= first && source->sighted < first + frames ? NULL :
		       xasprintf("; there is a picture at --start %lu", source->sighted);

	fail("%s: no picture: the decoder found no sync in %lu frame%s%s", source->planes[0].name,
	     frames, frames == 1 ? "" : "s", advice ?: "");
	free(advice);
	return -1;
}

/* Ctrl-C is how a recording from a pipe ends, so that is kept, though never over an old file. */
static int judge(const struct job *job)
{
	const struct infile *in = job->pump.main->planes;

	if (interrupted() && (in->size >= 0 || !job->sink.frames || sink_replaces(&job->sink)))
		return fail("interrupted");
	if (!job->progress.frames)
		return fail(job->start ? "%s ends before --start" : "%s has no whole field",
			    in->name);
	return has_picture(job) ? 0 : refuse_blank(job);
}

static int play(struct job *job)
{
	struct progress *progress = &job->progress;
	struct sink *sink = &job->sink;
	int status;

	sink->source = job->pump.main;
	sink->pix = job->pump.result.format;
	progress->lease = &job->lease;
	progress->source = job->pump.main;
	progress->need = &job->need;
	progress->total = MIN(job->pump.main->frames, job->pump.limit);
	progress_start(progress);

	status = sink->format->start(sink) ?: pump_run(&job->pump, consume, job) ?: judge(job);
	status = sink_close(sink, status);
	if (!status)
		progress_end(progress);
	return status;
}

static int run(struct job *job)
{
	int status;

	job->need.controls = job->settings.count || job->automatic || needs_setup(job->pump.main);
	interrupt_catch();
	status = lease_take(&job->lease, &job->need) ?: plan_controls(job) ?:
		 controls_apply(&job->lease.controls) ?:
		 pump_start(&job->pump, &job->lease, sink_fourcc(&job->sink)) ?: play(job);
	pump_stop(&job->pump);
	lease_end(&job->lease);
	interrupt_finish();
	return status;
}

int cmd_convert(int argc, char **argv)
{
	struct job job = {};
	int status = parse(&job, argc, argv) ?: open_sources(&job) ?: run(&job);

	for (size_t i = 0; i < ARRAY_SIZE(job.sources); i++)
		source_close(&job.sources[i]);
	settings_free(&job.settings);
	free(job.blank);
	return status;
}
