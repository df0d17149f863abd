/* SPDX-License-Identifier: GPL-2.0 */
/* The video nodes of an emulated board, as the module sees them. */
#ifndef VICVBS_NODES_NODES_H
#define VICVBS_NODES_NODES_H

#include <media/tvchips/tvboard.h>

/* Gives a board its nodes for as long as all its chips are bound. */
extern const struct tvboard_ops vicvbs_board_ops;

int vicvbs_nodes_init(void);
void vicvbs_nodes_exit(void);

#endif
