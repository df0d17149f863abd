/* SPDX-License-Identifier: GPL-2.0 */
/* The CPUs. A process may use their vector units at any time, so compat.h is told of none. */
#ifndef STANDINS_CPU_H
#define STANDINS_CPU_H

/* Those that the process may run on */
unsigned int num_online_cpus(void);

/* The host's scheduler places the threads. */
#define NUMA_NO_NODE		(-1)
#define raw_smp_processor_id()	0

static inline unsigned int cpumask_local_spread(unsigned int index, int node)
{
	return index;
}

#define cond_resched()		((void)0)

#endif
