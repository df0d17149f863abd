// SPDX-License-Identifier: GPL-2.0
/* What convert and play share: their inputs, their settings and the board for them. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "capture/companion.h"
#include "job.h"
#include "util/outfile.h"
#include "util/util.h"

#define PRESETS	"off, light, strong, worn, or a saved control set"

/* Items of the menu "Board Black Set-up" */
enum { BOARD_SETUP_AUTO, BOARD_SETUP_NONE, BOARD_SETUP_7_5 };

/*
 * DOC works in line mode alone, whose noise reduction is left off unless a preset asks for it.
 * The list takes the place of the board's own detector.
 */
static int add_doc_settings(struct job *job, const struct words *presets)
{
	if (job->options[0].no_conceal)
		return fail("--doc and --no-conceal exclude each other");
	job->need.dnr = true;
	if (!presets->count && settings_add(&job->settings, "dnr_enable=0"))
		return -1;
	if (settings_add(&job->settings, "board_dropout_detector=0"))
		return -1;
	return settings_add(&job->settings, "dnr_line_mode=1");
}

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
	if (job->options[0].doc && add_doc_settings(job, presets))
		return EXIT_USAGE;
	job->first_set = job->settings.count;
	for (unsigned int i = 0; i < sets->count; i++)
		if (settings_add(&job->settings, sets->word[i]))
			return EXIT_USAGE;
	job->need.comb = settings_name(&job->settings, "Comb") ||
			 settings_name(&job->settings, "Board Comb");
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

int job_parse(struct job *job, struct usage usage, int argc, char **argv)
{
	const char *raw[2] = {}, *rate[2] = {}, *levels = NULL, *start = NULL;
	struct source_options *in = job->options;
	struct words presets = {}, sets = {};
	const struct option_spec options[] = {
		{ "board", 'b', "BOARD", "the board to use (default: one that fits)",
		  .text = &job->need.name },
		{ "input", 0, "NAME", "the connector to feed (default: the board's present input)",
		  .text = &job->need.input },
		{ "chroma", 0, "FILE", "chroma of a Y/C capture (default: the file beside it)",
		  .text = &in->chroma },
		{ "no-chroma", 0, NULL, "do not look for that file", .flag = &in->no_chroma },
		{ "sidecar", 0, "FILE", "its description (default: .db, .json or .meta beside it)",
		  .text = &in->sidecar },
		{ "no-sidecar", 0, NULL, "go by the signal alone", .flag = &in->no_sidecar },
		{ "raw", 0, "TYPE", "INPUT is a stream of " RAW_TYPES " samples",
		  .text = raw },
		{ "rate", 0, "HZ", "its rate, " RAW_RATES, .text = rate },
		{ "levels", 0, "SOURCE", "what tells white: auto, sync, burst, sidecar or picture",
		  .text = &levels },
		{ "no-conceal", 0, NULL, "leave listed dropouts as they are",
		  .flag = &in->no_conceal },
		{ "doc", 0, NULL, "let the TC90A11 conceal them, in line mode", .flag = &in->doc },
		{ "sub", 0, "FILE", "show this capture as picture-in-picture",
		  .text = &in[1].path },
		{ "sub-raw", 0, "TYPE", "its samples (default: by its name, or as INPUT)",
		  .text = &raw[1] },
		{ "sub-rate", 0, "HZ", "its rate (default: from its line length)",
		  .text = &rate[1] },
		{ "preset", 0, "PRESET", job->need.live ? PRESETS : "auto, " PRESETS,
		  .list = &presets },
		{ "set", 0, "CONTROL=VALUE", "set a control for this run", .list = &sets },
		{ "start", 0, "N", "pass over N frames", .text = &start },
		{ }
	};
	struct option_spec *all = options_join(usage.options, options, sizeof(options));
	int status = EXIT_USAGE;

	usage.options = all;
	in->path = options_parse(&usage, argc, argv)[0];
	in->prefix = "";
	if (!(start && parse_integer("--start", start, 0, INT_MAX, &job->start)) &&
	    !source_options_kind(in, raw[0], rate[0]) && !source_options_levels(in, levels) &&
	    !parse_sub(job, raw[1], rate[1]))
		status = parse_settings(job, &presets, &sets);
	free(all);
	free(presets.word);
	free(sets.word);
	return status;
}

static int open_source(struct job *job, unsigned int index, const char *output)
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
	return output ? outfile_check(output) : 0;
}

int job_open(struct job *job, const char *output)
{
	job->need.main = &job->sources[0];
	job->need.sub = job->options[1].path ? &job->sources[1] : NULL;

	return open_source(job, 0, output) ?: (job->need.sub ? open_source(job, 1, output) : 0) ?:
	       source_skip(job->need.main, job->start);
}

/* Where automatic is right, the board stays free for other conversions. */
static bool needs_setup(const struct source *source)
{
	bool automatic = source->colour && source->colour->std & V4L2_STD_MN;

	return source->setup == SETUP_NONE || (source->setup == SETUP_7_5 && !automatic);
}

/* The sidecar decides only if the board or the settings leave it on automatic. */
static int plan_setup(struct controls *controls, const char *node, const struct source *source)
{
	const struct control *control = controls_find(controls, node, "Board Black Set-up");
	int wanted = source->setup == SETUP_7_5 ? BOARD_SETUP_7_5 : BOARD_SETUP_NONE;
	int value = BOARD_SETUP_AUTO;

	if (!control || !needs_setup(source))
		return 0;
	if (controls_planned(controls, control, &value))
		return -1;
	if (value == BOARD_SETUP_AUTO)
		controls_plan_value(controls, control, wanted);
	return 0;
}

int job_take_board(struct job *job)
{
	const struct board *board = &job->lease.board;

	if (job->settings.count || job->automatic || needs_setup(job->need.main))
		job->need.controls = true;
	if (lease_take(&job->lease, &job->need))
		return -1;
	if (job->need.dnr && !board_node(board, "tc90a11"))
		return fail("%s needs a TC90A11, which the board %s does not have",
			    job->options[0].doc ? "--doc" : "the preset", board->name);
	return 0;
}

static void plan_input(struct job *job)
{
	struct controls *controls = &job->lease.controls;
	const struct control *input = controls_find(controls, "main", INPUT_CONTROL);
	int planned;

	if (input && !need_is_one_feed(&job->need) &&
	    !controls_planned(controls, input, &planned) && planned != (int)job->lease.board.input)
		controls_plan_value(controls, input, job->lease.board.input);
}

int job_apply_controls(struct job *job)
{
	struct controls *controls = &job->lease.controls;
	const struct control *on = controls_find(controls, NULL, "PIP Enable") ?:
				   controls_find(controls, NULL, "PIP Inset Enable");

	if (job->need.sub && on)
		controls_plan_value(controls, on, 1);

	/* The input comes first, since each has its standard. No control set may change it. */
	plan_input(job);
	if (controls_plan(controls, &job->settings))
		return -1;
	plan_input(job);

	return plan_setup(controls, "main", job->need.main) ?:
	       (job->need.sub ? plan_setup(controls, "sub", job->need.sub) : 0) ?:
	       controls_apply(controls);
}

bool job_sets(const struct job *job, const char *name)
{
	const struct settings sets = {
		job->settings.items + job->first_set, job->settings.count - job->first_set
	};

	return settings_name(&sets, name);
}

void job_free(struct job *job)
{
	for (size_t i = 0; i < ARRAY_SIZE(job->sources); i++)
		source_close(&job->sources[i]);
	settings_free(&job->settings);
}
