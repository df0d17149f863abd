// SPDX-License-Identifier: GPL-2.0
/* The 3D comb's field memories: which lines may be combed together, and how they line up. */

#include <linux/string.h>

#include "colour.h"
#include "comb3d.h"
#include "maths.h"

#define GATE_START_NS		5530
#define GATE_NS			2300
#define PICTURE_60HZ_NS		8950
#define PICTURE_50HZ_NS		9550
#define PICTURE_LENGTH_NS	53300

/* An eighth of a standard burst, as the gate gives it */
#define WEAKEST_BURST		(16 * DSP_BURST / 8)
#define MAX_PHASE_ERROR		DSP_DEGREES(15)
#define MAX_MEAN_PHASE_ERROR	DSP_DEGREES(6)
#define MAX_SLIP		3

/*
 * The subcarriers of PAL-M and PAL-N move by a quarter turn from line to line
 * where PAL's moves by three, which makes them its mirror image.
 */
static const struct {
	u16 width;
	u16 lines;
	u32 hz;
	int turn;
} systems[] = {
	{ 910, 525, DSP_FSC_NTSC, 1 },
	{ 1135, 625, DSP_FSC_PAL, 1 },
	{ 909, 525, DSP_FSC_PAL_M, -1 },
	{ 917, 625, DSP_FSC_PAL_N, -1 },
};

static void load_weights(s16 *twins, const struct dsp_network *network)
{
	const s16 *weight = network->weights;

	for (int layer = 0; layer < DSP_COMB3D_LAYERS; layer++) {
		for (int i = (network->sizes[layer] + 1) * network->sizes[layer + 1]; i; i--) {
			*twins++ = *weight;
			*twins++ = *weight++;
		}
	}
}

static void mark_rows(u32 *read, const struct dsp_probe *probes, int count, int first, int last)
{
	for (const struct dsp_probe *probe = probes; probe < probes + count; probe++)
		for (int i = 0; i < probe->count; i++)
			for (int n = first; n <= last; n++)
				read[probe->terms[i].place] |=
					BIT(4 * probe->terms[i].band +
					    ((n + probe->terms[i].shift) & 3));
}

/* A line passes a field's lower places first. */
static void find_fresh(u32 *fresh, const struct dsp_network *network)
{
	u32 read[DSP_COMB3D_PLACES] = { };

	mark_rows(read, network->sensed, network->sizes[0], 1, 2);
	mark_rows(read, network->mixed, network->sizes[DSP_COMB3D_LAYERS], 0, 3);
	for (unsigned int i = 0; i < network->num_places; i++) {
		fresh[i] = read[i];
		for (unsigned int k = 0; k < network->num_places; k++)
			if (network->places[k].field == network->places[i].field &&
			    network->places[k].row > network->places[i].row)
				fresh[i] &= ~read[k];
	}
}

void dsp_comb3d_init(struct dsp_comb3d *comb, const struct dsp_stream *stream)
{
	comb->frame = stream->lines;
	for (unsigned int i = 0; i < ARRAY_SIZE(systems); i++) {
		if (systems[i].width == stream->width && systems[i].lines == stream->lines) {
			comb->hz = systems[i].hz;
			comb->turn = systems[i].turn;
		}
	}
	if (!comb->hz)
		return;

	comb->pal = comb->hz != DSP_FSC_NTSC;
	comb->burst = dsp_samples(stream, GATE_START_NS);
	comb->first = dsp_samples(stream, comb->frame == 525 ? PICTURE_60HZ_NS : PICTURE_50HZ_NS);
	comb->cells = DIV_ROUND_UP(dsp_samples(stream, PICTURE_LENGTH_NS),
				   4 * DSP_CELL_BLOCK) * DSP_CELL_BLOCK;
	dsp_gate_init(&comb->gate, DSP_QUARTER_TURN, dsp_samples(stream, GATE_NS));
	for (int ahead = 0; ahead < 2; ahead++) {
		load_weights(comb->weights[ahead], &dsp_networks[comb->pal][ahead]);
		find_fresh(comb->fresh[ahead], &dsp_networks[comb->pal][ahead]);
	}
}

static int ring_length(const struct dsp_comb3d *comb)
{
	return DSP_COMB3D_LINES - 2 * (625 - comb->frame);
}

