// SPDX-License-Identifier: GPL-2.0
/* A PNG file as a picture that can be read between its pixels. */
#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "generate.h"
#include "util/util.h"

#define LOBES		4
#define PHASES		512
#define MAX_SIDE	8192

struct gen_picture {
	float kernel[PHASES][2 * LOBES];
	/* Each row runs on into a copy of its start, so that a pan wraps round. */
	float rows[][GEN_PIXELS + 2 * LOBES][3];
};

static double lanczos(double x)
{
	return fabs(x) < LOBES ? gen_sinc(x) * gen_sinc(x / LOBES) : 0;
}

/* Scales @lines lines of pixels from @from to @to pixels, and transposes the result. */
static void scale_and_turn(const float (*in)[3], int from, int lines, float (*out)[3], int to)
{
	double ratio = (double)from / to, spread = fmax(ratio, 1);
	float *weights = xalloc((size_t)(2 * LOBES * spread + 2) * sizeof(*weights));

	for (int i = 0; i < to; i++) {
		double centre = (i + 0.5) * ratio - 0.5, total = 0;
		int first = fmax(ceil(centre - LOBES * spread), 0);
		int last = fmin(centre + LOBES * spread, from - 1);

		for (int k = first; k <= last; k++) {
			weights[k - first] = lanczos((k - centre) / spread);
			total += weights[k - first];
		}
		for (int line = 0; line < lines; line++) {
			float sum[3] = { };

			for (int k = first; k <= last; k++)
				for (int c = 0; c < 3; c++)
					sum[c] += weights[k - first] * in[line * from + k][c];
			for (int c = 0; c < 3; c++)
				out[i * lines + line][c] = sum[c] / total;
		}
	}
	free(weights);
}

/* Returns the pixels as Y, B-Y and R-Y. Transparent parts are black. */
static void *read_png(const char *path, png_image *image)
{
	float (*pixels)[3];
	uint8_t (*bytes)[3];
	size_t count;

	if (!png_image_begin_read_from_file(image, path)) {
		fail("%s: %s", path, image->message);
		return NULL;
	}
	if (image->width > MAX_SIDE || image->height > MAX_SIDE) {
		fail("%s: more than %d pixels wide or high", path, MAX_SIDE);
		png_image_free(image);
		return NULL;
	}

	image->format = PNG_FORMAT_RGB;
	count = (size_t)image->width * image->height;
	bytes = xalloc(count * sizeof(*bytes));
	pixels = xalloc(count * sizeof(*pixels));
	if (!png_image_finish_read(image, NULL, bytes, 0, NULL)) {
		fail("%s: %s", path, image->message);
		png_image_free(image);
		free(pixels);
		pixels = NULL;
	}
	for (size_t i = 0; pixels && i < count; i++) {
		double rgb[3] = { bytes[i][0] / 255.0, bytes[i][1] / 255.0, bytes[i][2] / 255.0 };

		gen_split_rgb(rgb, pixels[i]);
	}
	free(bytes);
	return pixels;
}

static void make_kernel(struct gen_picture *picture)
{
	for (int phase = 0; phase < PHASES; phase++) {
		float *taps = picture->kernel[phase];
		double total = 0;

		for (int k = 0; k < 2 * LOBES; k++) {
			taps[k] = lanczos(k - (LOBES - 1) - (double)phase / PHASES);
			total += taps[k];
		}
		for (int k = 0; k < 2 * LOBES; k++)
			taps[k] /= total;
	}
}

/* Stretches the file's picture to 720 x @rows. The caller frees the result. */
struct gen_picture *gen_picture_load(const char *path, int rows)
{
	png_image image = { .version = PNG_IMAGE_VERSION };
	float (*source)[3], (*turned)[3], (*scaled)[3];
	struct gen_picture *picture;

	source = read_png(path, &image);
	if (!source)
		return NULL;

	turned = xalloc((size_t)GEN_PIXELS * image.height * sizeof(*turned));
	scaled = xalloc((size_t)GEN_PIXELS * rows * sizeof(*scaled));
	scale_and_turn(source, image.width, image.height, turned, GEN_PIXELS);
	scale_and_turn(turned, image.height, GEN_PIXELS, scaled, rows);

	picture = xalloc(sizeof(*picture) + rows * sizeof(*picture->rows));
	for (int row = 0; row < rows; row++)
		for (int x = 0; x < GEN_PIXELS + 2 * LOBES; x++)
			memcpy(picture->rows[row][x], scaled[row * GEN_PIXELS + x % GEN_PIXELS],
			       sizeof(*scaled));
	make_kernel(picture);

	free(source);
	free(turned);
	free(scaled);
	return picture;
}

/* Y, B-Y and R-Y at @x, from 0 to 720, by Lanczos interpolation. */
void gen_picture_sample(const struct gen_picture *picture, int row, double x,
			float components[3])
{
	unsigned int position = (x + GEN_PIXELS - (LOBES - 1)) * PHASES + 0.5;
	const float (*pixels)[3] = &picture->rows[row][position / PHASES % GEN_PIXELS];
	const float *taps = picture->kernel[position % PHASES];
	float y = 0, b = 0, r = 0;

	for (int k = 0; k < 2 * LOBES; k++) {
		y += taps[k] * pixels[k][0];
		b += taps[k] * pixels[k][1];
		r += taps[k] * pixels[k][2];
	}
	components[0] = y;
	components[1] = b;
	components[2] = r;
}
