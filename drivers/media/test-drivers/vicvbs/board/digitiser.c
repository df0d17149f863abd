// SPDX-License-Identifier: GPL-2.0
/*
 * The digitiser. A frame may begin anywhere in an input buffer, so one frame is
 * kept whole while the next is built.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "../dsp/fir.h"
#include "../dsp/pack.h"
#include "digitiser.h"

#define MAX_FIELD_ROWS		288

/* Rows at a field's end that may be late, and are then copies of the row above. */
#define LATE_ROWS		4

#define ROWS_PER_READ		32

/* Packed rows have only eight bits, and half as much to take through the caches. */
struct frame {
	union {
		struct dsp_row deep[2][MAX_FIELD_ROWS];
		s16 packed[2][MAX_FIELD_ROWS][DSP_PACKED_WIDTH] __aligned(64);
	};
	bool is_packed;
	unsigned int count[2];
	unsigned int locked_rows;
	unsigned int colour_rows;
	bool is_60hz;
};

/**
 * struct digitiser - the state
 * @frames:	the whole frame, and the one being built
 * @black:	stands for rows that never came
 * @widened:	a packed row that is wanted deep after all
 * @packed:	the row being written, and a second for NV12's chroma
 * @work:	for conversion to RGB
 * @count:	frames that have ended
 * @packs:	frames that begin now are packed
 * @whole:	index of the whole frame
 * @ended:	the frame that the last row belonged to has been given up as whole
 * @last:	that row's place in its frame
 */
struct digitiser {
	struct frame frames[2];
	struct dsp_row black;
	struct dsp_row widened;
	s16 packed[2][DSP_PACKED_WIDTH] __aligned(32);
	s16 work[2 * DSP_PACKED_WIDTH];
	u32 count;
	bool packs;
	bool whole;
	bool ended;
	unsigned int last;
};

static void end_frame(struct digitiser *d)
{
	struct frame *next = &d->frames[d->whole];

	memset(next->count, 0, sizeof(next->count));
	next->locked_rows = 0;
	next->colour_rows = 0;
	d->whole = !d->whole;
	d->ended = true;
	d->count++;
}

static void keep_row(struct frame *frame, unsigned int field, unsigned int index,
		     const struct dsp_row *row)
{
	if (frame->is_packed)
		dsp_call(dsp_pack, frame->packed[field][index], row);
	else
		dsp_call(dsp_copy, (s16 *)&frame->deep[field][index], (const s16 *)row,
			 DSP_ROW_WIDTH + 2 * DSP_ROW_CHROMA);
}

static void digitiser_row(struct stage *stage, struct dsp_row *row)
{
	unsigned int place = row->field * MAX_FIELD_ROWS + row->row;
	struct digitiser *d = stage->state;
	struct frame *frame;

	if (place < d->last) {
		if (!d->ended && d->frames[!d->whole].count[1])
			end_frame(d);
		d->ended = false;
	}
	d->last = place;
	if (d->ended)
		return;

	frame = &d->frames[!d->whole];
	if (!frame->count[0] && !frame->count[1])
		frame->is_packed = d->packs;
	/* What was in the place of a row that never came may be of the other form. */
	for (unsigned int i = frame->count[row->field]; i < row->row; i++)
		keep_row(frame, row->field, i, &d->black);
	keep_row(frame, row->field, row->row, row);
	frame->count[row->field] = row->row + 1;
	frame->locked_rows += row->locked;
	frame->colour_rows += row->colour;
	frame->is_60hz = row->is_60hz;
	if (row->field && row->row + 1 == dsp_field_rows(row->is_60hz))
		end_frame(d);
}

static bool is_deep(enum path_encoding encoding)
{
	return encoding == PATH_Y210 || encoding == PATH_Y216;
}

void digitiser_expect(struct stage *stage, enum path_encoding encoding)
{
	struct digitiser *d = stage->state;

	d->packs = !is_deep(encoding);
}

void digitiser_drain(struct stage *stage)
{
	struct digitiser *d = stage->state;
	const struct frame *frame = &d->frames[!d->whole];

	if (frame->count[1] + LATE_ROWS >= dsp_field_rows(frame->is_60hz))
		end_frame(d);
}

u32 digitiser_frames(const struct stage *stage)
{
	const struct digitiser *d = stage->state;

	return d->count;
}

struct path_verdict digitiser_verdict(const struct stage *stage)
{
	const struct digitiser *d = stage->state;
	const struct frame *frame = &d->frames[d->whole];
	unsigned int half = dsp_field_rows(frame->is_60hz);

