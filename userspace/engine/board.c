// SPDX-License-Identifier: GPL-2.0
/* Makes and removes boards. This file stands in for the modules' init functions. */
#include "board.h"
#include "bus/bus.h"
#include "dsp/kernel.h"
#include "nodes/aliases.h"
#include "player/threads.h"
#include "shipped.h"
#include "tvboard/internal.h"
#include "tvboard/load/load.h"

/* Of the description that is being loaded: its first emulated board, and its last real one */
static struct engine_board *first_made;
static struct device *last_real;

static void add_node(struct engine_board *board, const char *name, struct v4l2_subdev *chip)
{
	struct engine_info *info = &board->info;
	char *label = info->nodes[info->num_nodes];

	BUILD_BUG_ON(TVBOARD_NUM_PATHS + TVBOARD_MAX_PARTS > ARRAY_SIZE(info->nodes));
	if (chip)
		scnprintf(label, sizeof(*info->nodes), "%s@%02x", name,
			  i2c_verify_client(chip->dev)->addr);
	else
		strscpy(label, name, sizeof(*info->nodes));
	board->chips[info->num_nodes++] = chip;
}

static int add_main_path(struct engine_board *board)
{
	struct vicvbs_path *path = &board->paths[TVBOARD_MAIN];

	add_node(board, "main", NULL);
	board->info.svideo = path->plan.svideo;
	board->info.samples = path->plan.end != PATH_END_PICTURE;
	board->info.look_ahead = vicvbs_look_ahead_pin(path, NULL);
	return vicvbs_controls_init(&board->controls[TVBOARD_MAIN], path, &board->aliases);
}

/* The PIP chips draw frames and blank insets before any sub-picture has been played. */
static int add_sub_path(struct engine_board *board)
{
	struct vicvbs_path *path = &board->paths[TVBOARD_SUB];
	struct v4l2_pix_format format = { };
	int ret;

	add_node(board, "sub", NULL);
	board->slicer.chip = vicvbs_slicer_chip(board->tvboard);
	board->info.slicer = board->slicer.chip;
	board->info.sub_std = tvboard_tvnorms(board->tvboard, TVBOARD_SUB);

	ret = vicvbs_controls_init(&board->controls[TVBOARD_SUB], path, &board->aliases);
	if (ret)
		return ret;
	ret = vicvbs_player_alloc(&board->sub, path, NULL, 0);
	if (ret)
		return ret;
	engine_start_sub(board, &format, NULL, NULL);
	return 0;
}

static void board_stop(struct tvboard *tvboard)
{
	struct engine_board *board = tvboard->priv;

	vicvbs_player_free(&board->main);
	vicvbs_player_free(&board->sub);
	for (unsigned int id = 0; id < TVBOARD_NUM_PATHS; id++)
		vicvbs_controls_free(&board->controls[id]);
	vicvbs_aliases_free(&board->aliases);
	kfree(board);
}

static int board_start(struct tvboard *tvboard)
{
	struct engine_board *board = kzalloc(sizeof(*board), GFP_KERNEL);
	struct tvboard_part *part;
	int ret;

	if (!board)
		return -ENOMEM;

	tvboard->priv = board;
	board->tvboard = tvboard;
	board->info.name = tvboard->mdev.model;
	INIT_LIST_HEAD(&board->aliases);

	ret = vicvbs_wire_paths(tvboard, board->paths);
	if (!ret)
		ret = add_main_path(board);
	if (!ret && tvboard_connector(tvboard, TVBOARD_SUB))
		ret = add_sub_path(board);
	if (ret) {
		board_stop(tvboard);
		return ret;
	}

	tvboard_for_each_part(tvboard, part)
		if (part->sd)
			add_node(board, part->sd->dev->driver->name, part->sd);
	if (!first_made)
		first_made = board;
	return 0;
}

static int board_may_switch(struct tvboard *tvboard, const struct tvboard_part *connector)
{
	struct engine_board *board = tvboard->priv;
	bool svideo = connector->kind == TVBOARD_SVIDEO;

	return board->main.path && svideo != board->main.plan.svideo ? -EBUSY : 0;
}

static int board_probe(struct platform_device *pdev)
{
	static const struct tvboard_ops ops = {
		.start = board_start, .stop = board_stop, .may_switch = board_may_switch,
	};

	return devm_tvboard_register(&pdev->dev, &ops);
}

static struct platform_driver board_driver = { .probe = board_probe, .driver.name = "vicvbs" };

/* A real board's graph is checked as in the kernel, but nothing can be played through it. */
static int real_start(struct tvboard *tvboard)
{
	return 0;
}

static void real_stop(struct tvboard *tvboard)
{
}

static int real_probe(struct platform_device *pdev)
{
	static const struct tvboard_ops ops = { .start = real_start, .stop = real_stop };

	last_real = &pdev->dev;
	return devm_tvboard_register(&pdev->dev, &ops);
}

static struct platform_driver real_driver = { .probe = real_probe, .driver.name = "tvboard" };

void vicvbs_bus_add_debugfs(struct vicvbs_bus *bus)
{
}

/* A process has no capture device to tie a board to. */
int tvboard_capture_start(struct tvboard *board)
{
	return 0;
}

void tvboard_capture_stop(struct tvboard *board)
{
}

void tvboard_capture_update(struct tvboard *board)
{
}

int engine_init(const char *cpu_mask)
{
	unsigned int mask = cpu_mask ? dsp_cpu_mask(cpu_mask) : DSP_ALL_LEVELS;
	int ret;

	if (!mask) {
		pr_err("vicvbs: the CPU mask is '%s', not " DSP_LEVEL_NAMES "\n", cpu_mask);
		return -EINVAL;
	}
	dsp_kernels_init(&dsp_kernels, mask & dsp_host_levels());
	if (driver_find(board_driver.driver.name, &platform_bus_type))
		return 0;

	ret = vicvbs_threads_init();
	if (ret)
		return ret;
	ret = tvboard_load_init();
	if (ret)
		return ret;
	platform_driver_register(&vicvbs_bus_driver);
	platform_driver_register(&board_driver);
	platform_driver_register(&tvboard_adapter_driver);
	platform_driver_register(&real_driver);
	return 0;
}

const char *engine_cpu_level(void)
{
	return dsp_level_name(dsp_kernels.level);
}

/* The module has them in a file in sysfs. */
char *engine_shipped_boards(void)
{
	char *names = kzalloc(PAGE_SIZE, GFP_KERNEL);

	for (struct attribute **file = vicvbs_shipped_groups[0]->attrs; names && *file; file++)
		if (!strcmp((*file)->name, "boards"))
			container_of(*file, struct driver_attribute, attr)->show(NULL, names);
	return names;
}

int engine_open_shipped(struct engine_board **board, const char *name)
{
	int ret;

	first_made = NULL;
	ret = vicvbs_shipped_new(name);
	*board = ret ? NULL : first_made;
	return ret;
}

int engine_open(struct engine_board **board, const void *blob, size_t size)
{
	int ret;

	first_made = NULL;
	ret = tvboard_load(blob, size, NULL);
	*board = ret ? NULL : first_made;
	if (ret || first_made)
		return ret;

	ret = description_refuse(dev_fwnode(last_real), "real hardware needs the kernel's modules");
	WARN_ON(tvboard_unload(dev_name(last_real)));
	return ret;
}

void engine_close(struct engine_board *board)
{
	if (board)
		WARN_ON(tvboard_unload(dev_name(board->tvboard->dev)));
}

const struct engine_info *engine_info(const struct engine_board *board)
{
	return &board->info;
}
