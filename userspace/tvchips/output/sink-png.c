// SPDX-License-Identifier: GPL-2.0
/* Writes the last picture as a PNG file, or each picture as one of a numbered series. */
#include <endian.h>
#include <errno.h>
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "sink.h"
#include "util/util.h"

/* Where "%d" or "%04d" starts in @path, or NULL. No other conversion is one. */
static const char *find_number(const char *path, const char **end)
{
	const char *start = strrchr(path, '%');

	if (!start)
		return NULL;
	*end = start + 1 + strspn(start + 1, "0123456789") + 1;
	return (*end)[-1] == 'd' && *end - start <= 4 ? start : NULL;
}

bool sink_is_series(const char *path)
{
	const char *end;

	return find_number(path, &end);
}

static void give_up(png_structp png, png_const_charp message)
{
	const struct outfile *out = png_get_error_ptr(png);

	fail("cannot write %s: %s", out->name, ferror(out->stream) ? strerror(errno) : message);
	png_longjmp(png, 1);
}

static uint16_t primary(double level)
{
	return htobe16(lround(65535 * fmin(fmax(level, 0), 1)));
}

/* From BT.601 in Y216 to full-range RGB. An odd pixel has the mean of its neighbours' chroma. */
static void deep_row(uint16_t *rgb, const uint16_t *yuyv, size_t width)
{
	for (size_t x = 0; x < width; x++) {
		const uint16_t *left = yuyv + x / 2 * 4;
		const uint16_t *right = x % 2 && x + 1 < width ? left + 4 : left;
		double y = (le16toh(yuyv[2 * x]) / 256. - 16) / 219;
		double blue = 1.772 * ((le16toh(left[1]) + le16toh(right[1])) / 512. - 128) / 224;
		double red = 1.402 * ((le16toh(left[3]) + le16toh(right[3])) / 512. - 128) / 224;

		*rgb++ = primary(y + red);
		*rgb++ = primary(y - (.299 * red + .114 * blue) / .587);
		*rgb++ = primary(y + blue);
	}
}

/* @rgb has room for a row of 16 bits. */
static int encode(const struct sink *sink, png_structp png, png_infop info, const uint8_t *frame,
		  uint16_t *rgb)
{
	unsigned int aspect[2];

	if (setjmp(png_jmpbuf(png)))
		return -1;
	sink_pixel_aspect(sink, aspect);
	png_init_io(png, sink->files->stream);
	png_set_IHDR(png, info, sink->pix.width, sink->pix.height, sink->deep ? 16 : 8,
		     PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
		     PNG_FILTER_TYPE_DEFAULT);
	/* PNG counts pixels in a unit of length, which is the inverse of their size. */
	png_set_pHYs(png, info, aspect[1], aspect[0], PNG_RESOLUTION_UNKNOWN);
	png_write_info(png, info);
	for (size_t row = 0; row < sink->pix.height; row++) {
		const void *pixels = frame + row * sink->pix.bytesperline;

		if (sink->deep)
			deep_row(rgb, pixels, sink->pix.width);
		png_write_row(png, sink->deep ? rgb : pixels);
	}
	png_write_end(png, info);
	return 0;
}

static int write_png(struct sink *sink, const uint8_t *frame)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, sink->files, give_up,
						  NULL);
	png_infop info = png_create_info_struct(png);
	uint16_t *rgb = xalloc(3 * sink->pix.width * sizeof(*rgb));
	int status = info ? encode(sink, png, info, frame, rgb) : fail("out of memory");

	free(rgb);
	png_destroy_write_struct(&png, &info);
	return status;
}

static int start(struct sink *sink)
{
	if (sink_is_series(sink->path))
		return 0;
	sink->scratch = xalloc(sink->pix.sizeimage);
	return outfile_open(sink->files, sink->path);
}

static int write_frame(struct sink *sink, const uint8_t *frame)
{
	const char *end, *number = find_number(sink->path, &end);
	char *path;
	int status;

	if (!number) {
		memcpy(sink->scratch, frame, sink->pix.sizeimage);
		return 0;
	}
	path = xasprintf("%.*s%0*lu%s", (int)(number - sink->path), sink->path, atoi(number + 1),
			 sink->frames + 1, end);
	status = outfile_open_named(sink->files, path) ?: write_png(sink, frame);
	status = outfile_finish(sink->files, status);
	if (status || !sink->files->replaces)
		return outfile_close(sink->files, status);

	sink->held = xrealloc(sink->held, (sink->num_held + 1) * sizeof(*sink->held));
	sink->held[sink->num_held++] = *sink->files;
	*sink->files = (struct outfile){};
	return 0;
}

static int finish(struct sink *sink)
{
	return sink->scratch ? write_png(sink, sink->scratch) : 0;
}

const struct sink_format sink_png = {
	"png", V4L2_PIX_FMT_RGB24, V4L2_PIX_FMT_Y216, start, write_frame, finish
};
