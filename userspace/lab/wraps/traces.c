// SPDX-License-Identifier: GPL-2.0
/*
 * Linked into the same kernels, in front of the test for an address of code.
 *
 * KASAN and kmemleak take a stack trace at each allocation, and User-Mode Linux makes
 * one by testing every word on the stack. The search among the modules takes a lock,
 * which lockdep records. Most words are plainly not code, and are refused here.
 */

/* The image's code, its data, physical memory and then the modules follow one another. */
extern char __binary_start[], _etext[];
extern unsigned long high_physmem;

/* KASAN's shadow memory and the host's own mappings lie above this. */
#define PAST_MODULES	(1UL << 40)

int __real___kernel_text_address(unsigned long address);

int __wrap___kernel_text_address(unsigned long address)
{
	if (address < (unsigned long)__binary_start || address >= PAST_MODULES ||
	    (address >= (unsigned long)_etext && address < high_physmem))
		return 0;
	return __real___kernel_text_address(address);
}
