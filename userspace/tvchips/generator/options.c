// SPDX-License-Identifier: GPL-2.0
/* The command line of tvchips generate. */
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "generate.h"
#include "util/options.h"
#include "util/util.h"

#define FIRST_ID	256
#define SYSTEMS		"ntsc, ntsc-j, ntsc-443, pal, pal-m, pal-n, pal-60, secam"

enum kind {
	KIND_FLAG,
	KIND_REAL,
	KIND_WHOLE,
	KIND_PAIR,
	KIND_TRIPLE,
	KIND_SKEWS,
	KIND_TEXT,
	KIND_SYSTEM,
	KIND_PATTERN,
	KIND_FORMAT,
};

struct setting {
	const char *name;
	const char *argument;
	enum kind kind;
	size_t offset;
	double min;
	double max;
	const char *help;
};

#define AT(member)	offsetof(struct gen_options, member)

static const struct setting settings[] = {
	{ "output", "FILE", KIND_TEXT, AT(output), 0, 0,
	  "the file to write (also -o); - is standard output" },
	{ "system", "NAME", KIND_SYSTEM, AT(system), 0, 0,
	  SYSTEMS " (ntsc)" },
	{ "pattern", "NAME", KIND_PATTERN, AT(pattern), 0, 0,
	  "bars (default), bars100, ramp, multiburst, zoneplate, flat" },
	{ "picture", "FILE", KIND_TEXT, AT(picture), 0, 0, "a PNG file in place of a pattern" },
	{ "caption", "TEXT", KIND_TEXT, AT(caption), 0, 0, "a closed caption, on line 21 of 525" },
	{ "colour", "R,G,B", KIND_TRIPLE, AT(colour), 0, 1, "of the flat pattern (0.5,0.5,0.5)" },
	{ "pan", "PIXELS", KIND_REAL, AT(pan), -720, 720, "move right by this much each field" },
	{ "frames", "N", KIND_WHOLE, AT(frames), 1, 1e7, "length (4)" },
	{ "width", "N", KIND_WHOLE, AT(width), GEN_MIN_WIDTH, GEN_MAX_WIDTH,
	  "samples in a line (nearest to four times the subcarrier)" },
	{ "raw", "TYPE", KIND_FORMAT, AT(format), 0, 0,
	  "an unbroken stream of u8, u16 or s16, not a .tbc file" },
	{ "svideo", NULL, KIND_FLAG, AT(svideo), 0, 0, "write chroma apart, to NAME_chroma.EXT" },
	{ "setup", "IRE", KIND_REAL, AT(setup), 0, 20, "black level (7.5 for ntsc and pal-m)" },
	{ "field-id", NULL, KIND_FLAG, AT(field_id), 0, 0, "add SECAM's field identification" },
	{ "seed", "N", KIND_WHOLE, AT(seed), 0, UINT32_MAX, "of noise, jitter and dropouts (0)" },
	{ "noise", "IRE", KIND_REAL, AT(noise), 0, 1000, "white Gaussian noise, rms" },
	{ "gain", "FACTOR", KIND_REAL, AT(gain), 0, 4, "scale the whole signal" },
	{ "offset", "IRE", KIND_REAL, AT(offset), -200, 200, "add a constant level" },
	{ "hum", "IRE", KIND_REAL, AT(hum), 0, 200, "mains hum, peak to peak" },
	{ "over-white", "IRE", KIND_REAL, AT(over_white), 0, 200,
	  "level of the first and last 1.5 us of each line's picture" },
	{ "copy-protection", NULL, KIND_FLAG, AT(copy_protection), 0, 0,
	  "false sync and bright pulses around vertical sync" },
	{ "chroma-level", "FACTOR", KIND_REAL, AT(chroma_level), 0, 4,
	  "scale chroma and burst; 0 is monochrome" },
	{ "burst-level", "FACTOR", KIND_REAL, AT(burst_level), 0, 4, "scale the burst alone" },
	{ "missing-burst", "LINE", KIND_WHOLE, AT(missing_burst), 1, 800,
	  "leave out this line's burst in every frame" },
	{ "subcarrier-offset", "HZ", KIND_REAL, AT(subcarrier_offset), -1e6, 1e6,
	  "detune the subcarrier" },
	{ "phase-jump", "DEGREES", KIND_REAL, AT(phase_jump), -360, 360,
	  "step the subcarrier's phase at each frame" },
	{ "secam-flip", "FRAMES", KIND_WHOLE, AT(secam_flip), 1, 1e7,
	  "flip SECAM's line order this often" },
	{ "start", "LINES", KIND_REAL, AT(start), 0, 1e6, "begin this far into the signal" },
	{ "progressive", NULL, KIND_FLAG, AT(progressive), 0, 0,
	  "240p or 288p, without equalising pulses" },
	{ "field-lines", "LINES", KIND_REAL, AT(field_lines), 200, 400,
	  "length of a field, to half a line" },
	{ "line-rate", "PERCENT", KIND_REAL, AT(line_rate), -10, 10, "run fast or slow" },
	{ "jitter", "NS", KIND_REAL, AT(jitter), 0, 1000, "timing error of each line, rms" },
	{ "head-switch", "US", KIND_REAL, AT(head_switch), -20, 20,
	  "delay every other field, from 7 lines before its sync" },
	{ "skew", "H,H,...", KIND_SKEWS, AT(skew), 0, 0.95,
	  "delay equal bands of each field by these parts of a line" },
	{ "dropouts", "N", KIND_REAL, AT(dropouts), 0, 240, "mean number in a field" },
	{ "dropout-level", "IRE", KIND_REAL, AT(dropout_level), -200, 200,
	  "level during a dropout (130)" },
	{ "loss", "FROM,LENGTH", KIND_PAIR, AT(loss), 0, 2e7, "lose the signal; both in fields" },
	{ "switch-to", "NAME", KIND_SYSTEM, AT(next_system), 0, 0,
	  "change to this system, at the same sample rate" },
	{ "switch-at", "FRAME", KIND_WHOLE, AT(switch_frame), 0, 1e7,
	  "the first frame of that system, from 0 (half way)" },
};

