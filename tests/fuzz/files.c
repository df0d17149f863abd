// SPDX-License-Identifier: GPL-2.0
/*
 * The tool's readers of sample files, and its generator.
 *
 * An input cuts and damages a real signal (the files 0 to 7 in $FUZZ_SIGNALS),
 * chooses the options to read it with, and ends in its sidecar. Or it is the
 * generator's command line, a word to a line.
 */
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "capture/source.h"
#include "fuzz.h"
#include "generator/generate.h"
#include "util/util.h"

#define MAX_BYTES	(4 << 20)
#define MAX_WORDS	64

/* A file that lives in memory until the descriptor in @fd is closed. */
static char *memory_file(const void *data, size_t size, int *fd)
{
	*fd = memfd_create("fuzz", 0);
	fuzz_require(write(*fd, data, size) == (ssize_t)size, "a file can be made");
	return xasprintf("/proc/self/fd/%d", *fd);
}

static size_t make_samples(struct fuzz_input *in, uint8_t *bytes)
{
	char *name = xasprintf("%s/%u", getenv("FUZZ_SIGNALS") ?: ".", fuzz_take(in, 1) % 8);
	size_t skip = fuzz_take(in, 3) % (1 << 20), cut = fuzz_take(in, 3) % MAX_BYTES;
	int fd = open(name, O_RDONLY);
	ssize_t size = pread(fd, bytes, MAX_BYTES - cut, skip);

	fuzz_require(size >= 0, "FUZZ_SIGNALS names the signals that tests/fuzz/run makes");
	close(fd);
	free(name);

	for (unsigned int edits = fuzz_take(in, 1) % 8; size && edits; edits--) {
		size_t to = fuzz_take(in, 3) % size, from = fuzz_take(in, 3) % size;
		size_t count = fuzz_take(in, 3) % (size - (to > from ? to : from));
		unsigned int value = fuzz_take(in, 1);

		if (value & 1)
			memset(bytes + to, value, count);
		else
			memmove(bytes + to, bytes + from, count);
	}
	return size;
}

static void read_frames(struct source *source)
{
	size_t bytes = source_plane_size(source) * source->num_planes * sizeof(uint16_t);
	uint16_t *frames[2] = { xalloc(bytes), xalloc(bytes) };

	for (int i = 0; i < 4; i++)
		if (source_read(source, frames[i & 1], i ? frames[~i & 1] : NULL) != 1)
			break;
	free(frames[0]);
	free(frames[1]);
}

static void as_capture(struct fuzz_input *in)
{
	static uint8_t bytes[MAX_BYTES];
	unsigned int flags = fuzz_take(in, 1), khz = fuzz_take(in, 2);
	size_t size = make_samples(in, bytes);
	int fds[3];
	char *luma = memory_file(bytes, size, &fds[0]);
	char *chroma = memory_file(bytes, flags & 4 ? size / 2 : size, &fds[1]);
	char *sidecar = memory_file(in->data, in->left, &fds[2]);
	struct source_options options = {
		.path = luma,
		.chroma = flags & 2 ? chroma : NULL,
		.no_chroma = !(flags & 2),
		.sidecar = in->left && !(flags & 1) ? sidecar : NULL,
		.no_sidecar = !in->left,
		.raw = flags & 1,
		.type = flags & 1 ? (flags >> 4) % SAMPLE_TYPES : SAMPLE_U16,
		.rate = flags & 1 && khz >= 1000 ? khz * 1e3 : 0,
		.prefix = "",
	};
	struct source source;

	if (!source_open(&source, &options))
		read_frames(&source);
	source_close(&source);

	for (int i = 0; i < 3; i++)
		close(fds[i]);
	free(luma);
	free(chroma);
	free(sidecar);
}

static void as_command_line(struct fuzz_input *in)
{
	char *text = strndup((const char *)in->data, in->left), *rest = text;
	char *words[MAX_WORDS + 1] = { "generate", "-o/dev/null" };
	struct gen_options options;
	int count = 2;

	while (rest && count < MAX_WORDS)
		words[count++] = strsep(&rest, "\n");

	/* Whatever the words name, no file is read or made. */
	if (!gen_parse(count, words, &options) && !options.picture) {
		options.output = "/dev/null";
		options.format = options.format == GEN_TBC ? GEN_U16 : options.format;
		options.svideo = false;
		options.frames = 1;
		options.switch_frame = 0;
		fuzz_require(!gen_stream(&options), "accepted options give a signal");
	}
	free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct fuzz_input in = { data, size };

	if (fuzz_take(&in, 1) == 'g')
		as_command_line(&in);
	else
		as_capture(&in);
	return 0;
}
