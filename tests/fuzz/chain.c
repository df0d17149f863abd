// SPDX-License-Identifier: GPL-2.0
/*
 * Any samples and any registers through every board's chain.
 *
 * Random bytes never pass a sync separator, so an input is a programme: it picks
 * a board and real signals (the files 0 to 7 in $FUZZ_SIGNALS), then alternates
 * between setting registers, damaging the next frame and playing it. Some inputs
 * run twice, scalar and vector, into buffers that start out different: the results
 * must be the same, which also shows that every byte was written.
 */
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <sanitizer/asan_interface.h>
#include <string.h>

#include "board/circuits.h"
#include "board/parts.h"
#include "board/path.h"
#include "dsp/kernel.h"
#include "fuzz.h"

#define MAX_FRAMES	6
#define MAX_DAMAGE	24
#define CLIP_FRAMES	2
#define ARENA_BYTES	(32 << 20)

#define COMB(source)	{ &tc90a80_model, source }
#define DNR(source)	{ &tc90a11_model, source }
#define DECODER(source)	{ &ta8880_model, source }
#define YS(source)	{ &ys_switch_model, source }
#define INSET(source)	{ &tc9083_model, source }
#define PIP(source)	{ &tc90a67_model, source }
#define SPLIT(source)	{ &yc_separator_model, source }
#define CLEAN(source)	{ &denoiser_model, source }

/* The main path, and the sub-picture's. */
static const struct path_plan boards[][2] = {
	{ { { DECODER(-1) }, 1, false, PATH_END_PICTURE } },
	{ { { COMB(-1), DECODER(0) }, 2, false, PATH_END_PICTURE } },
	{ { { COMB(-1), DNR(0), DECODER(1) }, 3, false, PATH_END_PICTURE } },
	{ { { COMB(-1), DNR(0), DECODER(1) }, 3, true, PATH_END_PICTURE } },
	{ { { DNR(-1), DECODER(0) }, 2, true, PATH_END_PICTURE } },
	{ { { COMB(-1) }, 1, false, PATH_END_SVIDEO } },
	{ { { COMB(-1), DNR(0) }, 2, true, PATH_END_COMPOSITE } },
	{ { { DECODER(-1) }, 1, false, PATH_END_PICTURE },
	  { { PIP(-1) }, 1 } },
	{ { { DECODER(-1), YS(0) }, 2, false, PATH_END_PICTURE },
	  { { DECODER(-1), INSET(0) }, 2 } },
	{ { { COMB(-1), DNR(0), DECODER(1), YS(2) }, 4, false, PATH_END_PICTURE },
	  { { PIP(-1), DECODER(-1), INSET(1) }, 3 } },
	{ { { SPLIT(-1), DNR(0), DECODER(1), CLEAN(2) }, 4, false, PATH_END_PICTURE } },
};

/* In the order of CLIPS in seeds.py. A @whole one has all four frames of PAL's sequence. */
static struct clip {
	unsigned int width;
	unsigned int lines;
	bool whole;
	u16 *samples;
} clips[] = {
	{ 910, 525 }, { 858, 525 }, { 1127, 525 }, { 909, 525 },
	{ 1135, 625, true }, { 917, 625 }, { 1135, 625 }, { 1200, 625 },
};

/* Memory that is used again and again: faulting in new pages would take most of the time. */
struct arena {
	u8 *bytes;
	size_t size;
};

struct stream {
	const struct path_plan *plan;
	struct path_format format;
	struct chip chips[PATH_MAX_STAGES];
	const struct clip *clip;
	size_t position;
	size_t count;
	u16 *frame;
	struct path *path;
};

