// SPDX-License-Identifier: GPL-2.0
/* A board as a program. It does for a path what the kernel's worker does. */

#include <stdlib.h>
#include <string.h>

#include "dsp/kernel.h"
#include "harness.h"

static void *zeroed(size_t size)
{
	void *memory;

	if (posix_memalign(&memory, 64, size))
		abort();
	return memset(memory, 0, size);
}

const char *harness_use_level(const char *name)
{
	unsigned int mask = name ? dsp_cpu_mask(name) : DSP_ALL_LEVELS;

	dsp_kernels_init(&dsp_kernels, mask & dsp_host_levels());
	return dsp_level_name(dsp_kernels.level);
}

struct harness *harness_new(bool svideo, enum path_end end)
{
	struct harness *h = zeroed(sizeof(*h));

	h->plan.svideo = svideo;
	h->plan.end = end;
	return h;
}

void harness_free(struct harness *h)
{
	scheduler_free(h->scheduler);
	free(h->rows);
	free(h->path);
	free(h);
}

int harness_add(struct harness *h, const char *name, int source)
{
	for (unsigned int i = 0; i < board_num_models; i++) {
		const struct chip_model *model = board_models[i];
		unsigned int index = h->plan.num_stages;

		if (strcmp(model->name, name) || index == PATH_MAX_STAGES)
			continue;
		h->plan.stages[index].model = model;
		h->plan.stages[index].source = source;
		chip_init(&h->chips[index], model);
		return h->plan.num_stages++;
	}
	return -1;
}

bool harness_pin(struct harness *h, unsigned int index, const char *name, u32 level)
{
	struct chip *chip = &h->chips[index];

	for (unsigned int i = 0; i < chip->model->num_pins; i++) {
		const struct chip_pin *pin = &chip->model->pins[i];

		if (!strcmp(pin->property ?: "", name) || !strcmp(pin->name ?: "", name)) {
			chip->config.pins[i] = level;
			return true;
		}
	}
	return false;
}

bool harness_transfer(struct harness *h, unsigned int index, bool read, u8 *bytes,
		      unsigned int len, unsigned int us)
{
	struct chip *chip = &h->chips[index];

	chip->now_us += us;
	if (read)
		return chip->model->read && chip->model->read(chip, bytes, len);
	return chip->model->write && chip->model->write(chip, bytes, len);
}

const char *harness_violation(struct harness *h, unsigned int index)
{
	const char *violation = h->chips[index].violation;

	h->chips[index].violation = NULL;
	return violation;
}

void harness_set_setup(struct harness *h, enum chip_setup setup)
{
	h->setup = setup;
}

void harness_open(struct harness *h, const struct path_format *input)
{
	free(h->path);
	h->path = path_init(zeroed(path_size(&h->plan)), &h->plan, input);
	scheduler_free(h->scheduler);
	h->scheduler = NULL;
	h->started = false;
	h->rehearsals = 0;
}

void harness_insert(struct harness *h, unsigned int index, struct harness *sub,
		    unsigned int sub_index)
{
	path_stage(h->path, index)->insert = path_stage(sub->path, sub_index);
}

void harness_spread(struct harness *h, unsigned int threads, unsigned int seed)
{
	h->scheduler = scheduler_new(h->path, threads, seed);
}

void harness_rewind(struct harness *h)
{
	path_rewind(h->path);
	h->started = false;
}

static void latch(struct harness *h)
{
	for (unsigned int i = 0; i < h->plan.num_stages; i++)
		path_latch(h->path, i, &h->chips[i].config, h->setup);
}

static void play(struct harness *h, const void *samples, bool again, u32 until)
{
	enum path_event event;

	h->num_vbi = 0;
	path_feed(h->path, samples, again);
	do {
		if (h->scheduler)
			scheduler_prepare_step(h->scheduler);
		event = path_step(h->path);
		if (event == PATH_BUSY)
			continue;
		for (unsigned int i = 0; i < h->plan.num_stages; i++) {
			const u16 *status = path_stage(h->path, i)->status;

			memcpy(h->chips[i].status, status, sizeof(h->chips[i].status));
			if (event == PATH_VBI && h->num_vbi < HARNESS_MAX_VBI)
				memcpy(h->vbi[h->num_vbi][i], status, sizeof(h->vbi[0][0]));
		}
		h->num_vbi += event == PATH_VBI && h->num_vbi < HARNESS_MAX_VBI;
		if (event == PATH_FIELD) {
			latch(h);
			path_lead_insets(h->path);
		}
	} while (event != PATH_DONE && (!until || path_position(h->path) < until));
}

bool harness_play(struct harness *h, const void *samples, bool rehearse)
{
	bool again = false;

	if (!h->started) {
		latch(h);
		while (rehearse && h->rehearsals < PATH_MAX_REHEARSALS && !path_settled(h->path)) {
			play(h, samples, again, 0);
			h->rehearsals++;
			again = true;
		}
		h->started = true;
	}
	play(h, samples, again, 0);
	return path_has_signal(h->path);
}

u32 harness_play_part(struct harness *h, const void *samples, u32 count)
{
	latch(h);
	h->started = true;
	play(h, samples, false, count);
	return path_position(h->path);
}

void harness_expect(struct harness *h, enum path_encoding encoding)
{
	path_expect(h->path, encoding);
}

void harness_read(struct harness *h, const struct path_format *output, void *buffer)
{
	for (unsigned int row = 0; row < output->height;)
		row = path_read(h->path, output, buffer, row);
}

static void tap_row(struct stage *stage, struct dsp_row *row)
{
	struct harness *h = stage->state;

	h->rows[row->field][row->row] = *row;
	stage_emit_row(stage, row);
}

void harness_tap(struct harness *h)
{
	static const struct chip_model tap_model = { .name = "tap", .row = tap_row };
	struct stage *last = path_stage(h->path, h->plan.num_stages - 1);

	h->rows = h->rows ?: zeroed(2 * sizeof(*h->rows));
	h->tap = (struct stage){ .model = &tap_model, .next = last->next, .state = h };
	last->next = &h->tap;
}

void harness_tapped(const struct harness *h, unsigned int field, unsigned int plane, s16 *out)
{
	size_t width = plane ? DSP_ROW_WIDTH / 2 : DSP_ROW_WIDTH;

	for (unsigned int i = 0; i < 288; i++) {
		const struct dsp_row *row = &h->rows[field][i];

		memcpy(out + i * width, plane == 0 ? row->y : plane == 1 ? row->cb : row->cr,
		       width * sizeof(*out));
	}
}

unsigned int harness_vbi(const struct harness *h, unsigned int index, u16 *status)
{
	for (unsigned int i = 0; i < h->num_vbi; i++)
		memcpy(status + i * CHIP_MAX_STATUS, h->vbi[i][index], sizeof(h->vbi[0][0]));
	return h->num_vbi;
}

unsigned int harness_rehearsals(const struct harness *h)
{
	return h->rehearsals;
}