static const struct dsp_comb3d_line *line_at(const struct dsp_comb3d *comb, int age)
{
	return &comb->lines[comb->newest - age + (age > comb->newest ? ring_length(comb) : 0)];
}

const struct dsp_line *dsp_comb3d_line(const struct dsp_comb3d *comb, int age)
{
	const struct dsp_line *line = &line_at(comb, age)->raw.line;

	return line->y ? line : NULL;
}

/* Leaves the burst in @kept, with its phase counted from the first cell, or zero. */
static void measure_burst(const struct dsp_comb3d *comb, struct dsp_line_memory *kept)
{
	struct dsp_vector burst = dsp_gate_measure(&comb->gate, kept->line.y + comb->burst);

	if (!(kept->line.flags & DSP_LINE_SYNC) || abs(burst.x) + abs(burst.y) < WEAKEST_BURST)
		burst = (struct dsp_vector){ };
	kept->burst = dsp_vector_turn(burst, comb->first - comb->burst);
}

/* A burst is a cosine a quarter turn ahead of the subcarrier. PAL's swings to either side. */
static bool find_axis(const struct dsp_comb3d *comb, struct dsp_comb3d_line *line)
{
	const struct dsp_line_memory *now = &line->raw, *last = &line_at(comb, 1)->raw;
	struct dsp_vector before = dsp_vector_turn(last->burst, now->line.start - last->line.start);
	s32 swing;

	if (dsp_vector_is_zero(now->burst))
		return false;
	line->axis = dsp_angle(now->burst.x, now->burst.y) - DSP_QUARTER_TURN;
	if (!comb->pal)
		return true;
	if (dsp_vector_is_zero(before))
		return false;

	swing = dsp_angle(dsp_vector_along(now->burst, before),
			  dsp_vector_across(now->burst, before));
	line->axis -= swing / 2;
	line->v_inverted = swing > 0;
	return dsp_angle_size(dsp_angle_size(swing) - DSP_QUARTER_TURN) < 2 * MAX_PHASE_ERROR;
}

void dsp_comb3d_lend(struct dsp_comb3d *comb, struct dsp_bands spares[DSP_COMB3D_SPARES])
{
	comb->spares = spares;
	comb->num_spares = DSP_COMB3D_LENT_LINES(comb->frame) - ring_length(comb);
}

static struct dsp_bands *take_bands(struct dsp_comb3d *comb)
{
	int index = comb->vacant, own = ring_length(comb);

	comb->vacant = index + 1 < own + comb->num_spares ? index + 1 : 0;
	return index < own ? &comb->bands[index] : &comb->spares[index - own];
}

bool dsp_comb3d_push(struct dsp_comb3d *comb, const struct dsp_line *line,
		     struct dsp_comb3d_split *split)
{
	struct dsp_comb3d_line *kept;

	comb->newest = comb->newest + 1 < ring_length(comb) ? comb->newest + 1 : 0;
	kept = &comb->lines[comb->newest];
	dsp_line_memory_store(&kept->raw, line, line->y);
	if (!comb->hz)
		return false;

	if (line->flags & (DSP_LINE_RESTART | DSP_LINE_FOUND) || !(line->flags & DSP_LINE_LOCKED) ||
	    !line->place.standard || comb->frame != (line->place.is_60hz ? 525 : 625))
		comb->run++;
	kept->run = comb->run;
	measure_burst(comb, &kept->raw);
	kept->usable = find_axis(comb, kept);
	kept->bands = take_bands(comb);
	*split = (struct dsp_comb3d_split){
		.bands = kept->bands,
		.samples = kept->raw.line.y + comb->first,
		.axis = kept->axis,
	};
	return kept->usable;
}

void dsp_comb3d_split_line(const struct dsp_comb3d *comb, const struct dsp_comb3d_split *split,
			   struct dsp_comb3d_work *work)
{
	int turn = comb->pal * comb->turn;

	work->cells = comb->cells;
	/* Splits that are done later come in a row, with no job between them to prefetch. */
	work->next = comb->spares ? split->bands + 1 : NULL;
	dsp_call(dsp_comb3d_split, split->bands, split->samples, turn * dsp_sin(2 * split->axis),
		 turn * dsp_cos(2 * split->axis), work);
}

