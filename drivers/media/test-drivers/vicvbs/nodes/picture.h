/* SPDX-License-Identifier: GPL-2.0 */
/* The live capture node. */
#ifndef VICVBS_NODES_PICTURE_H
#define VICVBS_NODES_PICTURE_H

struct vicvbs_live;

int vicvbs_picture_register(struct vicvbs_live *live);

#endif
