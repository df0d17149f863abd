/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A 3D comb for NTSC and PAL sampled at four times the subcarrier.
 *
 * Each line is split into bands. A probe is a signed sum of two or four samples
 * of those bands, from this line and from lines of the fields around it. For each
 * cell of four samples, a small network senses how large some probes are, and from
 * that sets the gains with which others are added to the line's centre band to
 * give chroma. scripts/separator/fit.py chooses the probes and fits the network.
 *
 * Luma is the line less that chroma. Nothing is fed back, so an error cannot linger;
 * and what is added is limited by the field's own detail, so that other fields leave
 * no ghost in a plain one.
 */
#ifndef VICVBS_DSP_COMB3D_H
#define VICVBS_DSP_COMB3D_H

#include "kernel.h"
#include "lines.h"

/* The kernels take this many cells at a time. */
#define DSP_CELL_BLOCK		(3 * DSP_BLOCK)
#define DSP_MAX_CELLS		(5 * DSP_CELL_BLOCK)

#define DSP_COMB3D_LINES	(2 * 625 + 6)
#define DSP_COMB3D_PLACES	32
#define DSP_COMB3D_LAYERS	3
#define DSP_COMB3D_NODES	48
#define DSP_COMB3D_COMING	128
#define DSP_COMB3D_WEIGHTS	3072

/*
 * Spares make the ring of bands five fields long. A line then overwrites one from the same height
 * in the picture, which the same CPU is likely to have in its cache. A frame of 525 lines gets 257
 * spares, so that many lines may be pushed before a split or a job is done.
 */
#define DSP_COMB3D_LENT_LINES(frame)	((5 * (frame) + 1) / 2)
#define DSP_COMB3D_SPARES	(DSP_COMB3D_LENT_LINES(625) - DSP_COMB3D_LINES)
#define DSP_COMB3D_LEAD		256

/* A value for each cell of a line. The margin stays 0, and also serves the row before. */
struct dsp_comb3d_row {
	s16 margin[DSP_BLOCK];
	s16 s[DSP_MAX_CELLS];
} __aligned(32);

/* The first four add up to the line. Frequencies are those of NTSC. */
enum dsp_band {
	DSP_BAND_CENTRE,	/* within 0.9 MHz of the subcarrier */
	DSP_BAND_UPPER,		/* the rest above it */
	DSP_BAND_LOWER,		/* the rest below it, down to 1.8 MHz */
	DSP_BAND_LUMA,
	DSP_BAND_SWITCHED,	/* PAL: the centre with V inverted, a quarter turn on */
	DSP_BANDS
};

/* Row 4 b + p of @rows has sample p of each cell in band b. */
struct dsp_bands {
	struct dsp_comb3d_row rows[4 * DSP_BANDS];
	s16 margin[DSP_BLOCK];
};

/**
 * struct dsp_probe - a signed sum of samples
 * @count:	its terms: 2 or 4
 * @added:	how many of them, at least half, are added; the last are subtracted
 * @terms:	the samples
 * @terms.place:	index in &dsp_network.places of the line
 * @terms.band:	an &enum dsp_band
 * @terms.shift:	samples to the right
 */
struct dsp_probe {
	u8 count;
	u8 added;
	struct {
		u8 place;
		u8 band;
		s8 shift;
	} terms[4];
};

/**
 * struct dsp_network - what is fitted for one system and one reach in time
 * @places:	the lines that it reads
 * @places.field:	fields later than the line being separated
 * @places.row:	rows of a frame lower than that
 * @num_places:	how many
 * @sizes:	the number of inputs, then of each layer's nodes, which is even
 * @sensed:	a probe for each input
 * @mixed:	a probe for each node of the last layer. The first is the line's own
 *		centre band, which can only be taken away; the others are 0 in a
 *		plain colour.
 * @guards:	two probes of this field alone, which are both 0 only where it is plain
 * @weights:	for each node in turn, in 1/8192: those of its inputs, then its bias
 */
