/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TVBOARD_INTERNAL_H
#define TVBOARD_INTERNAL_H

#include <linux/platform_device.h>
#include <media/tvchips/tvboard.h>

extern struct platform_driver tvboard_adapter_driver;

int tvboard_read_graph(struct tvboard *board);
void tvboard_put_graph(struct tvboard *board);
int tvboard_link_graph(struct tvboard *board);

void tvboard_standards_init(struct tvboard *board);
void tvboard_standards_run(struct tvboard *board, bool running);

#endif
