// SPDX-License-Identifier: GPL-2.0
/* Has the kernel's walker and the drivers judge a description, and words their messages. */
#include <string.h>
#include <syslog.h>

#include "engine/engine.h"
#include "flat.h"
#include "steps.h"

#define DANGLING	"dangling endpoint"
#define NO_DRIVER	"missing chip"
#define DISABLED	"it is disabled"
#define WRONG_CONNECTOR	"wrong connector"
#define ONLY_LOADED	"a loaded board can"
#define OKAY		"write status = \"okay\""

/* The walker stops at a board's first mistake, so it runs again while those can be undone. */
#define MAX_RUNS	32

/* @text is the part of a message that tells its kind. The first that matches counts. */
static const struct advice {
	const char *text;
	const char *property;
	const char *remedy;
} advice[] = {
	{ WRONG_CONNECTOR, "compatible", "correct the connector, or link it to another input" },
	{ "is no connector or switch", "compatible",
	  "a board begins at a \"composite-video-connector\" or an \"svideo-connector\"" },
	{ "unknown part", "compatible", "describe its output as a connector" },
	{ "which is no output", REMOTE, "link it to the output port of the part ahead" },
	{ "which is no input", REMOTE, "link it to an input port of the next part" },
	{ "two signals on one input", REMOTE, "remove one, or put a multiplexer ahead" },
	{ "nothing feeds its input", NULL, "give its first port an endpoint, linked to an output" },
	{ "no such port", REMOTE, "move the endpoint to a port that the binding has" },
	{ "loop:", NULL, "link one input of the loop to a connector instead" },
	{ "an inset needs a main picture", NULL,
	  "link its output to port 2 of a decoder or a Ys switch" },
	{ "impossible order", NULL, "link the parts in the order in which the signal passes them" },
	{ "the graph has no chip", NULL, "put a chip between the connector and the board" },
	{ "a multiplexer has", NULL, "give it ports for its inputs, and the last for its output" },
	{ "must name a gpio-mux", NULL, "correct the compatible of the node that it names" },
	{ "cannot choose among", "mux-gpios", "add a line" },
	{ "cannot get line", "mux-gpios", "name a line that its controller has" },
	{ "the reset GPIO", "reset-gpios", "name a line that its controller has" },
	{ "the enable GPIO", "enable-gpios", "name a line that its controller has" },
	{ "cannot get its GPIO", "gpio", "name a line that its controller has" },
	{ "cannot power the chip", "reset-gpios",
	  "check the lines and polarities of its reset and its supplies, and toshiba,no-ack" },
	{ "clock", "clocks", "correct its clock-frequency, or name another clock" },
	{ "the RGB input cannot be shown", NULL, "remove the property, or port 2" },
	{ ONLY_LOADED, NULL, "change that, or put the board in the machine's own tree" },
	{ "-delay-us is over", NULL, "shorten it, or put the board in the machine's own tree" },
	{ "an emulated", NULL, "change that, or make the board a \"" REAL_BOARD "\"" },
	{ "more than", NULL, "split the description" },
	{ "has no circuit", NULL, "\"none\" stands alone" },
};

/* @node and @text are those of @whole, if that begins with the path of a node. */
struct message {
	const char *whole;
	struct dt_node *node;
	const char *text;
	struct message *next;
};

/**
 * struct run - what one load has said
 * @root:	the tree in which its nodes are looked up
 * @messages:	its errors, and its warnings about the graph
 * @end:	the link after the last
 */
struct run {
	struct dt_node *root;
	struct message *messages;
	struct message **end;
};

static void take_message(void *context, int priority, const char *line)
{
	const char *colon = strstr(line, ": ");
	struct run *run = context;
	struct message *message;

	if (priority > LOG_ERR && !strstr(line, WRONG_CONNECTOR))
		return;
	message = pool_alloc(sizeof(*message));
	message->whole = pool_printf("%s", line);
	message->node = colon ? dt_by_path(run->root, pool_copy(line, colon - line)) : NULL;
	message->text = message->whole + (message->node ? colon - line + strlen(": ") : 0);
	*run->end = message;
	run->end = &message->next;
}