/* Gives @size bytes. ASan reports a step past either end, as it does for malloc(). */
static void *take(struct arena *arena, size_t size)
{
	if (!arena->bytes) {
		arena->bytes = aligned_alloc(64, ARENA_BYTES);
		arena->size = ARENA_BYTES;
	}
	fuzz_require(arena->bytes && size <= ARENA_BYTES, "there is memory");
	if (size < arena->size)
		ASAN_POISON_MEMORY_REGION(arena->bytes + size, arena->size - size);
	else
		ASAN_UNPOISON_MEMORY_REGION(arena->bytes + arena->size, size - arena->size);
	arena->size = size;
	return arena->bytes;
}

static size_t clip_samples(const struct clip *clip)
{
	return (size_t)clip->width * clip->lines * CLIP_FRAMES << clip->whole;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(clips); i++) {
		size_t count = clip_samples(&clips[i]);
		char name[4096];
		FILE *file;

		snprintf(name, sizeof(name), "%s/%u%s", getenv("FUZZ_SIGNALS") ?: ".", i,
			 clips[i].whole ? "-whole" : "");
		file = fopen(name, "rb");
		clips[i].samples = malloc(2 * count);
		fuzz_require(file && fread(clips[i].samples, 2, count, file) == count,
			     "FUZZ_SIGNALS names the signals that tests/fuzz/run makes");
		fclose(file);
	}
	return 0;
}

static void next_frame(struct stream *stream)
{
	size_t total = clip_samples(stream->clip);

	for (size_t done = 0, part; done < stream->count; done += part) {
		stream->position %= total;
		part = min(stream->count - done, total - stream->position);
		memcpy(stream->frame + done, stream->clip->samples + stream->position, 2 * part);
		stream->position += part;
	}
}

static void latch(struct stream *stream, enum chip_setup setup)
{
	for (unsigned int i = 0; i < stream->plan->num_stages; i++)
		path_latch(stream->path, i, &stream->chips[i].config, setup);
}

static void open_stream(struct stream *stream, const struct path_plan *plan, struct fuzz_input *in)
{
	static struct arena frames[2], memories[2];
	bool is_sub = plan->end == PATH_END_NONE;
	unsigned int shape = fuzz_take(in, 1), width = fuzz_take(in, 2);
	struct path_format *format = &stream->format;
	size_t size = path_size(plan);
	unsigned int lines;

	stream->plan = plan;
	stream->clip = &clips[shape % ARRAY_SIZE(clips)];
	lines = width & BIT(15) && width & BIT(14) ? 525 + 625 - stream->clip->lines :
						     stream->clip->lines;
	format->encoding = shape & BIT(3) ? PATH_GREY : PATH_Y16;
	format->height = lines + !!(shape & BIT(4));
	format->width = stream->clip->width;
	if (width & BIT(15) && width & BIT(13))
		format->width = DSP_MIN_WIDTH + width % (DSP_MAX_WIDTH - DSP_MIN_WIDTH + 1);
	format->stride = (format->width + (shape >> 6)) * (format->encoding == PATH_Y16 ? 2 : 1);

	stream->count = (size_t)format->width * lines;
	stream->frame = take(&frames[is_sub], 2 * stream->count);
	next_frame(stream);

	stream->path = path_init(memset(take(&memories[is_sub], size), 0, size), plan, format);
	for (unsigned int i = 0; i < plan->num_stages; i++)
		board_chip_init(&stream->chips[i], plan->stages[i].model);
	latch(stream, CHIP_SETUP_AUTO);
}

/* Ys switches take the last sub-picture stage, and the main decoder a TC90A67. */
static void connect_inserts(struct stream *main, struct stream *sub)
{
	for (unsigned int i = 0; i < main->plan->num_stages; i++) {
		struct stage *stage = path_stage(main->path, i);

		if (stage->model == &ys_switch_model)
			stage->insert = path_stage(sub->path, sub->plan->num_stages - 1);
		else if (stage->model->has_insert && sub->plan->stages[0].model == &tc90a67_model)
			stage->insert = path_stage(sub->path, 0);
	}
}

