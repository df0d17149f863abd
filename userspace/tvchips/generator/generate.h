/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The test signal generator. Levels are fractions of white over blanking, and
 * times are microseconds after a line's sync edge, unless a name says otherwise.
 */
#ifndef TVCHIPS_GENERATE_H
#define TVCHIPS_GENERATE_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <media/tvchips/tv-systems.h>

#define GEN_PIXELS		720
#define GEN_PIXEL_MHZ		13.5
#define GEN_MIN_WIDTH		858
#define GEN_MAX_WIDTH		4096
#define GEN_MAX_SKEWS		16

/* Room for the longest line, and for what a filter reads on either side of it. */
#define GEN_MAX_LINE		(3 * GEN_MAX_WIDTH)
#define GEN_MARGIN		128

enum gen_pattern {
	GEN_BARS,
	GEN_BARS100,
	GEN_RAMP,
	GEN_MULTIBURST,
	GEN_ZONEPLATE,
	GEN_FLAT,
	GEN_PICTURE,
};

enum gen_format {
	GEN_U8,
	GEN_U16,
	GEN_S16,
	GEN_TBC,
};

/* The command line, in the units that its help gives. */
struct gen_options {
	const char *output;
	const char *picture;
	const char *caption;
	const struct tv_system *system;
	const struct tv_system *next_system;
	enum gen_pattern pattern;
	enum gen_format format;
	int num_skews;
	bool svideo;
	bool field_id;
	bool progressive;
	bool copy_protection;
	double frames;
	double width;
	double setup;
	double colour[3];
	double pan;
	double seed;
	double noise;
	double gain;
	double offset;
	double hum;
	double over_white;
	double chroma_level;
	double burst_level;
	double subcarrier_offset;
	double missing_burst;
	double phase_jump;
	double secam_flip;
	double start;
	double field_lines;
	double line_rate;
	double jitter;
	double head_switch;
	double skew[GEN_MAX_SKEWS];
	double dropouts;
	double dropout_level;
	double loss[2];
	double switch_frame;
};

/**
 * struct gen_line - a line of the signal, and the samples that fall in it
 * @system:	its colour system
 * @index:	lines since line 1 of the first frame
 * @frame:	its frame, which begins with line 1
 * @number:	its number in that frame, from 1
 * @field:	its field, which begins with vertical sync; -1 before the first
 * @half:	half lines from the start of that vertical sync to this line
 * @halves:	half lines in a field
 * @row:	its row in the frame's picture
 * @from:	start of the picture on this line
 * @to:		end of the picture; not above @from on a blanked line
 * @period:	length of a whole line
 * @first:	position of the first sample in the stream
 * @count:	number of samples
 * @time:	time of the first sample
 * @step:	time from one sample to the next
 */
struct gen_line {
	const struct tv_system *system;
	int64_t index;
	int64_t frame;
	int number;
	int64_t field;
	int half;
	int halves;
	int row;
	double from;
	double to;
	double period;
	int64_t first;
	int count;
	double time;
	double step;
};

/* A line of samples with zeroed margins. */
struct gen_buffer {
	float before[GEN_MARGIN];
	float s[GEN_MAX_LINE + GEN_MARGIN];
};

/* Y, B-Y and R-Y of a line. */
struct gen_components {
	struct gen_buffer y;
	struct gen_buffer b;
	struct gen_buffer r;
};

struct gen_filter {
	int reach;
	float taps[2 * GEN_MARGIN + 1];
};

struct gen_coder {
	const struct gen_options *options;
	double rate;
	struct gen_filter low_pass;
	struct gen_filter bell;
	struct gen_buffer work[2];
};

struct gen_picture;
struct gen_output;

/* The systems' table has whole numbers: nanoseconds, thousandths and fractions. */
static inline double gen_us(int ns)
{
	return ns / 1e3;
}

static inline double gen_sync_depth(const struct tv_raster *raster)
{
	return (double)raster->sync[0] / raster->sync[1];
}

static inline double gen_frame_hz(const struct tv_raster *raster)
{
	return (double)raster->line_hz[0] / (raster->line_hz[1] * raster->lines);
}

/* A raised-cosine step, half way up at time 0. Its 10% to 90% is 0.59 of its length. */
static inline double gen_step(double time, double edge)
{
	double half = edge * (0.5 / 0.59);

	if (fabs(time) >= half)
		return time > 0;
	return 0.5 + 0.5 * sin(M_PI_2 * time / half);
}

static inline double gen_gate(double time, double from, double to, double edge)
{
	return gen_step(time - from, edge) * gen_step(to - time, edge);
}

/* caption.c */
void gen_add_caption(const char *text, const struct gen_line *line, float *y);

/* system.c */
const struct tv_system *gen_find_system(const char *name);
double gen_subcarrier_hz(const struct tv_system *system);
double gen_sample_rate(const struct gen_options *options);
double gen_setup(const struct gen_options *options, const struct tv_system *system);

/* math.c */
double gen_uniform(uint64_t *state);
void gen_gaussians(uint64_t *state, float pair[2]);
double gen_sinc(double x);
void gen_convolve(const struct gen_filter *filter, const struct gen_buffer *in,
		  float *restrict out, int count);
void gen_split_rgb(const double rgb[3], float components[3]);

/* picture.c */
struct gen_picture *gen_picture_load(const char *path, int rows);
void gen_picture_sample(const struct gen_picture *picture, int row, double x,
			float components[3]);

/* pattern.c */
void gen_draw(const struct gen_options *options, const struct gen_picture *picture,
	      const struct gen_line *line, struct gen_components *out);

/* sync.c */
void gen_place_line(const struct gen_options *options, int64_t index, struct gen_line *line);
void gen_add_sync(const struct gen_options *options, const struct gen_line *line, float *y);

/* colour.c */
void gen_coder_init(struct gen_coder *coder, const struct gen_options *options);
void gen_encode(struct gen_coder *coder, const struct gen_line *line,
		const struct gen_components *in, float *chroma);

/* stream.c */
int gen_stream(const struct gen_options *options);

/* output.c */
struct gen_output *gen_output_open(const struct gen_options *options);
int gen_output_write(struct gen_output *output, const float *y, const float *c, int count);
int gen_output_close(struct gen_output *output, int status);

/* options.c */
int gen_parse(int argc, char **argv, struct gen_options *options);

#endif