static int try_tree(struct run *run, struct dt_node *root, struct dt_node *tree)
{
	size_t size;
	void *blob = flat_write(tree, &size);

	*run = (struct run){ .root = root, .end = &run->messages };
	return engine_try(blob, size, take_message, run);
}

static bool mentions(const char *text, const char *word, const char *ends)
{
	for (; (text = strstr(text, word)); text++)
		if (strchr(ends, text[strlen(word)]))
			return true;
	return false;
}

/* Whether the message may only follow from a mistake that has been reported */
static bool is_consequence(struct dt_node *trial, const struct message *message)
{
	dt_for_each(trial, node)
		if (node->broken && mentions(message->whole, dt_path(node), "/:, "))
			return true;
	return false;
}

/* The property that a message names, if any */
static const char *property_in(const struct message *message)
{
	dt_for_each_property(message->node, property)
		if (mentions(message->text, property->name, ":, ") &&
		    (strchr(property->name, '-') || ends_with(message->text, property->name)))
			return property->name;
	return NULL;
}

/* The property that a message is about, or the endpoint of its port, or else its node */
static struct place place_of_message(struct check *check, const struct message *message,
				     const char *property)
{
	const char *port = strstr(message->text, "impossible order: port ");

	if (!message->node)
		return (struct place){ .file = check->root->place.file };
	if (property)
		return place_of(message->node, property);
	for_each_endpoint(message->node, endpoint)
		if (port && ends_with(endpoint->parent->name,
				      pool_printf("@%c", port[strlen("impossible order: port ")])))
			return place_of(endpoint, REMOTE);
	return message->node->place;
}

/* Returns whether the mistake has been undone. */
static bool pass_on(struct check *check, const struct message *message)
{
	struct dt_node *node = message->node, *provider = NULL;
	const struct advice *found = NULL;
	const char *property;

	for (const struct advice *at = advice; !found && at < advice + ARRAY_SIZE(advice); at++)
		if (strstr(message->text, at->text))
			found = at;
	property = node ? property_in(message) : NULL;
	if (node && !property && found && found->property && dt_get(node, found->property))
		property = found->property;

	if (property && !strcmp(property, "clocks"))
		provider = dt_follow(check->root, node, property);

	report_at(check, place_of_message(check, message, property), node, "%s%s%s%s",
		  message->text, provider ? pool_printf(" (%s)", dt_path(provider)) : "",
		  found ? "; " : "", found ? found->remedy : "");

	/* A chip that failed to probe has kept the walker from the signals. */
	if (!property || !node_is_chip(node) || !strcmp(property, "compatible"))
		return false;
	dt_unset(node, property);
	if (!strcmp(property, "clocks"))
		dt_unset(node, "clock-names");
	return true;
}

static bool enable(struct check *check, struct dt_node *node, const char *why)
{
	if (dt_is_okay(node))
		return false;
	report(check, node, "status", DISABLED ", %s; " OKAY, why);
	dt_unset(node, "status");
	return true;
}

/* A foreign chip on a real bus has a driver that the engine lacks. */
static void explain_no_driver(struct check *check, struct run *run, const struct message *message)
{
	struct dt_node *chip = message->node;

	if (!node_is_chip(chip)) {
		if (node_is(chip->parent, EMULATED_BUS))
			report(check, chip, "compatible", "there is no model of a \"%s\"; %s",
			       dt_next_string(dt_get(chip, "compatible"), NULL),
			       "name one of the five chips, or take it out of the graph");
		return;
	}
	for (const struct message *other = run->messages; other; other = other->next)
		if (!strstr(other->text, NO_DRIVER))
			return;
	pass_on(check, message);
}

