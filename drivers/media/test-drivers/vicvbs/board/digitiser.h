/* SPDX-License-Identifier: GPL-2.0 */
/* The digitiser behind a decoder: collects rows into frames. */
#ifndef VICVBS_BOARD_DIGITISER_H
#define VICVBS_BOARD_DIGITISER_H

#include "path.h"

extern const struct chip_model digitiser_model;

void digitiser_expect(struct stage *stage, enum path_encoding encoding);

/* The input buffer has ended: a frame that lacks only its last rows counts as whole. */
void digitiser_drain(struct stage *stage);

u32 digitiser_frames(const struct stage *stage);
struct path_verdict digitiser_verdict(const struct stage *stage);

/* path_read() of the last whole frame. */
unsigned int digitiser_read(struct stage *stage, const struct path_format *format, u8 *buffer,
			    unsigned int row);

#endif
