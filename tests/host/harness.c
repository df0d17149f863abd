// SPDX-License-Identifier: GPL-2.0
/* A path without drivers, on the module's player. */

#include <linux/tc9083.h>
#include <linux/tc90a67.h>

#include "engine/board.h"
#include "harness.h"

static void *zeroed(size_t size)
{
	void *memory = kzalloc(size, GFP_KERNEL);

	if (!memory)
		abort();
	return memory;
}

const char *harness_use_level(const char *name)
{
	return engine_init(name) ? NULL : engine_cpu_level();
}

struct harness *harness_new(bool svideo, enum path_end end)
{
	struct harness *h = zeroed(sizeof(*h));

	h->wiring.board = &h->board;
	h->wiring.plan.svideo = svideo;
	h->wiring.plan.end = end;
	INIT_LIST_HEAD(&h->board.order);
	mutex_init(&h->board.lock);
	spin_lock_init(&h->bus.lock);
	return h;
}

static void close_stream(struct harness *h)
{
	h->player.threads = NULL;
	vicvbs_player_free(&h->player);
	scheduler_free(h->scheduler);
	h->scheduler = NULL;
}

void harness_free(struct harness *h)
{
	close_stream(h);
	free(h->rows);
	free(h);
}

static struct chip *chip_of(struct harness *h, unsigned int index)
{
	return &h->bus.chips[index].chip;
}

static int add_stage(struct harness *h, const struct chip_model *model, int source)
{
	struct path_plan *plan = &h->wiring.plan;
	unsigned int index = plan->num_stages++;

	BUILD_BUG_ON(ARRAY_SIZE(plan->stages) > ARRAY_SIZE(h->bus.chips));
	plan->stages[index].model = model;
	plan->stages[index].source = source;
	h->wiring.chips[index] = &h->bus.chips[index];
	h->wiring.chips[index]->bus = &h->bus;
	h->wiring.insets[index] = -1;
	board_chip_init(chip_of(h, index), model);
	return index;
}

int harness_add(struct harness *h, const char *name, int source)
{
	for (unsigned int i = 0; i < board_num_models; i++)
		if (!strcmp(board_models[i]->name, name) &&
		    h->wiring.plan.num_stages < PATH_MAX_STAGES)
			return add_stage(h, board_models[i], source);
	return -1;
}

static void copy_chips(struct harness *h, const struct vicvbs_path *from, bool decoders)
{
	for (unsigned int i = 0; i < from->plan.num_stages; i++) {
		if (!from->chips[i])
			memcpy(chip_of(h, i)->config.pins, from->pins[i], sizeof(from->pins[i]));
		else if (tvboard_is_decoder(from->parts[i]) == decoders)
			*chip_of(h, i) = from->chips[i]->chip;
	}
}

/* The poll waits until every chip has followed. */
static void set_lines(struct engine_board *board, enum tvboard_path id, bool is_625)
{
	if (tvboard_s_std(board->tvboard, id, is_625 ? V4L2_STD_PAL : V4L2_STD_NTSC))
		abort();
	tvboard_poll(board->tvboard, id);
}

static struct harness *copy_path(struct engine_board *board, enum tvboard_path id, bool main_625,
				 bool sub_625)
{
	struct v4l2_control insets[] = {
		{ V4L2_CID_TC90A67_ENABLE, 1 }, { V4L2_CID_TC9083_ENABLE, 1 },
	};
	const struct vicvbs_path *from = &board->paths[id];
	struct harness *h = harness_new(from->plan.svideo, from->plan.end);

	for (unsigned int i = 0; i < from->plan.num_stages; i++) {
		add_stage(h, from->plan.stages[i].model, from->plan.stages[i].source);
		h->wiring.insets[i] = from->insets[i];
	}
	/* A board that lacks one of the chips refuses its control. */
	for (unsigned int i = 0; i < ARRAY_SIZE(insets); i++)
		engine_request(board, TVBOARD_MAIN, VIDIOC_S_CTRL, &insets[i]);

	if (id == TVBOARD_SUB)
		set_lines(board, TVBOARD_MAIN, main_625);
	copy_chips(h, from, true);
	set_lines(board, id, id == TVBOARD_SUB ? sub_625 : main_625);
	copy_chips(h, from, false);
	return h;
}