struct dsp_network {
	struct {
		s8 field;
		s8 row;
	} places[DSP_COMB3D_PLACES];
	unsigned int num_places;
	u8 sizes[DSP_COMB3D_LAYERS + 1];
	const struct dsp_probe *sensed;
	const struct dsp_probe *mixed;
	const struct dsp_probe *guards;
	const s16 *weights;
};

/* For NTSC and for PAL: with earlier fields only, and with two later ones as well. */
extern const struct dsp_network dsp_networks[2][2];

/**
 * struct dsp_comb3d_line - a line in the field memories
 * @raw:	as it came
 * @axis:	the subcarrier's angle at the first cell
 * @run:	lines of one unbroken, standard raster have the same
 * @v_inverted:	PAL's switch
 * @usable:	it has a burst that tells @axis
 * @bands:	its picture, if so
 */
struct dsp_comb3d_line {
	struct dsp_line_memory raw;
	u32 axis;
	u32 run;
	bool v_inverted;
	bool usable;
	struct dsp_bands *bands;
};

/**
 * struct dsp_comb3d_split - a line that has yet to be split into bands
 * @bands:	where they go
 * @samples:	its cells
 * @axis:	as in &struct dsp_comb3d_line
 */
struct dsp_comb3d_split {
	struct dsp_bands *bands;
	const s16 *samples;
	u32 axis;
};

/**
 * struct dsp_comb3d_job - a line that has yet to be separated
 * @bands:	the line at each of the network's places
 * @slips:	how many samples further right its picture lies
 * @samples:	the line's own cells
 * @vacant:	the bands that this thread will write next, or NULL if that is not known
 * @distant:	a bit for each place whose next line came too long ago to be in the cache
 * @ahead:	the network is the one that looks ahead
 */
struct dsp_comb3d_job {
	const struct dsp_bands *bands[DSP_COMB3D_PLACES];
	s8 slips[DSP_COMB3D_PLACES];
	const s16 *samples;
	const struct dsp_bands *vacant;
	u32 distant;
	bool ahead;
};

/**
 * struct dsp_comb3d_work - what the kernels are given, and hand to one another; starts as zeros
 * @nodes:	the probes' sizes, then the network's inputs, and then its outputs
 * @samples:	a line, by cells; or the field's own detail
 * @sums:	what is left of it; or chroma, by cells
 * @end:	margin
 * @halves:	the even and the odd samples of a line
 * @starts:	for each place, the row of each of a cell's samples in the first band
 * @hidden:	the hidden layers' nodes, for one block of cells
 * @bands:	as in the job
 * @slips:	as in the job
 * @next:	the bands that the next split will write, to fetch meanwhile, or NULL
 * @coming:	rows that the next line will be the first to read, to fetch meanwhile
 * @num_coming:	how many
 * @turn:	as in the comb
 * @cells:	as in the comb
 */
struct dsp_comb3d_work {
	struct dsp_comb3d_row nodes[2 + DSP_COMB3D_NODES];
	struct dsp_comb3d_row samples[4];
	struct dsp_comb3d_row sums[4];
	s16 end[DSP_BLOCK];
	s16 halves[2][2 * DSP_MAX_CELLS];
	const s16 *starts[DSP_COMB3D_PLACES][4];
	s16 hidden[DSP_COMB3D_LAYERS - 1][DSP_COMB3D_NODES * DSP_CELL_BLOCK];
	const struct dsp_bands *bands[DSP_COMB3D_PLACES];
	s8 slips[DSP_COMB3D_PLACES];
	const struct dsp_bands *next;
	const struct dsp_comb3d_row *coming[DSP_COMB3D_COMING];
	unsigned int num_coming;
	int turn;
	unsigned int cells;
} __aligned(64);

