/* SPDX-License-Identifier: GPL-2.0 */
/* The CPUs. A process may use their vector units at any time, so compat.h is told of none. */
#ifndef STANDINS_CPU_H
#define STANDINS_CPU_H

/* Those that the process may run on */
unsigned int num_online_cpus(void);

#define cond_resched()		((void)0)

#endif
