/* SPDX-License-Identifier: GPL-2.0 */
/* The chips of an engine's board as the bus reaches them, past their drivers. */
#ifndef TVCHIPS_ENGINE_REGISTERS_H
#define TVCHIPS_ENGINE_REGISTERS_H

#include <media/tvchips/field.h>

#include "engine.h"

/* Sends one write to the chip &engine_info.nodes[@node], as i2c-dev would. */
int engine_write(struct engine_board *board, unsigned int node, const void *bytes, size_t len);

/* Copies the registers of that chip's model, as debugfs shows them in the kernel. */
void engine_registers(struct engine_board *board, unsigned int node, __u16 regs[TVCHIP_MAX_REGS]);

/* Advances the simulated clock, by which the models time the messages. */
void engine_wait(unsigned long us);

#endif
