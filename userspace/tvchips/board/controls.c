// SPDX-License-Identifier: GPL-2.0
/* A board's V4L2 controls, by name. */
#include <ctype.h>
#include <errno.h>
#include <linux/ta8880.h>
#include <linux/tc9083.h>
#include <linux/tc90a11.h>
#include <linux/tc90a67.h>
#include <linux/tc90a80.h>
#include <linux/vicvbs.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "controls.h"
#include "standard.h"
#include "util/names.h"
#include "util/util.h"

static bool is_menu(const struct control *control)
{
	return control->query.type == V4L2_CTRL_TYPE_MENU ||
	       control->query.type == V4L2_CTRL_TYPE_INTEGER_MENU;
}

static const char *name_of(const struct control *control)
{
	return (const char *)control->query.name;
}

static bool is_standard(const struct control *control)
{
	return !control->query.id;
}

static int ask(const struct control *control, unsigned long request, void *argument)
{
	return node_request(control->node, control->fd, request, argument);
}

static void add(struct controls *controls, const struct control *control)
{
	controls->list = xrealloc(controls->list, (controls->count + 1) * sizeof(*control));
	controls->list[controls->count++] = *control;
}

/* The input is set first, since each one has a standard of its own. */
static void add_input(struct controls *controls, const struct node *node, int fd)
{
	struct control control = { node, fd, { .id = V4L2_CID_VICVBS_INPUT } };

	if (!ask(&control, VIDIOC_QUERYCTRL, &control.query))
		add(controls, &control);
}

/* A node lists only the standards of its present input. */
static void add_standard(struct controls *controls, const struct node *node, int fd)
{
	struct control control = { node, fd, { .name = "Standard" } };
	struct v4l2_standard standard = {};

	if (node == board_node(controls->board, "main"))
		control.query.default_value = controls->board->all_std & V4L2_STD_ALL;
	for (; !ask(&control, VIDIOC_ENUMSTD, &standard); standard.index++)
		control.query.default_value |= standard.id & V4L2_STD_ALL;
	if (control.query.default_value)
		add(controls, &control);
}

/* Where there is a decoder, the other chips are given the standard that it finds. */
static void add_chips_standards(struct controls *controls)
{
	const struct board *board = controls->board;
	size_t before = controls->count;
	v4l2_std_id found;

	for (unsigned int i = 0; i < board->num_nodes; i++)
		if (board->nodes[i].is_chip &&
		    (!node_request(&board->nodes[i], controls->fds[i], VIDIOC_QUERYSTD, &found) ||
		     errno != ENOTTY))
			add_standard(controls, &board->nodes[i], controls->fds[i]);
	if (controls->count > before)
		return;
	for (unsigned int i = 0; i < board->num_nodes; i++)
		if (board->nodes[i].is_chip)
			add_standard(controls, &board->nodes[i], controls->fds[i]);
}

static int add_node(struct controls *controls, unsigned int index)
{
	struct control control = { .node = &controls->board->nodes[index] };
	struct v4l2_queryctrl *query = &control.query;

	control.fd = node_open(control.node);
	controls->fds[index] = control.fd;
	if (control.fd < 0)
		return -1;
	if (control.node == board_node(controls->board, "main"))
		add_input(controls, control.node, control.fd);
	if (!control.node->is_chip)
		add_standard(controls, control.node, control.fd);

	for (;;) {
		query->id |= V4L2_CTRL_FLAG_NEXT_CTRL;
		if (ask(&control, VIDIOC_QUERYCTRL, query))
			return 0;
		if (query->flags & (V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_WRITE_ONLY) ||
		    !(query->type == V4L2_CTRL_TYPE_INTEGER ||
		      query->type == V4L2_CTRL_TYPE_BOOLEAN || is_menu(&control)))
			continue;
		if (query->id == V4L2_CID_VICVBS_INPUT)
			continue;
		/* These would last only as long as the file that is open here. */
		if (query->id != V4L2_CID_VICVBS_STREAM_LOOK_AHEAD &&
		    query->id != V4L2_CID_VICVBS_STREAM_THREADS)
			add(controls, &control);
	}
}

int controls_open(struct controls *controls, const struct board *board)
{
	const struct node *video[] = { board_node(board, "main"), board_node(board, "sub") };

	*controls = (struct controls){ .board = board };
	memset(controls->fds, -1, sizeof(controls->fds));
	for (size_t i = 0; i < ARRAY_SIZE(video); i++)
		if (video[i] && add_node(controls, video[i] - board->nodes))
			return -1;
	for (unsigned int i = 0; i < board->num_nodes; i++)
		if (board->nodes[i].is_chip && add_node(controls, i))
			return -1;
	if (!video[0])
		add_chips_standards(controls);
	return 0;
}