static bool explain(struct check *check, struct run *run, const struct message *message)
{
	struct dt_node *node = message->node;
	const char *text = message->text;

	if (!node)
		return strncmp(text, "no board", strlen("no board")) && pass_on(check, message);
	if (strstr(text, "does not lead to the board")) {
		unsigned int before = check->count;
		bool mended = check_dead_ends(check);

		return check->count > before ? mended : pass_on(check, message);
	}
	if (strstr(text, DANGLING) ||
	    (part_of(node) && dt_follow(check->root, node, REMOTE) == node))
		return peer_of(check->root, node) || explain_one_way(check, node);
	if (!strncmp(text, "missing", strlen("missing")) && strstr(text, DISABLED))
		return enable(check, node, "but a board needs it");
	if (strstr(text, NO_DRIVER)) {
		explain_no_driver(check, run, message);
		return false;
	}
	if (strstr(text, "not a chip on an emulated bus") && node_is_chip(node)) {
		report(check, node->parent, "compatible", "an emulated board has chips on %s; %s",
		       "this real bus", "write \"" EMULATED_BUS "\", or make the board a \""
		       REAL_BOARD "\"");
		return false;
	}
	return pass_on(check, message);
}

/* A driver's or a bus's later messages only repeat its first. */
static bool is_repeated(const struct run *run, const struct message *message)
{
	bool of_bus = strstr(message->text, "missing bus: its driver");

	for (const struct message *other = run->messages; other != message; other = other->next)
		if (of_bus || (other->node && other->node == message->node &&
			       !strstr(other->text, WRONG_CONNECTOR)))
			return true;
	return false;
}

/* Returns whether to run again. @refused tells whether the load has failed. */
static bool run_once(struct check *check, bool *refused)
{
	struct dt_node *trial = trial_tree(check);
	bool mended = false;
	struct run run;
	int error;

	error = try_tree(&run, check->root, trial);
	*refused = error && run.messages && run.messages->node;
	if (error && !run.messages)
		report_at(check, check->root->place, NULL, "it cannot be tried: %s",
			  strerror(-error));
	for (const struct message *message = run.messages; message; message = message->next)
		if (!is_consequence(trial, message) && !is_repeated(&run, message))
			mended |= explain(check, &run, message);
	return mended;
}

/* Says whether there is a graph to walk. */
static bool check_has_board(struct check *check)
{
	struct dt_node *disabled = NULL, *taker = NULL;
	bool has_part = false, is_broken = false;

	dt_for_each(check->root, node) {
		if (node_is_board(node) && dt_is_enabled(node))
			return true;
		if (node_is_board(node))
			disabled = node;
		is_broken |= node->broken;
		if (!node->needed || !schema_is_part(node->schema))
			continue;
		has_part = true;
		for_each_endpoint(node, endpoint) {
			struct dt_node *far = part_of(peer_of(check->root, endpoint));

			if (far && !far->schema && is_output(node, endpoint))
				taker = far;
		}
	}

	for (struct dt_node *node = disabled; node; node = node->parent)
		enable(check, node, "so there is no board");
	if (disabled || (check->of_machine && has_part) || is_broken)
		return has_part;
	if (taker)
		report(check, taker, "compatible",
		       "it takes the picture, but is no board; write %s",
		       "compatible = \"" EMULATED_BOARD "\" or \"" REAL_BOARD "\"");
	else if (has_part)
		report(check, check->root, NULL,
		       "no board; add a node that is a \"%s\" or a \"%s\", %s",
		       EMULATED_BOARD, REAL_BOARD, "and link the last part to its port");
	else if (!check->count)
		report(check, check->root, NULL, "no board and none of the chips; %s",
		       check->root->opaque ? "name the tree that has them with --base" :
		       "if this is the base of an overlay, name it with --base");
	return false;
}

void check_graph(struct check *check)
{
	unsigned int before;
	bool refused = false;

	if (!check_has_board(check))
		return;
	for (unsigned int i = 0; i < MAX_RUNS; i++) {
		before = check->count;
		if (run_once(check, &refused))
			continue;
		/* Behind a mistake that stopped the walker, parts only seem to lead nowhere. */
		if ((refused && check->count > before) || !check_dead_ends(check))
			break;
	}
}

const char *check_loading(struct check *check)
{
	struct run run;

	check->refused = try_tree(&run, check->root, trial_as_it_is(check));
	if (!run.messages)
		return NULL;
	if (strstr(run.messages->whole, "the description is refused"))
		pass_on(check, run.messages);
	return strstr(run.messages->text, ONLY_LOADED) ? run.messages->text : NULL;
}
