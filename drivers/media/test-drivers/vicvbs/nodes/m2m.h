/* SPDX-License-Identifier: GPL-2.0 */
/* The mem2mem node. */
#ifndef VICVBS_NODES_M2M_H
#define VICVBS_NODES_M2M_H

struct vicvbs;

int vicvbs_m2m_register(struct vicvbs *dev);

#endif
