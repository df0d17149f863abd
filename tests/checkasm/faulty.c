// SPDX-License-Identifier: GPL-2.0
/* Stands in for the scalar dsp_copy(), with the fault named in $FAULT, to test checkasm itself. */

#include <stdlib.h>
#include <string.h>

#include "dsp/fir.h"

void __wrap_dsp_copy_scalar(s16 *out, const s16 *in, unsigned int count)
{
	const char *fault = getenv("FAULT");

	memcpy(out, in, count * sizeof(*in));
	if (!strcmp(fault, "value"))
		out[count - 1] ^= in[count - 1] == -32768;
	else if (!strcmp(fault, "before"))
		out[-1] = 0;
	else if (!strcmp(fault, "past"))
		out[count] = 0;
	else if (!strcmp(fault, "input"))
		*(s16 *)in ^= 1;
}