/* Changes a stretch of the frame: a repeated pattern, a copy from elsewhere, gain or noise. */
static __attribute__((no_sanitize("coverage"))) void damage(struct stream *stream,
							    struct fuzz_input *in)
{
	unsigned int kind = fuzz_take(in, 1);
	size_t from = fuzz_take(in, 3) % stream->count;
	size_t count = min((size_t)(fuzz_take(in, 1) + 1) << (kind >> 4), stream->count - from);
	u32 a = fuzz_take(in, 2), b = fuzz_take(in, 2), period = fuzz_take(in, 2) % 1300 + 1;
	u32 duty = fuzz_take(in, 1) % period + 1;
	u16 *samples = stream->frame + from;

	if (kind % 4 == 0) {
		memmove(samples, stream->frame + (a << 4) % (stream->count - count + 1), 2 * count);
		return;
	}
	for (size_t i = 0; i < count; i++) {
		if (kind % 4 == 1) {
			samples[i] = i % period < duty ? a : b;
		} else if (kind % 4 == 2) {
			samples[i] = samples[i] * (a >> 4) / 1024 + b;
		} else {
			a = a * 1664525 + 1013904223;
			samples[i] += (a >> 16) * b >> 16;
		}
	}
}

static __attribute__((no_sanitize("coverage"))) u8 *pack(const struct stream *stream)
{
	const struct path_format *format = &stream->format;
	unsigned int rows = format->height << stream->plan->svideo;
	static struct arena arena;
	u8 *buffer = take(&arena, (size_t)rows * format->stride);

	/* The C plane is the composite signal again, which is chroma at its worst. */
	for (unsigned int row = 0; row < rows; row++) {
		size_t at = (size_t)row % format->height * format->width % stream->count;
		u8 *to = buffer + (size_t)row * format->stride;

		if (format->encoding == PATH_Y16)
			memcpy(to, stream->frame + at, 2 * format->width);
		else
			for (unsigned int x = 0; x < format->width; x++)
				to[x] = stream->frame[at + x] >> 8;
	}
	return buffer;
}

static __attribute__((no_sanitize("coverage"))) u64 hash(u64 sum, const u8 *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		sum = (sum ^ bytes[i]) * 0x100000001b3;
	return sum;
}

static u64 read_result(struct stream *stream, unsigned int choice, bool compare, u64 sum)
{
	static const u8 pixel_bytes[] = {
		[PATH_Y16] = 2, [PATH_YUYV] = 2, [PATH_UYVY] = 2, [PATH_NV12] = 1,
		[PATH_RGB24] = 3, [PATH_BGR24] = 3, [PATH_RGBX32] = 4, [PATH_BGRX32] = 4,
		[PATH_Y210] = 4, [PATH_Y216] = 4,
	};
	struct path_format format = { PATH_Y16, stream->format.width, stream->format.height };
	static struct arena arena;
	size_t size;
	u8 *buffer;

	if (stream->plan->end == PATH_END_PICTURE)
		format = (struct path_format){ PATH_YUYV + choice % 9, 720,
					       choice & 8 ? 576 : 480 };
	format.stride = format.width * pixel_bytes[format.encoding] + (choice >> 4 & 6);
	size = (size_t)format.stride * format.height;
	if (format.encoding == PATH_NV12)
		size += size / 2;
	else if (stream->plan->end == PATH_END_SVIDEO)
		size *= 2;

	buffer = memset(take(&arena, size), dsp_needs_fpu() ? 0x55 : 0xaa, size);
	for (unsigned int row = 0, next; row < format.height; row = next) {
		next = path_read(stream->path, &format, buffer, row);
		fuzz_require(next > row, "reading makes progress");
	}
	if (compare)
		sum = hash(sum, buffer, size);
	return sum;
}