void controls_close(struct controls *controls)
{
	for (size_t i = 0; controls->board && i < ARRAY_SIZE(controls->fds); i++)
		if (controls->fds[i] >= 0)
			controls->board->engine->close(controls->fds[i]);
	free(controls->list);
	free(controls->changes);
	*controls = (struct controls){};
}

const struct control *controls_find(const struct controls *controls, const char *node,
				    const char *name)
{
	const struct node *only = node ? board_node(controls->board, node) : NULL;

	for (const struct control *c = controls->list; c < controls->list + controls->count; c++)
		if ((!node || c->node == only) && name_matches(name_of(c), name))
			return c;
	return NULL;
}

int control_get(const struct control *control, int *value)
{
	struct v4l2_control request = { .id = control->query.id };
	v4l2_std_id std = 0;

	if (is_standard(control) ? ask(control, VIDIOC_G_STD, &std) :
				   ask(control, VIDIOC_G_CTRL, &request))
		return fail_errno("cannot read %s", name_of(control));
	*value = is_standard(control) ? (int)std : request.value;
	return 0;
}

bool control_try(const struct control *control, int value)
{
	struct v4l2_control request = { .id = control->query.id, .value = value };
	v4l2_std_id std = value;

	return !(is_standard(control) ? ask(control, VIDIOC_S_STD, &std) :
					ask(control, VIDIOC_S_CTRL, &request));
}

int control_set(const struct control *control, int value)
{
	if (!control_try(control, value))
		return fail_errno("cannot set %s to %d", name_of(control), value);
	return 0;
}

static bool menu_item(const struct control *control, int index, char item[NAME_SIZE])
{
	struct v4l2_querymenu query = { .id = control->query.id, .index = index };

	if (!is_menu(control) || ask(control, VIDIOC_QUERYMENU, &query))
		return false;
	if (control->query.type == V4L2_CTRL_TYPE_MENU)
		snprintf(item, NAME_SIZE, "%.32s", query.name);
	else
		snprintf(item, NAME_SIZE, "%lld", query.value);
	return true;
}

/* Signs and points count in a menu item; spaces and letter case do not. */
static bool item_matches(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, " _");
		b += strspn(b, " _");
		if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
			return !*a && !*b;
	}
}

/* As with v4l2-ctl, a number is the item's index. */
static int parse_menu(const struct control *control, const char *what, const char *text,
		      long *value)
{
	char item[NAME_SIZE], choices[1024] = "";
	long index;
	bool numeric = is_integer(text, &index);

	for (*value = control->query.minimum; *value <= control->query.maximum; ++*value) {
		size_t len = strlen(choices);

		if (!menu_item(control, *value, item))
			continue;
		if (numeric ? index == *value : item_matches(item, text))
			return 0;
		snprintf(choices + len, sizeof(choices) - len, "%s%ld (%s)", len ? ", " : "",
			 *value, item);
	}
	return fail("%s must be one of %s, not '%s'", what, choices, text);
}

static int parse_standard(const struct control *control, const char *what, const char *text,
			  long *value)
{
	v4l2_std_id std;

	if (std_parse(what, text, &std))
		return -1;
	*value = std & control->query.default_value;
	return *value ? 0 : fail("%s: the node %s does not have %s", what, control->node->label,
				 std_name(std));
}

static int parse_value(const struct control *control, const char *what, const char *text,
		       long *value)
{
	static const char * const words[] = { "off", "on", "false", "true", "no", "yes" };

	if (is_standard(control))
		return parse_standard(control, what, text, value);
	if (is_menu(control))
		return parse_menu(control, what, text, value);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (control->query.type == V4L2_CTRL_TYPE_BOOLEAN && !strcasecmp(text, words[i])) {
			*value = i % 2;
			return 0;
		}
	}
	return parse_integer(what, text, control->query.minimum, control->query.maximum, value);
}

static int unknown(const struct controls *controls, const struct setting *setting)
{
	const struct node *only = setting->node ? board_node(controls->board, setting->node) : NULL;
	struct nearest nearest = { .typed = setting->name };

	if (setting->node && !only)
		return fail("%sthe board %s has no node '%s'; 'tvchips boards' lists them",
			    setting->origin, controls->board->name, setting->node);
	for (size_t i = 0; i < controls->count; i++)
		if (!only || controls->list[i].node == only)
			nearest_offer(&nearest, name_of(&controls->list[i]));
	return fail("%sthe board %s has no control '%s'; the nearest is %s",
		    setting->origin, controls->board->name, setting->name, nearest.name);
}