	return (struct path_verdict){ frame->locked_rows > half, frame->colour_rows > half };
}

/* A row's pixels, in one of the two forms */
struct pixels {
	const s16 *packed;
	const struct dsp_row *deep;
};

/* The pixels for row @row of @height. A frame of the other height is scaled to fill. */
static struct pixels source_row(const struct digitiser *d, unsigned int row, unsigned int height)
{
	const struct frame *frame = &d->frames[d->whole];
	unsigned int field = dsp_field_is_lower(0, height == 480) != (row & 1);
	unsigned int rows = dsp_field_rows(frame->is_60hz), count;

	/* A field that never came, as at an edit, is the other one again. */
	if (!frame->count[field])
		field = !field;
	count = frame->count[field];
	row = (row / 2 * 2 + 1) * rows / height;
	if (row >= count && count + LATE_ROWS < rows)
		return (struct pixels){ .deep = &d->black };
	row = min(row, count - 1);
	if (frame->is_packed)
		return (struct pixels){ .packed = frame->packed[field][row] };
	return (struct pixels){ .deep = &frame->deep[field][row] };
}

static const s16 *packed_of(struct pixels row, s16 *spare)
{
	if (row.packed)
		return row.packed;
	dsp_call(dsp_pack, spare, row.deep);
	return spare;
}

static const struct dsp_row *deep_of(struct pixels row, struct dsp_row *spare)
{
	if (row.deep)
		return row.deep;
	for (unsigned int i = 0; i < DSP_ROW_WIDTH; i++) {
		u16 pixel = row.packed[i];
		s16 *chroma = i & 1 ? spare->cr : spare->cb;

		spare->y[i] = ((pixel & 0xff) - 16) * (1 << DSP_PIXEL_SHIFT);
		chroma[i / 2] = ((pixel >> 8) - 128) * (1 << DSP_PIXEL_SHIFT);
	}
	return spare;
}

/* Each field has its own rows of chroma, sited as in MPEG-2. */
static void write_nv12_chroma(struct digitiser *d, const struct path_format *format,
			      u8 *buffer, unsigned int row)
{
	unsigned int near = row / 2 * 4 + (row & 1 ? 3 : 0), far = near ^ 2;
	u8 *out = buffer + (format->height + row) * format->stride;

	dsp_call(dsp_write_chroma, out,
		 packed_of(source_row(d, near, format->height), d->packed[0]),
		 packed_of(source_row(d, far, format->height), d->packed[1]));
	memset(out + DSP_ROW_WIDTH, 0, format->stride - DSP_ROW_WIDTH);
}

/* Returns the bytes in a pixel. */
static unsigned int write_row(struct digitiser *d, enum path_encoding encoding, u8 *out,
			      struct pixels row)
{
	unsigned int bytes = encoding == PATH_RGB24 || encoding == PATH_BGR24 ? 3 : 4;
	const s16 *pixels;

	if (is_deep(encoding)) {
		dsp_call(dsp_write_deep, out, deep_of(row, &d->widened), d->work,
			 encoding == PATH_Y210 ? 10 : 14);
		return 4;
	}

	pixels = packed_of(row, d->packed[0]);
	switch (encoding) {
	case PATH_YUYV:
		dsp_call(dsp_write_yuyv, out, pixels);
		return 2;
	case PATH_UYVY:
		dsp_call(dsp_write_uyvy, out, pixels);
		return 2;
	case PATH_NV12:
		dsp_call(dsp_write_luma, out, pixels);
		return 1;
	default:
		dsp_call(dsp_write_rgb, out, pixels, d->work, bytes,
			 encoding == PATH_BGR24 || encoding == PATH_BGRX32);
		return bytes;
	}
}

unsigned int digitiser_read(struct stage *stage, const struct path_format *format, u8 *buffer,
			    unsigned int row)
{
	unsigned int end = min(row + ROWS_PER_READ, format->height);
	struct digitiser *d = stage->state;

	for (; row < end; row++) {
		u8 *out = buffer + row * format->stride;
		unsigned int used = DSP_ROW_WIDTH * write_row(d, format->encoding, out,
							      source_row(d, row, format->height));

		if (used < format->stride)
			memset(out + used, 0, format->stride - used);
		if (format->encoding == PATH_NV12 && !(row & 1))
			write_nv12_chroma(d, format, buffer, row / 2);
	}
	return row;
}

const struct chip_model digitiser_model = {
	.name = "digitiser",
	.input = CHIP_SIGNAL_ROWS,
	.state_size = sizeof(struct digitiser),
	.row = digitiser_row,
};