static u64 play(struct stream *stream, struct fuzz_input *in, bool compare, u64 sum)
{
	unsigned int how = fuzz_take(in, 1), output = fuzz_take(in, 1), steps = 0;
	u8 *buffer = pack(stream);
	enum path_event event;

	latch(stream, (how >> 4) % 3);
	path_expect(stream->path, PATH_YUYV + (how & 0x40 ? how : output) % 9);
	path_feed(stream->path, buffer, how % 16 == 15);
	while ((event = path_step(stream->path)) != PATH_DONE) {
		fuzz_require(++steps < 100000, "a buffer ends");
		if (event == PATH_FIELD) {
			latch(stream, (how >> 4) % 3);
			path_lead_insets(stream->path);
		}
	}

	sum = sum * 4 + 2 * path_settled(stream->path) + path_has_signal(stream->path);
	for (unsigned int i = 0; i < stream->plan->num_stages; i++)
		sum = hash(sum, (u8 *)path_stage(stream->path, i)->status, 2 * CHIP_MAX_STATUS);
	if (stream->plan->end != PATH_END_NONE)
		sum = read_result(stream, output, compare, sum);
	next_frame(stream);
	return sum;
}

static void configure(struct stream *stream, struct fuzz_input *in, bool pin)
{
	struct chip *chip = &stream->chips[fuzz_take(in, 1) % stream->plan->num_stages];
	const struct chip_model *model = chip->model;
	unsigned int index = fuzz_take(in, 1);
	u32 value = fuzz_take(in, pin ? 4 : 2);

	if (pin && board_pin(model, index % CHIP_MAX_PINS))
		chip->config.pins[index % CHIP_MAX_PINS] = value >> (index >> 3);
	else if (!pin && model->num_regs)
		chip->config.regs[index % model->num_regs] =
			model == &tc90a67_model ? value : value & 0xff;
}

static void send(struct stream *stream, struct fuzz_input *in)
{
	struct chip *chip = &stream->chips[fuzz_take(in, 1) % stream->plan->num_stages];
	unsigned int length = fuzz_take(in, 1) % 64;
	u8 message[64];

	for (unsigned int i = 0; i < length; i++)
		message[i] = fuzz_take(in, 1);
	chip->now_us += 100000;
	if (chip->model->write)
		chip->model->write(chip, message, length);
}

/* Returns a digest of all that came out. */
static u64 run(const struct path_plan *plans, struct fuzz_input in, bool compare)
{
	unsigned int num_streams = plans[1].num_stages ? 2 : 1, frames = 0, damages = 0;
	struct stream streams[2] = { };
	u64 sum = 0;

	for (unsigned int i = 0; i < num_streams; i++)
		open_stream(&streams[i], &plans[i], &in);
	if (num_streams == 2)
		connect_inserts(&streams[0], &streams[1]);

	while (in.left && frames < MAX_FRAMES) {
		unsigned int action = fuzz_take(&in, 1);
		struct stream *stream = &streams[(action >> 7) % num_streams];

		if (action % 8 == 0) {
			sum = play(stream, &in, compare, sum);
			frames++;
		} else if (action % 8 < 3 && damages++ < MAX_DAMAGE) {
			damage(stream, &in);
		} else if (action % 8 == 3) {
			stream->position += fuzz_take(&in, 3);
		} else if (action % 8 == 5) {
			send(stream, &in);
		} else {
			configure(stream, &in, action % 8 == 4);
		}
	}
	return sum;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct fuzz_input in = { data, size };
	const struct path_plan *plans = boards[fuzz_take(&in, 1) % ARRAY_SIZE(boards)];
	bool compare = fuzz_take(&in, 1) == 0xff;
	u64 sum;

	dsp_kernels_init(&dsp_kernels, dsp_host_levels());
	sum = run(plans, in, compare);
	if (compare) {
		dsp_kernels_init(&dsp_kernels, BIT(DSP_LEVEL_SCALAR));
		fuzz_require(run(plans, in, compare) == sum, "vector equals scalar");
	}
	return 0;
}