/* The last value for a control replaces any before it. */
void controls_plan_value(struct controls *controls, const struct control *control, int value)
{
	size_t i = 0;

	while (i < controls->num_changes && controls->changes[i].control != control)
		i++;
	if (i == controls->num_changes)
		controls->changes = xrealloc(controls->changes,
					     ++controls->num_changes * sizeof(struct change));
	controls->changes[i] = (struct change){ .control = control, .value = value };
}

int controls_planned(const struct controls *controls, const struct control *control, int *value)
{
	for (size_t i = 0; i < controls->num_changes; i++) {
		if (controls->changes[i].control == control) {
			*value = controls->changes[i].value;
			return 0;
		}
	}
	return control_get(control, value);
}

int controls_plan(struct controls *controls, const struct settings *settings)
{
	for (size_t i = 0; i < settings->count; i++) {
		const struct setting *setting = &settings->items[i];
		const struct control *control = controls_find(controls, setting->node,
							      setting->name);
		char *what;
		long value;
		int status;

		if (!control && setting->optional)
			continue;
		if (!control)
			return unknown(controls, setting);
		what = xasprintf("%s%s", setting->origin, setting->name);
		status = parse_value(control, what, setting->value, &value);
		free(what);
		if (status)
			return -1;
		controls_plan_value(controls, control, value);
	}
	return 0;
}

/* Video nodes offer all that their chips do, so a control set leaves the chips' nodes out. */
static bool is_in_set(const struct controls *controls, const struct control *control)
{
	return control < controls->list + controls->count &&
	       control->node->is_chip == controls->list->node->is_chip;
}

void controls_plan_defaults(struct controls *controls)
{
	for (const struct control *c = controls->list; is_in_set(controls, c); c++)
		controls_plan_value(controls, c, c->query.default_value);
}

int controls_apply(struct controls *controls)
{
	/* One control can move another, so every old value is read first. */
	for (size_t i = 0; i < controls->num_changes; i++)
		if (control_get(controls->changes[i].control, &controls->changes[i].before))
			return -1;

	for (; controls->applied < controls->num_changes; controls->applied++) {
		const struct change *change = &controls->changes[controls->applied];

		if (control_set(change->control, change->value)) {
			controls_undo(controls);
			return -1;
		}
	}
	return 0;
}

void controls_undo(struct controls *controls)
{
	while (controls->applied) {
		const struct change *change = &controls->changes[--controls->applied];

		if (control_set(change->control, change->before))
			controls->applied = 0;
	}
}

/* A chip has one of these buttons. The others give EINVAL. */
static int rewrite_chip(const struct node *node, int fd)
{
	static const uint32_t buttons[] = {
		V4L2_CID_TA8880_REWRITE, V4L2_CID_TC9083_REWRITE, V4L2_CID_TC90A11_REWRITE,
		V4L2_CID_TC90A67_REWRITE, V4L2_CID_TC90A80_REWRITE,
	};

	for (size_t i = 0; i < ARRAY_SIZE(buttons); i++) {
		struct v4l2_control press = { .id = buttons[i] };

		if (node_request(node, fd, VIDIOC_S_CTRL, &press) && errno != EINVAL)
			return fail_errno("cannot write the chip %s", node->label);
	}
	return 0;
}

int controls_rewrite_chips(const struct controls *controls)
{
	const struct board *board = controls->board;

	for (unsigned int i = 0; i < board->num_nodes; i++)
		if (board->nodes[i].is_chip && rewrite_chip(&board->nodes[i], controls->fds[i]))
			return -1;
	return 0;
}

static void save_standard(const struct control *control, int std, FILE *stream)
{
	if (std == control->query.default_value)
		fputs("standard=auto\n", stream);
	else if (std & V4L2_STD_525_60 && std & V4L2_STD_625_50)
		fprintf(stream, "standard=%#x\n", std);
	else
		fprintf(stream, "standard=%#x  # %s\n", std, std_name(std));
}

int control_save(const struct control *control, FILE *stream)
{
	char name[NAME_SIZE], item[NAME_SIZE];
	int value = 0;

	if (control_get(control, &value))
		return -1;
	if (is_standard(control)) {
		save_standard(control, value, stream);
		return 0;
	}
	name_spell(name, name_of(control));
	fprintf(stream, "%s=%d", name, value);
	if (menu_item(control, value, item))
		fprintf(stream, "  # %s", item);
	fputc('\n', stream);
	return 0;
}

int controls_save(const struct controls *controls, FILE *stream)
{
	const struct node *node = NULL;

	fprintf(stream, "# Controls of the board %s\nversion=%d\n", controls->board->name,
		SETTINGS_VERSION);
	for (const struct control *c = controls->list; is_in_set(controls, c); c++) {
		if (c->node != node)
			fprintf(stream, "\n[%s]\n", c->node->label);
		node = c->node;
		if (control_save(c, stream))
			return -1;
	}
	return 0;
}