/*
 * Finds by how many samples @other, at @place so many fields later and rows lower than
 * @line, must be moved to have the standard's phase. Its sync edge has to agree.
 */
static bool line_up(struct dsp_comb3d *comb, const struct dsp_comb3d_line *line,
		    const struct dsp_comb3d_line *other, struct dsp_comb3d_job *job,
		    unsigned int place, int field, int row)
{
	const struct dsp_line *a = &line->raw.line, *b = &other->raw.line;
	int turns = comb->pal ? comb->turn * (7 * field + 3 * row) / 2 : field + row;
	s32 apart = b->edge - a->edge, near = (apart + 32768) >> 16;
	u32 behind = line->axis + (turns - near) * DSP_QUARTER_TURN - other->axis;
	s32 more = (s32)(behind + DSP_QUARTER_TURN / 2) >> 30;
	s32 error = behind - more * DSP_QUARTER_TURN;

	if (!other->usable || other->run != line->run || abs(near) > MAX_SLIP ||
	    abs(2 * (b->place.line - a->place.line) - row) > 1 ||
	    (other->v_inverted ^ line->v_inverted) != (turns & 1))
		return false;

	if (dsp_angle_size(error) > MAX_PHASE_ERROR ||
	    abs(apart - (near + more) * 65536) >= 32768 + min(4 * a->noise, 49152U))
		return false;

	job->slips[place] = near + more;
	comb->drift[place] += (error - comb->drift[place]) / 8;
	return abs(comb->drift[place]) < MAX_MEAN_PHASE_ERROR;
}

bool dsp_comb3d_gather(struct dsp_comb3d *comb, int age, struct dsp_comb3d_job *job)
{
	const struct dsp_comb3d_line *line = line_at(comb, age);
	const struct dsp_network *network;

	job->ahead = age >= comb->frame;
	job->distant = 0;
	network = &dsp_networks[comb->pal][job->ahead];
	for (unsigned int i = 0; i < network->num_places; i++) {
		int field = network->places[i].field, row = network->places[i].row;
		int other = age - (field * comb->frame + row) / 2;

		if (other < 0 || other >= ring_length(comb) ||
		    !line_up(comb, line, line_at(comb, other), job, i, field, row))
			return false;
		job->bands[i] = line_at(comb, other)->bands;
		/* A job that is done later finds the newest lines gone from the cache too. */
		if (other > 2 || comb->spares)
			job->distant |= BIT(i);
		if (other > 2) {
			__builtin_prefetch(&line_at(comb, other - 1)->raw.line);
			__builtin_prefetch(&line_at(comb, other - 1)->axis);
		}
	}
	job->samples = line->raw.line.y + comb->first;
	job->vacant = comb->spares ? NULL : &comb->bands[comb->vacant];

	/* The cells of a PAL line that is over 4% short would reach past its stored samples. */
	return comb->first + 4 * comb->cells <= line->raw.line.span + DSP_COMB_LEAD;
}

static void expect(struct dsp_comb3d_work *work, const struct dsp_bands *bands, u32 rows)
{
	for (; rows && work->num_coming < DSP_COMB3D_COMING; rows &= rows - 1)
		work->coming[work->num_coming++] = &bands->rows[__builtin_ctz(rows)];
}

void dsp_comb3d_separate(const struct dsp_comb3d *comb, const struct dsp_comb3d_job *job, s16 *y,
			 s16 *c, struct dsp_comb3d_work *work)
{
	work->turn = comb->turn;
	work->cells = comb->cells;
	memcpy(work->bands, job->bands, sizeof(work->bands));
	memcpy(work->slips, job->slips, sizeof(work->slips));

	/* Where the ring wraps, the wrong bands are fetched, which costs only time. */
	work->num_coming = 0;
	for (u32 places = job->distant; places; places &= places - 1) {
		unsigned int i = __builtin_ctz(places);

		expect(work, job->bands[i] + 1, comb->fresh[job->ahead][i]);
	}
	if (job->vacant)
		expect(work, job->vacant, BIT(4 * (DSP_BANDS - !comb->pal)) - 1);

	dsp_call(dsp_comb3d_run, y + comb->first, c + comb->first, job->samples,
		 &dsp_networks[comb->pal][job->ahead], comb->weights[job->ahead], work);
}
