/* SPDX-License-Identifier: GPL-2.0 */
/* The way that a signal takes through a path's selectors. */
#ifndef VICVBS_PLAYER_ROUTE_H
#define VICVBS_PLAYER_ROUTE_H

#include "wiring.h"

/* A raw I2C write or a reset moves a selector behind the drivers' backs. */
enum vicvbs_route_by {
	VICVBS_ROUTE_BY_DRIVERS,
	VICVBS_ROUTE_BY_PINS,
};

/* Fills in @plan for the selectors as they stand, and returns the connector that it takes. */
struct tvboard_part *vicvbs_route(struct vicvbs_path *path, enum vicvbs_route_by by,
				  struct path_plan *plan);

#endif
