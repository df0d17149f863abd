/* SPDX-License-Identifier: GPL-2.0 */
/* Board parts that stand in a path as the chips do, and the list of all models. */
#ifndef VICVBS_BOARD_PARTS_H
#define VICVBS_BOARD_PARTS_H

#include "../chips/chip.h"

extern const struct chip_model denoiser_model;
extern const struct chip_model yc_separator_model;
extern const struct chip_model ys_switch_model;

struct pipeline;

/* Makes a 3D separator that has had no line yet leave its comb's work to @pipeline. */
void yc_separator_spread(struct stage *stage, struct pipeline *pipeline);

/* A 3D separator's lines come out a frame late. */
bool yc_separator_looks_ahead(const struct stage *stage);

/* The models that a graph can name. */
extern const struct chip_model *const board_models[];
extern const unsigned int board_num_models;

const struct chip_model *board_find_model(const char *compatible);

#endif
