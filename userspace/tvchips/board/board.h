/* SPDX-License-Identifier: GPL-2.0 */
/* The boards on this machine: finding, making and removing them. */
#ifndef TVCHIPS_BOARD_H
#define TVCHIPS_BOARD_H

#include <linux/videodev2.h>
#include <stdbool.h>
#include <stddef.h>

#include "engines.h"

#define BOARD_MAX_NODES	24
#define BOARD_MAX_INPUTS 16
#define MAX_BOARDS	64

#define NO_PERMISSION \
	"no permission for /dev/media*: run 'sudo adduser $USER video' and log in again"

struct engine_board;

/**
 * struct node - a node of a board
 * @label:	"main", "sub", "vbi", "live", "live-in", "live-in1" and so on, "live-vbi",
 *		"overlay", or a chip and its address such as "ta8880@44"
 * @connector:	the name of the connector that an output node feeds, or empty
 * @svideo:	that connector takes Y and C apart
 * @engine:	what runs it
 * @path:	its file, in the kernel
 * @embedded:	its board, in the embedded engine
 * @number:	its number there
 * @is_chip:	it is a chip's sub-device
 */
struct node {
	char label[40];
	char connector[32];
	bool svideo;
	const struct engine_ops *engine;
	char path[64];
	struct engine_board *embedded;
	unsigned int number;
	bool is_chip;
};

/**
 * struct board_input - an input of the main picture
 * @name:	its connector's name
 * @svideo:	it takes Y and C apart
 * @std:	the colour systems that it may have
 */
struct board_input {
	char name[32];
	bool svideo;
	v4l2_std_id std;
};

/**
 * struct board - an emulated or a real board
 * @name:	its name
 * @engine:	what runs it
 * @media:	its media device, in the kernel
 * @device:	the name of its platform device there
 * @claimed:	a run of this program has made it for itself, and will remove it
 * @embedded:	the board, in the embedded engine
 * @nodes:	its other nodes
 * @num_nodes:	how many
 * @inputs:	the main picture's inputs
 * @num_inputs:	how many
 * @shown:	the one that the board was switched to when it was found
 * @input:	the one that a job is to use, at first @shown
 * @svideo:	that input takes Y and C apart
 * @samples:	the result is samples, not pictures
 * @std:	the colour systems that it may have
 * @all_std:	the standards that any of its inputs takes
 * @sub_std:	the colour systems of the sub-picture, or 0 if it has none
 */
struct board {
	char name[32];
	const struct engine_ops *engine;
	char media[64];
	char device[32];
	bool claimed;
	struct engine_board *embedded;
	struct node nodes[BOARD_MAX_NODES];
	unsigned int num_nodes;
	struct board_input inputs[BOARD_MAX_INPUTS];
	unsigned int num_inputs;
	unsigned int shown;
	unsigned int input;
	bool svideo;
	bool samples;
	v4l2_std_id std;
	v4l2_std_id all_std;
	v4l2_std_id sub_std;
};

/* Returns the number found. @denied, if given, is set if a media device may not be opened. */
size_t boards_find(struct board boards[MAX_BOARDS], bool *denied);

/* @name is a board's name or one of its nodes. NULL stands for the only board. */
int board_get(struct board *board, const char *name);
bool board_is(const struct board *board, const char *name);

/* The node with that label; a chip's may be given without its address. NULL if none. */
const struct node *board_node(const struct board *board, const char *label);

/* Prints the board with its nodes. */
void board_print(const struct board *board);

/* Prints the standard that each of its decoders finds. */
int board_print_status(const struct board *board);

/*
 * Asks the open main node for its inputs, once all nodes are known. @svideo says whether the
 * present one takes Y and C apart.
 */
void board_read_inputs(struct board *board, int handle, bool svideo);

/* Makes &board.input an input of that kind, if the board has one. It prefers &board.shown. */
void board_prefer_kind(struct board *board, bool svideo);

/* Makes &board.input the one with this name or number, and returns false if there is none. */
bool board_use_input(struct board *board, const char *name);

/* The node that feeds a live signal to the connector with this name, or NULL. */
const struct node *board_feeder(const struct board *board, const char *connector);

/* Fails, with the names of the board's inputs. */
int board_refuse_input(const struct board *board, const char *name);

/* Opens a node for reading and writing. In the kernel the handle is a file descriptor. */
static inline int node_open(const struct node *node)
{
	return node->engine->open(node);
}

static inline int node_request(const struct node *node, int handle, unsigned long request,
			       void *argument)
{
	return node->engine->request(node, handle, request, argument);
}

/* Loads a module. Returns a negative errno, and prints nothing. */
int module_load(const char *name);

/* The shipped boards' names, a space apart, to be freed. */
char *boards_shipped(void);

/* Fails, with those names. */
int board_refuse_name(const char *name);

/*
 * Makes a shipped board, waits for its nodes and returns 1, or returns 0 if one is there
 * that no run has claimed. @why starts the message of a failure.
 *
 * With @claim, @name may also be a file. A board that is made is then claimed until
 * board_give_up(), and @claim is set to the file descriptor that stands for that.
 */
int board_make(struct board *board, const char *name, const char *why, int *claim);
void board_give_up(const struct board *board, int claim);

/* As boards_find(), but only those that no run has claimed. */
size_t boards_find_free(struct board boards[MAX_BOARDS], bool *denied);

/* Makes a shipped board, or the first in a file, in the embedded engine. */
int board_embed(struct board *board, const char *name);

/* Makes the boards in a .dts or .dtb file, and prints them. */
int board_load(const char *path);

/* Prints the loaded boards that wait for a chip or an adapter, and returns their number. */
unsigned int boards_print_waiting(void);

/* Takes a board's name or its file's. All that one file made goes together. */
int board_remove(const char *name);

/* ioctl() that is repeated after a signal. */
int xioctl(int fd, unsigned long request, void *argument);

#endif
