// SPDX-License-Identifier: GPL-2.0
/*
 * The tool's readers of sample files, and its generator.
 *
 * An input cuts and damages a real signal (the files 0 to 11 in $FUZZ_SIGNALS),
 * chooses the options to read it with, and ends in its JSON sidecar or in the
 * values of its CVBS databases. Or it is the generator's command line, a word
 * to a line.
 */
#include <fcntl.h>
#include <sqlite3.h>
#include <string.h>
#include <unistd.h>

#include "capture/source.h"
#include "fuzz-file.h"
#include "generator/generate.h"
#include "util/util.h"

#define MAX_BYTES	(4 << 20)
#define MAX_WORDS	64

enum {
	RAW = 1 << 0,
	CHROMA = 1 << 1,
	SHORT_CHROMA = 1 << 2,
	CVBS = 1 << 3,
	TYPE_SHIFT = 4,
	PIPE = 1 << 6,
	LEVELS_SHIFT = 8,
};

#define META_TABLE \
	"CREATE TABLE cvbs_file (preset, sample_encoding_preset, signal_state_preset, black_level);"

static char *make_database(const char *folder, const char *name, char *sql)
{
	char *path = xasprintf("%s/%s", folder, name);
	sqlite3 *db;

	unlink(path);
	fuzz_require(!sqlite3_open(path, &db) &&
		     !sqlite3_exec(db, "PRAGMA synchronous = OFF", NULL, NULL, NULL) &&
		     !sqlite3_exec(db, sql, NULL, NULL, NULL), "a database can be made");
	sqlite3_close(db);
	free(sql);
	return path;
}

/* Returns the name of the .meta file. tests/fuzz/run removes $FUZZ_SCRATCH. */
static char *make_meta(struct fuzz_input *in)
{
	static const char * const presets[] = { "NTSC", "PAL", "PAL_M" };
	static const char * const states[] = { "STANDARD_TBC_LOCKED", "NONSTANDARD_RAW" };
	static const char * const encodings[] = {
		"CVBS_U16_4FSC", "CVBS_U10_4FSC", "CVBS_TPG21_4FSC", "CVBS_S16_4FSC", "RAW_S16_28M",
	};
	const char *preset = presets[fuzz_take(in, 1) % ARRAY_SIZE(presets)];
	const char *encoding = encodings[fuzz_take(in, 1) % ARRAY_SIZE(encodings)];
	const char *state = states[fuzz_take(in, 1) % ARRAY_SIZE(states)];
	const char *folder = getenv("FUZZ_SCRATCH") ?: ".";
	char *runs = xasprintf("CREATE TABLE dropout_run (frame_id, sample_start, sample_count);");
	int black = (int16_t)fuzz_take(in, 2);

	while (in->left) {
		int frame = (int8_t)fuzz_take(in, 1) % 4, start = fuzz_take(in, 3) % 800000 - 1000;
		char *before = runs;

		runs = xasprintf("%s INSERT INTO dropout_run VALUES (%d, %d, %u);", before, frame,
				 start, fuzz_take(in, 2));
		free(before);
	}
	free(make_database(folder, "in.dropouts.meta", runs));
	return make_database(folder, "in.meta",
			     xasprintf("%s INSERT INTO cvbs_file VALUES ('%s', '%s', '%s', %d)",
				       META_TABLE, preset, encoding, state, black));
}

static size_t make_samples(struct fuzz_input *in, uint8_t *bytes)
{
	char *name = xasprintf("%s/%u", getenv("FUZZ_SIGNALS") ?: ".", fuzz_take(in, 1) % 12);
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

	for (int i = 0; i < 4; i++) {
		if (source_read(source, frames[i & 1], i ? frames[~i & 1] : NULL) != 1)
			break;
		source_identify(source, frames[i & 1], i & 1);
	}
	free(frames[0]);
	free(frames[1]);
}

static void as_capture(struct fuzz_input *in)
{
	static uint8_t bytes[MAX_BYTES];
	unsigned int flags = fuzz_take(in, 2), khz = fuzz_take(in, 2);
	size_t size = make_samples(in, bytes);
	int fds[3];
	char *luma = fuzz_file(bytes, size, &fds[0]);
	char *chroma = fuzz_file(bytes, flags & SHORT_CHROMA ? size / 2 : size, &fds[1]);
	char *sidecar = fuzz_file(in->data, in->left, &fds[2]);
	char *meta = flags & CVBS ? make_meta(in) : NULL;
	struct source_options options = {
		.path = flags & PIPE ? "-" : luma,
		.chroma = flags & CHROMA ? chroma : NULL,
		.no_chroma = !(flags & CHROMA),
		.sidecar = flags & RAW ? NULL : meta ?: in->left ? sidecar : NULL,
		.no_sidecar = !in->left && !meta,
		.levels = (flags >> LEVELS_SHIFT) % LEVEL_SOURCES,
		.raw = flags & RAW,
		.type = flags & RAW ? (flags >> TYPE_SHIFT) % SAMPLE_TYPES : SAMPLE_U16,
		.rate = flags & RAW && khz * 1e3 >= RAW_MIN_RATE ? khz * 1e3 : 0,
		.prefix = "sub-",
	};
	struct source source;

	/* A file that is not at its start is read as a pipe is. */
	if (flags & PIPE) {
		fuzz_require(!ftruncate(fds[0], 0) && pwrite(fds[0], bytes, size, 1) >= 0,
			     "a file can be written");
		lseek(fds[0], 1, SEEK_SET);
		dup2(fds[0], STDIN_FILENO);
	}
	if (!source_open(&source, &options))
		read_frames(&source);
	source_close(&source);

	for (int i = 0; i < 3; i++)
		close(fds[i]);
	free(luma);
	free(chroma);
	free(sidecar);
	free(meta);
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
