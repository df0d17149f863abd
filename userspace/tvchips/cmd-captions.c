// SPDX-License-Identifier: GPL-2.0
/* tvchips captions: prints those in a file or in a running stream. */
#include <string.h>
#include <sys/stat.h>

#include "board/listener.h"
#include "commands.h"
#include "util/interrupt.h"
#include "util/util.h"

int cmd_captions(int argc, char **argv)
{
	const char *engine = NULL, *raw = NULL, *rate = NULL;
	struct need need = { .captions = true };
	struct source_options in = { .prefix = "", .no_chroma = true };
	bool as_bytes = false;
	const struct option_spec options[] = {
		{ "board", 'b', "BOARD", "the board to use", .text = &need.name },
		{ "engine", 0, "ENGINE", ENGINE_HELP, .text = &engine },
		{ "raw", 0, "TYPE", "INPUT is a stream of " RAW_TYPES " samples", .text = &raw },
		{ "rate", 0, "HZ", "its rate, " RAW_RATES, .text = &rate },
		{ "no-sidecar", 0, NULL, "go by the signal alone", .flag = &in.no_sidecar },
		{ "bytes", 0, NULL, "print each field's two bytes in hex", .flag = &as_bytes },
		{ }
	};
	const struct usage usage = {
		"[INPUT] [OPTION]...",
		"Prints the closed captions and the V-chip rating in a capture. Without INPUT, or\n"
		"with a VBI node, prints those of a running stream until Ctrl-C.",
		0, 1, options,
	};
	struct source source = {};
	struct captions *captions;
	struct stat file;
	int status;

	in.path = options_parse(&usage, argc, argv)[0];
	if (in.path && strstr(in.path, "/vbi") && !stat(in.path, &file) && S_ISCHR(file.st_mode)) {
		need.name = in.path;
		in.path = NULL;
	}
	if ((in.path && source_options_kind(&in, raw, rate)) || need_engine(&need, engine))
		return EXIT_USAGE;
	if (!in.path && need.engine == &embedded_engine) {
		fail("--engine embedded needs an INPUT: a running stream is in the kernel");
		return EXIT_USAGE;
	}
	captions = captions_new(stdout, as_bytes);
	if (!captions)
		return -1;

	need.sub = in.path ? &source : NULL;
	status = in.path ? source_open(&source, &in) : 0;
	if (!status)
		status = listener_run(captions, &need);
	if (!captions_end(captions) && !status)
		notice("no captions were found");
	source_close(&source);
	interrupt_finish();
	return status;
}
