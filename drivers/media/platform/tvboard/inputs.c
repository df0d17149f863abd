// SPDX-License-Identifier: GPL-2.0
/*
 * Chooses the connector for each path, by moving the selectors on the way to it:
 * multiplexers, and chips with two inputs. VIDIOC_S_INPUT and the enabling of a
 * media link both end here. Only the links of the routes in use are enabled.
 */

#include "internal.h"

/* The port that each part takes, by its place in &tvboard.parts. */
struct route {
	u8 ports[TVBOARD_MAX_PARTS];
};

static unsigned int index_of(struct tvboard *board, const struct tvboard_part *part)
{
	return part - board->parts;
}

static struct route present_route(struct tvboard *board)
{
	struct route route = {};

	for (unsigned int i = 0; i < board->num_parts; i++)
		route.ports[i] = board->parts[i].selected;
	return route;
}

static struct tvboard_part *source_on(struct tvboard *board, const struct route *route,
				      const struct tvboard_part *part)
{
	return part->sources[route->ports[index_of(board, part)]];
}

/* A path is followed upstream from its ends: the last part, or each PIP chip. */
static bool is_end(struct tvboard *board, const struct tvboard_part *part, enum tvboard_path path)
{
	return path == TVBOARD_MAIN ? part == tvboard_last_part(board) : tvboard_is_pip(part);
}

static struct tvboard_part *connector_on(struct tvboard *board, const struct route *route,
					 enum tvboard_path path)
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part) {
		if (!is_end(board, part, path))
			continue;
		while (!tvboard_is_connector(part))
			part = source_on(board, route, part);
		return part;
	}
	return NULL;
}

/*
 * Finds for each part the ports through which @target can reach it. The inset may
 * not move a selector that the main picture passes.
 */
static void find_ways(struct tvboard *board, const struct route *route, enum tvboard_path path,
		      const struct tvboard_part *target, u16 ways[TVBOARD_MAX_PARTS])
{
	for (unsigned int i = 0; i < board->num_parts; i++) {
		const struct tvboard_part *part = &board->parts[i];
		unsigned long free = part->path == path ? part->inputs :
							  part->inputs & BIT(route->ports[i]);

		ways[i] = 0;
		for (unsigned int port = 0; port < TVBOARD_MAX_PORTS; port++)
			if (free & BIT(port) && (part->sources[port] == target ||
						 ways[index_of(board, part->sources[port])]))
				ways[i] |= BIT(port);
	}
}

/* Changes @route so that @path passes @target, and returns false if it cannot. */
static bool plan(struct tvboard *board, struct route *route, enum tvboard_path path,
		 const struct tvboard_part *target)
{
	u16 ways[TVBOARD_MAX_PARTS];
	struct tvboard_part *end;
	bool found = false;

	find_ways(board, route, path, target, ways);
	tvboard_for_each_part(board, end) {
		const struct tvboard_part *part = end;

		if (!is_end(board, end, path))
			continue;
		while (part != target && ways[index_of(board, part)]) {
			unsigned int i = index_of(board, part);

			if (!(ways[i] & BIT(route->ports[i])))
				route->ports[i] = __ffs(ways[i]);
			part = source_on(board, route, part);
		}
		found |= part == target;
	}
	return found;
}

static void show_link(struct tvboard_part *part, unsigned int port, bool enabled)
{
	struct media_link *link = media_entity_find_link(tvboard_output_pad(part->sources[port]),
							 &part->entity->pads[port]);

	if (!link)
		return;
	link->flags &= ~MEDIA_LNK_FL_ENABLED;
	link->flags |= enabled ? MEDIA_LNK_FL_ENABLED : 0;
	link->reverse->flags = link->flags;
}

/* Makes the links and &tvboard.connector say what the selectors do. */
static void show_route(struct tvboard *board)
{
	struct route route = present_route(board);
	unsigned long in_use = BIT(board->num_parts - 1);

	for (unsigned int i = board->num_parts; i--;) {
		struct tvboard_part *part = &board->parts[i];
		bool used = in_use & BIT(i);

		if (used && part->inputs)
			in_use |= BIT(index_of(board, tvboard_source(part)));
		if (used && part->inset)
			in_use |= BIT(index_of(board, part->inset));
		for (unsigned int port = 0; port < TVBOARD_MAX_PORTS; port++)
			if (tvboard_is_selector(part) && part->inputs & BIT(port))
				show_link(part, port, used && port == part->selected);
	}
	for (unsigned int path = 0; path < TVBOARD_NUM_PATHS; path++)
		WRITE_ONCE(board->connector[path], connector_on(board, &route, path));
}

static int drive(struct tvboard_part *part, unsigned int port)
{
	if (part->kind == TVBOARD_MUX)
		return tvboard_mux_select(part, port);
	if (!tvboard_is_selector(part))
		return 0;
	return v4l2_subdev_call(part->sd, video, s_routing, port, 0, 0);
}

/* Moves all the selectors that @route changes, or as far as the bus allows, none. */
static int move_selectors(struct tvboard *board, const struct route *route)
{
	struct tvboard_part *parts = board->parts;

	for (unsigned int i = 0; i < board->num_parts; i++) {
		int ret = 0;

		if (route->ports[i] != parts[i].selected)
			ret = drive(&parts[i], route->ports[i]);
		if (!ret)
			continue;
		do {
			if (route->ports[i] != parts[i].selected)
				drive(&parts[i], parts[i].selected);
		} while (i--);
		return ret;
	}

	for (unsigned int i = 0; i < board->num_parts; i++)
		WRITE_ONCE(parts[i].selected, route->ports[i]);
	return 0;
}

