/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Stand-ins for the kernel's interfaces. Each kernel header that engine.mk lists
 * leads here. A stand-in has the kernel's name and meaning, as far as the modules use it.
 */
#ifndef STANDINS_ALL_H
#define STANDINS_ALL_H

#include "base.h"
#include "cpu.h"
#include "device.h"
#include "i2c.h"
#include "list.h"
#include "nodes.h"
#include "property.h"
#include "resources.h"
#include "sync.h"
#include "v4l2-ctrls.h"
#include "v4l2-subdev.h"
#include "work.h"

#endif
