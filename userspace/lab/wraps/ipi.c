// SPDX-License-Identifier: GPL-2.0
/*
 * Linked into a User-Mode Linux that has several CPUs, in front of four of its functions.
 *
 * That kernel blocks the host signal that carries its inter-processor interrupts
 * whenever it disables interrupts, which is two system calls for each spinlock. With
 * lockdep they take most of its time. Here the signal stays open, and an interrupt
 * that comes too early is noted, and sent again when interrupts are enabled.
 */
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

int um_get_signals(void);
void __real_os_idle_sleep(void);
void __real_os_init_smp(void);
void __real_os_local_ipi_disable(void);
void __real_os_local_ipi_enable(void);

static void (*deliver)(int number, siginfo_t *info, void *context);

/* Each CPU is a thread, which starts with the signal blocked. */
static __thread bool is_open;
static __thread unsigned int noted_vectors;

static void deliver_or_note(int number, siginfo_t *info, void *context)
{
	if (um_get_signals())
		deliver(number, info, context);
	else
		__atomic_or_fetch(&noted_vectors, 1U << info->si_value.sival_int, __ATOMIC_SEQ_CST);
}

void __wrap_os_init_smp(void)
{
	struct sigaction action;

	__real_os_init_smp();
	sigaction(SIGRTMIN, NULL, &action);
	deliver = action.sa_sigaction;
	action.sa_sigaction = deliver_or_note;
	sigaction(SIGRTMIN, &action, NULL);
}

void __wrap_os_local_ipi_disable(void)
{
}

void __wrap_os_local_ipi_enable(void)
{
	unsigned int vectors;

	if (!is_open) {
		is_open = true;
		__real_os_local_ipi_enable();
	}
	if (!__atomic_load_n(&noted_vectors, __ATOMIC_RELAXED))
		return;

	vectors = __atomic_exchange_n(&noted_vectors, 0, __ATOMIC_SEQ_CST);
	for (int vector = 0; vectors >> vector; vector++)
		if (vectors >> vector & 1)
			pthread_sigqueue(pthread_self(), SIGRTMIN, (union sigval){ vector });
}

/* An idle CPU sleeps until the signal is pending, so there it must be blocked. */
void __wrap_os_idle_sleep(void)
{
	__real_os_local_ipi_disable();
	if (!__atomic_load_n(&noted_vectors, __ATOMIC_RELAXED))
		__real_os_idle_sleep();
	__real_os_local_ipi_enable();
}
