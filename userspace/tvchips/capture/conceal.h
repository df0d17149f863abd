/* SPDX-License-Identifier: GPL-2.0 */
/* Hides listed dropouts with the picture around them. */
#ifndef TVCHIPS_CONCEAL_H
#define TVCHIPS_CONCEAL_H

#include <stdbool.h>

#include "dropouts.h"
#include "raster.h"

struct concealer;

/* For frames of @width samples a line in the colour system @system. */
struct concealer *concealer_new(unsigned int width, const struct raster *system);
void concealer_free(struct concealer *concealer);

/*
 * Notes the runs of field or frame @index, which lies in samples @from to @to of
 * the next frame. Returns how many there are.
 */
size_t conceal_mark(struct concealer *concealer, const struct dropouts *dropouts, size_t index,
		    size_t from, size_t to);

/* Hides what has been noted. @chroma is NULL if @luma is composite. */
void conceal(struct concealer *concealer, uint16_t *luma, uint16_t *chroma);

/* Leaves what has been noted to the board: writes its dropout marks into @size samples of @luma. */
void conceal_on_board(struct concealer *concealer, uint16_t *luma, size_t size);

#endif