/**
 * struct dsp_comb3d - the comb with its field memories; starts as zeros
 * @lines:	the last two frames and a few lines
 * @bands:	their bands, in a ring that goes on through @spares
 * @weights:	of the system's two networks, each twice over for vec_load_twin()
 * @fresh:	for each of their places, a bit for each row of its bands that is read
 *		there before anywhere else in that field
 * @gate:	measures bursts
 * @hz:		the subcarrier, or 0 if the stream's rate suits none
 * @pal:	it is PAL's, PAL-M's or PAL-N's
 * @frame:	lines in a frame
 * @burst:	the first sample of the gate
 * @first:	the first sample of the first cell
 * @turn:	1, or -1 where all shifts and angles are mirrored
 * @cells:	in a line, a multiple of DSP_CELL_BLOCK
 * @spares:	what dsp_comb3d_lend() gave
 * @num_spares:	how many
 * @drift:	the mean error in phase at each place. Only the members from here on change
 *		with each line, so they have their own cache lines.
 * @newest:	index in @lines
 * @vacant:	index in the ring of @bands of those for the next line
 * @run:	as in the newest line
 */
struct dsp_comb3d {
	struct dsp_comb3d_line lines[DSP_COMB3D_LINES];
	struct dsp_bands bands[DSP_COMB3D_LINES];
	s16 weights[2][2 * DSP_COMB3D_WEIGHTS] __aligned(4);
	u32 fresh[2][DSP_COMB3D_PLACES];
	struct dsp_gate gate;
	u32 hz;
	bool pal;
	int frame;
	int burst;
	int first;
	int turn;
	unsigned int cells;
	struct dsp_bands *spares;
	int num_spares;
	s32 drift[DSP_COMB3D_PLACES] __aligned(64);
	int newest;
	int vacant;
	u32 run;
};

void dsp_comb3d_init(struct dsp_comb3d *comb, const struct dsp_stream *stream);

/*
 * Most of the work is in splits and jobs, which change nothing in the comb and may be done on
 * other threads. A job needs every split that came before it. Both must be done before the next
 * push, or within DSP_COMB3D_LEAD pushes once the comb has been lent zeroed @spares.
 */
void dsp_comb3d_lend(struct dsp_comb3d *comb, struct dsp_bands spares[DSP_COMB3D_SPARES]);

/* Stores @line. Returns true if that leaves @split to be done. */
bool dsp_comb3d_push(struct dsp_comb3d *comb, const struct dsp_line *line,
		     struct dsp_comb3d_split *split);
void dsp_comb3d_split_line(const struct dsp_comb3d *comb, const struct dsp_comb3d_split *split,
			   struct dsp_comb3d_work *work);

/* The line that came @age, at most a frame, before the last; NULL if there was none. */
const struct dsp_line *dsp_comb3d_line(const struct dsp_comb3d *comb, int age);

/*
 * Makes the @job of separating that line, which looks ahead if the line is a frame old. Returns
 * false unless the lines around it have the raster and the subcarrier phases that the standard
 * gives them.
 */
bool dsp_comb3d_gather(struct dsp_comb3d *comb, int age, struct dsp_comb3d_job *job);

/* Separates the cells of the job's line into @y and @c. */
void dsp_comb3d_separate(const struct dsp_comb3d *comb, const struct dsp_comb3d_job *job, s16 *y,
			 s16 *c, struct dsp_comb3d_work *work);

/* @sin and @cos are of twice the subcarrier's angle; both are 0 to leave out the last band. */
DSP_KERNEL(void, dsp_comb3d_split, struct dsp_bands *bands, const s16 *line, s16 sin, s16 cos,
	   struct dsp_comb3d_work *work);

/* @network is one of dsp_networks[][]. The first of its places is @line's own. */
DSP_KERNEL(void, dsp_comb3d_run, s16 *y, s16 *c, const s16 *line,
	   const struct dsp_network *network, const s16 *weights, struct dsp_comb3d_work *work);

#endif
