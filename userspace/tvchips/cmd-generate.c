// SPDX-License-Identifier: GPL-2.0
/* tvchips generate: test signals in every colour system, with the faults of real sources. */
#include "commands.h"
#include "generator/generate.h"

int cmd_generate(int argc, char **argv)
{
	struct gen_options options;
	int ret = gen_parse(argc, argv, &options);

	if (ret)
		return ret < 0 ? EXIT_USAGE : 0;
	return gen_stream(&options);
}
