// SPDX-License-Identifier: GPL-2.0
/*
 * A process of the host that shares the guest kernel's memory and descriptors,
 * and makes long writes for it on another CPU. The program that asked sleeps
 * until its write is done, as ever, but the guest's one CPU can decode meanwhile.
 */
#include <linux/fcntl.h>
#include <linux/mutex.h>
#include <linux/prctl.h>
#include <linux/sched.h>
#include <linux/wait.h>

#include <irq_kern.h>

#include "host.h"
#include "hostio.h"

/* A byte in @requests starts the job, and a byte in @replies ends it. */
static struct {
	int requests[2];
	int replies[2];
	long kernel;
	u64 cpus[128];
	int fd;
	const struct kvec *parts;
	size_t count;
	loff_t offset;
	ssize_t result;
	u8 stack[4096] __aligned(16);
} writer;

static DEFINE_MUTEX(job_lock);
static DECLARE_WAIT_QUEUE_HEAD(job_wait);

static __always_inline bool give_byte(int fd)
{
	return host_call(HOST_WRITE, fd, (long)"", 1, 0) == 1;
}

static __always_inline bool take_byte(int fd)
{
	static char byte;

	return host_call(HOST_READ, fd, (long)&byte, 1, 0) == 1;
}

/* This runs outside the guest, so it may call nothing of the kernel's. */
static notrace __no_sanitize_address void serve(void)
{
	static const u64 all_signals = ~0ULL;

	host_call(HOST_SIGPROCMASK, SIG_SETMASK, (long)&all_signals, 0, sizeof(all_signals));
	host_call(HOST_PRCTL, PR_SET_PDEATHSIG, SIGKILL, 0, 0);
	/* The lab binds the guest's session to one CPU. */
	host_call(HOST_SETSID, 0, 0, 0, 0);
	host_call(HOST_SETAFFINITY, 0, sizeof(writer.cpus), (long)writer.cpus, 0);

	while (host_call(HOST_GETPPID, 0, 0, 0, 0) == writer.kernel &&
	       take_byte(writer.requests[0])) {
		writer.result = host_call(writer.offset < 0 ? HOST_WRITEV : HOST_PWRITEV, writer.fd,
					  (long)writer.parts, writer.count, writer.offset);
		give_byte(writer.replies[1]);
	}
	host_call(HOST_EXIT, 0, 0, 0, 0);
}

static irqreturn_t writer_interrupt(int irq, void *data)
{
	wake_up(&job_wait);
	return IRQ_HANDLED;
}

ssize_t hostio_write_aside(int fd, const struct kvec *parts, size_t count, loff_t offset)
{
	guard(mutex)(&job_lock);

	writer.fd = fd;
	writer.parts = parts;
	writer.count = count;
	writer.offset = offset;
	if (!give_byte(writer.requests[1]))
		return -EIO;
	/* The interrupt only saves time: a signal from the host is not relied on. */
	while (!wait_event_timeout(job_wait, take_byte(writer.replies[0]), HZ / 10))
		;
	return writer.result;
}

/* Not __init: the child starts in this function, and a busy host may run it much later. */
int hostio_writer_init(void)
{
	long lab = host_call(HOST_GETPPID, 0, 0, 0, 0), ret;

	writer.kernel = host_call(HOST_GETPID, 0, 0, 0, 0);
	host_call(HOST_GETAFFINITY, lab, sizeof(writer.cpus), (long)writer.cpus, 0);
	ret = host_call(HOST_PIPE2, (long)writer.requests, O_CLOEXEC, 0, 0) ?:
	      host_call(HOST_PIPE2, (long)writer.replies, O_CLOEXEC, 0, 0);
	if (ret)
		return ret;
	ret = um_request_irq(UM_IRQ_ALLOC, writer.replies[0], IRQ_READ, writer_interrupt, 0,
			     "hostio-writer", &writer);
	if (ret < 0)
		return ret;

	/* The child is on its own stack from the moment the call returns. */
	asm volatile("syscall; test %%rax, %%rax; jnz 1f; call *%4; 1:"
		     : "=a" (ret)
		     : "0" ((long)HOST_CLONE), "D" ((long)(CLONE_VM | CLONE_FILES)),
		       "S" (writer.stack + sizeof(writer.stack)), "r" (serve)
		     : "rcx", "r11", "memory");
	return min(ret, 0L);
}
