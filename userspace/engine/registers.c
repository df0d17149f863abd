// SPDX-License-Identifier: GPL-2.0
/* Writes to a board's chips and reads their models' registers. */
#include "board.h"
#include "bus/bus.h"
#include "registers.h"

int engine_write(struct engine_board *board, unsigned int node, const void *bytes, size_t len)
{
	if (len > U16_MAX)
		return -EINVAL;
	return min(i2c_master_send(i2c_verify_client(board->chips[node]->dev), bytes, len), 0);
}

void engine_registers(struct engine_board *board, unsigned int node, __u16 regs[TVCHIP_MAX_REGS])
{
	struct chip_config config;

	vicvbs_chip_get_config(vicvbs_chip_of(board->chips[node]->dev), &config);
	memcpy(regs, config.regs, sizeof(config.regs));
}

void engine_wait(unsigned long us)
{
	fsleep(us);
}
