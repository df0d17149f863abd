/* SPDX-License-Identifier: GPL-2.0 */
/* The raw VBI node. */
#ifndef VICVBS_NODES_RAW_VBI_H
#define VICVBS_NODES_RAW_VBI_H

struct vicvbs_live;

int vicvbs_raw_vbi_register(struct vicvbs_live *live);

#endif