static int take_route(struct tvboard *board, const struct route *route)
{
	struct tvboard_part *before[TVBOARD_NUM_PATHS];
	int ret;

	lockdep_assert_held(&board->mdev.graph_mutex);
	lockdep_assert_held(&board->lock);

	if (board->ops->may_switch) {
		ret = board->ops->may_switch(board, connector_on(board, route, TVBOARD_MAIN));
		if (ret)
			return ret;
	}

	ret = move_selectors(board, route);
	if (ret)
		return ret;

	memcpy(before, board->connector, sizeof(before));
	show_route(board);
	for (unsigned int path = 0; path < TVBOARD_NUM_PATHS; path++)
		if (board->connector[path] != before[path])
			tvboard_standards_switch(board, path);
	if (board->ops->switched)
		board->ops->switched(board);
	return 0;
}

static void lock_graph(struct tvboard *board)
{
	mutex_lock(&board->mdev.graph_mutex);
	mutex_lock(&board->lock);
}

static void unlock_graph(struct tvboard *board)
{
	mutex_unlock(&board->lock);
	mutex_unlock(&board->mdev.graph_mutex);
}

/* The connector that is input @index of @path, or NULL. Lower ports come first. */
struct tvboard_part *tvboard_input(struct tvboard *board, enum tvboard_path path,
				   unsigned int index)
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part)
		if (tvboard_is_connector(part) && part->paths & BIT(path) && !index--)
			return part;
	return NULL;
}
EXPORT_SYMBOL_GPL(tvboard_input);

/* Fills in all but the status. */
int tvboard_enum_input(struct tvboard *board, enum tvboard_path path, struct v4l2_input *input)
{
	struct tvboard_part *connector = tvboard_input(board, path, input->index);

	if (!connector)
		return -EINVAL;

	strscpy(input->name, connector->name, sizeof(input->name));
	input->type = V4L2_INPUT_TYPE_CAMERA;
	input->std = tvboard_input_norms(board, path, connector);
	return 0;
}
EXPORT_SYMBOL_GPL(tvboard_enum_input);

unsigned int tvboard_g_input(struct tvboard *board, enum tvboard_path path)
{
	const struct tvboard_part *connector = tvboard_connector(board, path);
	unsigned int index = 0;

	while (tvboard_input(board, path, index) != connector)
		index++;
	return index;
}
EXPORT_SYMBOL_GPL(tvboard_g_input);

/* Returns -EBUSY if the inset could have that input only by changing the main picture's. */
int tvboard_s_input(struct tvboard *board, enum tvboard_path path, unsigned int index)
{
	struct tvboard_part *connector = tvboard_input(board, path, index);
	struct route route;
	int ret;

	if (!connector)
		return -EINVAL;

	lock_graph(board);
	route = present_route(board);
	if (!board->running)
		ret = -ENODEV;
	else
		ret = plan(board, &route, path, connector) ? take_route(board, &route) : -EBUSY;
	unlock_graph(board);
	return ret;
}
EXPORT_SYMBOL_GPL(tvboard_s_input);

static bool plan_swap(struct tvboard *board, struct route *route)
{
	*route = present_route(board);
	return board->running && board->connector[TVBOARD_SUB] &&
	       plan(board, route, TVBOARD_MAIN, board->connector[TVBOARD_SUB]) &&
	       plan(board, route, TVBOARD_SUB, board->connector[TVBOARD_MAIN]);
}

/* Each path can take the connector that the other has. */
bool tvboard_can_swap(struct tvboard *board)
{
	struct route route;
	bool can;

	mutex_lock(&board->lock);
	can = plan_swap(board, &route);
	mutex_unlock(&board->lock);
	return can;
}
EXPORT_SYMBOL_GPL(tvboard_can_swap);

/* Exchanges the paths' connectors. Does nothing unless tvboard_can_swap(). */
int tvboard_swap(struct tvboard *board)
{
	struct route route;
	int ret = 0;

	lock_graph(board);
	if (plan_swap(board, &route))
		ret = take_route(board, &route);
	unlock_graph(board);
	return ret;
}
EXPORT_SYMBOL_GPL(tvboard_swap);

static int take_link(struct tvboard *board, const struct media_pad *sink)
{
	struct route route = present_route(board);
	struct tvboard_part *part;

	tvboard_for_each_part(board, part) {
		if (part->entity != sink->entity)
			continue;
		route.ports[index_of(board, part)] = sink->index;
		return plan(board, &route, part->path, part) ? take_route(board, &route) : -EBUSY;
	}
	return -EINVAL;
}

/* A selector has no position for "off", so disabling a link leaves it where it is. */
static int link_notify(struct media_link *link, u32 flags, unsigned int notification)
{
	struct tvboard *board = container_of(link->graph_obj.mdev, struct tvboard, mdev);
	int ret;

	if (notification != MEDIA_DEV_NOTIFY_PRE_LINK_CH || !(flags & MEDIA_LNK_FL_ENABLED))
		return 0;

	mutex_lock(&board->lock);
	ret = board->running ? take_link(board, link->sink) : -ENODEV;
	mutex_unlock(&board->lock);
	return ret;
}

const struct media_device_ops tvboard_media_ops = {
	.link_notify = link_notify,
};

void tvboard_inputs_stop(struct tvboard *board)
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part)
		tvboard_mux_put(part);
}

/* The board keeps its inputs while a chip is unbound, and moves the selectors back to them. */
int tvboard_inputs_start(struct tvboard *board)
{
	struct tvboard_part *part;

	tvboard_for_each_part(board, part) {
		int ret = part->kind == TVBOARD_MUX ? tvboard_mux_get(board, part) : 0;

		if (!ret)
			ret = drive(part, part->selected);
		if (ret) {
			tvboard_inputs_stop(board);
			return ret;
		}
	}

	lock_graph(board);
	show_route(board);
	unlock_graph(board);
	return 0;
}
