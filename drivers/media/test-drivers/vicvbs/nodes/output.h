/* SPDX-License-Identifier: GPL-2.0 */
/* What the nodes that only take samples do alike. */
#ifndef VICVBS_NODES_OUTPUT_H
#define VICVBS_NODES_OUTPUT_H

#include "node.h"

/* Registers @node with a queue of samples, and plugs it into its path's connector. */
int vicvbs_output_register(struct vicvbs_node *node, const struct vb2_ops *ops);

#endif
