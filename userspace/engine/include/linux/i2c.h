/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's header adds the core's interface to the messages that programs know. */
#include_next <linux/i2c.h>
#ifndef STANDINS_I2C_H
#include <standins/all.h>
#endif