struct harness *harness_copy(const char *name, enum tvboard_path id, bool main_625, bool sub_625)
{
	struct engine_board *board;
	struct harness *h = NULL;

	if (engine_init(NULL) || engine_open_shipped(&board, name))
		return NULL;
	if (tvboard_connector(board->tvboard, id))
		h = copy_path(board, id, main_625, sub_625);
	engine_close(board);
	return h;
}

bool harness_is_svideo(const struct harness *h)
{
	return h->wiring.plan.svideo;
}

const char *harness_stage_name(const struct harness *h, unsigned int index)
{
	return index < h->wiring.plan.num_stages ? h->wiring.plan.stages[index].model->name : NULL;
}

int harness_inset_of(const struct harness *h, unsigned int index)
{
	return h->wiring.insets[index];
}

bool harness_pin(struct harness *h, unsigned int index, const char *name, u32 level)
{
	struct chip *chip = chip_of(h, index);

	for (unsigned int i = 0; board_pin(chip->model, i); i++) {
		const struct chip_pin *pin = board_pin(chip->model, i);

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
	struct chip *chip = chip_of(h, index);

	chip->now_us += us;
	if (read)
		return chip->model->read && chip->model->read(chip, bytes, len);
	return chip->model->write && chip->model->write(chip, bytes, len);
}

const char *harness_violation(struct harness *h, unsigned int index)
{
	const char *violation = chip_of(h, index)->violation;

	chip_of(h, index)->violation = NULL;
	return violation;
}

void harness_set_setup(struct harness *h, enum chip_setup setup)
{
	h->wiring.setup = setup;
}

static void note_vbi(struct vicvbs_player *player)
{
	struct harness *h = container_of(player, struct harness, player);

	if (h->num_vbi == HARNESS_MAX_VBI)
		return;
	for (unsigned int i = 0; i < h->wiring.plan.num_stages; i++)
		memcpy(h->vbi[h->num_vbi][i], path_stage(player->path, i)->status,
		       sizeof(h->vbi[0][0]));
	h->num_vbi++;
}

void harness_open(struct harness *h, const struct path_format *input)
{
	close_stream(h);
	if (vicvbs_player_alloc(&h->player, &h->wiring, NULL, 1))
		abort();
	h->player.vbi_passed = note_vbi;
	vicvbs_player_start(&h->player, input);
}

void harness_insert(struct harness *h, unsigned int index, struct harness *sub,
		    unsigned int sub_index)
{
	h->player.inset = &sub->player;
	path_stage(h->player.path, index)->insert = path_stage(sub->player.path, sub_index);
}

void harness_spread(struct harness *h, unsigned int threads, unsigned int seed)
{
	h->scheduler = scheduler_new(h->player.path, threads, seed);
	h->player.threads = (struct vicvbs_threads *)h->scheduler;
}

/* The linker sends the player's call here, so that simulated threads take the place of real. */
void __wrap_vicvbs_threads_prepare_step(struct vicvbs_threads *threads)
{
	scheduler_prepare_step((struct scheduler *)threads);
}

void harness_rewind(struct harness *h)
{
	path_rewind(h->player.path);
	h->player.rehearsed = false;
	h->player.played = false;
}

bool harness_play(struct harness *h, const void *samples, bool rehearse)
{
	if (!rehearse && !h->player.rehearsed)
		vicvbs_player_skip_rehearsal(&h->player);
	h->num_vbi = 0;
	vicvbs_player_run(&h->player, samples);
	return path_has_signal(h->player.path);
}

/* No register changes meanwhile, so only the insets need be told of a field. */
u32 harness_play_part(struct harness *h, const void *samples, u32 count)
{
	struct path *path = h->player.path;
	enum path_event event;

	vicvbs_player_skip_rehearsal(&h->player);
	path_feed(path, samples, false);
	do {
		event = path_step(path);
		if (event == PATH_FIELD)
			path_lead_insets(path);
	} while (event != PATH_DONE && path_position(path) < count);
	return path_position(path);
}

void harness_expect(struct harness *h, enum path_encoding encoding)
{
	path_expect(h->player.path, encoding);
}

void harness_read(struct harness *h, const struct path_format *output, void *buffer)
{
	vicvbs_player_read(&h->player, output, buffer);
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
	struct stage *last = path_stage(h->player.path, h->wiring.plan.num_stages - 1);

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
