// SPDX-License-Identifier: GPL-2.0
/*
 * Turns the last state of a log's chips into a control set. The log is replayed on one board
 * in the embedded engine, the controls are fitted on a second, and the set is restored on a
 * third. What that board's registers lack is what the set does not give.
 */
#include <media/tvchips/tc9083-regs.h>
#include <stdlib.h>
#include <string.h>

#include "adjustments.h"
#include "engine/registers.h"
#include "fit.h"

_Static_assert(REPLAY_TARGETS <= FIT_MAX_GOALS, "struct fit has room");

/**
 * struct adjustments - a control set in the making
 * @replay:	the log
 * @name:	the board's name or file
 * @board:	the board that is open
 * @controls:	its controls
 * @fit:	the search
 * @text:	the set
 * @size:	its length
 */
struct adjustments {
	struct replay *replay;
	const char *name;
	struct board board;
	struct controls controls;
	struct fit fit;
	char *text;
	size_t size;
};

/* Runs @step on a new board. */
static int on_board(struct adjustments *a, int (*step)(struct adjustments *a))
{
	int status = board_embed(&a->board, a->name) ?: controls_open(&a->controls, &a->board) ?:
		     step(a);

	controls_close(&a->controls);
	engine_close(a->board.embedded);
	return status;
}

static int count_chips(struct adjustments *a)
{
	int count = 0;

	for (unsigned int i = 0; i < a->replay->count; i++)
		count += !!board_node(&a->board, a->replay->targets[i].label);
	return count;
}

/* The first of these that has the most of the log's chips */
static int choose_board(struct adjustments *a)
{
	static const char * const names[] = {
		"multi", "ntsc", "archive", "vcr", "pip67", "pip83", "full",
	};
	const char *best = names[0];
	int most = 0;

	for (size_t i = 0; i < ARRAY_SIZE(names) && most < (int)a->replay->count; i++) {
		int count;

		a->name = names[i];
		count = on_board(a, count_chips);
		if (count < 0)
			return -1;
		if (count > most) {
			most = count;
			best = names[i];
		}
	}
	a->name = best;
	return 0;
}

static void add_goal(struct adjustments *a, const struct target *target)
{
	struct goal *goal = &a->fit.goals[a->fit.num_goals++];

	goal->chip = target->chip;
	goal->node = target->node->number;
	engine_registers(a->board.embedded, goal->node, goal->regs);
	for (unsigned int reg = 0; reg < TVCHIP_MAX_REGS; reg++)
		goal->mask[reg] = target->written >> reg & 1 ? UINT16_MAX : 0;

	/* This bit only says where the rest of its message goes. */
	if (goal->chip == &chips[TC9083])
		tvchip_field_set(goal->mask, TC9083_BACKC, 0);
}

static int find_goals(struct adjustments *a)
{
	struct replay *replay = a->replay;

	if (replay_attach(replay, &a->board) || replay_until(replay, REPLAY_ALL) ||
	    replay_finish(replay))
		return -1;
	for (unsigned int i = 0; i < replay->count; i++)
		if (replay->targets[i].node)
			add_goal(a, &replay->targets[i]);
	return 0;
}

/*
 * Controls go under their chips and the main standard under no node, where a real board has
 * them too. Only an emulated board has the node "sub", so its standard is left out if automatic.
 */
static int write_knob(const struct knob *knob, const struct node **section, FILE *stream)
{
	const struct control *control = knob->control;
	const struct node *node = control->node;
	int value;

	if (control_get(control, &value))
		return -1;
	if (value == control->query.default_value && (!knob->acts || !strcmp(node->label, "sub")))
		return 0;
	if (node != *section && strcmp(node->label, "main"))
		fprintf(stream, "\n[%s]\n", node->label);
	*section = node;
	return control_save(control, stream) ?: 1;
}