static const char *const pattern_names[] = {
	[GEN_BARS] = "bars",
	[GEN_BARS100] = "bars100",
	[GEN_RAMP] = "ramp",
	[GEN_MULTIBURST] = "multiburst",
	[GEN_ZONEPLATE] = "zoneplate",
	[GEN_FLAT] = "flat",
};

static const char *const format_names[] = {
	[GEN_U8] = "u8",
	[GEN_U16] = "u16",
	[GEN_S16] = "s16",
};

static void usage(void)
{
	puts("Usage: tvchips generate -o FILE [OPTION]...\n\nWrite a test signal.\n");
	for (const struct setting *s = settings; s < settings + ARRAY_SIZE(settings); s++)
		printf("  --%s %-*s %s\n", s->name, 21 - (int)strlen(s->name), s->argument ?: "",
		       s->help);
}

static int refuse(const struct setting *setting, const char *text)
{
	return fail("--%s %s: expected %s: %s", setting->name, text, setting->argument,
		    setting->help);
}

static int parse_name(const struct setting *setting, const char *text,
		      const char *const *names, int count)
{
	for (int i = 0; i < count; i++)
		if (!strcmp(text, names[i]))
			return i;
	return refuse(setting, text);
}

/* Returns how many numbers @text holds, or -1. */
static int parse_numbers(const struct setting *setting, const char *text, double *values)
{
	static const int rooms[] = {
		[KIND_REAL] = 1, [KIND_WHOLE] = 1, [KIND_PAIR] = 2, [KIND_TRIPLE] = 3,
		[KIND_SKEWS] = GEN_MAX_SKEWS,
	};
	int room = rooms[setting->kind], count = 0;
	const char *next = text;
	char *end;

	do {
		double value = strtod(next, &end);

		if (end == next || count == room)
			return refuse(setting, text);
		if (!(value >= setting->min && value <= setting->max) ||
		    (setting->kind == KIND_WHOLE && value != floor(value)))
			return fail("--%s %s: expected a %snumber from %.10g to %.10g",
				    setting->name, text,
				    setting->kind == KIND_WHOLE ? "whole " : "",
				    setting->min, setting->max);
		values[count++] = value;
		next = end + 1;
	} while (*end == ',');

	if (*end || (count < room && setting->kind != KIND_SKEWS))
		return refuse(setting, text);
	return count;
}

