// SPDX-License-Identifier: GPL-2.0
/* Any bytes as a sidecar, settings or FLAC. The first byte says which. */
#include "board/settings.h"
#include "capture/sidecar.h"
#include "fuzz-file.h"
#include "util/text.h"

static void check_field(const struct sidecar *sidecar, size_t field)
{
	size_t count;
	const struct dropout *runs = dropouts_in(&sidecar->dropouts, field, &count);

	for (size_t i = 0; i < count; i++)
		fuzz_require(runs[i].index == field && runs[i].count, "a field has its own runs");
	fuzz_require(!field || !sidecar_is_pad(sidecar, field) ||
		     sidecar_is_first(sidecar, field) != sidecar_is_first(sidecar, field - 1),
		     "padding alternates");
}

static void as_sidecar(struct fuzz_input in)
{
	struct sidecar sidecar = { };

	if (!sidecar_parse(&sidecar, "input", in.data, in.left))
		for (size_t field = 0; field < sidecar.listed + 2 && field < 1000; field++)
			check_field(&sidecar, field);
	sidecar_free(&sidecar);
}

static void as_flac(struct fuzz_input in)
{
	struct infile file = { };
	char block[4096];
	int fd;
	char *path = fuzz_file(in.data, in.left, &fd);

	if (!infile_open(&file, path) && !infile_unpack(&file)) {
		infile_peek(&file, file.size / 4 * 2, block, sizeof(block));
		for (int i = 0; i < 100 && infile_read(&file, block, sizeof(block)) > 0; i++)
			;
	}
	infile_close(&file);
	close(fd);
	free(path);
}

static void as_settings(struct text *text)
{
	struct settings settings = { };

	settings_parse(&settings, text);
	settings_free(&settings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct fuzz_input in = { data, size };
	unsigned int kind = fuzz_take(&in, 1) % 3;
	struct text text;

	if (kind == 0) {
		as_sidecar(in);
	} else if (kind == 2) {
		as_flac(in);
	} else if (!text_open_memory(&text, "input", in.data, in.left)) {
		as_settings(&text);
		text_close(&text);
	}
	return 0;
}
