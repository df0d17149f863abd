/* SPDX-License-Identifier: GPL-2.0 */
/* The output node of the RGB connector. */
#ifndef VICVBS_NODES_OVERLAY_H
#define VICVBS_NODES_OVERLAY_H

struct vicvbs;

int vicvbs_overlay_register(struct vicvbs *dev);

#endif