static int find_controls(struct adjustments *a)
{
	FILE *stream = open_memstream(&a->text, &a->size);
	const struct node *section = NULL;
	int status = 0, count = 0;

	if (!stream)
		return fail_errno("cannot make the control set");
	a->fit.controls = &a->controls;
	fit_run(&a->fit);

	fprintf(stream, "# The last state of an I2C log, as controls of the board %s\nversion=%d\n",
		a->board.name, SETTINGS_VERSION);
	for (size_t i = 0; i < a->fit.num_knobs && status >= 0; i++) {
		status = write_knob(&a->fit.knobs[i], &section, stream);
		count += status > 0;
	}
	fclose(stream);
	if (status >= 0 && !count)
		return fail("%s writes no register that has a control", a->replay->log.name);
	return status < 0 ? -1 : 0;
}

static const char *reason(bool reached)
{
	return reached ? "no values of the controls were found that give it" : "no control sets it";
}

/* Frees @what. */
static void tell(const char *label, char *what, const char *why)
{
	printf("# Not restored: %s %s; %s\n", label, what, why);
	notice("not restored: %s %s; %s", label, what, why);
	free(what);
}

static void compare(const struct adjustments *a, unsigned int index)
{
	const struct goal *goal = &a->fit.goals[index];
	const uint16_t *reach = a->fit.reach.of[index];
	uint16_t regs[TVCHIP_MAX_REGS], wrong[TVCHIP_MAX_REGS];
	const char *label = a->board.nodes[goal->node].label;
	const struct chip *chip = goal->chip;
	int digits = 2 * chip->reg_bytes;

	engine_registers(a->board.embedded, goal->node, regs);
	for (unsigned int reg = 0; reg < TVCHIP_MAX_REGS; reg++)
		wrong[reg] = (regs[reg] ^ goal->regs[reg]) & goal->mask[reg];

	for (const struct field *field = chip->fields; field->name; field++) {
		if (!tvchip_field_get(wrong, field->bits) ||
		    !chip_field_applies(chip, field, goal->regs))
			continue;
		tell(label, xasprintf("%s=%u, which becomes %u", field->name,
				      tvchip_field_get(goal->regs, field->bits),
				      tvchip_field_get(regs, field->bits)),
		     reason(tvchip_field_get(reach, field->bits)));
		tvchip_field_set(wrong, field->bits, 0);
	}
	for (unsigned int reg = 0; reg < TVCHIP_MAX_REGS; reg++) {
		/* The TC9083 keeps a second colour that is sent in the place of its first. */
		unsigned int place = reg < chip->num_regs ? reg : TC9083_CDATA_REG;

		if (wrong[reg])
			tell(label, xasprintf("%0*x at sub-address %02x, in the bits %0*x", digits,
					      goal->regs[reg], chip_sub_address(chip, place),
					      digits, wrong[reg]),
			     reason(wrong[reg] & reach[reg]));
	}
}

/* The models' registers show only the trims of the corner that is chosen. */
static void tell_of_trims(const struct target *target)
{
	for (int corner = 0; target->node && target->trimmed >> corner; corner++)
		if (target->trimmed >> corner & 1 && corner != target->corner)
			tell(target->label, xasprintf("h and v of pos=%d", corner),
			     "only the last corner's trims are fitted");
}

static int prove(struct adjustments *a)
{
	struct settings settings = {};
	struct text text;
	int status = text_open_memory(&text, "the control set", a->text, a->size) ?:
		     settings_parse(&settings, &text) ?: controls_plan(&a->controls, &settings) ?:
		     controls_apply(&a->controls);

	text_close(&text);
	settings_free(&settings);
	if (status)
		return status;
	fputs(a->text, stdout);
	for (unsigned int i = 0; i < a->fit.num_goals; i++)
		compare(a, i);
	for (unsigned int i = 0; i < a->replay->count; i++)
		tell_of_trims(&a->replay->targets[i]);
	return 0;
}

int adjustments_print(struct replay *replay, const char *name)
{
	struct adjustments *a = xalloc(sizeof(*a));
	int status;

	a->replay = replay;
	a->name = name;
	status = (name ? 0 : choose_board(a)) ?: on_board(a, find_goals) ?:
		 on_board(a, find_controls) ?: on_board(a, prove);
	free(a->fit.knobs);
	free(a->text);
	free(a);
	return status;
}