/* Returns a negative number after printing why @text will not do. */
static int apply(const struct setting *setting, const char *text, struct gen_options *options)
{
	void *member = (char *)options + setting->offset;
	int ret = 0;

	switch (setting->kind) {
	case KIND_FLAG:
		*(bool *)member = true;
		break;
	case KIND_REAL:
	case KIND_WHOLE:
	case KIND_PAIR:
	case KIND_TRIPLE:
		ret = parse_numbers(setting, text, member);
		break;
	case KIND_SKEWS:
		ret = parse_numbers(setting, text, member);
		options->num_skews = ret;
		break;
	case KIND_TEXT:
		*(const char **)member = text;
		break;
	case KIND_SYSTEM:
		*(const struct tv_system **)member = gen_find_system(text);
		if (!gen_find_system(text))
			ret = fail("--%s %s: expected one of " SYSTEMS, setting->name, text);
		break;
	case KIND_PATTERN:
		ret = parse_name(setting, text, pattern_names, ARRAY_SIZE(pattern_names));
		options->pattern = ret;
		break;
	case KIND_FORMAT:
		ret = parse_name(setting, text, format_names, ARRAY_SIZE(format_names));
		options->format = ret;
		break;
	}
	return ret;
}

/* As for convert, a name such as NAME.u8 stands for --raw. */
static void format_from_name(struct gen_options *options)
{
	const char *dot = strrchr(options->output ?: "", '.');

	for (size_t i = 0; dot && options->format == GEN_TBC && i < ARRAY_SIZE(format_names); i++)
		if (!strcasecmp(dot + 1, format_names[i]))
			options->format = i;
}

static bool is_caption_row(const char *text)
{
	for (const char *c = text; *c; c++)
		if (*c < ' ' || *c > 'z')
			return false;
	return strlen(text) <= 32;
}

static const char *conflict(const struct gen_options *o)
{
	bool secam = o->system->coding == TV_SECAM ||
		     (o->next_system && o->next_system->coding == TV_SECAM);

	if (!o->output)
		return "no output file: give -o FILE";
	if (!strcmp(o->output, "-") && (o->format == GEN_TBC || o->svideo))
		return "standard output takes only a composite --raw stream";
	if ((o->field_id || o->secam_flip) && !secam)
		return "--field-id and --secam-flip need SECAM";
	if (o->caption && (o->system->raster->lines != 525 || !is_caption_row(o->caption)))
		return "--caption needs 525 lines, and takes up to 32 plain characters";
	if (o->progressive && o->field_lines != floor(o->field_lines))
		return "--progressive needs a whole number of --field-lines";
	if (!isnan(o->switch_frame) && !o->next_system)
		return "--switch-at needs --switch-to";
	if (o->switch_frame >= o->frames)
		return "--switch-at is past the last frame";
	return NULL;
}

/* Returns 0 with @options filled in, 1 after printing the help, or -1 after an error. */
int gen_parse(int argc, char **argv, struct gen_options *options)
{
	struct option longs[ARRAY_SIZE(settings) + 2] = { { "help", no_argument, NULL, 'h' } };
	const char *problem;
	int id;

	*options = (struct gen_options) {
		.system = gen_find_system("ntsc"),
		.format = GEN_TBC,
		.frames = 4,
		.setup = NAN,
		.colour = { 0.5, 0.5, 0.5 },
		.gain = 1,
		.chroma_level = 1,
		.burst_level = 1,
		.dropout_level = 130,
		.switch_frame = NAN,
	};
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		longs[i + 1] = (struct option) {
			.name = settings[i].name,
			.has_arg = settings[i].argument ? required_argument : no_argument,
			.val = i ? FIRST_ID + i : 'o',
		};

	optind = 0;
	while ((id = getopt_long(argc, argv, ":ho:", longs, NULL)) != -1) {
		if (id == 'h') {
			usage();
			return 1;
		}
		if (id == '?' || id == ':')
			return options_refuse(longs, argv, id);
		if (apply(&settings[id == 'o' ? 0 : id - FIRST_ID], optarg, options) < 0)
			return -1;
	}
	if (optind < argc)
		return fail("unexpected argument '%s'", argv[optind]);
	format_from_name(options);
	problem = conflict(options);
	if (problem)
		return fail("%s", problem);

	if (options->picture)
		options->pattern = GEN_PICTURE;
	if (!options->width)
		options->width = options->system->width;
	if (isnan(options->switch_frame))
		options->switch_frame = floor(options->frames / 2);
	return 0;
}
